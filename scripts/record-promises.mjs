// node scripts/record-promises.mjs FORMAT
// Records what the release of a format gives for the blog in test/promises. CONTRIBUTING.md says when.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { makeBlog, unlinkedPaths, writeFiles } from "../test/promises/blog.mjs";
import {
  configWithProject,
  observeCommands,
  observePackage,
  observeUrl,
  runCommand,
} from "../test/promises/observe.mjs";
import { writeRecord } from "../test/promises/record.mjs";
import { builtRelease, formatCommits } from "./built-release.mjs";

const format = process.argv[2];
if (!formatCommits[format]) {
  console.error(`usage: node scripts/record-promises.mjs FORMAT, one of: ${Object.keys(formatCommits).join(", ")}`);
  process.exit(2);
}
const release = builtRelease(formatCommits[format]);
for (const name of Object.keys(process.env)) if (/^(GIT_|DONABE_|GITHUB_TOKEN$)/.test(name)) delete process.env[name];
Object.assign(process.env, { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" });

const scratch = realpathSync(mkdtempSync(`${tmpdir()}/donabe-record-`));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const dir = join(scratch, "blog");
mkdirSync(dir);
const head = makeBlog(dir);

async function donabe(...args) {
  const { code, stdout } = await runCommand(release, args);
  if (code !== 0) throw new Error(`donabe ${args.join(" ")} exited with ${code}\n${stdout}`);
}

/** Follows every address in the JSON and the redirects. */
async function crawl(origin) {
  const answers = {};
  const queue = new Set(unlinkedPaths.map((path) => `/blog${path}`));
  for (const path of queue) {
    const answer = await observeUrl(origin, path);
    for (const [, link] of JSON.stringify(answer).matchAll(/"(\/blog\/[^"\\#]*)"/g)) queue.add(link);
    // The tests look for a page's JSON in its template too, so the record need not say it twice.
    const isNews = ([name, value]) => value !== null && !isDeepStrictEqual(value, answer.json?.[name]);
    answer.template &&= Object.fromEntries(Object.entries(answer.template).filter(isNews));
    answers[path] = answer;
  }
  return answers;
}

async function recordUrls() {
  const config = await configWithProject(scratch);
  const { createBlog } = await import(pathToFileURL(join(release, "dist/index.js")).href);
  const blog = await createBlog({ dir, config: config.path });
  const { port } = await blog.listen(0);
  writeRecord(format, "urls", await crawl(`http://127.0.0.1:${port}`), { github: config.api });
  await blog.close();
  config.close();
  const hasCaches = ["history", "versions"].every((name) => existsSync(`${dir}/.git/donabe/cache/${name}`));
  if (!hasCaches) throw new Error("the release did not write its caches");
}

async function recordStoredFiles() {
  await donabe("setup-push", dir);
  const paths = ["hooks", "donabe"]
    .flatMap((folder) => readdirSync(join(dir, ".git", folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".sample"))
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)));
  const files = [".git/config", ...paths.sort()].map((path) => [path, readFileSync(join(dir, path), "utf8")]);
  writeRecord(format, "stored", Object.fromEntries(files), { install: release, node: process.execPath });
}

async function recordExport() {
  // The tests' blog lacks this file, so their export must remove it.
  writeFiles(dir, { "static/withdrawn.txt": "Sold out.\n" });
  await donabe("build", dir, "--out", join(scratch, "site"));
  writeRecord(format, "export", { ".donabe-export": readFileSync(join(scratch, "site/.donabe-export"), "utf8") });
}

await recordUrls();
await recordStoredFiles();
const commands = await observeCommands(release, scratch);
writeRecord(format, "program", { head, commands, package: await observePackage(release, dir) });
await recordExport();
