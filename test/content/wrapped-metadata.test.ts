import { expect, test } from "vitest";
import { bodyOf, readDocument } from "../../server/content/document.js";

const read = (text) => readDocument(Buffer.from(text));

test.each(["", ";;;\n"])("JSON without braces is closed by ;;; and opened by %j", (opening) => {
  const document = read(`${opening}"title": "Tea",\n"published": false\n;;;\nText.`);
  expect(document).toMatchObject({ title: "Tea", draft: true, faults: [] });
  expect(document.entries[1].line).toBe(opening ? 3 : 2);
  expect(bodyOf(document)).toBe("Text.");
});

test("front matter that ;;; opens and nothing closes is an error", () => {
  expect(read(';;;\n"title": "Tea"\nText.').unreadable).toBe(true);
});

test("an indented header line continues the value above, unless it hides the post", () => {
  const document = read("Title: Tea\nSummary: One\n    note: two\n    - three\n    Status: draft\n\nText.");
  expect(document).toMatchObject({ description: "One note: two - three", draft: true });
  expect(document.entries.at(-1).line).toBe(5);
});

test("front matter with only a closing line may hold blank lines, but a heading does not close it", () => {
  expect(read("title: Tea\n\npublished: false\n---\nText.").draft).toBe(true);
  expect(bodyOf(read("Title: Tea\n\nNote: hot\n---\nText."))).toContain("Note: hot");
});
