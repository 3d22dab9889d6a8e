import { tests as examples } from "commonmark-spec";
import fc from "fast-check";
import { Marked } from "marked";
import { expect, test } from "vitest";
import { codeSpans, withCodeMasked } from "../../server/markdown/code-spans.js";
import { render } from "../support/markdown.js";

const marked = new Marked({ gfm: true });
const wordsIn = (text) => text.match(/Q\d+Q/g) ?? [];

/** The numbered words that marked puts in code, and those that the scanner masks. A fence's first line is code too. */
function bothAnswers(text) {
  const inCode = [];
  marked.walkTokens(
    marked.lexer(text),
    ({ type, raw }) => void ((type === "code" || type === "codespan") && inCode.push(...wordsIn(raw))),
  );
  const prose = new Set(wordsIn(withCodeMasked(text, "drawn")));
  return {
    marked: inCode.sort(),
    scanner: wordsIn(text)
      .filter((word) => !prose.has(word))
      .sort(),
  };
}

/** Gives each word a number, but for those that markdown or HTML reads. */
function numbered(text) {
  let count = 0;
  return text.replace(/<\/?\w+|&\w+;|\w+:|[a-z]+/g, (word) => (/^[a-z]+$/.test(word) ? `${word}Q${count++}Q` : word));
}

test("it agrees with marked on every CommonMark example", () => {
  const answers = examples.map(({ number, markdown }) => ({
    number,
    ...bothAnswers(numbered(markdown.replaceAll("→", "\t"))),
  }));
  expect(answers.filter(({ marked, scanner }) => marked.join() !== scanner.join())).toEqual([]);
  expect(answers.filter(({ scanner }) => scanner.length > 0).length).toBeGreaterThan(90);
});

const inline = fc
  .array(fc.constantFrom("word", "word", "`", "``", "`word`", "\\`", '<b title="`">', "[word](word)", "*word*"), {
    minLength: 1,
    maxLength: 5,
  })
  .map((parts) => `word ${parts.join(" ")}`);
const prefixed = (first, rest) => (lines) =>
  lines.map((line, index) => (index === 0 ? first : line === "" ? rest.trimEnd() : rest) + line);
const { blocks } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.array(inline, { minLength: 1, maxLength: 2 }),
    inline.map((line) => [`# ${line}`]),
    fc
      .tuple(fc.constantFrom("```", "~~~", "````"), inline, fc.boolean())
      .map(([fence, line, closes]) => [fence, line, ...(closes ? [fence] : [])]),
    inline.map((line) => ["word", "", `    ${line}`]),
    inline.map((line) => ["<div>", line, "</div>"]),
    fc.tuple(inline, inline).map((lines) => lines.map((line) => `- ${line}`)),
  ),
  block: fc.oneof(
    { maxDepth: 2 },
    tie("leaf"),
    tie("blocks").map(prefixed("> ", "> ")),
    tie("blocks").map(prefixed("- ", "  ")),
    tie("blocks").map(prefixed("1. ", "   ")),
  ),
  blocks: fc
    .array(tie("block"), { minLength: 1, maxLength: 3 })
    .map((all) => all.flatMap((lines) => ["", ...lines]).slice(1)),
}));

test("it agrees with marked on random documents, and masking moves nothing", () => {
  let withCode = 0;
  const numRuns = Number(process.env.RUNS ?? 1000);
  const property = fc.property(blocks, (lines) => {
    const text = numbered(`${lines.join("\n")}\n`);
    const { marked, scanner } = bothAnswers(text);
    expect(scanner, text).toEqual(marked);
    expect(withCodeMasked(text, "drawn").replace(/./g, ".")).toBe(text.replace(/./g, "."));
    if (scanner.length > 0) withCode++;
  });
  fc.assert(property, { numRuns });
  expect(withCode).toBeGreaterThan(numRuns / 2);
});

const found = (text, reading) => codeSpans(text, reading).map(([start, end]) => text.slice(start, end).trim());

test.each(["[^1]: A note.", "Term\n: A definition.", '!!! note "Title"'])(
  "what is indented below %j is prose, and code further in",
  (opening) => {
    expect(found(`${opening}\n\n    Prose.\n\n        code\n`, "drawn")).toEqual(["code"]);
  },
);

test("before its template tags have run, only fences and backticks make code, wherever they stand", () => {
  const text = "<div>\n```\na\n```\n</div>\n\n    {% tag %}\n\n    ~~~\n    b\n    ~~~\n\n``c ` d`` ` e";
  expect(found(text, "templated")).toEqual(["```\na\n```", "~~~\n    b\n    ~~~", "``c ` d``"]);
});

test.each([
  [
    "- a\n\n      ```\n      b\n          ```\n\n- ```\n  c\n  ```\n\nd",
    ["```\n      b\n          ```", "- ```\n  c\n  ```"],
  ],
  ["    ````\n```\n~~~~\n    ````\n```\nb\n```\nc", ["````\n```\n~~~~\n    ````", "```\nb\n```"]],
  ["> ```\n> a\n> ```\n```\nb\n```\nc", ["> ```\n> a\n> ```", "```\nb\n```"]],
])("there a fence closes at any indentation, and only by its own mark: %j", (text, expected) => {
  expect(found(text, "templated")).toEqual(expected);
});

test.each([
  ["::: tip\n> ```\n> open\n:::\n\nafter", /<\/div>\n<p>after/],
  ["::: tip\npress the ` key\n:::\nthen `ls`", /<\/div>\n<p>then <code>ls/],
  ["::: tip\n``a ` <!--``\n:::\n\nafter -->", /<\/div>\n<p>after/],
  ["==a ``b`==`` c== d", /<mark>a <code>b`==<\/code> c<\/mark> d/],
  ["| a | b |\n| - | - |\n| ``x ` | y`` | z |", /<code>x ` \| y<\/code><\/td>\n<td>z/],
  ["Type <script> and then ``` `</script>` ```.\n\nafter", /&lt;script&gt; and then[\s\S]*<p>after/],
  ['<script>let hidden = "<!--";</script>\n\nafter', /^\s*<p>after/],
])("an extension that looks ahead in %j knows what is code", async (text, html) => {
  expect((await render(text)).html).toMatch(html);
});

test("among template tags, a fence opens however far in it stands below a line of text", () => {
  const text = "{% note %} `a`\n    ```\n    one\n\n    two\n    ```\n{# private #}\n";
  expect(withCodeMasked(text, "templated").replace(/x+/g, "x")).toBe("{% note %} x\nx\nx\n\nx\nx\n{# private #}\n");
});

test("containers with no blank line between them do not each read the whole text", async () => {
  const { html, faults } = await render("::: tip\nRun `ls`, then `pwd`.\n:::\n<!-- next -->\n".repeat(600));
  expect(faults).toEqual([]);
  expect(html.match(/alert-tip/g)).toHaveLength(600);
});

// So many that work which grows with their square would never end.
test.each(["drawn", "templated"])("a very long run of backticks that opens no fence is prose when %s", (reading) => {
  const run = "`".repeat(1_000_000);
  for (const lead of ["", "text\n", "> ", "- "]) {
    expect(codeSpans(`${lead}${run} \`a\``, reading)).toEqual([
      [lead.length + run.length + 1, lead.length + run.length + 4, false],
    ]);
  }
});
