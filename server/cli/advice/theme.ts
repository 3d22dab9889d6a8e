// What `check` says of the settings and files by which a blog is made its own.

import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { orUndefined } from "../../base/errors.js";
import { decodeText } from "../../content/encoding.js";
import { isError, lineAt, type Problem, warningAt } from "../../content/problem.js";
import { asWarnings } from "../../engines/kit/data-files.js";
import { joinPath, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { isDataFile, layoutOf } from "../../files/layout.js";
import { isReadByTheme, readDataFile } from "../../site/data.js";
import { renderSetting } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import { builtInThemeNames } from "../../theme/theme-files.js";

const darkRules = /@media[^{]*prefers-color-scheme:\s*dark[^{]*\{(?:[^{}]|\{[^{}]*\})*\}/g;
const lightRules = /@media[^{]*(?:prefers-color-scheme:\s*light|print)[^{]*\{(?:[^{}]|\{[^{}]*\})*\}/g;
const blanked = (text: string): string => text.replace(/[^\n]/g, " ");

/** A colour that is set once holds in both schemes, beside others that change. */
function coloursSetOnce({ theme }: Site): Problem[] {
  const { file = "", bytes } = theme.files.get("public/custom.css") ?? {};
  const css = bytes ? decodeText(bytes).replace(/\/\*[\s\S]*?\*\//g, blanked) : "";
  const inDark = css.match(darkRules)?.join() ?? "";
  const set = [
    ...css
      .replace(darkRules, blanked)
      .replace(lightRules, blanked)
      .matchAll(/(--color-[\w-]+)\s*:([^;}]*)/g),
  ];
  // A look that sets both the page and the text is the same in both schemes on purpose.
  if (["--color-page", "--color-text"].every((name) => set.some(([, one]) => one === name)) && inDark === "") return [];
  return set.flatMap(({ 1: name, 2: value = "", index }) => {
    const message = `${name} is set for light and dark alike, so text may be hard to read in one; write light-dark(LIGHT, DARK), with a colour for each`;
    return /light-dark\(|var\(/.test(value) || new RegExp(`${name}\\s*:`).test(inDark)
      ? []
      : { file, ...warningAt(lineAt(css, index), message) };
  });
}

async function settingProblems(site: Site): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const key of ["intro", "footer"] as const)
    for (const { message } of (await renderSetting(site, key))?.faults ?? [])
      problems.push({ file: site.place.configFile, ...warningAt(site.configFile.lineOf(key), message) });
  return problems;
}

const ownPlaces = [
  "public/custom.css",
  ...["extra-head", "extra-footer", "after-article"].map((hook) => `templates/partials/${hook}.liquid`),
];
const bareName = (file: string): string => withoutExtension(lastPartOf(file)).toLowerCase().replace(/[-_]/g, "");

/** A hook, a template or `custom.css` with a slip in its name or its folder would do nothing, silently. */
function strayThemeFiles({ config, format, place, theme }: Site): Problem[] {
  const folder = layoutOf(config).theme;
  const folders = new Set([
    folder,
    "templates",
    ...builtInThemeNames().map((name) => joinPath(parentOf(folder), name)),
  ]);
  const files = [...folders].flatMap((one) =>
    (orUndefined(() => readdirSync(join(place.dir, one), { recursive: true, encoding: "utf8" })) ?? []).map((path) =>
      joinPath(one, path.replaceAll(sep, "/")),
    ),
  );
  return files.flatMap((file) => {
    const added = format.isOwn
      ? /(?:^|\/)(templates\/(?:pages|layouts|shortcodes)\/.+\.liquid)$/.exec(file)?.[1]
      : undefined;
    const meant = added ?? ownPlaces.find((path) => bareName(path) === bareName(file));
    return meant && /\.(css|html|liquid)$/.test(file) && !theme.madeFrom.has(`${folder}/${meant}`)
      ? { file, ...warningAt(1, `the theme ${config.theme} does not read this file; move it to ${folder}/${meant}`) }
      : [];
  });
}

export async function themeAdviceFor(site: Site): Promise<Problem[]> {
  // Where a template reads a data file, its faults are among the site's own.
  const unread = [...site.files.keys()].filter((file) => isDataFile(site.format, file) && !isReadByTheme(site, file));
  return [
    ...coloursSetOnce(site),
    ...asWarnings(unread.flatMap((file) => readDataFile(site, file).problems.filter(isError))),
    ...strayThemeFiles(site),
    ...(await settingProblems(site)),
  ];
}
