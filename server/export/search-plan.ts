import { commandLog } from "../base/log.js";
import { pathOfView } from "../site/addresses/routes.js";
import { editionsOf } from "../site/editions.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { type ExportStep, pageFile, searchPageOf } from "./plan.js";
import { cutIntoParts } from "./search-parts.js";

export interface PlannedPart {
  readonly edition: Site;
  readonly name: string;
  /** Its path in the export. */
  readonly folder: string;
  readonly posts: readonly Post[];
  readonly isFirst: boolean;
}

export interface SearchPlan {
  /** One for each search page. */
  readonly steps: readonly ExportStep[];
  readonly parts: readonly PlannedPart[];
  /** For `ViewContext`. */
  readonly searchIndexes: ReadonlyMap<string, readonly string[]>;
}

/** Fits a search for each language round the files that `steps` already make. */
export async function planSearch(site: Site, steps: readonly ExportStep[]): Promise<SearchPlan> {
  // In lower case, as some file systems see them.
  const taken = new Set(steps.flatMap(({ files }) => files.map((file) => file.toLowerCase())));
  const root = freeFolder([...taken]);
  const exported = new Set(steps.filter(({ path, files }) => files.includes(pageFile(path))).map(({ post }) => post));
  const pages: ExportStep[] = [];
  const parts: PlannedPart[] = [];
  const searchIndexes = new Map<string, string[]>();
  for (const edition of editionsOf(site)) {
    const language = edition.edition?.language ?? "";
    const path = pathOfView({ type: "search", edition: language });
    if (taken.has(pageFile(path).toLowerCase())) {
      commandLog.warn(`the blog has its own ${path}/, so the export has no search there; move that page to get one`);
      continue;
    }
    if (!(await showsResults(site, language))) continue;
    const listed = edition.catalog.articles.filter((post) => exported.has(post)).reverse();
    const own = cutIntoParts(listed).map(({ name, posts }, index) => ({
      edition,
      name,
      folder: `${root}/${name}`,
      posts,
      isFirst: index === 0,
    }));
    pages.push({ path, files: [pageFile(path)], place: 0 });
    parts.push(...own);
    searchIndexes.set(
      language,
      own.map(({ folder }) => site.urls.of(`${folder}/`)),
    );
  }
  return { steps: pages, parts, searchIndexes };
}

function freeFolder(taken: readonly string[]): string {
  for (let count = 1; ; count++) {
    const folder = count === 1 ? "/search-index" : `/search-index-${count}`;
    if (!taken.some((file) => file === folder || file.startsWith(`${folder}/`))) return folder;
  }
}

/** A theme whose search page ignores `searchIndex` would offer a form that finds nothing. */
async function showsResults(site: Site, language: string): Promise<boolean> {
  const sample = "sample-of-a-search-index";
  const html = await searchPageOf(site, language, [sample]).catch(() => "");
  return html.includes(sample);
}
