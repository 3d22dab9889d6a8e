// What some posts need besides the theme: the fonts and rules for maths, the photo viewer, and a video's player. A page
// gets each only if it holds what that one is for, whatever its theme. The build makes them from browser/.
import { readFileSync } from "node:fs";
import once from "lodash/once.js";
import { memoByText } from "../base/memo.js";
import { packagePath } from "../base/package-path.js";
import type { Urls } from "../files/url-spelling.js";
import { escapeHtml } from "../markdown/html/escape.js";
import type { Asset, Theme } from "./theme.js";

/**
 * The markup that shows a page needs each extra. The patterns also match in a model's JSON, where quotes are escaped.
 */
const signs = {
  maths: /<math(?: \w|><)/,
  viewer: /<a class=\\?"enlarge[^<>]* href/,
  player: /<a class=\\?"video-link[^<>]* href/,
};
const anySign = new RegExp(
  Object.values(signs)
    .map(({ source }) => source)
    .join("|"),
);

const folder = "/donabe-extras/";
const viewerWords = ["close", "zoom", "previous", "next", "pictureFailed"];

/** The files that each extra may load. Each file's name holds a hash of its content. */
const filesByExtra = once(
  (): Record<string, string[]> => JSON.parse(readFileSync(packagePath("dist/extras/files.json"), "utf8")),
);

const extrasIn = (text: string): string[] =>
  anySign.test(text) ? Object.entries(signs).flatMap(([name, sign]) => (sign.test(text) ? name : [])) : [];

/** The paths of all that the page of a model may load. */
export const extraPathsFor = (json: string): string[] =>
  extrasIn(json).flatMap((extra) => filesByExtra()[extra]?.map((file) => folder + file) ?? []);

const assetNamed = memoByText(
  (file): Asset => ({ path: folder + file, bytes: readFileSync(packagePath(`dist/extras/${file}`)), hash: null }),
);

export function extraAt(path: string): Asset | undefined {
  const file = path.startsWith(folder) && path.slice(folder.length);
  return file && Object.values(filesByExtra()).flat().includes(file) ? assetNamed(file) : undefined;
}

/**
 * Adds the tags that load a page's extras. An export picks their files by the model unless the theme reads the site, so
 * an extra is added only if the export would find it too.
 */
export function withExtras(page: string, model: object, { translate, readsSite }: Theme, urls: Urls): string {
  const onPage = extrasIn(page);
  if (onPage.length === 0) return page;
  const tags = extrasIn(readsSite ? page : JSON.stringify(model))
    .filter((extra) => onPage.includes(extra))
    .map((extra) => {
      const urlOf = (start: string): string =>
        escapeHtml(urls.of(folder + filesByExtra()[extra]?.find((file) => file.startsWith(start))));
      const url = urlOf(extra);
      // The font is preloaded, so that the browser need not wait for the stylesheet to fetch it.
      if (extra === "maths")
        return `<link rel="preload" as="font" href="${urlOf("common-maths")}" crossorigin>\n<link rel="stylesheet" href="${url}" data-extra="maths">\n`;
      const words =
        extra === "viewer"
          ? ` data-words="${escapeHtml(JSON.stringify(viewerWords.map((key) => translate(key))))}"`
          : "";
      return `<script type="module" src="${url}" data-extra="${extra}"${words}></script>\n`;
    });
  // Before the theme's own stylesheets, which then have the last word.
  const at = page.search(/<link [^>]*rel=["']?stylesheet|<style|<\/head>|<body|$/i);
  return page.slice(0, at) + tags.join("") + page.slice(at);
}
