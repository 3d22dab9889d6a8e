// What `check` says of the settings and files by which a blog is made its own.

import { decodeText } from "../content/encoding.js";
import { lineAt, type Problem, quoted, warningAt } from "../content/problem.js";
import { asWarnings } from "../engines/kit/data-files.js";
import { compareText } from "../files/file-paths.js";
import { redirectsOf } from "../site/addresses/redirects.js";
import { locate } from "../site/addresses/what-is-at.js";
import { dataOf } from "../site/data.js";
import { renderSetting } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";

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

export async function themeAdviceFor(site: Site): Promise<Problem[]> {
  // Where a template reads the data, its faults are among the site's own.
  const inData = site.theme.readsData
    ? []
    : asWarnings(dataOf(site).problems.filter(({ severity }) => severity === "error"));
  return [...coloursSetOnce(site), ...inData, ...(await redirectProblems(site)), ...(await settingProblems(site))];
}
