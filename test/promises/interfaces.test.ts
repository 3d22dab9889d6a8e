// What was written against a release's commands, flags, exports or editor routes keeps working.
import { expect, test } from "vitest";
import { projectDir } from "../support/command.js";
import { newRepo, tempDir } from "../support/repo.js";
import { observeNewerUses } from "./b631fda/observe-uses.mjs";
import { differences } from "./differences.js";
import { observeCommands, observePackage, observeUses } from "./observe.mjs";
import { observeEditor } from "./observe-editor.mjs";
import { readRecord } from "./record.mjs";
import { releases, releasesWithTeams } from "./releases.mjs";

/** How `now` differs from one part of each release's record. */
const changesIn = (part, now) =>
  Object.keys(releases).flatMap((commit) => differences(readRecord(commit, "program")[part], now, commit));

test("every command keeps its flags, output and exit codes", async () => {
  expect(changesIn("commands", await observeCommands(projectDir, tempDir()))).toEqual([]);
});

test("config, user and check --old-urls give what they gave", async () => {
  const dir = tempDir();
  releases["30735fe"].makeBlog(dir);
  expect(differences(readRecord("30735fe", "program").uses, await observeUses(projectDir, dir))).toEqual([]);
});

test("status, publish, theme, login, adopt and setup-server give what they gave", async () => {
  const dir = tempDir();
  releases.b631fda.makeBlog(dir);
  const { uses } = readRecord("b631fda", "program");
  expect(differences(uses, await observeNewerUses(projectDir, dir, tempDir, uses))).toEqual([]);
});

test.each(releasesWithTeams)("the editor keeps the routes of %s, and answers a script as it did", async (commit) => {
  const now = await observeEditor(projectDir, tempDir(), releases[commit].editorScripts);
  expect(differences(readRecord(commit, "editor"), now)).toEqual([]);
});

test("the package keeps its entry points, exports and types", async () => {
  const { dir } = newRepo({ "articles/tea.md": "# Tea\n" });
  expect(changesIn("package", await observePackage(projectDir, dir))).toEqual([]);
});

test("the comparison allows additions and new markup, and nothing else", () => {
  const then = { feeds: ["a"], articles: [{ id: "1" }], article: { image: null, next: null, html: "<p>{{ x }}</p>" } };
  const article = { image: "card.png", next: null, html: '<p class="lead">{{ x }}</p>', related: [] };
  const now = { feeds: ["b", "a"], articles: [{ id: "1", cover: null }], article };
  expect(differences(then, now)).toEqual([]);
  for (const change of [
    { feeds: ["b"] },
    { articles: [{ id: "2" }] },
    { articles: [{ id: "1" }, { id: "draft" }] },
    { article: { ...article, next: undefined } },
    { article: { ...article, html: "<p>x</p>" } },
  ]) {
    expect(differences(then, { ...now, ...change })).toHaveLength(1);
  }
});
