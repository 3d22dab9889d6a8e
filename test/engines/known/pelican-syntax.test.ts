import fc from "fast-check";
import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { pelican } from "../../../server/engines/known/pelican/pelican.js";
import { readInMemory } from "../../support/engine-in-memory.js";

const read = (config = "", more = {}) =>
  readInMemory(pelican, { "pelicanconf.py": config, "content/a.md": "", ...more }, "content/a.md");

test("each reStructuredText file is one warning", () => {
  const { problems } = read("ARTICLE_EXCLUDES = ['old']", { "content/b.rst": "", "content/old/c.rst": "" });
  expect(problems).toMatchObject([
    { file: "content/b.rst", severity: "warning", message: expect.stringContaining("reStructuredText") },
  ]);
});

test("a new post states its slug and status", () => {
  const request = { title: "Big Pot!", folder: "", isDraft: false, now: DateTime.utc(2020, 1, 2, 3, 4) };
  expect(read("ARTICLE_PATHS = ['blog']").newPost(request)).toEqual({
    file: "content/blog/big-pot.md",
    text: "Title: Big Pot!\nDate: 2020-01-02 03:04\nSlug: big-pot\nStatus: published\n\n",
  });
});

test.each([
  ['![a]({static}/a (1).png "Title")', '![a](/a%20%281%29.png "Title")'],
  ["[a]: {category}Tea", "[a]: /category/tea.html"],
  ["<img src='{static}images/a.png'>", "<img src='/images/a.png'>"],
  ["- a\n\n    ![a]({static}/a.png)", "- a\n\n    ![a](/a.png)"],
  ["`[a]({index})` and {static} in prose", "`[a]({index})` and {static} in prose"],
  ["`{% literal img a.png %}`", "`{% img a.png %}`"],
])("%j gives %j", (text, result) => {
  expect(read().rewrite(text)).toBe(result);
});

test("a notebook is looked for from the content folder too", () => {
  const files = { "content/a/b.ipynb": '{"cells": [{"cell_type": "markdown", "source": ["Sums"]}]}' };
  expect(read("", files).rewrite("{% notebook a/b.ipynb %}")).toContain("Sums");
});

test("tags are text in a blog without the plugin", () => {
  expect(read("PLUGINS = ['sitemap']").rewrite("{% img a.png %}")).toBe("{% img a.png %}");
});

test("any text gives a text, and one without syntax stays as it is", () => {
  const marks =
    "]( ]: =\" {static} {attach} |filename| {tag} ../ / a.md %zz ( ) ` ``` {% %} ' img video notebook".split(" ");
  const piece = fc.constantFrom(...marks, " ", "\n", "\n\n    ", "{% blockquote %}", "{% endblockquote %}");
  const { rewrite } = read();
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    const text = pieces.join("");
    expect(rewrite(text)).toEqual(/[{|]/.test(text) ? expect.any(String) : text);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});
