import { readFileSync } from "node:fs";
import { batchesOf } from "../../base/batches.js";
import { addUnder } from "../../base/lists-by-key.js";
import { commandLog } from "../../base/log.js";
import { packagePath } from "../../base/package-path.js";
import { present } from "../../base/present.js";
import { pathOfView } from "../../site/addresses/routes.js";
import { editionsOf, languageOf } from "../../site/editions.js";
import type { Post } from "../../site/posts/post.js";
import { searchedAmong } from "../../site/posts/reach.js";
import { stemmerFileOf } from "../../site/search/matching/languages.js";
import type { Site } from "../../site/site.js";
import { type SiteView, viewOf } from "../../views/site-view.js";
import { htmlOf, modelOf } from "../../views/view.js";
import { pageFile } from "../addresses.js";
import { contentHash, hexHash } from "../content-hash.js";
import type { ExportFolder } from "../folder.js";
import type { MakePage, PageRecords } from "../page-records.js";
import { pageStamp } from "../page-stamp.js";
import type { ExportStep } from "../plan.js";
import type { PartList } from "./index-format.js";
import { startIndexer } from "./pagefind.js";
import { recordOf } from "./pagefind-records.js";
import { cutIntoParts } from "./parts.js";
import { filesOfPart, postToIndex } from "./word-index.js";

type PartWriter = (records: PageRecords) => Promise<void>;

export interface ExportSearch {
  /** One for each search page. */
  readonly steps: readonly ExportStep[];
  /** The URLs of the parts of the index for each language, as `ViewContext` takes them. */
  readonly searchIndexes: ReadonlyMap<string, readonly string[]>;
  /**
   * The writers of the parts, each under the path of its post that is exported last. A part is written after that post,
   * when all its texts have been rendered.
   */
  readonly parts: ReadonlyMap<string, readonly PartWriter[]>;
  close(): Promise<unknown>;
}

interface SearchPage {
  readonly edition: Site;
  readonly language: string;
  readonly path: string;
  readonly needsPagefind: boolean;
}

/** How to make the files of one folder from some posts. */
interface PartRecipe<Entry> {
  readonly path: string;
  readonly posts: readonly Post[];
  /** Whatever else the files depend on. */
  readonly more?: unknown;
  entryOf(view: SiteView, post: Post): Promise<Entry>;
  filesOf(entries: readonly Entry[]): Promise<{ path: string; content: string | Uint8Array }[]>;
}

const postsAtOnce = 16;

function partWriter<Entry>(folder: ExportFolder, edition: Site, recipe: PartRecipe<Entry>): PartWriter {
  const { path, posts, more, entryOf, filesOf } = recipe;
  const make: MakePage<Entry[]> = async (context) => {
    const [view, content]: [SiteView, Entry[]] = [viewOf(context, edition.edition?.language ?? ""), []];
    for (const batch of batchesOf(posts, postsAtOnce))
      content.push(...(await Promise.all(batch.map((post) => entryOf(view, post)))));
    return { content, basis: contentHash(JSON.stringify([pageStamp(context.site), more, content])), pictures: [] };
  };
  return async (records) => {
    const part = await records.outline(
      `${path} ${contentHash(JSON.stringify([more, posts.map(({ file }) => file)]))}`,
      make,
    );
    if (!part) return;
    await folder.writeFolder(path, part.basis, async () => {
      const { content = [], isStandIn } = (await part.make()) ?? {};
      return (await filesOf(content)).map((file) => ({ ...file, isStandIn }));
    });
  };
}

/** The script, and the stemmers that the blog's languages need. Gives the path of their folder. */
async function writeCode(site: Site, root: string, folder: ExportFolder): Promise<string> {
  const languages = new Set(site.catalog.shown.map((post) => languageOf(site, post)));
  const names = new Set(["search.js", ...present([...languages].map(stemmerFileOf)).sort()]);
  const files = [...names].map((path) => ({ path, content: readFileSync(packagePath(`dist/search/${path}`), "utf8") }));
  const path = `${root}/code-${hexHash(files[0]?.content ?? "").slice(0, 12)}`;
  await folder.writeFolder(path, contentHash(JSON.stringify(files)), async () => files);
  return path;
}

/**
 * Fits a search for each language round the files that `steps` already make. Undefined if the export must do without.
 * Every page has the form, so this is settled before any is made.
 */
export async function startSearch(
  site: Site,
  steps: readonly ExportStep[],
  folder: ExportFolder,
): Promise<ExportSearch | undefined> {
  // The paths are compared in lower case, because some file systems ignore case.
  const taken = steps.flatMap(({ files }) => files.map((file) => file.toLowerCase()));
  const pages = await searchPages(site, taken);
  if (pages.length === 0) return undefined;
  const needsPagefind = pages.some((page) => page.needsPagefind);
  const indexer = needsPagefind ? await startIndexer() : undefined;
  if (needsPagefind && !indexer) {
    commandLog.warn(
      "The theme's search page asks for Pagefind, whose program does not run here, so the export has no search; install donabe with its optional dependencies, or export with --no-search",
    );
    return undefined;
  }

  const root = freeFolder(taken);
  const code = site.urls.of(await writeCode(site, root, folder));
  const exported = new Set(steps.flatMap(({ path, files }) => (files.includes(pageFile(path)) ? path : [])));
  const searchIndexes = new Map<string, string[]>();
  const parts = new Map<string, PartWriter[]>();

  for (const { edition, language, path: pagePath } of pages) {
    const partsOf = (posts: readonly Post[]) =>
      cutIntoParts(
        searchedAmong(posts)
          .filter(({ path }) => exported.has(path))
          .reverse(),
      );
    const add = <Entry>(last: Post | undefined, recipe: PartRecipe<Entry>): string => {
      addUnder(parts, last?.path ?? "", partWriter(folder, edition, recipe));
      return site.urls.of(`${recipe.path}/`);
    };
    const wordIndexOf = (posts: readonly Post[]): string[] =>
      partsOf(posts)
        .reverse()
        .map(({ name, posts }) =>
          add(posts.at(-1), {
            path: `${root}/words-${name}`,
            posts: posts.toReversed(),
            entryOf: postToIndex,
            filesOf: async (entries) => filesOfPart(entries),
          }),
        );
    const list: PartList = {
      code,
      articles: wordIndexOf(edition.catalog.articles),
      pages: wordIndexOf(edition.catalog.pages),
    };
    await folder.write([{ path: `${pagePath}/parts.json`, make: () => ({ content: JSON.stringify(list) }) }]);
    const inPagefind = partsOf(edition.catalog.articles).flatMap(({ name, posts }, index) =>
      indexer
        ? add(posts.at(-1), {
            path: `${root}/${name}`,
            posts,
            more: index === 0,
            entryOf: (view, post) => recordOf(view, post, name),
            filesOf: (records) => indexer.index(records, index === 0),
          })
        : [],
    );
    searchIndexes.set(language, inPagefind);
  }

  const ownSteps = pages.map(({ path }) => ({ path, files: [pageFile(path)] }));
  return { steps: ownSteps, searchIndexes, parts, close: async () => indexer?.close() };
}

async function searchPages(site: Site, taken: string[]): Promise<SearchPage[]> {
  const pages = [];
  for (const edition of editionsOf(site)) {
    const language = edition.edition?.language ?? "";
    const path = pathOfView({ type: "search", edition: language });
    if ([pageFile(path), `${path}/parts.json`].some((file) => taken.includes(file.toLowerCase()))) {
      commandLog.warn(`the blog has its own ${path}/, so the export has no search there; move that page to get one`);
      continue;
    }
    const script = await scriptOfSearch(site, language).catch(() => undefined);
    if (script) pages.push({ edition, language, path, needsPagefind: script === "own" });
  }
  return pages;
}

/**
 * Tells whose script draws the results. It gives undefined for a search page that ignores `searchIndex`, since such a
 * page would find nothing.
 */
async function scriptOfSearch(site: Site, edition: string): Promise<"built-in" | "own" | undefined> {
  const sample = "sample-of-a-search-index";
  const context = { site, isExport: true, searchIndexes: new Map([[edition, [sample]]]) };
  const model = await modelOf(context, { type: "search", edition });
  const html = model ? await htmlOf(context, model) : "";
  if (!html.includes(sample)) return undefined;
  // A theme may hold a copy of an earlier release's script, which asked Pagefind.
  const asksPagefind = site.theme.assets.get("/donabe-search-export.js")?.bytes.includes("pagefind.js");
  return !asksPagefind && !html.replace(/id="search-settings">.*?<\/script>/s, "").includes(sample)
    ? "built-in"
    : "own";
}

function freeFolder(taken: readonly string[]): string {
  for (let count = 1; ; count++) {
    const folder = count === 1 ? "/search-index" : `/search-index-${count}`;
    if (!taken.some((file) => file === folder || file.startsWith(`${folder}/`))) return folder;
  }
}
