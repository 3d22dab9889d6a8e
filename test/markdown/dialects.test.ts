import fc from "fast-check";
import { expect, test } from "vitest";
import { githubDialect } from "../../server/markdown/dialect.js";
import { render } from "../support/markdown.js";

const inDialect = (text, dialect, html = "sanitize") =>
  render(text, { html, dialect: { ...githubDialect, ...dialect } });
const compact = async (text, dialect, html) =>
  (await inDialect(text, dialect, html)).html.replace(/<a class="anchor".*?<\/a>|(?<=>)\n/g, "");
const [kramdown, goldmark, pulldown, markdownIt, python, obsidian] = [
  "kramdown",
  "goldmark",
  "pulldown",
  "markdown-it",
  "python-markdown",
  "obsidian",
].map((parser) => ({ parser }));
const alert = (look, title, body) =>
  `<div class="alert alert-${look}" role="note"><p class="alert-title">${title}</p>${body}</div>`;

test.each([
  ["a\nb", { breaks: true }, "<p>a<br>b</p>"],
  [
    "::::danger[Hot *x*]\n:::info\nb\n:::\n::::",
    {},
    alert("caution", "Hot <em>x</em>", alert("note", "Info", "<p>b</p>")),
  ],
  [
    "a\n::: tip Hot\n```\n:::\n```\n:::\nb",
    {},
    `<p>a</p>${alert("tip", "Hot", "<pre><code>:::\n</code></pre>")}<p>b</p>`,
  ],
  [
    "::: details More {open}\na\n:::",
    {},
    '<details class="alert alert-note" open><summary class="alert-title">More</summary><p>a</p></details>',
  ],
  ["::: wide {#w}\na\n:::", {}, '<div class="wide" id="w"><p>a</p></div>'],
  [
    "> [!faq]- Why\n> a",
    obsidian,
    '<details class="alert alert-warning"><summary class="alert-title">Why</summary><p>a</p></details>',
  ],
  ["> Tip\n{: .note }\n{: #t}", {}, '<blockquote class="note" id="t"><p>Tip</p></blockquote>'],
  ["- a\n- b\n{.c}", {}, '<ul class="c"><li>a</li><li>b</li></ul>'],
  ["## Tea {.a #b}", {}, '<h2 id="b" class="a">Tea</h2>'],
  [
    "[a](/b){: rel='me'} ![c](/d){width=3} [e]{.f} *g*{.h}",
    {},
    '<p><a href="/b" rel="me">a</a> <img src="/d" alt="c" width="3"> <span class="f">e</span> <em class="h">g</em></p>',
  ],
  ["a {.b}", markdownIt, '<p class="b">a</p>'],
  [
    "A\nB\n: one\n: two\n\nC\n\n: three\n\n    more",
    {},
    "<dl><dt>A</dt><dt>B</dt><dd>one</dd><dd>two</dd><dt>C</dt><dd><p>three</p><p>more</p></dd></dl>",
  ],
  [
    'HTML, XHTML, `HTML`\n\n*[HTML]: "H"',
    {},
    '<p><abbr title="&quot;H&quot;">HTML</abbr>, XHTML, <code>HTML</code></p>',
  ],
  ["{:r}\na\n\n{:r: .x}", kramdown, '<p class="x">a</p>'],
  ["* {:.c}a", kramdown, '<ul><li class="c">a</li></ul>'],
  [
    "a | b\nc | `|`",
    kramdown,
    "<table><tbody><tr><td>a</td><td>b</td></tr><tr><td>c</td><td><code>|</code></td></tr></tbody></table>",
  ],
  [
    "| a\n|-:\n| b\n|=\n| c",
    kramdown,
    '<table><thead><tr><th align="right">a</th></tr></thead><tbody><tr><td align="right">b</td></tr></tbody><tfoot><tr><td align="right">c</td></tr></tfoot></table>',
  ],
  ['{::options a="b" /}\n{::nomarkdown}*a* <b>b</b>{:/}\n^\n#c', kramdown, "<p>*a* <b>b</b></p><p>#c</p>"],
  ['<div>\n  <div markdown="1">\n    *a*\n  </div>\n</div>', kramdown, "<div><div><p><em>a</em></p></div></div>"],
  ["1. a\n```\nx\n```\n1. b\n\nc", kramdown, "<ol><li>a<pre><code>x\n</code></pre></li><li>b</li></ol><p>c</p>"],
  ["    *a*\n\n    - b", { indentedCode: false }, "<p><em>a</em></p><ul><li>b</li></ul>"],
  ['!!! danger "Hot"\n    a\n\n    b\n\nc', python, `${alert("caution", "Hot", "<p>a</p><p>b</p>")}<p>c</p>`],
  ["#Tea", python, '<h1 id="tea">Tea</h1>'],
  [
    "    :::bash\n    ls",
    python,
    '<pre><code class="hljs language-bash"><span class="hljs-built_in">ls</span></code></pre>',
  ],
  [
    "a\n- b\n\n    :::text\n    ls *a*",
    python,
    '<p>a</p><ul><li><p>b</p><pre><code class="language-text">ls *a*\n</code></pre></li></ul>',
  ],
  ["a ^b-1\n\n2^n", obsidian, '<p>a<span id="^b-1"></span></p><p>2^n</p>'],
])("%j in %j", async (text, dialect, html) => {
  expect(await compact(text, dialect)).toBe(html);
});

test.each([
  "Use {.foo} or {a, b} or {:ok} or {x=1} or [a]{b} here {.end}",
  "Nice\n: )",
  "Voici une longue ligne de prose que son auteur a coupée juste avant le signe\n: la suite.",
  ":::bash is how it starts",
  "a | b\nc | d",
  "[TOC]\n!!! note this\n#tag ^id $ t $ -- so...",
  "{.alone}",
])("the prose %j stays as typed", async (text) => {
  expect(await compact(text)).toBe(`<p>${text}</p>`);
});

test.each([
  ["en", `"It's 'so'," -- the '90s... 5" --- "*a*"`, '“It’s ‘so’,” – the ’90s… 5" — “a”'],
  ["de-AT", `"Geht's 'so'?"`, "„Geht’s ‚so‘?“"],
  ["fr", `"l'eau"`, "« l’eau »"],
  ["es", '"té"', "«té»"],
  [
    "en",
    '`"a"--` <kbd>--b</kbd> $f\'$ https://a.example/b--c a.example/b--c',
    '"a"-- --b f′ https://a.example/b--c a.example/b--c',
  ],
])("typography in %s: %s", async (language, text, expected) => {
  expect((await inDialect(text, { typographer: true, language })).text).toBe(expected);
});

test.each(["sanitize", "escape"])("attributes let nothing run under html: %s", async (mode) => {
  const hostile = `{: onclick="x()" style="position:fixed" href="javascript:x()" title='"><b>'}`;
  const text = `[a](/b)${hostile} [c]${hostile}\n${hostile}\n\n# D ${hostile}\n\n:::tip${hostile}\n:::`;
  const { html, faults } = await inDialect(text, {}, mode);
  expect(html).not.toMatch(/onclick|javascript|position|"><b>/);
  expect(html.match(/title="&quot;&gt;&lt;b&gt;"/g)).toHaveLength(4);
  expect(faults[0].message).toContain("was removed");
});

test.each([
  ":::tip\n<!--\n:::\nsecret\n-->\n:::",
  "a <!--\n: secret\n{: .b}\nsecret -->",
  '<div markdown="1">\n<!-- </div> secret -->\n</div>',
])("the comment in %j stays hidden", async (text) => {
  expect(await compact(text, kramdown)).not.toContain("secret");
});

test("the contents stand where the text asks, and list the headings that follow", async () => {
  const list =
    '<nav class="inline-contents" aria-label="contents"><ul><li><a href="#a">A</a><ul><li><a href="#b">B</a></li></ul></li></ul></nav>';
  const headings = '<h2 id="a">A</h2><h3 id="b">B</h3>';
  expect(await compact("* TOC\n{:toc}\n\n## A\n### B\n## C\n{:.no_toc}", kramdown)).toBe(
    `${list}${headings}<h2 id="c" class="no_toc">C</h2>`,
  );
  expect(await compact("[TOC]\n\n## A\n### B", python)).toBe(list + headings);
  expect(await compact("[TOC]\n\n## A\n### B\n\n<div hidden>\n\n## C\n\n</div>", python)).toContain(list + headings);
  const escaped = await compact("[TOC]\n\n<div hidden>\n\n## A\n### B\n\n</div>", python, "escape");
  expect(escaped).toContain(list);
});

test.each([
  ["So $$x$$ is small", kramdown, "<math>"],
  ["So \\\\(x\\\\) is", goldmark, "<math>"],
  ['<div title="$$a$$">\n<code>$$b$$</code>$$c &lt; d$$</div>', goldmark, '<div title="$$a$$"><code>$$b$$</code><math'],
  ["- a\n\n        :::bash\n        ls", python, 'language-bash"><span'],
  ["> [!tip] 小心\n> 水很\n> 烫", {}, "小心</p><p>水很烫</p>"],
  ["So $ t $ is", python, "<math>"],
  ["\\begin{equation}\na = 1\n\\end{equation}", python, '<div class="maths"><math'],
  [
    "```go {linenos=table,hl_lines=[2],linenostart=8}\na\nb\n```",
    goldmark,
    '<mark class="line"><span class="line-number" data-line="9"></span>b',
  ],
  [
    "```rust,linenos,hl_lines=1 3\na\nb\nc\n```",
    pulldown,
    '<mark class="line"><span class="line-number" data-line="3"></span>c',
  ],
  ["    #!/bin/sh\n    ls", python, '<span class="hljs-meta">#!/bin/sh'],
  ["~~~\nnil\n~~~\n{: .language-ruby}", kramdown, "hljs-literal"],
])("%j in %j has %s", async (text, dialect, part) => {
  expect(await compact(text, dialect)).toContain(part);
});

// The first three rows are what kramdown, Hugo and Python-Markdown print for this text.
test.each([
  [
    { ...kramdown, typographer: true },
    "1-café--tea--hot_x 1-café--tea--hot_x-1 link-ab-中文- -1 fnref:b fnref:b:1 fn:b fn:x",
  ],
  [
    { ...goldmark, typographer: true },
    "1-café--tea----hot_x 1-café--tea----hot_x-1 linkhttpabc-ab-中文- heading heading-1 fnref:1 fnref1:1 fn:1 fn:2",
  ],
  [python, "1-cafe-tea-hot_x 1-cafe-tea-hot_x_1 link-ab-2 _1 _2 fnref:b fnref2:b fn:b fn:x"],
  [pulldown, "1-cafe-tea-hot-x 1-cafe-tea-hot-x-1 b fn-b fr-b-1 fr-b-2"],
  [markdownIt, "1-Cafe-tea-hot-x 1-Cafe-tea-hot-x-1 !!! fn1 fnref1 fnref1:1 user-content-fn-b user-content-fnref-b-2"],
])("the anchors of %j still land", async (dialect, ids) => {
  const headings = [
    '1. Café & *tea* -- "hot"_x!',
    '1. Café & *tea* -- "hot"_x!',
    "[Link](http://a.b/c) `a.b` 中文 ²",
    "!!!",
    "!!!",
  ];
  const text = `${headings.map((heading) => `## ${heading}\n\n`).join("")}a[^b] c[^b] d[^x]\n\n[^x]: X\n[^b]: B`;
  const found = (await inDialect(text, dialect)).html.match(/(?<= id=")[^"]+/g);
  expect(found).toEqual(expect.arrayContaining(ids.split(" ")));
  expect(new Set(found).size).toBe(found.length);
});

test("any mixture of syntax renders, and loses no word", async () => {
  const lines = [
    ...[
      "",
      "",
      "@",
      ":::tip[@]",
      "::: details @",
      ":::",
      "::::",
      ": @",
      "    @",
      "- @",
      "1. @",
      "> @",
      "> [!tip]- @",
      "## @ {.a}",
    ],
    ...[
      "{: .a}",
      "{.a}",
      "[@]{.a}",
      "*@*{: #b}",
      "@^[@ @]",
      "\"@\" -- '@'",
      "| @ | `@|@` |",
      '!!! note "@"',
      "```",
      "^",
      "@ ^id",
    ],
    ...[
      '<div markdown="1">',
      "</div>",
      "{::nomarkdown}@{:/}",
      "*[AB]: c",
      "@ <script> @",
      "**水：**@",
      "\\(@\\)",
      "@~@~",
      "\0",
    ],
  ];
  const dialects = fc.record({
    parser: fc.constantFrom("github", "kramdown", "goldmark", "pulldown", "markdown-it", "python-markdown", "obsidian"),
    breaks: fc.boolean(),
    typographer: fc.boolean(),
    indentedCode: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...lines), { maxLength: 10 }), dialects, async (chosen, dialect) => {
      let count = 0;
      const source = chosen.join("\n").replaceAll("@", () => `word${count++}x`);
      const { text, faults } = await inDialect(source, dialect);
      expect(faults.filter(({ message }) => message.includes("plain text"))).toEqual([]);
      expect(source.match(/word\d+x/g)?.filter((word) => !text.includes(word)) ?? []).toEqual([]);
    }),
    { numRuns: Number(process.env.RUNS ?? 600) },
  );
});
