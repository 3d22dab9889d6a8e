import { counted } from "../content/problem-report.js";
import { planExport } from "../views/export.js";
import { ProjectPages } from "../views/pages/project-readmes.js";
import { ExportFolder } from "./export/folder.js";
import { writeInThreads } from "./export/threads.js";
import { log, withLoader } from "./with-loader.js";

export async function build(dir: string, options: { config?: string; out: string }): Promise<void> {
  await withLoader(dir, options.config, async (loader) => {
    const site = await loader.load();
    const planned = await planExport(site);
    const folder = new ExportFolder(options.out, site);
    if (!site.config.url)
      log.warn(
        `the config has no url, so feeds and the sitemap point to ${site.urls.origin}; set it to the public address`,
      );
    if (site.problems.length > 0)
      log.warn(`${counted(site.problems.length, "problem")} found while loading; donabe check lists them`);

    const steps = folder.claim(planned);
    const removed = folder.removeStale();
    // Before the other threads start, which read them.
    await loader.saveCaches();
    const show = (line: string): unknown => process.stderr.isTTY && process.stderr.write(`\r${line}\x1b[K`);
    const refused = await writeInThreads({ site, projects: new ProjectPages(log) }, folder.path, steps, (done) =>
      show(`Writing ${done} of ${steps.length}`),
    );
    show("");
    const { written, skipped } = folder.finish(refused);
    for (const path of skipped)
      log.warn(`${path} was left out, because a file system cannot hold it beside the other files; rename it`);
    console.log(
      `Wrote ${counted(written, "file")} to ${options.out}${removed > 0 ? `, and removed ${removed} of an earlier export` : ""}`,
    );
  });
}
