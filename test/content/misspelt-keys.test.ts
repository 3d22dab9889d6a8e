import { expect, test } from "vitest";
import { withDraftFlag } from "../../server/admin/metadata/draft-flag.js";
import { readDocument } from "../../server/content/document.js";
import { serve, serveFiles } from "../support/blog.js";
import { problemsOf } from "../support/command.js";
import { newRepo, post } from "../support/repo.js";

const read = (text) => readDocument(Buffer.from(text));
const withLine = (line) => `---\ntitle: Tea\n${line}\n---\nHot.`;
const messagesOf = async (repo) =>
  (await problemsOf(repo)).map(({ file, line, message }) => `${file}:${line} ${message}`);

test.each([
  ["darft: true", "draft"],
  ["drafts: true", "draft"],
  ["Draf: yes", "draft"],
  ["sraft: true", "draft"],
  ["publised: false", "published"],
  ["is_darft: true", "isDraft"],
  ["privte: true", "private"],
  ["stauts: draft", "status"],
  ["pasword: kettle", "password"],
])("%s holds the post back as a slip for %s", (line, meant) => {
  const { draft, heldBy, faults, meta } = read(withLine(line));
  expect({ draft, line: heldBy.line, faults }).toEqual({ draft: true, line: 3, faults: [] });
  expect(heldBy.message).toMatch(`held back, because "${line.split(":")[0]}" looks like a slip for ${meant};`);
  expect(JSON.stringify([heldBy, meta])).not.toContain("kettle");
});

test.each([
  '+++\ntitle = "Tea"\ndarft = true\n+++\nHot.',
  '{\n  "darft": true,\n  "title": "Tea"\n}\nHot.',
  "Title: Tea\nDarft: true\n\nHot.",
  "Darft: true\n\nHot.",
  '[//]: # "darft: true"\n\nHot.',
  withLine("darft: true"),
])("the slip in %j holds the post back until it is published", (text) => {
  expect(read(text).draft).toBe(true);
  expect(read(withDraftFlag(text, false)).draft).toBe(false);
});

test("a slip in unlisted, history or expiryDate hides what the key would", () => {
  expect(read(withLine("unlsited: true"))).toMatchObject({ draft: false, unlisted: true });
  expect(read(withLine("histroy: false"))).toMatchObject({
    history: { text: "false" },
    faults: [{ line: 3, message: '"histroy" was taken as history; correct its spelling' }],
  });
  expect(read(withLine("expiryDat: 2020-01-02")).expires.text).toBe("2020-01-02");
});

test.each([
  ["darft: false", "draft"],
  ["drafts: [one, two]", "draft"],
  ["dtae: 2020-01-02", "date"],
  ["tgas: [tea]", "tags"],
  ["descripton: Hot", "description"],
])("%s is public, with a warning", (line, meant) => {
  expect(read(withLine(line))).toMatchObject({
    draft: false,
    faults: [{ severity: "warning", line: 3, message: expect.stringContaining(`did you mean ${meant}?`) }],
  });
});

test("real words, other tools' keys and a key beside the proper one are a theme's own", () => {
  const keys = `craft drift graft raft data tag link publisher unpublished republish untested wide side rate plug stats
    projected comment author2 title_en linkTitle publishedAt publishedDate lastModified images alias update`;
  const lines = keys.split(/\s+/).flatMap((key) => [`${key}: true`, `${key}: false`]);
  for (const line of [...lines, "titel: Tee", "draft: false\ndrafts: true"])
    expect({ line, ...read(withLine(line)) }).toMatchObject({ line, draft: false, unlisted: false, faults: [] });
});

test.each([
  ["---\n---\ndraft: true\n---\nHot.", 3],
  ["---\n\n---\ntitle: Tea\ntags:\n- a\n\ndarft: true\n---\nHot.", 8],
  ["---\ntitle: Tea\n---\n\n---\nstatus: draft\n---\nHot.", 6],
  ["---\ntitle: Tea\n---\npublished: false\n\nHot.", 4],
  ["---\n---\ndraft: “true”\n---\nHot.", 3],
  ["---\n---\ndraft: ture\n---\nHot.", 3],
  ["+++\n+++\ndraft = true\n+++\nHot.", 3],
  ["Title: Tea\n\nDraft: true\n\nHot.", 3],
])("a mark below the metadata in %j holds the post back", (text, line) => {
  expect(read(text)).toMatchObject({ draft: true, heldBy: { line, message: expect.stringMatching(/^held back/) } });
  expect(() => withDraftFlag(text, false)).toThrow(`Line ${line} holds this post back`);
});

test("other metadata there gets a warning, and prose and code get none", () => {
  expect(read("---\n---\ntitle: Tea\n---\nHot.")).toMatchObject({ draft: false, faults: [{ line: 3 }] });
  for (const body of ["Status: pending\n\nHot.", "Note: hot\n---\n", "```\ndraft: true\n```", "    draft: true\n"])
    expect({ body, ...read(`---\ntitle: Tea\n---\n\n${body}`) }).toMatchObject({ body, draft: false, faults: [] });
});

test("readers get neither such posts nor such past versions, and the writer is told why", async () => {
  const slips = [withLine("darft: true"), "---\n---\ndraft: true\n---\nHot.", withLine("expiryDate: 2020-01-02")];
  const repo = newRepo(Object.fromEntries(slips.map((text, index) => [`articles/held-${index}.md`, text])));
  const hidden = slips.map((text) => repo.commit({ "articles/tea.md": text }));
  const shown = repo.commit({ "articles/tea.md": withLine("expiryDate: 2999-01-02") });
  repo.commit({ "articles/tea.md": withLine("expiryDate: never") });
  const blog = await serve(repo);
  expect(await blog.titles()).toEqual(["Tea"]);
  const { revisions } = await blog.article("tea");
  expect([...hidden, shown].map((sha) => JSON.stringify(revisions).includes(sha))).toEqual([false, false, false, true]);
  expect((await messagesOf(repo)).sort()).toEqual([
    expect.stringMatching(/^articles\/held-0.md:3 held back, .* a slip for draft/),
    expect.stringMatching(/^articles\/held-1.md:3 held back, .* below the end of the metadata/),
    expect.stringMatching(/^articles\/held-2.md:3 held back, because its expiry "2020-01-02" has passed/),
  ]);
});

test("an engine's defaults do not undo the hold or its reason", async () => {
  const repo = newRepo({
    "donabe.yml": "engine: jekyll\nhistory: false",
    "_config.yml": "defaults:\n- values: {published: true, layout: post}",
    "_posts/2020-01-02-a.md": withLine("publised: false"),
    "_posts/2020-01-02-b.md": "---\n---\npublished: false\n---\nHot.",
    "_posts/2020-01-02-c.md": withLine("expiryDate: 2020-02-02"),
  });
  expect(await (await serve(repo)).titles()).toEqual([]);
  expect(await messagesOf(repo)).toEqual(Array(3).fill(expect.stringContaining(":3 held back")));
});

test("a post ends by itself on its expiryDate", async () => {
  const blog = await serveFiles({ "articles/tea.md": "Hot." });
  blog.repo.write({ "articles/brief.md": post({ expiryDate: new Date(Date.now() + 4000).toISOString() }) });
  await blog.reload();
  expect(await blog.status("/article/brief")).toBe(200);
  await expect.poll(() => blog.status("/article/brief")).toBe(404);
});

test("publishing says what to do about a past expiry or a misspelt password, and keeps a future expiry", () => {
  expect(() => withDraftFlag(withLine("expiryDate: 2020-01-02"), false)).toThrow("change or remove line 3");
  expect(() => withDraftFlag(withLine("pasword: kettle"), false)).toThrow("remove line 3");
  const later = withLine("expiryDate: 2999-01-02");
  expect(withDraftFlag(withDraftFlag(later, true), false)).toBe(later);
});
