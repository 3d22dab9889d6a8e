import { expect, test } from "vitest";
import { linkNamesIn } from "../../../server/site/posts/link-names.js";
import { serveFolder } from "../../support/folder.js";

const linking = [
  '[a](tea.md "Tea")',
  "[a](<tea.md>)",
  "[a](tea.md 'Tea')",
  "[a]( tea.md  (Tea) )",
  "[a](/article/tea#pot)",
  "[a][Tea]\n\n[tea]: ./tea.md",
  "[[Green tea#Pots|pots]]",
  "[[tea]]",
  "<span hidden>[[tea]]</span> [[tea]]",
  '<a class="x" href="/article/tea?a=1&amp;b">a</a>',
  "[a](https://blog.example.com/article/tea)",
  "See https://blog.example.com/article/tea.",
  "- one\n\n    [a](tea.md)",
  "A stray ` mark.\n\n[a](tea.md) and ` another",
  "`<!--` [a](tea.md) `-->`",
  "````\n```\n[a](cake.md)\n````\n[a](tea.md)",
  "> ```\n> left open\n\n[a](tea.md)",
  "- press the ` key\n- [a](tea.md) then run `ls`",
];
const notLinking = [
  "[a](https://example.com/article/tea) [b](#tea) [d](https://blog.example.com.test/article/tea)",
  "`[a](tea.md)` and ``[[tea]] ` `` and `https://blog.example.com/article/tea`",
  "```md\n[a](tea.md)\n```",
  "> ~~~\n> [a](tea.md)\n> ~~~",
  "Text.\n\n    [a](tea.md)\n\n    [[tea]]",
  "<!-- one\n\n[a](tea.md) -->",
  "[//]: # (tea.md)\n\n[unused]: tea.md",
  "Text.\n\n[^unused]: [a](tea.md)",
  String.raw`\[a](tea.md)`,
  "if [[ -f tea ]]",
  "<div hidden>\n\n[[tea]] [a](tea.md) https://blog.example.com/article/tea\n\n</div>",
  '<a style="display: none" href="/article/tea">a</a>',
];
const posts = (name, texts) =>
  Object.fromEntries(texts.map((text, at) => [`articles/${name}-${at}.md`, `# ${name} ${at}\n\n${text}`]));

test("a post's backlinks are the posts whose pages link to it", async () => {
  const blog = await serveFolder({
    "config.yml": "url: https://blog.example.com",
    "articles/tea.md": "# Green tea",
    ...posts("yes", linking),
    ...posts("no", notLinking),
  });
  const { backlinks } = await blog.article("tea");
  expect(backlinks.map(({ title }) => title).sort()).toEqual(linking.map((_, at) => `yes ${at}`).sort());
});

test("a name is found with brackets in it, and after any amount of space", () => {
  const text = `](${" ".repeat(1_000_000)} [a](green tea (2).md)`;
  expect(linkNamesIn(text, "blog.example.com")).toContain("greentea2");
});

test("a hidden link relates no posts, and a hidden image is no link preview", async () => {
  const blog = await serveFolder({
    "articles/second.md": "# Second",
    "articles/first.md": `# First

<div hidden>

[[Second]] ![](https://example.com/a.png)

</div>

<img hidden src="https://example.com/b.png">

![](https://example.com/c.png?w=1&h=2)`,
  });
  expect(await blog.article("first")).toMatchObject({ related: [], image: "https://example.com/c.png?w=1&h=2" });
  expect(await blog.article("second")).toMatchObject({ related: [], backlinks: [] });
});
