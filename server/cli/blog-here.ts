import { existsSync } from "node:fs";
import { ProblemsError } from "../content/problem.js";
import { isDataFile } from "../files/layout.js";
import type { Site } from "../site/site.js";
import { withLoader } from "./with-loader.js";

/** The blog in the current folder, for a command that writes a file into it. Its theme and data may be broken. */
export async function blogHere(config: string | undefined): Promise<Site> {
  const site = await withLoader(".", config, (loader) => loader.load());
  const { place, format } = site;
  const errors = site.breakages.filter(({ file }) => !file.startsWith(`${format.theme}/`) && !isDataFile(format, file));
  if (errors.length > 0) throw new ProblemsError(errors);
  if (!format.recognisedBy && !existsSync(place.configFile) && !existsSync(site.config.articleDir)) {
    throw new Error("there is no config.yml or articles folder here; run this in the blog's folder");
  }
  return site;
}
