// Starting donabe and exporting with it, beside building the same blog with Hugo.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathOfPost, urlOfPost } from "./blog.mjs";
import { git, run, startDonabe, stop } from "./processes.mjs";
import { hugoBuilder } from "./rivals.mjs";
import { alternate, forEachSide, median, millisecondsOf } from "./rounds.mjs";

const remove = (path) => rmSync(path, { recursive: true, force: true });
const forgetCaches = ({ dir }) => remove(`${dir}/.git/donabe/cache`);

/** Leaves only what was read from git's history. */
export function forgetRenders({ dir }) {
  const folder = `${dir}/.git/donabe/cache`;
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    if (name !== "history" && name !== "versions") remove(`${folder}/${name}`);
  }
}

export async function timeToIndex(blog) {
  const started = performance.now();
  const { child } = await startDonabe(blog);
  const ms = performance.now() - started;
  await stop(child);
  return ms;
}

export const measureStarts = ({ sides, isWhole }) =>
  alternate(isWhole ? 3 : 1, {
    ...forEachSide(sides, "firstStart", (blog) => forgetCaches(blog) ?? timeToIndex(blog)),
    ...forEachSide(sides, "restart", timeToIndex),
  });

/** Hugo's builds, in turn with donabe's exports if those are wanted. */
export async function measureBuilds({ sides: { present }, scratch }, withExports) {
  const { program, dir } = present;
  const out = `${scratch}/out`;
  const config = `${scratch}/export.yml`;
  writeFileSync(config, "url: https://blog.example.com\nhistory: false\n");
  const exportWith = (...flags) =>
    run(process.execPath, [program, "build", dir, "--config", config, "--out", out, ...flags]);
  // Hugo builds no search index.
  const exportBlog = () => exportWith("--no-search");
  const hugoBuild = await hugoBuilder(dir, scratch);
  const hugoPeaks = [];

  const timeBuild = async (build) => {
    // So that no contender waits for the one before it to reach the disk.
    await run("sync", []);
    const ms = await millisecondsOf(build);
    if (!existsSync(`${out}/page/2/index.html`)) throw new Error("a build wrote no pages");
    return ms;
  };
  const exports = {
    export() {
      remove(out);
      forgetCaches(present);
      return timeBuild(exportBlog);
    },
    async exportAfterEdit() {
      appendFileSync(`${dir}/${pathOfPost(4)}`, "\nOne more line.\n");
      const ms = await timeBuild(exportBlog);
      const page = readFileSync(`${out}${urlOfPost(4)}/index.html`);
      if (!page.includes("One more line.")) throw new Error("the export missed an edit");
      await git(dir, "checkout", ".");
      return ms;
    },
  };
  const times = await alternate(2, {
    hugo: () => remove(out) ?? timeBuild(async () => hugoPeaks.push(await hugoBuild(out))),
    ...(withExports && exports),
  });
  remove(out);
  const searchable = async () => {
    forgetCaches(present);
    const exportWithSearch = await timeBuild(exportWith);
    appendFileSync(`${dir}/${pathOfPost(4)}`, "\nOne more line.\n");
    const exportWithSearchAfterEdit = await timeBuild(exportWith);
    await git(dir, "checkout", ".");
    remove(out);
    return { exportWithSearch, exportWithSearchAfterEdit };
  };
  return { ...times, ...(withExports && (await searchable())), hugoMegabytes: median(hugoPeaks) };
}
