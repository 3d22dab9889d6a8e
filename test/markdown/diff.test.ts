import fc from "fast-check";
import { parseFragment, serializeOuter } from "parse5";
import { expect, test } from "vitest";
import { proseDiff } from "../../server/markdown/diff/prose-diff.js";
import { render } from "../support/markdown.js";

const page = async (markdown) => ({ title: "", html: (await render(markdown)).html });
const diffOf = async (before, after) => proseDiff(await page(before), await page(after));
const htmlOf = async (before, after) =>
  (await diffOf(before, after)).html.replace(/<span id="change-\d+"[^>]*><\/span>|\n/g, "");

test.each([
  ["a very old word", "a quite new word", "<p>a <del>very old</del><ins>quite new</ins> word</p>"],
  ["東京で飲む", "京都で飲む", "<p><del>東京</del><ins>京都</ins>で飲む</p>"],
  ["<details>\n\nOld\n\n</details>", "<details>\n\nNew\n\n</details>", '<details open="">'],
  ["Add 4,000 g", "Add 3,500 g", "<p>Add <del>4,000</del><ins>3,500</ins> g</p>"],
  [
    "At -5.5 or 10<sup>3</sup>",
    "At 5.5 or 10<sup>4</sup>",
    "<del>-5.5</del><ins>5.5</ins> or <del>10<sup>3</sup></del>",
  ],
  ["Use five eggs", "Use ~~five~~ eggs", "<p>Use <del>five</del><ins><s>five</s></ins> eggs</p>"],
  ["[the old road](/a)", "[the new road](/a)", '<a href="/a">the <del>old</del><ins>new</ins> road</a>'],
  [
    "[x](/a)",
    "[x](/b)",
    '<del data-detail="/a"><a href="/a">x</a></del><ins data-detail="/b"><a href="/b">x</a></ins>',
  ],
  ["A ![p](a.png)", "A ![p](b.png)", '<del><img src="a.png" alt="p"></del><ins><img src="b.png" alt="p"></ins>'],
  ["A ![p](a.png)", "A ![q](a.png)", '<del data-detail="p"><img src="a.png" alt="p"></del><ins data-detail="q">'],
  ["One\n\nTwo\n\nThree", "One\n\nTwo", "<p>One</p><p>Two</p><p><del>Three</del></p>"],
  ["Same old words", "\\<New>\n\nSame new words", "<p><ins>&lt;New&gt;</ins></p><p>Same <del>old</del><ins>new</ins>"],
  ["1. a\n2. b\n3. c", "1. a\n2. c", '<li value="2" class="diff-removed"><del>b</del></li><li value="2">c</li>'],
  ["## Tea", "### Tea", '<h2><del>Tea</del></h2><h3 id="tea"><ins>Tea</ins></h3>'],
  ["    a = 1\n    b", "    a = 2\n    b\n    c", 'a = <del>1</del><ins>2</ins>b<ins class="diff-line">c</ins></code>'],
  ["a|b\n-|-\n1|2", "a|b\n-|-\n1|3", "<tr><td>1</td><td><del>2</del><ins>3</ins></td></tr>"],
  ["a|b|c\n-|-|-\nx|1|", "a|b|c\n-|-|-\nx||1", "<tr><td>x</td><td><del>1</del></td><td><ins>1</ins></td></tr>"],
  ["a|c\n-|-\n1|3", "a|b|c\n-|-|-\n1|2|3", '<td>1</td><td class="diff-added"><ins>2</ins></td><td>3</td>'],
])("from %j to %j", async (before, after, html) => {
  expect(await htmlOf(before, after)).toContain(html);
});

test("a tag that has the name of an object's property stays as it is", () => {
  const version = (word) => ({ title: "", html: `<p>${word} <constructor>b</constructor></p>` });
  expect(proseDiff(version("a"), version("c")).html).toContain("<ins>c</ins> <constructor>b</constructor></p>");
});

test.each([
  ['<picture><source srcset="a.png"><img src="c.png"></picture>', "a.png", "b.png"],
  ["$$\\begin{array}{l}a\\\\bb\\end{array}$$", "{l}", "{r}"],
])("in %j, %j to %j is a change", async (text, from, to) => {
  expect((await diffOf(text, text.replace(from, to))).count).toBe(1);
});

test("one word in a very long listing is marked alone", async () => {
  const listing = (word) => `\`\`\`\n${"some plain words of a line\n".repeat(15_000)}${word} end\n\`\`\``;
  expect(await htmlOf(listing("old"), listing("new"))).toContain("line<del>old</del><ins>new</ins> end");
});

test("a formula, a box and a diagram are drawn, and replaced whole", async () => {
  expect(await htmlOf("So $x_2$ and $y$ old", "So $x^2$ and $y$ new")).toMatch(
    /^<p>So <del><math>.*<msub>.*<\/math><\/del><ins><math>.*<msup>.*<\/math><\/ins> and <math>.*<\/math> <del>old/,
  );
  expect(await htmlOf("- [ ] Rice", "- [x] Rice")).toMatch(
    /<del><input [^>]*disabled><\/del><ins><input .*checked><\/ins> Rice/,
  );
  const chart = (end) => `\`\`\`mermaid\ngraph LR\nA --> ${end}\n\`\`\``;
  expect(await htmlOf(chart("Bowl"), chart("Cup"))).toMatch(
    /<del><svg .*Bowl.*<\/svg><\/del>.*<ins><svg .*Cup.*<\/svg><\/ins>/,
  );
});

test("each old formula or picture stands beside its new one", async () => {
  const html = await htmlOf("$$\na\n$$\n\n![](a.png)\n\nOld one.", "$$\nb\n$$\n\n![](b.png)\n\nAnother.");
  expect(html.match(/(?<=<)(del|ins)><(math|img)/g)).toEqual(["del><math", "ins><math", "del><img", "ins><img"]);
});

test("a new footnote is the only change, though it renumbers the others", async () => {
  const before = "Rinse it.\n\nUse 5[^n] grams[^m].\n\n[^n]: Dry.\n[^m]: Or more.";
  const html = await htmlOf(before, `${before.replace("it.", "it.[^a]")}\n[^a]: Twice.`);
  expect(html).not.toContain("<del");
  expect([...html.matchAll(/<ins>(.*?)<\/ins>/g)].map(([, inside]) => inside.replace(/<[^>]*>/g, ""))).toEqual([
    "1",
    "Twice.",
  ]);
});

test("what no reader sees is no change, and is left out", async () => {
  const hidden = (word) => `Tea <!-- ${word} --> <span hidden>${word}</span> <a id="${word}"></a>is *hot*.`;
  expect(await diffOf(hidden("one"), hidden("two").replace("*hot*", "\n_hot_"))).toEqual({
    html: "",
    excerpt: "",
    count: 0,
  });
  expect(await htmlOf(hidden("secret"), "Tea is *cold*.")).not.toContain("secret");
  expect((await diffOf("![a](a.png)\n\n> Tea", '<div class="x">\n\n![a](a.png){.dim}\n\n</div>\n\n> Tea')).count).toBe(
    0,
  );
  const withScript = (word) => ({ title: "", html: `<p>${word}</p><script>run()</script>` });
  expect(proseDiff(withScript("a"), withScript("b")).html).not.toContain("run");
});

test("an excerpt has only the changed blocks and rows, and no id", async () => {
  const text = (word) => `## ${word}\n\nSame.\n\nk|v\n-|-\nx|1\ny|${word}\n\nEnd.`;
  const { excerpt, count, html } = await diffOf(text("Old"), text("New"));
  expect(
    excerpt
      .replace(/<[^>]*>/g, " ")
      .match(/\S+/g)
      .join(" "),
  ).toBe("Old New ⋯ k v y Old New");
  expect([excerpt.includes(" id="), count, html.match(/change-\d/g)]).toEqual([false, 2, ["change-1", "change-2"]]);
});

test("each changed block is a place to go to, and an excerpt does not end between a picture and its successor", async () => {
  const text = (word) =>
    [...Array.from("abcdefg", (letter) => `${letter} same ${word}`), `![](${word}.png)`, `Z same ${word}`].join("\n\n");
  const { count, excerpt } = await diffOf(text("old"), text("new"));
  expect([count, excerpt.includes("new.png"), excerpt.includes("Z")]).toEqual([9, true, false]);
});

test("markup of any depth, and tags left open, are compared", () => {
  const deep = (word) => ({ title: "", html: `${"<div>".repeat(20_000)}${word}` });
  expect(proseDiff(deep("one"), deep("two")).html).toMatch(/<del>.*one.*<\/del>.*<ins>.*two.*<\/ins>/s);
  const open = (word) => ({ title: "", html: `<p><video src="a.mp4"></p><p>${word}</p>` });
  expect(proseDiff(open("one"), open("two")).html).toContain('<p><video src="a.mp4"></video></p>');
});

// The answer to compare with is read from a browser's parser, and shares no code with the diff.
const styles = { strong: "b", em: "i", del: "s", s: "s", code: "c", sup: "u" };
const inlineTags = new Set([...Object.keys(styles), "a", "ins", "span", "mark"]);

/** With `without`, `html` is a diff from which those marks are taken. `isExact` adds the blocks' kinds and the notes' numbers. */
function reading(html, { without, isExact } = {}) {
  const read = (node, look, isCode) => {
    const { tagName: tag, attrs = [], childNodes = [] } = node;
    const attribute = (name) => attrs.find((one) => one.name === name)?.value ?? "";
    if (node.nodeName === "#text")
      return Array.from(node.value, (letter) =>
        /\s/.test(letter) ? (isCode ? encodeURIComponent(letter) : " ") : letter + look,
      ).join("");
    const isGone =
      without && (tag === without || attribute("class").includes(without === "ins" ? "diff-added" : "diff-removed"));
    if (isGone || /^(anchor|footnote-back|diff-place)$/.test(attribute("class"))) return "";
    if (tag === "math" || tag === "svg") return `⟨${serializeOuter(node).replace(/\s/g, "")}${look}⟩`;
    if (tag === "img") return `⟨${attribute("src")},${attribute("alt")}${look}⟩`;
    if (tag === "input") return attrs.some(({ name }) => name === "checked") ? "☑" : "☐";
    if (attribute("class") === "footnote-ref" && !isExact) return "†";
    const own =
      without && (tag === "del" || tag === "ins") ? "" : tag === "a" ? attribute("href") : (styles[tag] ?? "");
    const inside = childNodes
      .map((child) => read(child, own && !isCode ? `${look}(${own})` : look, isCode || tag === "pre"))
      .join("");
    if (!tag || inlineTags.has(tag)) return inside;
    if (isExact) return tag === "p" ? `¶${inside}¶` : `¶<${tag}>¶${inside}¶</${tag}>¶`;
    return tag === "td" && inside ? `¶${inside}|` : `¶${inside}¶`;
  };
  return read(parseFragment(html), "", false)
    .replace(/ +/g, " ")
    .replace(/[ ¶]*¶[ ¶]*/g, "¶")
    .replace(/^[ ¶]+|[ ¶]+$/g, "");
}

const pick = (...values) => fc.constantFrom(...values);
const inlines = fc.array(
  fc.oneof(
    { weight: 3, arbitrary: pick("tea", "rice", "the", "4,000", "3,500", "5", "pot.", "お茶", "a&b") },
    pick("*tea*", "**tea**", "~~tea~~", "`tea`", "[tea](/a)", "[tea](/b)", "[the *pot*](/a)", "10<sup>3</sup>"),
    pick("$x_2$", "$x^2$", "$\\frac{1}{2}$", "![p](a.png)", "![p](b.png)", "![q](a.png)", "5[^n]", "pot[^m]", "so[^k]"),
  ),
  { minLength: 1, maxLength: 5 },
);
const line = inlines.map((words) => `so ${words.join(" ")}`);
const lines = (each) => fc.array(each, { minLength: 1, maxLength: 3 });
const cell = pick("", "1", "2", "tea", "$x_2$", "*tea*");
const blocks = {
  paragraph: lines(line),
  heading: fc.tuple(fc.tuple(pick("##", "###"), line).map((parts) => parts.join(" "))),
  list: lines(line.map((text) => `- ${text}`)),
  steps: lines(line.map((text) => `1. ${text}`)),
  tasks: lines(fc.tuple(pick("+ [ ]", "+ [x]"), line).map((parts) => parts.join(" "))),
  quote: lines(line.map((text) => `> ${text}`)),
  table: lines(fc.array(cell, { minLength: 3, maxLength: 3 }).map((cells) => `|${cells.join("|")}|`)),
  code: lines(pick("let a = 1;", "let a = 2;", "  f(a)", "f(a)", "")),
  maths: fc.tuple(pick("x_2", "x^2")),
  diagram: fc.tuple(pick("A --> B", "A --> C")),
};
const frames = {
  table: (rows, wide) => [wide ? "|k|v|w|\n|-|-|-|" : "|k|v|\n|-|-|", ...rows],
  code: (rows) => ["```js", ...rows, "end()", "```"],
  maths: (rows) => ["$$", ...rows, "$$"],
  diagram: (rows) => ["```mermaid", "graph LR", ...rows, "```"],
};
const block = pick(...Object.keys(blocks)).chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    rows: blocks[kind],
    otherRows: blocks[kind],
    wide: fc.boolean(),
    at: fc.nat(2),
  }),
);
const edits = {
  keep: (one) => [one],
  remove: () => [],
  double: (one) => [{ ...one, rows: one.otherRows }, one],
  replace: (one) => [{ ...one, rows: one.rows.toSpliced(one.at % one.rows.length, 1, one.otherRows[0]) }],
  reword: (one) => [{ ...one, rows: one.rows.map((row) => row.replace("tea", "rice").replace("[ ]", "[x]")) }],
  widen: (one) => [{ ...one, wide: !one.wide }],
};
const edit = fc.oneof({ weight: 2, arbitrary: pick("keep") }, pick(...Object.keys(edits)));
const versions = fc.tuple(
  fc.array(fc.tuple(block, edit), { minLength: 1, maxLength: 4 }),
  pick("Dry.", "Dry.", "Wet."),
);

const markdownOf = (all, note) =>
  `${all.map(({ kind, rows, wide }) => (frames[kind]?.(rows, wide) ?? rows).join("\n")).join("\n\n")}\n\n[^n]: ${note}\n[^m]: Or $x^2$ more.\n[^k]: Dry.`;
const reformatted = (markdown) =>
  markdown
    .replaceAll("[^m]", "[^other]")
    .replace(/(?<= )\*tea\*(?= |$)/gm, "_tea_")
    .replace(/^so (\S+) /gm, "so   $1 ");

test("without its insertions a diff reads as the old version, without its deletions as the new, and it is empty only if they look alike", async () => {
  const seen = { same: 0, changed: 0, math: 0, td: 0, "footnote-ref": 0, input: 0, img: 0, svg: 0 };
  const holds = async ([steps, note]) => {
    const before = await page(
      markdownOf(
        steps.map(([one]) => one),
        "Dry.",
      ),
    );
    const after = await page(
      reformatted(
        markdownOf(
          steps.flatMap(([one, how]) => edits[how](one)),
          note,
        ),
      ),
    );
    const { html, count } = proseDiff(before, after);
    expect(count > 0).toBe(reading(before.html, { isExact: true }) !== reading(after.html, { isExact: true }));
    seen[count > 0 ? "changed" : "same"]++;
    if (count === 0) return;
    expect(reading(html, { without: "ins" })).toBe(reading(before.html));
    expect(reading(html, { without: "del" })).toBe(reading(after.html));
    for (const name of ["math", "input", "img", "svg"])
      if (new RegExp(`<(ins|del)[^>]*><${name}`).test(html)) seen[name]++;
    if (/<td><(ins|del)/.test(html)) seen.td++;
    if (/<(ins|del)[^>]*>[^/]*class="footnote-ref"/.test(html)) seen["footnote-ref"]++;
  };
  await fc.assert(fc.asyncProperty(versions, holds), { numRuns: Number(process.env.RUNS ?? 600) });
  expect(Object.entries(seen).filter(([, count]) => count < 5)).toEqual([]);
});
