import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { memo } from "../base/memo.js";
import { packagePath } from "../base/package-path.js";
import { isHtml } from "../files/file-paths.js";
import { editionsOf } from "../site/editions.js";
import type { Site } from "../site/site.js";
import { hashOfChunks } from "./content-hash.js";

/** A template that reads the clock, as in `{{ "now" | date: "%Y" }}`. */
const readsClock = /["'](now|today)["']/;

/** The hash of what any page may depend on without asking: donabe itself, the config, the format's markdown and the theme. */
export const pageStamp = memo((site: Site): string => {
  const { place, theme, urls, format } = site;
  const languages = editionsOf(site).map((edition) => [edition.config, edition.theme.words]);
  const templates = [...theme.madeFrom]
    .filter(([file]) => file.endsWith(".liquid") || isHtml(file))
    .map(([file, { linkedTo }]) => [file, readFileSync(join(place.dir, linkedTo ?? file), "utf8")])
    .sort();
  const assets = [...theme.assets.values()].map(({ path, hash }) => [path, hash]).sort();
  const clock = templates.some(([, text = ""]) => readsClock.test(text)) ? Date.now() : 0;
  // Node's own data decides how dates are written.
  const settings = [
    process.version,
    languages,
    urls.absolute("/"),
    format.dialect,
    format.showsGitUpdates,
    templates,
    assets,
    clock,
  ];
  return hashOfChunks([Buffer.from(JSON.stringify(settings)), ...ownFiles().map((file) => readFileSync(file))]);
});

function ownFiles(): string[] {
  const inFolders = ["dist/chunks", "dist/search", "themes"]
    .map(packagePath)
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)));
  const versions = ["package.json", "dist/workers/version", "dist/themes.cjs"].map(packagePath);
  return [...versions, ...inFolders.filter((file) => statSync(file).isFile()).sort()];
}
