import { readFileSync } from "node:fs";
import type { CustomRecord } from "pagefind";
import { batchesOf } from "../base/batches.js";
import { commandLog } from "../base/log.js";
import { packagePath } from "../base/package-path.js";
import { pathOfView } from "../site/addresses/routes.js";
import { editionsOf } from "../site/editions.js";
import type { Site } from "../site/site.js";
import type { SiteView } from "../views/site-view.js";
import { viewOf } from "../views/site-view.js";
import { htmlOf, modelOf } from "../views/view.js";
import { contentHash } from "./content-hash.js";
import type { ExportFolder } from "./folder.js";
import type { MakePage, PageRecords } from "./page-records.js";
import { startIndexer } from "./pagefind.js";
import { type ExportStep, pageFile } from "./plan.js";
import { cutIntoParts } from "./search-parts.js";
import { recordOf } from "./search-records.js";

export interface ExportSearch {
  /** One for each search page. */
  readonly steps: readonly ExportStep[];
  /** For `ViewContext`. */
  readonly searchIndexes: ReadonlyMap<string, readonly string[]>;
  /** By the path of the post that is exported last of each part, so that the part finds its texts rendered. */
  readonly parts: ReadonlyMap<string, (records: PageRecords) => Promise<void>>;
  close(): Promise<unknown>;
}

const postsAtOnce = 16;

/**
 * Fits a search for each language round the files that `steps` already make. Undefined if the export must do without.
 * Every page has the form, so this is settled before any is made.
 */
export async function startSearch(
  site: Site,
  steps: readonly ExportStep[],
  folder: ExportFolder,
): Promise<ExportSearch | undefined> {
  // In lower case, as some file systems see them.
  const taken = steps.flatMap(({ files }) => files.map((file) => file.toLowerCase()));
  const pages = await searchPages(site, taken);
  if (pages.length === 0) return undefined;
  const indexer = await startIndexer();
  if (!indexer) {
    commandLog.warn(
      "Pagefind's program does not run here, so the export has no search; install donabe with its optional dependencies, or export with --no-search",
    );
    return undefined;
  }

  const root = freeFolder(taken);
  const exported = new Set(steps.flatMap(({ path, files }) => (files.includes(pageFile(path)) ? path : [])));
  // It names the versions of donabe and Pagefind.
  const versions = readFileSync(packagePath("package.json"), "utf8");
  const searchIndexes = new Map<string, string[]>();
  const writers = new Map<string, (records: PageRecords) => Promise<void>>();

  for (const { edition, language } of pages) {
    const parts = cutIntoParts(edition.catalog.articles.filter(({ path }) => exported.has(path)).reverse());
    const urls = parts.map(({ name }) => site.urls.of(`${root}/${name}/`));
    searchIndexes.set(language, urls);
    for (const [index, { name, posts }] of parts.entries()) {
      const isFirst = index === 0;
      const make: MakePage<CustomRecord[]> = async (context) => {
        const [view, content]: [SiteView, CustomRecord[]] = [viewOf(context, language), []];
        for (const batch of batchesOf(posts, postsAtOnce))
          content.push(...(await Promise.all(batch.map((post) => recordOf(view, post, name)))));
        return { content, basis: contentHash(JSON.stringify([versions, isFirst, content])), pictures: [] };
      };
      writers.set(posts.at(-1)?.path ?? "", async (records) => {
        const members = contentHash(JSON.stringify([isFirst, posts.map(({ file }) => file)]));
        const part = await records.outline(`${root}/${name} ${members}`, make);
        if (!part) return;
        await folder.writeFolder(`${root}/${name}`, part.basis, async () => {
          const { content = [], isStandIn } = (await part.make()) ?? {};
          return (await indexer.index(content, isFirst)).map((file) => ({ ...file, isStandIn }));
        });
      });
    }
  }

  const ownSteps = pages.map(({ path }) => ({ path, files: [pageFile(path)] }));
  return { steps: ownSteps, searchIndexes, parts: writers, close: indexer.close };
}

async function searchPages(site: Site, taken: string[]): Promise<{ edition: Site; language: string; path: string }[]> {
  const pages = [];
  for (const edition of editionsOf(site)) {
    const language = edition.edition?.language ?? "";
    const path = pathOfView({ type: "search", edition: language });
    if (taken.includes(pageFile(path).toLowerCase()))
      commandLog.warn(`the blog has its own ${path}/, so the export has no search there; move that page to get one`);
    else if (await showsResults(site, language).catch(() => false)) pages.push({ edition, language, path });
  }
  return pages;
}

/** A theme whose search page ignores `searchIndex` would offer a form that finds nothing. */
async function showsResults(site: Site, edition: string): Promise<boolean> {
  const sample = "sample-of-a-search-index";
  const context = { site, isExport: true, searchIndexes: new Map([[edition, [sample]]]) };
  const model = await modelOf(context, { type: "search", edition });
  return model !== undefined && htmlOf(site, model).includes(sample);
}

function freeFolder(taken: readonly string[]): string {
  for (let count = 1; ; count++) {
    const folder = count === 1 ? "/search-index" : `/search-index-${count}`;
    if (!taken.some((file) => file === folder || file.startsWith(`${folder}/`))) return folder;
  }
}
