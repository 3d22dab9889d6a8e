import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { ProblemsError } from "../content/problem.js";
import { withLoader } from "./with-loader.js";

export async function newPost(title: string, options: { draft?: boolean; config?: string }): Promise<void> {
  const site = await withLoader(".", options.config, (loader) => loader.load());
  const { place, format } = site;
  const errors = site.breakages.filter((problem) => !problem.file.startsWith(`${format.theme}/`));
  if (errors.length > 0) throw new ProblemsError(errors);
  if (!format.recognisedBy && !existsSync(place.configFile) && !existsSync(site.config.articleDir)) {
    throw new Error("there is no config.yml or articles folder here; run this in the blog's folder");
  }

  const { file, text } = format.newPost(title, "", options.draft ?? false);
  if (existsSync(file)) throw new Error(`${file} already exists; edit it, or choose another title`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: "wx" });
  console.log(file);
}
