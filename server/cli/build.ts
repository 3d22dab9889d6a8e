import { commandLog } from "../base/log.js";
import type { Problem } from "../content/problem.js";
import { formatProblem } from "../content/problem.js";
import { counted } from "../content/problem-report.js";
import { asExported } from "../export/addresses.js";
import { type ExportCounts, ExportFolder } from "../export/folder.js";
import { readEarlier } from "../export/manifest.js";
import { leftOutWarning, planExport } from "../export/plan.js";
import { type ExportSearch, startSearch } from "../export/search/search.js";
import { writeSteps } from "../export/write-steps.js";
import { lastPartOf } from "../files/file-paths.js";
import { prepareForFirstPage } from "../site/rendering/render-cache.js";
import { ProjectPages } from "../views/pages/project-readmes.js";
import { tuneForStarting } from "./tune-v8.js";
import { withLoader } from "./with-loader.js";

export async function build(dir: string, options: { config?: string; out: string; search?: boolean }): Promise<void> {
  tuneForStarting(dir);
  await withLoader(dir, options.config, async (loader) => {
    const repository = await loader.repository();
    prepareForFirstPage(repository);
    const [site, earlier] = await Promise.all([loader.load().then(asExported), readEarlier(options.out, repository)]);
    const { steps: ownSteps, warnings } = await planExport(site);
    const folder = new ExportFolder(options.out, site, earlier);
    if (!site.config.url)
      commandLog.warn(
        `the config has no url, so feeds and the sitemap point to ${site.urls.origin}; set it to the public address`,
      );
    // A clone that lacks history spoils every page, and in CI nobody runs another command to find out.
    const isOfClone = ({ file }: Problem): boolean => lastPartOf(file) === ".git";
    for (const problem of site.problems.filter(isOfClone)) commandLog.warn(formatProblem(problem));
    const others = site.problems.filter((problem) => !isOfClone(problem));
    if (others.length > 0)
      commandLog.warn(`${counted(others.length, "problem")} found while loading; donabe check lists them`);

    let search: ExportSearch | undefined;
    try {
      if (options.search !== false) search = await startSearch(site, ownSteps, folder);
      const projects = new ProjectPages(commandLog);
      const context = { site, projects, isExport: true, searchIndexes: search?.searchIndexes };
      const steps = [...ownSteps, ...(search?.steps ?? [])];
      await writeSteps(context, folder, steps, search, (done) => showProgress(`Writing ${done} of ${steps.length}`));
      showProgress("");
      report(await folder.finish(), warnings, options.out);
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

function report(
  { written, unchanged, removed, refused }: ExportCounts,
  warnings: readonly string[],
  out: string,
): void {
  for (const warning of [...warnings, ...refused.map(leftOutWarning)]) commandLog.warn(warning);
  const kept = unchanged > 0 ? ` (${unchanged} unchanged)` : "";
  const gone = removed > 0 ? `, and removed ${removed} of an earlier export` : "";
  console.log(`Wrote ${counted(written, "file")} to ${out}${kept}${gone}`);
}
