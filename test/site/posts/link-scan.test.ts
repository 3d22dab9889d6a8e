import { expect, test } from "vitest";
import { internalLinksIn, mayLinkInternally } from "../../../server/site/posts/link-scan.js";

const host = "blog.example.com";

test.each([
  ['[a](tea.md "Tea") and [b](<green tea.md>)', ["tea.md", "green tea.md"]],
  ["[a](/article/tea_(green)#pot)", ["/article/tea_(green)#pot"]],
  ["[a][Tea]\n\n[tea]: ../tea.md\n[unused]: cake.md", ["../tea.md"]],
  ["[[Green tea#Pots|pots]] [[cake]]", ["[[Green%20tea]]", "[[cake]]"]],
  ['<a class="x" href="/tea?a=1&amp;b">a</a>', ["/tea?a=1&b"]],
  ["[a](https://blog.example.com/tea)", ["/tea"]],
  ["See https://blog.example.com/tea.", ["/tea"]],
  ["- one\n\n    [a](tea.md)", ["tea.md"]],
  ["A stray ` mark.\n\n[a](tea.md) and ` another", ["tea.md"]],
  ["`<!--` [a](tea.md) `-->`", ["tea.md"]],
  ["````\n```\n[a](cake.md)\n````\n[a](tea.md)", ["tea.md"]],
])("%j links to %j", (text, links) => {
  expect(internalLinksIn(text, host)).toEqual(links);
  expect(mayLinkInternally(Buffer.from(text), host)).toBe(true);
});

test.each([
  "[a](https://example.com/tea) [b](#tea) [c](mailto:a@example.com) [d](https://blog.example.com.test/tea)",
  "`[a](tea.md)` and ``[[tea]] ` ``",
  "```md\n[a](tea.md)\n```",
  "> ~~~\n> [a](tea.md)\n> ~~~",
  "Text.\n\n    [a](tea.md)\n\n    [[tea]]",
  "<!-- one\n\n[a](tea.md) -->",
  "[//]: # (tea.md)",
  String.raw`\[a](tea.md)`,
  "if [[ -f tea ]]",
])("%j links to nothing", (text) => {
  expect(internalLinksIn(text, host)).toEqual([]);
});
