// What `check` says of the settings and files by which a blog is made its own.

import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { orUndefined } from "../base/errors.js";
import { decodeText } from "../content/encoding.js";
import { textOf, yesOrNo } from "../content/metadata/text-of.js";
import type { Value } from "../content/metadata/values.js";
import { canonicalKey, isList, isMapping } from "../content/metadata/values.js";
import { nearMiss } from "../content/near-miss.js";
import { isError, lineAt, type Problem, quoted, warningAt } from "../content/problem.js";
import { asWarnings } from "../engines/kit/data-files.js";
import { compareText, joinPath, lastPartOf, parentOf, withoutExtension } from "../files/file-paths.js";
import { isDataFile, layoutOf } from "../files/layout.js";
import { redirectsOf } from "../site/addresses/redirects.js";
import { locate } from "../site/addresses/what-is-at.js";
import { isReadByTheme, readDataFile } from "../site/data.js";
import { mayCascade, withoutCascade } from "../site/posts/cascade.js";
import { renderSetting } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import { builtInThemeNames } from "../theme/theme-files.js";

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

async function redirectProblems(site: Site): Promise<Problem[]> {
  const { exact, problems } = redirectsOf(site);
  const found = [...problems];
  for (const { from, to, file, line } of exact.values()) {
    let location = await locate(site, from);
    const isUsed = location?.type === "redirect";
    for (let steps = 0; location?.type === "redirect" && !location.address?.includes("//"); steps++)
      location = steps < 10 ? await locate(site, location.path) : undefined;
    if (!location)
      found.push({
        file,
        ...warningAt(line, `the redirect to ${quoted(to)} leads to nothing, or round in a circle; correct it`),
      });
    else if (!isUsed)
      found.push({
        file,
        ...warningAt(line, `${quoted(from)} is a page or a file, so it is not redirected; remove one of them`),
      });
  }
  return found.sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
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

const isYesOrNo = (value: Value): boolean => yesOrNo(textOf(value)) !== undefined;

/** A theme may use any of these keys in its own way, so a value of another shape is only worth a warning. */
const shapes: readonly (readonly [keys: RegExp, fits: (value: Value) => boolean, shape: string])[] = [
  [/^(home|toc|feed|noindex)$/, isYesOrNo, "true or false"],
  [/^sitemap$/, (value) => isYesOrNo(value) || isMapping(value), "true or false"],
  [/^(link|externalurl|feedid)$/, (value) => !isMapping(value) && !isList(value), "one line of text"],
  [/^(layout|type)$/, (value) => textOf(value) !== "", "a name"],
  [/^robots$/, (value) => !isMapping(value), "a text such as noindex, nofollow"],
  [/^cascade$/, (value) => isMapping(value) || isList(value), "a section of metadata"],
];

function shapeSlip(key: string, value: Value | undefined): string | undefined {
  if (value === undefined || value === null || value === "") return undefined;
  const wanted = shapes.find(([keys, fits]) => keys.test(canonicalKey(key)) && !fits(value));
  return wanted && `${key} is only passed on to the theme, because it is not ${wanted[2]}`;
}

function slipsInPosts({ sources, theme, format }: Site): Problem[] {
  return [...(format.isOwn ? sources.values() : [])].flatMap((source) =>
    withoutCascade(source).document.entries.flatMap(({ key, value, line }) => {
      const [file, text] = [source.file, textOf(value)];
      const layout = key === "layout" && !theme.layouts.includes(text) && nearMiss(text, theme.layouts);
      const message = layout
        ? `there is no layout ${quoted(text)}; did you mean ${layout}?`
        : key === "link" && /^[\w-]+(\.[a-z]{2,})+\//i.test(text)
          ? "this link is not shown; start it with https://"
          : key === "cascade" && !mayCascade(file) && "a cascade works only in a folder's _index.md; move it there";
      const said = message || shapeSlip(key, value);
      return said ? { file, ...warningAt(line, said) } : [];
    }),
  );
}

export async function themeAdviceFor(site: Site): Promise<Problem[]> {
  // Where a template reads a data file, its faults are among the site's own.
  const unread = [...site.files.keys()].filter((file) => isDataFile(site.format, file) && !isReadByTheme(site, file));
  return [
    ...coloursSetOnce(site),
    ...asWarnings(unread.flatMap((file) => readDataFile(site, file).problems.filter(isError))),
    ...strayThemeFiles(site),
    ...slipsInPosts(site),
    ...(await redirectProblems(site)),
    ...(await settingProblems(site)),
  ];
}
