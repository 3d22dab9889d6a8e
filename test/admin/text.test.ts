import { expect, test } from "vitest";
import { withDraftFlag } from "../../server/admin/metadata/draft-flag.js";
import { readDocument } from "../../server/content/document.js";

test.each([
  "---\n# comment\ntitle: T\n---\nBody",
  '+++\ntitle = "T"\n[extra]\na = 1\n+++\nBody',
  "Title: T\n\nBody",
  '[//]: # "title: T"\n\nBody',
  "title: T\n---\nBody",
])("unpublishing and publishing %j changes one line, and changes it back", (text) => {
  const draft = withDraftFlag(text, true);
  expect(readDocument(Buffer.from(draft))).toMatchObject({ draft: true, title: "T", faults: [] });
  expect(draft.split("\n")).toHaveLength(text.split("\n").length + 1);
  expect(withDraftFlag(draft, false)).toBe(text);
});

test.each([
  ["# T\n\nBody", true],
  ["---\ntitle: T\ndraft: false\n---\n", true],
  ["---\ntitle: T\npublished: false\nstatus: draft\n---\n", false],
  ['{\n  "title": "T",\n  "draft": true\n}\n', false],
])("%j becomes draft: %s", (text, draft) => {
  expect(readDocument(Buffer.from(withDraftFlag(text, draft)))).toMatchObject({ draft, title: "T", faults: [] });
});

test("metadata that cannot be changed safely is left to the author", () => {
  expect(() => withDraftFlag("---\n{title: T, draft: true}\n---\n", false)).toThrow(/set draft to false in the text/);
});

test("the draft mark goes inside long dashes, and publishing never drops a theme's keys", () => {
  expect(withDraftFlag("—\ntitle: Tea\n—\nHot.", true)).toBe("—\ndraft: true\ntitle: Tea\n—\nHot.");
  expect(() => withDraftFlag("---\nparams: {password: kettle}\n---\n", false)).toThrow(/under params, at line 2/);
});
