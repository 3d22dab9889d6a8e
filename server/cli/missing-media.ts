import { lenientSettingsOf } from "../content/lenient-settings.js";
import { textOf } from "../content/metadata/text-of.js";
import { canonicalKey } from "../content/metadata/values.js";
import { type Problem, quoted, warningAt } from "../content/problem.js";
import type { Site } from "../site/site.js";
import { pictureOf } from "../views/pages/pictures.js";
import { audioOf } from "../views/pages/post-extras.js";

const missing = (file: string, line: number, key: string, address: string): Problem => ({
  file,
  ...warningAt(line, `the ${key} ${quoted(address)} is missing, so it is left out; add the file or correct the path`),
});

/** Files that the config or a post's metadata names, and that readers cannot get. */
export async function missingMedia(site: Site): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const key of ["logo", "image"] as const) {
    const address = lenientSettingsOf(site.config)[key];
    if (address && !(await pictureOf(site, address)))
      problems.push(missing(site.place.configFile, site.configFile.lineOf(key), key, address));
  }
  for (const post of site.catalog.byPath.values()) {
    const audio = post.source.document.entries.find(
      ({ key, value }) => canonicalKey(key) === "audio" && /\.\w+$/.test(textOf(value)),
    );
    if (audio && !(await audioOf(site, post)))
      problems.push(missing(post.file, audio.line, "audio", textOf(audio.value)));
  }
  return problems;
}
