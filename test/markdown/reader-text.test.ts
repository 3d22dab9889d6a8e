import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

test.each([
  ["Use 5[^n] grams of kombu.[^n]\n\n[^n]: Dried.", "Use 5 grams of kombu. Dried."],
  ["one[^n]two 米[^n]を\n\n[^n]: Note", "one two 米を Note"],
  ["<ruby>米<rt>こめ</rt></ruby>を研ぐ", "米を研ぐ"],
  ["| a | b |\n| - | - |\n| 1 | 2 |", "a b 1 2"],
  ["<div>one</div>two, <cite>three</cite>, un<wbr>broken", "one two, three, unbroken"],
  [String.raw`So $E = mc^2$, the $n$-th is $\frac{\alpha + 1}{2}$`, "So E=mc², the n-th is (α+1)/2"],
  [String.raw`$\sqrt[3]{8}$, $2\sqrt[n]{x}$, $\sqrt{2}x$`, "root(8, 3), 2 root(x, n), √2 x"],
  [String.raw`$\overline{x}$ or $\bar{x}$ is not $x$`, "x‾ or x‾ is not x"],
  [String.raw`$\binom{n}{k}$, $\binom{n+1}{2}$, $x_{i \atop j}$`, "(n choose k), ((n+1) choose 2), x_(i j)"],
  [String.raw`$2\frac{1}{2}$, $x^{\frac{1}{2}}$, $a\phantom{b}$`, "2 1/2, x^(1/2), a"],
  [String.raw`the \(x_1\)th`, "the x₁ th"],
  ['a<span hidden>b</span> <i style="color: red; display: none">c</i> [d]{: style="visibility:hidden"}', "a"],
  ["$$\na % private\n$$", "a"],
])("%j reads as %j", async (markdown, expected) => {
  const { text } = await render(markdown);
  expect(text.replaceAll("\n", " ")).toBe(expected);
});

test("the contents read the same way, and a heading keeps the id that links hold on to", async () => {
  const { toc } = await render(
    "## <ruby>米<rt>こめ</rt></ruby>を研ぐ\n\n## On $\\alpha^2$[^n] &amp; `<b>`\n\n[^n]: Note",
  );
  expect(toc).toEqual([
    { level: 2, id: "米-こめを研ぐ", text: "米を研ぐ" },
    { level: 2, id: "on-alpha2--b", text: "On α² & <b>" },
  ]);
});

test("a hidden heading is not in the contents", async () => {
  const { toc } = await render("<div hidden>\n\n## Tea\n\n</div>\n\n## Tea");
  expect(toc).toEqual([{ level: 2, id: "tea-1", text: "Tea" }]);
});

test.each([
  '<div style="display:none">\n\nSecret\n\n</div>',
  "<div hidden><div>\n\nSecret\n\n</div>\n\nSecret\n\n</div>",
  "<span hidden>Secret</span>",
  "<template>\n\nSecret\n\n</template>",
])("the summary runs past %j to the first paragraph that shows", async (hidden) => {
  expect(await render(`${hidden}\n\nShown.\n\nMore.`)).toMatchObject({ summaryText: "Shown.", hasMore: true });
});
