// node scripts/record-promises.mjs COMMIT
// Records what a release gives for its blogs in test/promises. CONTRIBUTING.md says when.
import { isUtf8 } from "node:buffer";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { gunzipSync } from "node:zlib";
import * as secondBlog from "../test/promises/30735fe/blog.mjs";
import { engineBlogs } from "../test/promises/30735fe/engine-blogs.mjs";
import { workAsTeam } from "../test/promises/30735fe/team.mjs";
import * as thirdBlog from "../test/promises/b631fda/blog.mjs";
import { observeNewerUses } from "../test/promises/b631fda/observe-uses.mjs";
import * as firstBlog from "../test/promises/blog.mjs";
import {
  captures,
  configWithProject,
  observeCommands,
  observePackage,
  observeUrl,
  observeUses,
  runCommand,
} from "../test/promises/observe.mjs";
import { observeEditor } from "../test/promises/observe-editor.mjs";
import { observeEngine, observeLinks } from "../test/promises/observe-links.mjs";
import { observeTeam } from "../test/promises/observe-team.mjs";
import { folderOf, writeRecord } from "../test/promises/record.mjs";
import { releases, restoreStoredFiles } from "../test/promises/releases.mjs";
import { withServer } from "../test/promises/serving.mjs";
import { builtRelease } from "./built-release.mjs";

const recorders = { "302cda4": recordFirstRelease, "30735fe": recordSecondRelease, b631fda: recordThirdRelease };
const commit = process.argv[2];
if (!recorders[commit]) {
  console.error(`usage: node scripts/record-promises.mjs COMMIT, one of: ${Object.keys(recorders).join(", ")}`);
  process.exit(2);
}
const release = builtRelease(commit);
const project = fileURLToPath(new URL("..", import.meta.url));
const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8" });
if (git(project, "show", `${commit}:package.json`) !== readFileSync(join(release, "package.json"), "utf8"))
  throw new Error(`${release} is not a copy of ${commit}; unset RELEASE_DIR, or build that commit there`);
for (const name of Object.keys(process.env)) if (/^(GIT_|DONABE_|GITHUB_TOKEN$)/.test(name)) delete process.env[name];
Object.assign(process.env, { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" });

const scratch = realpathSync(mkdtempSync(`${tmpdir()}/donabe-record-`));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const newFolder = () => mkdtempSync(`${scratch}/`);

function requirePortable(name, text) {
  const local = [scratch, release, project, process.execPath, "127.0.0.1"].find((place) => text.includes(place));
  if (local) throw new Error(`The record "${name}" holds ${local}; give that a placeholder, and record again`);
}

const record = (name, values, places) => requirePortable(name, writeRecord(commit, name, values, places));

async function donabe(...args) {
  const { code, stdout } = await runCommand(release, args);
  if (code !== 0) throw new Error(`donabe ${args.join(" ")} exited with ${code}\n${stdout}`);
}

const belowBase = (paths) => paths.map((path) => `/blog${path}`);

/** `linksIn` gives the addresses to ask for next, from an answer's JSON. */
async function crawl(origin, paths, linksIn = () => []) {
  const answers = {};
  const queue = new Set(belowBase(paths));
  for (const path of queue) {
    const answer = await observeUrl(origin, path);
    for (const link of linksIn(JSON.stringify(answer))) queue.add(link);
    // The tests look for a page's JSON in its template too, so the record need not say it twice.
    const isNews = ([name, value]) => value !== null && !isDeepStrictEqual(value, answer.json?.[name]);
    answer.template &&= Object.fromEntries(Object.entries(answer.template).filter(isNews));
    answers[path] = answer;
  }
  return answers;
}

async function recordStoredFiles(dir) {
  const hasCaches = ["history", "versions"].every((name) => existsSync(`${dir}/.git/donabe/cache/${name}`));
  if (!hasCaches) throw new Error("the release did not write its caches");
  await donabe("setup-push", dir);
  const paths = ["hooks", "donabe", "donabe-hooks"]
    .filter((folder) => existsSync(join(dir, ".git", folder)))
    .flatMap((folder) => readdirSync(join(dir, ".git", folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".sample"))
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)));
  const files = [".git/config", ...paths.sort()].map((path) => {
    const bytes = readFileSync(join(dir, path));
    return [path, isUtf8(bytes) ? bytes.toString() : { base64: bytes.toString("base64") }];
  });
  record("stored", Object.fromEntries(files), { install: release, node: process.execPath });
}

async function recordProgram(dir, more = {}) {
  const head = git(dir, "rev-parse", "HEAD").trim();
  const commands = await observeCommands(release, newFolder());
  record("program", { head, commands, package: await observePackage(release, dir), ...more });
}

async function recordExport(dir) {
  // The tests' blog lacks this file, so their export must remove it.
  firstBlog.writeFiles(dir, { "static/withdrawn.txt": "Sold out.\n" });
  const out = newFolder();
  await donabe("build", dir, "--out", out);
  record("export", { ".donabe-export": readFileSync(join(out, ".donabe-export"), "utf8") });
}

async function recordFirstRelease() {
  const dir = newFolder();
  firstBlog.makeBlog(dir);
  const config = await configWithProject(scratch);
  const { createBlog } = await import(pathToFileURL(join(release, "dist/index.js")).href);
  const blog = await createBlog({ dir, config: config.path });
  const { port } = await blog.listen(0);
  const linksIn = (json) => captures(json, /"(\/blog\/[^"\\#]*)"/g);
  record("urls", await crawl(`http://127.0.0.1:${port}`, firstBlog.unlinkedPaths, linksIn), { github: config.api });
  await blog.close();
  config.close();
  await recordStoredFiles(dir);
  await recordProgram(dir);
  await recordExport(dir);
}

/** Lets a team work on a release's blog, and records what they were handed, what readers get and what is stored. */
async function recordTeamBlog(blog, beforeHooks = () => {}) {
  const dir = newFolder();
  const start = blog.makeBlog(dir);
  const handedOut = await workAsTeam(release, dir, newFolder());
  record("handed-out", handedOut);
  record("commits", { stream: git(dir, "fast-export", "--all", "--reference-excluded-parents", `^${start}`) });
  await withServer(release, dir, async (origin) => {
    const pages = await crawl(origin, [...blog.pagePaths, ...(await (blog.versionPaths?.(origin) ?? []))]);
    record("urls", pages);
    // This also finds the addresses in a `srcset`, and the absolute ones of cards.
    const linked = captures(JSON.stringify(pages), /(\/blog\/[^"\\# ]*)/g).filter((path) => !pages[path]);
    record("links", await observeLinks(origin, new Set([...linked, ...belowBase(blog.unlinkedPaths)])));
  });
  await beforeHooks(dir);
  await recordStoredFiles(dir);

  // The team's record is made from a restored blog, as the tests will have it.
  const restored = newFolder();
  releases[commit].makeBlog(restored);
  restoreStoredFiles(commit, restored, release);
  if (git(restored, "for-each-ref") !== git(dir, "for-each-ref"))
    throw new Error("the commits were not recorded whole");
  record("team", await observeTeam(release, restored, handedOut));
  record("editor", await observeEditor(release, newFolder(), releases[commit].editorScripts));
  return dir;
}

async function recordSecondRelease() {
  const dir = await recordTeamBlog(secondBlog);
  const engines = {};
  for (const engine of Object.keys(engineBlogs)) engines[engine] = await observeEngine(release, newFolder(), engine);
  record("engines", engines);
  await recordProgram(dir, { uses: await observeUses(release, dir) });
  await recordExport(dir);
}

/** It is made before there are hooks, which name this machine's paths. So would git's logs of its refs. */
async function recordBackup(dir) {
  const copy = newFolder();
  cpSync(dir, copy, { recursive: true });
  git(copy, "-c", "gc.reflogExpire=now", "-c", "gc.reflogExpireUnreachable=now", "gc", "-q");
  for (const folder of ["logs", "hooks"]) rmSync(join(copy, ".git", folder), { recursive: true });
  firstBlog.writeFiles(copy, thirdBlog.filesOutsideGit);
  const file = fileURLToPath(new URL("backup.tar.gz", folderOf(commit)));
  const { code } = await runCommand(release, ["backup", file], copy);
  if (code !== 0) throw new Error(`donabe backup exited with ${code}`);
  requirePortable("backup", gunzipSync(readFileSync(file)).toString("latin1"));
}

async function recordThirdRelease() {
  const dir = await recordTeamBlog(thirdBlog, recordBackup);
  const forUses = newFolder();
  releases[commit].makeBlog(forUses);
  await recordProgram(dir, { uses: await observeNewerUses(release, forUses, newFolder) });
  await recordExport(dir);
}

await recorders[commit]();
