// A blog that was stored with a release opens whole, at the same addresses and with the same ids, JSON and theme.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { donabe, projectDir, startServer } from "../support/command.js";
import { cloneOf, post, Repo, tempDir } from "../support/repo.js";
import { filesOutsideGit } from "./b631fda/blog.mjs";
import { differences } from "./differences.js";
import { configWithProject, observeUrl } from "./observe.mjs";
import { observeEngine, observeLinks } from "./observe-links.mjs";
import { observeTeam } from "./observe-team.mjs";
import { folderOf, readRecord } from "./record.mjs";
import { releases, releasesWithTeams, restoreStoredFiles } from "./releases.mjs";

function blogAsCloned(commit) {
  const repo = new Repo();
  const head = releases[commit].makeBlog(repo.dir);
  expect(head, "the blog must stay as it was recorded").toBe(readRecord(commit, "program").head);
  return repo;
}

/** With the release's caches, people, git settings and hooks, which look for donabe in `install`. */
function blogAsStored(commit, install = resolve(projectDir)) {
  const repo = blogAsCloned(commit);
  restoreStoredFiles(commit, repo.dir, install);
  return repo;
}

/** Recorded results that were wrong. */
const corrected = [
  // Its first picture is an SVG of 40 px, which no site shows as a link preview.
  /forms\/bowl\.\w+\.(article|linkedData)\.image was/,
  // Its picture was described in words, and is now drawn.
  /\/diff\/\w+\/forms\/bowl\.\w+\.diff\.html was/,
  // A sixth post has the word in its description.
  /\/search\?q=the(&page=2\.\w+\.(articles|entries) was|[^ ]*\.total was 5, and is 6)/,
];

async function expectSameAnswers(server, recorded) {
  const changes = [];
  for (const [path, then] of Object.entries(recorded)) {
    // A template's variables are the fields of its page's JSON.
    if (then.template) then.template = { ...then.json, ...then.template };
    changes.push(...differences(then, await observeUrl(new URL(server.url).origin, path), path));
  }
  expect(changes.filter((change) => !corrected.some((pattern) => pattern.test(change)))).toEqual([]);
  expect(server.output()).not.toContain("damaged");
}

async function expectSamePages(commit, { dir }) {
  const server = await startServer(dir);
  await expectSameAnswers(server, readRecord(commit, "urls"));
  const links = readRecord(commit, "links");
  expect(differences(links, await observeLinks(new URL(server.url).origin, Object.keys(links)))).toEqual([]);
}

async function expectSameTeam(commit, { dir }) {
  const now = await observeTeam(projectDir, dir, readRecord(commit, "handed-out"));
  expect(differences(readRecord(commit, "team"), now)).toEqual([]);
}

describe.each([
  ["with the release's caches", blogAsStored],
  ["with no caches", blogAsCloned],
])("%s", (_, open) => {
  test("every address of 302cda4 answers as it did", async () => {
    const config = await configWithProject(tempDir());
    onTestFinished(config.close);
    const server = await startServer(open("302cda4").dir, { args: ["--port", "0", "--config", config.path] });
    await expectSameAnswers(server, readRecord("302cda4", "urls", { github: config.api }));
  });

  test.each(releasesWithTeams)("the pages, feeds, copies and cards of %s answer as they did", (commit) =>
    expectSamePages(commit, open(commit)),
  );
});

test.each(releasesWithTeams)(
  "the tokens, logins, invitations, links and proposals of %s are worth what they were",
  (commit) => expectSameTeam(commit, blogAsStored(commit)),
);

test("a backup of format 1 gives back its refs, pages, team and files outside git", async () => {
  const repo = new Repo();
  const backup = fileURLToPath(new URL("backup.tar.gz", folderOf("b631fda")));
  expect(await donabe(["restore", backup, repo.dir])).toMatchObject({ code: 0 });
  expect(repo.git("for-each-ref")).toBe(blogAsCloned("b631fda").git("for-each-ref"));
  for (const [file, text] of Object.entries(filesOutsideGit)) expect(repo.read(file)).toContain(text);
  expect(repo.status()).toBe("?? posts/ash.md");
  await expectSamePages("b631fda", repo);
  await expectSameTeam("b631fda", repo);
});

test.each(Object.entries(readRecord("30735fe", "engines")))(
  "a blog of %s keeps its ids and URLs",
  async (name, then) => {
    expect(differences(then, await observeEngine(projectDir, tempDir(), name))).toEqual([]);
  },
);

/** A card and a part of the search index are named by a hash of how they were made. */
const hashedFile = /^search-index\/|\bcard\.[\da-f]{12}\.png$/;

describe.each(Object.entries(releases))("the blog of %s", (commit, { configFile }) => {
  async function expectCheckedPushes(repo) {
    const writer = await cloneOf(repo.dir);
    const good = writer.commit({ "posts/slip.md": post({ title: "Slip" }) });
    expect(await writer.tryGit("push")).toMatchObject({ ok: true, output: expect.stringContaining("/article/slip") });
    expect(repo.read("posts/slip.md")).toContain("Slip");

    writer.commit({ [configFile]: repo.read(configFile).replace("perPage: 3", "perPage: many") });
    expect(await writer.tryGit("push")).toMatchObject({ ok: false, output: expect.stringContaining("perPage") });
    expect([repo.head(), repo.status()]).toEqual([good, ""]);
  }

  test("check finds no error in it", async () => {
    expect(await donabe(["check", blogAsStored(commit).dir])).toMatchObject({ code: 0 });
  });

  test("the release's hooks check and publish a push when no server runs", async () => {
    await expectCheckedPushes(blogAsStored(commit));
  });

  test("the release's hooks reach a running server", async () => {
    // The hooks find no command to fall back on, so only the server can have answered.
    const repo = blogAsStored(commit, tempDir());
    const server = await startServer(repo.dir);
    await expectCheckedPushes(repo);
    expect(await observeUrl(new URL(server.url).origin, "/blog/article/slip")).toMatchObject({ status: 200 });
  });

  test("an export over the release's rewrites its files, removes what is gone and leaves the rest", async () => {
    const manifest = readRecord(commit, "export");
    // A line is a file's path, or a list that starts with it.
    const lines = manifest[".donabe-export"].trim().split("\n");
    const files = lines.map((line) => [JSON.parse(line)].flat()[0]);
    const out = new Repo().write({
      ...Object.fromEntries(files.map((file) => [file, "outdated"])),
      ...manifest,
      CNAME: "kiln.example",
    });
    expect(await donabe(["build", blogAsStored(commit).dir, "--out", out.dir])).toMatchObject({ code: 0 });
    const kept = files.filter((file) => existsSync(out.path(file)));
    expect(files.filter((file) => !kept.includes(file) && !hashedFile.test(file))).toEqual(["withdrawn.txt"]);
    expect(kept.filter((file) => out.read(file) === "outdated")).toEqual([]);
    expect(out.read("CNAME")).toBe("kiln.example");
  });
});
