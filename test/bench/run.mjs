// npm run bench [-- POSTS… --only GROUP,…]. docs/performance.md explains each measure.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, devNull, tmpdir, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { builtRelease, latestRelease } from "../../scripts/built-release.mjs";
import { makeBlog } from "./blog.mjs";
import { measureJekyll, measureLongSearch, measureOnePost } from "./other-blogs.mjs";
import { measurePhotoMemory, measurePhotos } from "./photos.mjs";
import { git, run, startDonabe, stop, token } from "./processes.mjs";
import { measureCachedPage, measureLatency, measureSearches } from "./reading.mjs";
import { report } from "./report.mjs";
import { startHugoServer } from "./rivals.mjs";
import { measureSlowPost } from "./slow-post.mjs";
import { measureBuilds, measureStarts, timeToIndex } from "./starting.mjs";
import { measureMemory, measureViews } from "./views.mjs";
import { measurePushes, measureSaves } from "./writing.mjs";

const groupsWithRelease = ["starts", "views", "searches", "cached", "saves", "pushes", "photos", "one-post"];
const groups = [...groupsWithRelease, "exports", "memory", "latency", "slow", "jekyll", "long-search", "photo-memory"];

/** The first with the present layout of templates. Older ones flatter donabe. */
const oldestHugo = "0.146";

function exitWithUsage() {
  console.error(`usage: npm run bench -- [POSTS…] [--only GROUP,…]
POSTS is 100 or more. The groups are ${groups.join(", ")}.
RELEASE_DIR may name a built copy of ${latestRelease}, which is otherwise built from git history.
It needs Linux, apt-get install nginx-light wrk chromium
and Hugo ${oldestHugo} or later, such as the one in conda-forge.`);
  process.exit(2);
}

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ options: { only: { type: "string" } }, allowPositionals: true });
    const sizes = positionals.length > 0 ? positionals.map(Number) : [1000, 10_000];
    return { sizes, chosen: values.only?.split(",") ?? groups };
  } catch {
    return exitWithUsage();
  }
}

Object.assign(process.env, { PATH: `${process.env.PATH}:/usr/sbin`, GIT_CONFIG_GLOBAL: devNull });
const { sizes, chosen } = readArguments();
const tools = await run("sh", ["-c", "command -v nginx && command -v wrk && hugo version"]).catch(() => "");
const hasTools = /hugo v([\d.]+)/.exec(tools)?.[1].localeCompare(oldestHugo, "en", { numeric: true }) >= 0;
const areSizes = sizes.every((posts) => Number.isInteger(posts) && posts >= 100);
if (!hasTools || !areSizes || !chosen.every((group) => groups.includes(group))) exitWithUsage();

const wants = (...names) => names.some((name) => chosen.includes(name));
const installs = {
  present: fileURLToPath(new URL("../..", import.meta.url)),
  ...(wants(...groupsWithRelease) && { release: builtRelease(latestRelease) }),
};

async function measureChosen(measures, bench) {
  const figures = {};
  for (const [group, measure] of Object.entries(measures)) {
    if (!wants(group)) continue;
    const started = performance.now();
    const found = await measure(bench);
    Object.assign(figures, found);
    // So that a later group's failure does not lose these.
    console.error(`${group}, ${Math.round((performance.now() - started) / 1000)} s: ${JSON.stringify(found)}`);
  }
  return figures;
}

/** The groups that share running servers. */
async function measureRunning(bench) {
  const measures = {
    searches: measureSearches,
    cached: measureCachedPage,
    saves: measureSaves,
    latency: measureLatency,
    pushes: measurePushes,
  };
  if (!wants(...Object.keys(measures))) return {};
  const servers = {};
  for (const [side, blog] of Object.entries(bench.sides))
    servers[side] = await startDonabe(blog, { DONABE_TOKEN: token });
  const hasHugo = bench.isWhole && wants("cached", "saves");
  const hugoServer = hasHugo ? await startHugoServer(servers.present.dir, bench.scratch) : undefined;
  await sleep(4 * bench.pauseMs);
  const figures = await measureChosen(measures, { ...bench, servers, hugoServer });
  for (const server of [...Object.values(servers), hugoServer]) if (server) await stop(server.child);
  return figures;
}

const onOwnBlogs = {
  slow: measureSlowPost,
  photos: measurePhotos,
  "photo-memory": measurePhotoMemory,
  "one-post": measureOnePost,
  jekyll: measureJekyll,
  "long-search": measureLongSearch,
};

async function measure(posts, scratch) {
  await makeBlog(`${scratch}/blog`, posts);
  // Each has a copy of its own, since caches and hooks lie in the git directory.
  const sides = {};
  for (const [side, install] of Object.entries(installs)) {
    sides[side] = { program: `${install}/dist/cli/main.js`, dir: `${scratch}/${side}` };
    await git(scratch, "clone", "-q", "blog", side);
  }
  // Hugo would need about 10 GB for the largest size.
  const isWhole = posts <= 20_000;
  const bench = { sides, posts, scratch, isWhole, pauseMs: 500 + posts / 20 };
  const builds = isWhole && wants("starts", "memory", "exports") ? await measureBuilds(bench, wants("exports")) : {};
  console.error(`builds: ${JSON.stringify(builds)}`);
  // Every later group begins with the history caches written.
  if (!wants("starts")) for (const blog of Object.values(sides)) await timeToIndex(blog);
  return {
    ...builds,
    ...(await measureChosen({ starts: measureStarts, views: measureViews, memory: measureMemory }, bench)),
    ...(await measureRunning(bench)),
    ...(await measureChosen(onOwnBlogs, bench)),
  };
}

const versions = await Promise.all([
  run("git", ["--version"]),
  run("hugo", ["version"]),
  run("sh", ["-c", "nginx -v 2>&1"]),
]);
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n${versions.join("")}`,
);
for (const posts of sizes) {
  const scratch = mkdtempSync(`${tmpdir()}/donabe-bench-`);
  // After the servers have been stopped, which an earlier handler does.
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  try {
    console.log(`${posts.toLocaleString("en")} posts\n\n${report(await measure(posts, scratch))}\n`);
  } catch (error) {
    console.error(error);
    process.exit(1);
  }
}
process.exit(0);
