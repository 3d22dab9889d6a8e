import { commandLog } from "../base/log.js";
import type { Site } from "../site/site.js";
import type { ExportFolder } from "./folder.js";
import { startIndexer } from "./pagefind.js";
import type { ExportStep } from "./plan.js";
import { SearchIndex } from "./search-index.js";
import { planSearch, type SearchPlan } from "./search-plan.js";

export interface ExportSearch extends SearchPlan {
  readonly index: SearchIndex;
}

/** Undefined if the export must do without. Every page has the form, so this is settled before any is made. */
export async function startSearch(
  site: Site,
  steps: readonly ExportStep[],
  folder: ExportFolder,
): Promise<ExportSearch | undefined> {
  const plan = await planSearch(site, steps);
  if (plan.steps.length === 0) return undefined;
  const indexer = await startIndexer();
  if (indexer) return { ...plan, index: new SearchIndex(site, plan.parts, indexer, folder) };
  commandLog.warn(
    "Pagefind's program does not run here, so the export has no search; install donabe with its optional dependencies, or export with --no-search",
  );
  return undefined;
}
