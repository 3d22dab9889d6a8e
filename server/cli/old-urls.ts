import { readFileSync } from "node:fs";
import { DomUtils, parseDocument } from "htmlparser2";
import { reasonOf } from "../base/errors.js";
import { decodeText } from "../content/encoding.js";
import { errorAt, inFile, lineAt, type Problem } from "../content/problem.js";
import { isPublicVersion, locate } from "../site/addresses/what-is-at.js";
import type { Site } from "../site/site.js";

interface ListedUrl {
  readonly url: string;
  readonly line: number;
}

function inSitemap(text: string): ListedUrl[] {
  const sitemap = parseDocument(text, { xmlMode: true, withStartIndices: true });
  let [line, counted] = [1, 0];
  return DomUtils.getElementsByTagName("loc", sitemap).map((element) => {
    const start = element.startIndex ?? counted;
    line += lineAt(text.slice(counted, start), Infinity) - 1;
    counted = start;
    return { url: DomUtils.textContent(element).trim(), line };
  });
}

const inList = (text: string): ListedUrl[] =>
  text
    .split("\n")
    .map((url, index) => ({ url: url.trim(), line: index + 1 }))
    .filter(({ url }) => url !== "" && !url.startsWith("#"));

async function answers(site: Site, url: string): Promise<boolean> {
  // Only the path counts, since the old site may have had another host.
  const address = /^[\w-]+(\.[\w-]+)+(:\d+)?\//.test(url) ? `//${url}` : url;
  const path = URL.canParse(address, site.urls.origin)
    ? site.urls.pathOf(new URL(address, site.urls.origin).pathname)
    : undefined;
  const location = path === undefined ? undefined : await locate(site, path);
  if (location?.type !== "view" || !("sha" in location.route)) return location !== undefined;
  return isPublicVersion(site, location.route);
}

/** An error for each URL of a sitemap, or of a list with one on each line, that would neither answer nor redirect. */
export async function checkOldUrls(site: Site, file: string): Promise<Problem[]> {
  let text: string;
  try {
    text = decodeText(readFileSync(file));
  } catch (error) {
    throw new Error(`${file} cannot be read (${reasonOf(error)}); give --old-urls a saved sitemap or a list of URLs`);
  }
  if (/<sitemapindex\b/.test(text))
    return inFile(file, [errorAt(1, "this is an index of sitemaps; save and check each one that it lists")]);
  const listed = /^\s*</.test(text) ? inSitemap(text) : inList(text);
  const faults =
    listed.length === 0 ? [errorAt(1, "there is no URL here; give a sitemap, or one URL on each line")] : [];
  for (const { url, line } of listed) {
    if (!(await answers(site, url)))
      faults.push(
        errorAt(line, `"${url}" would not answer; add its path to the aliases of the post that it should lead to`),
      );
  }
  return inFile(file, faults);
}
