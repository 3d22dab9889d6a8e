import { expect, test } from "vitest";
import { scanHtml } from "../../../server/markdown/html/scan.js";
import { paragraphsWith, visibleText } from "../../../server/site/search/visible-text.js";
import { serveFiles } from "../../support/blog.js";

const wordsIn = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const syntax = { showsTags: false, hasIndentedCode: true };

const texts = [
  '[shown](https://example.com/a_(b) "title") and ![alt](cat.png) and [![alt](a.png)](b)',
  '[shown][label], [other] and a[i][j]\n\n[label]: /address "title"\n[other]: <a b>\n[//]: # (remark)',
  '<div class="box"\n  title="a > b">shown</div>\n\nun<b>bro</b>ken <https://example.com/seen>',
  "shown <!-- one\ntwo --> too\n\n<!-- three\n\nfour -->\n\n<!-- never closed\n\nhidden",
  "<script>let hidden;</script>\n\n<style>p { color: red }</style>\n\nshown",
  '```js title="file"\n<!-- code --> [a](b) &amp;\n```\n\n~~~info\nmore\n~~~\n\n<!-- hidden -->',
  "> ```info\n> code\n\n<!-- hidden -->",
  "`<!--` shown --> ``a ` <b>`` and ` alone\n\n<!-- hidden ` -->",
  "text\n\n    <b class=code>\n\n- item\n\n    [a](b) <!-- hidden -->",
  "un**believ**able ~~str~~uck _em_ snake_case_name 2*3 caf&eacute; na&#239;ve R&amp;D \\[a\\](b)",
  "[[missing|label]] and\n\n## Heading {#anchor}",
];

test("it has the words that the page has", async () => {
  const blog = await serveFiles(Object.fromEntries(texts.map((text, at) => [`articles/${at}.md`, `Lead\n\n${text}`])));
  for (const [at, text] of texts.entries()) {
    const { html } = await blog.article(at);
    expect.soft(wordsIn(visibleText(`Lead\n\n${text}`, syntax).text), text).toEqual(wordsIn(scanHtml(html).text));
  }
});

test("signs that are not markup stay", () => {
  const text = "a[0] * b < c, *args, x == y, snake_case & {a}";
  expect(visibleText(text, syntax).text).toBe(text);
  expect(visibleText("<b>bold</b>", { ...syntax, showsTags: true }).text).toBe("<b>bold</b>");
});

test("leaving out paragraphs changes nothing in those that are wanted", () => {
  const text = texts.filter((one) => !one.includes("never closed")).join("\n\nFiller.\n\n");
  const all = wordsIn(visibleText(text, syntax).text);
  for (const word of ["shown", "hidden", "code", "label", "title", "more"]) {
    const some = wordsIn(visibleText(text, syntax, paragraphsWith([word])).text);
    expect(
      some.filter((one) => one === word),
      word,
    ).toEqual(all.filter((one) => one === word));
    expect(some.length).toBeLessThan(all.length);
  }
});
