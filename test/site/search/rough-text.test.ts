import fc from "fast-check";
import { expect, test } from "vitest";
import { matcherFor } from "../../../server/site/search/matching/matcher.js";
import { possiblyShown, surelyShown, withoutLinkAddresses } from "../../../server/site/search/rough-text.js";
import { clueInMarkdown } from "../../../server/site/search/searched-text.js";
import { render } from "../../support/markdown.js";

const pieces = [
  ...[
    "W",
    "W W",
    "**W**",
    "un**W**",
    "`W`",
    "`[W](W)`",
    "`<!--`",
    "`",
    "&amp;W",
    "\\[W\\](W)",
    "[W]",
    "$W$",
    "a[W][W]",
  ],
  ...['[W](https://example.com/W_(W) "W")', "[W](W)", "![W](W.png)", "[![W](W.png)](W)", "[W](/W 'W (W)')", "[[W|W]]"],
  ...[
    '<b title="W > W">W</b>',
    "<i class=W>",
    '<span title="W',
    '">',
    "<!-- W -->",
    "<!-- W",
    "-->",
    "<https://W.example>",
  ],
  ...[
    "<script>W</script>",
    "<textarea>",
    "<ruby>W<rt>W</rt></ruby>",
    "[^a]",
    "^[W is W]",
    "{#W}",
    "{: .W}",
    "<![CDATA[W]]>",
  ],
  ...["a](W)", "<pre>a[0](W)", "</pre>", "![W", "W](W)", "```W```", "\n> [!W] W\n", '\n<div\na="W"\nb="W', "\\<!--"],
  ...["\n", "\n\n", "\n\n", "\n\n", "\n\n    ", "\n- ", "\n> ", "\n## ", "\n```W\n", "\n```\n", "\n~~~\n", "\n<div>\n"],
  ...[
    '\n\n[W]: /W "W"\n',
    "\n\n[^a]: W",
    "\n\n[^b]: W",
    "\n::: W\n",
    "\n:::\n",
    "\n\n| W |\n| - |\n| W | W |\n",
    "\n\n*[W]: W\n",
  ],
];
const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => {
  let count = 0;
  return parts
    .join(" ")
    .replaceAll("\n ", "\n")
    .replace(/W/g, () => `q${count++}q`);
});
const wordsIn = (text) => [...new Set(text.toLowerCase().match(/q\d+q/g))];

test("a page has every word that is sure to be shown, and no word that cannot be", async () => {
  const seen = { sure: 0, hidden: 0, spared: 0 };
  const isBetween = async (markdown) => {
    const page = wordsIn((await render(markdown)).text);
    const [sure, possible] = [surelyShown(markdown), possiblyShown(withoutLinkAddresses(markdown))].map(wordsIn);
    expect(page).toEqual(expect.arrayContaining(sure));
    expect(possible).toEqual(expect.arrayContaining(page));
    seen.sure += sure.length;
    seen.hidden += wordsIn(markdown).length - page.length;
    seen.spared += wordsIn(markdown).length - possible.length;
  };
  await fc.assert(fc.asyncProperty(texts, isBetween), { numRuns: Number(process.env.RUNS ?? 500) });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

test("an address counts only where it is code", () => {
  expect(withoutLinkAddresses("[a](b) `[c](d)`\n\n    [e](f)")).toBe("[a]() `[c](d)`\n\n    [e](f)");
  const noLinks = "a](b)\n\n<div>\n[c](d)\n</div>\n\n<pre>\n\ne[0](f)</pre>";
  expect(withoutLinkAddresses(noLinks)).toBe(noLinks);
});

// Each would take many minutes if its time grew with the square of its length.
test.each(["[^", "f[^", "f<a", "<!--", "[a](", "<a a=", "\n", "> "])("a long run of %j is read to its end", (unit) => {
  const text = `\`a\` ${unit.repeat(1_000_000 / unit.length)} fired`;
  const term = { text: "fired", kind: "word", isPrefix: false };
  const matcher = matcherFor(term, { stem: (word) => word, insideFrom: Infinity });
  expect(text.search(new RegExp(clueInMarkdown(matcher), "u"))).toBe(text.length - "fired".length);
  expect(surelyShown(`One.\n\n${text}`)).toContain("One");
  expect(possiblyShown(withoutLinkAddresses(text)).endsWith("fired")).toBe(true);
});

test("ordinary prose and code need no renderer", () => {
  const text =
    "A **bold** [link](https://example.com/a) <b>here</b>.\n\n<!--more-->\n\n```js\nfunction f(a) { return a < 2; }\n```";
  expect(surelyShown(text).match(/\w+/g).join(" ")).toBe("A bold link here function f a return a 2");
});

test("only the wanted paragraphs are read", () => {
  expect(surelyShown("One tea.\n\nTwo.\n\n<!-- tea -->\n\nMore\ntea.", /tea/g).match(/\w+/g)).toEqual([
    "One",
    "tea",
    "More",
    "tea",
  ]);
});
