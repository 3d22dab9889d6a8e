import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

const fence = (info, text) => `\`\`\`${info}\n${text}\n\`\`\`\n`;
const htmlOf = async (text) => (await render(text)).html;
const keyword = '<span class="hljs-keyword">let</span>';

test.each(["diff-js", "diff_javascript", 'diff lang="js"'])("%s is both highlighted and marked", async (info) => {
  expect(await htmlOf(fence(info, " let a\n-let b\n+let c"))).toContain(
    `> ${keyword} a\n<span class="line line-removed">-${keyword} b</span>\n<span class="line line-added">+${keyword} c</span>\n<`,
  );
});

test("ins and del mark their lines, beside lines that are only marked", async () => {
  expect(await htmlOf(fence("js ins={2} del={3} {4}", "a\nb\nc\nd"))).toContain(
    '>a\n<ins class="line line-added">b</ins>\n<del class="line line-removed">c</del>\n<mark class="line">d</mark>\n',
  );
});

test("each code group has tabs of its own, named by title or else by language", async () => {
  const group = `::: code-group\n${fence("sh [<npm>]", "a")}${fence('sh title="pnpm"', "b")}${fence("go", "c")}:::\n\n`;
  const html = await htmlOf(`${group}${group}<b>Raw HTML has the sanitiser run.</b>`);
  const tabs = [...html.matchAll(/<details name="([^"]+)"( open)?><summary>(.*?)<\/summary>/g)];
  expect(tabs.slice(0, 3).map(([, , open, label]) => [label, Boolean(open)])).toEqual([
    ["&lt;npm&gt;", true],
    ["pnpm", false],
    ["go", false],
  ]);
  expect(tabs.map(([, name]) => name === tabs[0][1])).toEqual([true, true, true, false, false, false]);
  expect(html).not.toContain("figcaption");
});

test.each([
  ["1. a\n\n   ```\n   x:\n   \ty\n   \t\tz\n   ```", "x:\n\ty\n\t\tz\n"],
  ["- a\n\n\t```\n\tx:\n\t\ty\n\t```", "x:\n\ty\n"],
  ["1. ```\n   \ty\n   ```", "\ty\n"],
  ["> - a\n>   ```\n>   \ty\n>   ```", "\ty\n"],
  ["- a\n  - b\n    ```\n    \ty\n        z\n    ```", "\ty\n    z\n"],
  ["```\n|\t-\t|\n```", "|\t-\t|\n"],
])("the fence in %j keeps its tabs", async (text, code) => {
  expect(await htmlOf(text)).toContain(`<code>${code}</code>`);
});

test.each([
  ["terraform", 'resource "a" "b" { c = true }'],
  ["hcl", 'a = "b"'],
  ["vue", "<template><p>a</p></template>"],
  ["svelte", "<script>let a</script>"],
  ["astro", "<h1>{a}</h1>"],
  ["zig", "pub fn main() void {}"],
  ["fish", "echo $a"],
  ["solidity", "function a() public {}"],
  ["mdx", "# A"],
  ["asm", "mov eax, 1"],
  ["shell-session", "$ echo a"],
])("%s is highlighted", async (language, code) => {
  expect(await htmlOf(fence(language, code))).toMatch(new RegExp(`language-${language}">.*<span class="hljs-`));
});

test.each(["a\t|\tb\n---\t|\t---\n1\t|\t2", "Text\n| a | b |\n|\t:-\t|-|\n| 1 | 2 |", "> |a|b|\n> |-|\t-|\n> |1|2|"])(
  "%j is a table",
  async (text) => {
    expect((await htmlOf(text)).match(/<td[^>]*>\d/g)).toHaveLength(2);
  },
);

test("a footnote that marks itself is shown, and one that nothing marks is reported", async () => {
  const { text, faults } = await render("Tea.\n\n[^1]: Further reading [^1]\n\n[^2]: Private [^3]\n\n[^3]: Too `[^3]`");
  expect(text).toBe("Tea.\nFurther reading");
  expect(faults.map(({ line, message }) => [line, /is not shown/.test(message)])).toEqual([
    [5, true],
    [7, true],
  ]);
});

test("a ruby's reading is in neither the contents nor the description", async () => {
  const ruby = "<ruby>米<rt>こめ</rt></ruby>を研ぐ";
  const { toc, summaryText, text } = await render(`${ruby}\n\n## ${ruby}`);
  expect([toc[0].text, summaryText, text]).toEqual(["米を研ぐ", "米を研ぐ", "米を研ぐ\n米を研ぐ"]);
});
