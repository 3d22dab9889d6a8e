import { expect, test } from "vitest";
import { serveFolder } from "../../support/folder.js";

const hiding = [
  "Lead\n\n[^unused]: fired",
  "Lead\n\n[^unused]: One\n\n    fired",
  "The first one.\n\n[^unused]: fired",
  "Lead[^a]\n\n[^a]: fired\n\n[^a]: Another",
  "<textarea>\n\nfired\n\n</textarea>",
  "<select><option>fired</option></select>",
  '<iframe src="javascript:x">fired</iframe>',
  "| a |\n| - |\n| b | fired |",
  "::: fired\nLead\n:::",
  "<div>Lead <!-- never closed\n\nfired",
  "</div>\\<div fired",
  "<div><span title='a\n\nfired\n\n<div title='b'>Lead</div>",
  "<div hidden>\n\nfired\n\n</div>",
  '<p style="display: none">fired</p>',
  "Lead <![CDATA[ fired ]]>",
  '[a]: /b\n  "one\n  fired"\n\nLead',
  "[a](/b 'a (b (fired)) c')",
  '<div\n  class="a"\n  title="b\n\nfired\n\n">Lead</div>',
  "> [!fired] Title\n> Lead",
  "```a``` ![a pot that was\nfired](a.png)",
];
const showing = [
  "It was fired[^a].\n\n[^a]: Hot",
  "Lead[^a]\n\n[^a]: It was fired.",
  "| a |\n| - |\n| fired |",
  "<details><summary>How</summary>fired $x$</details>",
  "<pre>\nhandlers[0](fired)\n</pre>",
  "If a < b it was **f**ired, and b > a.",
];
const posts = (name, texts) =>
  Object.fromEntries(texts.map((text, at) => [`articles/${name}-${at}.md`, `# T\n\n${text}`]));

test.each([0, 30])("a word that only hidden text has is not matched, beside %i other hits", async (count) => {
  const shown = posts("shown", [...showing, ...Array(count).fill("It was fired.")]);
  const blog = await serveFolder({ "config.yml": "perPage: 100", ...shown, ...posts("hidden", hiding) });
  const names = (await blog.search("fired")).map((name) => `articles/${name}.md`);
  expect(names.sort()).toEqual(Object.keys(shown).sort());
});
