// What was written against a release's commands, flags or exports keeps working.
import { expect, test } from "vitest";
import { projectDir } from "../support/command.js";
import { newRepo, tempDir } from "../support/repo.js";
import { differences } from "./differences.js";
import { observeCommands, observePackage } from "./observe.mjs";
import { readRecord } from "./record.mjs";

const recorded = readRecord(1, "program");

test("every command keeps its flags, output and exit codes", async () => {
  expect(differences(recorded.commands, await observeCommands(projectDir, tempDir()))).toEqual([]);
});

test("the package keeps its entry points, exports and types", async () => {
  const { dir } = newRepo({ "articles/tea.md": "# Tea\n" });
  expect(differences(recorded.package, await observePackage(projectDir, dir))).toEqual([]);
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
