// What only `check` says of a blog's set-up, since it is no fault and would fill the server's log.
import { addUnder } from "../../base/lists-by-key.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { textOf } from "../../content/metadata/text-of.js";
import { canonicalKey } from "../../content/metadata/values.js";
import { inFile, type Problem, quoted, warningAt } from "../../content/problem.js";
import { counted } from "../../content/problem-report.js";
import { recognise } from "../../live/engine-blog.js";
import { isEmptyBlog } from "../../live/nothing-found.js";
import { markdownOf } from "../../site/rendering/engine-syntax.js";
import type { Site } from "../../site/site.js";
import { pictureOf } from "../../views/pages/pictures.js";
import { audioOf } from "../../views/pages/post-extras.js";

export async function setupAdviceFor(site: Site): Promise<Problem[]> {
  const { format, config, configFile, place, tree } = site;
  const found = lenientSettingsOf(config).engine !== undefined || isEmptyBlog(site) ? undefined : recognise(tree);
  const lines = `${format.recognisedBy ? `"engine: ${config.engine}" and ` : ""}"history: true"`;
  const messages = [
    found &&
      `${found.sign} looks like ${found.engine.title}'s; to follow its rules set engine: ${found.engine.name}, or else engine: none`,
    !format.isOwn &&
      !("history" in configFile.given) &&
      `past versions are hidden, since the old site showed none; to show them write ${lines} in this file`,
  ];
  const faults = messages.flatMap((message) => (message ? warningAt(1, message) : []));
  return [...inFile(place.configFile, faults), ...(await unknownShortcodes(site)), ...(await missingMedia(site))];
}

/** Reports each unknown shortcode once, at the place where it is first used. */
async function unknownShortcodes(site: Site): Promise<Problem[]> {
  const uses = new Map<string, { file: string; line: number }[]>();
  for (const post of site.catalog.everything) {
    for (const { name, line } of (await markdownOf(site, post)).unknown)
      addUnder(uses, name, { file: post.file, line });
  }
  return [...uses].flatMap(([name, places]) => {
    const template = `${site.format.theme}/templates/shortcodes/${name}.liquid`;
    const message = `the shortcode ${name} (${counted(places.length, "use")}) is not known, so only its words, pictures and links are shown; to draw it, write ${template}`;
    return places.slice(0, 1).map(({ file, line }) => ({ file, ...warningAt(line, message) }));
  });
}

const missing = (file: string, line: number, key: string, address: string): Problem => ({
  file,
  ...warningAt(
    line,
    `the ${key} ${quoted(address)} is missing, so it is left out; correct the path, or add the file (one whose path starts with / belongs in a static folder)`,
  ),
});

/** Files that the config or a post's metadata names, and that readers cannot get. */
async function missingMedia(site: Site): Promise<Problem[]> {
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
