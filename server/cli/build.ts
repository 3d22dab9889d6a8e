import { commandLog } from "../base/log.js";
import { counted } from "../content/problem-report.js";
import { type ExportCounts, ExportFolder } from "../export/folder.js";
import { readEarlier } from "../export/manifest.js";
import { planExport } from "../export/plan.js";
import { type ExportSearch, startSearch } from "../export/search/search.js";
import { writeSteps } from "../export/write-steps.js";
import { prepareForFirstPage } from "../site/rendering/render-cache.js";
import { ProjectPages } from "../views/pages/project-readmes.js";
import { tuneForStarting } from "./tune-v8.js";
import { withLoader } from "./with-loader.js";

export async function build(dir: string, options: { config?: string; out: string; search?: boolean }): Promise<void> {
  tuneForStarting(dir);
  await withLoader(dir, options.config, async (loader) => {
    const repository = await loader.repository();
    prepareForFirstPage(repository);
    const [site, earlier] = await Promise.all([loader.load(), readEarlier(options.out, repository)]);
    const { steps: ownSteps, skipped } = await planExport(site);
    const folder = new ExportFolder(options.out, site, earlier);
    if (!site.config.url)
      commandLog.warn(
        `the config has no url, so feeds and the sitemap point to ${site.urls.origin}; set it to the public address`,
      );
    if (site.problems.length > 0)
      commandLog.warn(`${counted(site.problems.length, "problem")} found while loading; donabe check lists them`);

    let search: ExportSearch | undefined;
    try {
      if (options.search !== false) search = await startSearch(site, ownSteps, folder);
      const projects = new ProjectPages(commandLog);
      const context = { site, projects, isExport: true, searchIndexes: search?.searchIndexes };
      const steps = [...ownSteps, ...(search?.steps ?? [])];
      await writeSteps(context, folder, steps, search, (done) => showProgress(`Writing ${done} of ${steps.length}`));
      showProgress("");
      report(await folder.finish(), skipped, options.out);
    } finally {
      await search?.close();
      await folder.discardUnfinished();
    }
    await loader.saveCaches();
  });
}

function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${line}\x1b[K`);
}

function report({ written, unchanged, removed, refused }: ExportCounts, skipped: readonly string[], out: string): void {
  for (const path of [...skipped, ...refused])
    commandLog.warn(`${path} was left out, because a file system cannot hold it beside the other files; rename it`);
  const kept = unchanged > 0 ? ` (${unchanged} unchanged)` : "";
  const gone = removed > 0 ? `, and removed ${removed} of an earlier export` : "";
  console.log(`Wrote ${counted(written, "file")} to ${out}${kept}${gone}`);
}
