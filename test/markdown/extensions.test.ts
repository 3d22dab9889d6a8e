import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

const html = async (text, options) => (await render(text, options)).html;
const warnings = async (text, options) =>
  (await render(text, options)).faults.map(({ line, message }) => `${line}: ${message}`);
const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

test("headings get GitHub's ids, an anchor and a place in the contents", async () => {
  const rendered = await render("## Use\n## Use\n## Use 1\n### C++ & `café`!\n## Mine {#own}\n## ???");
  expect(rendered.toc.map(({ id }) => id)).toEqual(["use", "use-1", "use-1-1", "c--café", "own", "section"]);
  expect(rendered.toc[3]).toEqual({ level: 3, id: "c--café", text: "C++ & café!" });
  expect(rendered.html).toContain('<h2 id="own">Mine<a class="anchor" href="#own"');
});

test("a link to a heading as another engine spelled it still arrives", async () => {
  expect(await html("[x](#what-s-next) [y](#nope)\n\n## What's next")).toContain(
    '<a href="#whats-next">x</a> <a href="#nope">y</a>',
  );
});

test("code is highlighted by its named language only", async () => {
  expect(await html(fence("js", "const a = '<b>';"))).toContain(
    '<span class="hljs-string">&#x27;&lt;b&gt;&#x27;</span>',
  );
  expect(await html(fence("c++", "int a;"))).toContain("hljs-type");
  expect(await html(fence("html", "<style>a { color: red }</style>"))).toContain("hljs-selector-tag");
  for (const language of ["", "nonsense", "../core", "constructor"])
    expect(await html(fence(language, "const a = 1;"))).not.toContain("hljs");
});

test.each(['js title="<a>.js" {2-3}', "js:<a>.js {2,3}", "js,hl_lines=2 3,name=<a>.js"])(
  "%s gives a title and marked lines",
  async (info) => {
    const block = await html(fence(info, "/* one\ntwo */\nthree\nfour"));
    expect(block).toContain("<figcaption>&lt;a&gt;.js</figcaption>");
    expect(block.match(/<mark class="line">.*<\/mark>/g)).toEqual([
      '<mark class="line"><span class="hljs-comment">two */</span></mark>',
      '<mark class="line">three</mark>',
    ]);
  },
);

test("footnotes are numbered by use, and lead there and back", async () => {
  const rendered = await render(
    "B[^b] A[^a] B[^b] C[^c]\n\n[^a]: First.\n[^b]: Second,\n    *continued*.\n\n    More.\n[^unused]: Gone.",
  );
  expect(rendered.html.match(/(?<=id=")[^"]+/g)).toEqual(["fnref-1", "fnref-2", "fnref-1-2", "fn-1", "fn-2"]);
  expect(rendered.html).toMatch(
    /<li id="fn-1"><p>Second,\n<em>continued<\/em>.<\/p>\n<p>More. <a [^>]*href="#fnref-1"/,
  );
  expect(rendered.html).not.toContain("Gone");
  expect(rendered.faults).toMatchObject([
    { line: 1, message: expect.stringContaining('"[^c]" has no text') },
    { line: 8 },
  ]);
});

test("alerts, task lists, emoji and marks", async () => {
  const words = { warning: "Achtung", done: "Erledigt" };
  expect(await html("> [!WARNING]\n> Hot.", { words })).toBe(
    '<div class="alert alert-warning" role="note">\n<p class="alert-title">Achtung</p>\n<p>Hot.</p>\n</div>\n',
  );
  expect(await html("> [!faq]- Why *so*?\n\n> Plain.")).toMatch(
    /alert-title">Why <em>so<\/em>\?<\/summary>.*<blockquote>/s,
  );
  expect(await html("- [x] Tea", { words })).toContain('aria-label="Erledigt" disabled checked> Tea');
  expect(await html(":tada: :+1: `:tada:` :nothing: 10:100:20 :constructor:")).toBe(
    "<p>🎉 👍 <code>:tada:</code> :nothing: 10:100:20 :constructor:</p>\n",
  );
  expect(await html("==very *hot*==, a == b == c, x==1 or y==2")).toBe(
    "<p><mark>very <em>hot</em></mark>, a == b == c, x==1 or y==2</p>\n",
  );
});

test.each([
  "$a_1 * b_2 * c$",
  "$`a`$",
  "$$a$$ inline",
  "Text\n$$\n\\frac{a}{b}\n$$",
  "Sum\n$$\\begin{aligned}\na &= b \\\\\n- c &= d\n\\end{aligned}$$",
  fence("math", "a"),
  "<b>Raw</b> and $a<b$",
])("%j is maths", async (text) => {
  expect(await html(text)).toMatch(/<math.*<mi>a<\/mi>/);
});

test.each([
  "It costs $2.00 or $4.00",
  "From $5-$10",
  "$HOME/$USER",
  "$\u007bHOME}/$\u007bUSER}",
  "<code>$a$</code>",
  "US$5 and A$7",
  "\\$a\\$",
  "`$a$`",
])("%j is prose", async (text) => {
  expect(await render(text)).toMatchObject({ html: expect.not.stringContaining("<math"), faults: [] });
});

test("a formula that cannot be read stays text, with a warning", async () => {
  expect(await html("a\n\n$\\nope<b>$")).toContain("$\\nope&lt;b&gt;$");
  expect(await warnings("a\n\n$\\nope<b>$")).toEqual([expect.stringMatching(/^3: donabe cannot draw this formula/)]);
});

test("template tags stay text, with a warning outside code", async () => {
  const text = `\`{{ x }}\`\n\n${fence("", "{% y %}")}\n{{ x }}\n\n{% y %}`;
  expect(await html(text)).toContain("<p>{{ x }}</p>\n<p>{% y %}</p>");
  expect(await warnings(text, { firstLine: 11 })).toEqual([
    expect.stringMatching(/^17: "\{\{ x \}\}".*do not run/),
    expect.stringMatching(/^19: /),
  ]);
});

test.each([
  ["One.\n\nTwo.\n\n<!-- more -->\n\nThree.", undefined, "One. Two."],
  ["One.\n\nTwo<!--more--> three.", undefined, "One. Two"],
  [`One.\n\n${fence("", "<!--more-->")}\nTwo.\n\n<!--more-->\n\nThree.`, undefined, "One. <!--more--> Two."],
  ["![](a.png)\n\nOne.\n\nTwo.", undefined, "One."],
  ["## Head\n\nOne.\n\nTwo.\n\n## Next", "<!--more-->|##", "Head One. Two."],
  ["One.\n\nTwo.\n\n## Next", "\\n##", "One. Two."],
])("the summary of %j", async (text, summaryDelimiter, summaryText) => {
  expect(await render(text, { summaryDelimiter })).toMatchObject({ summaryText, hasMore: true });
});

test("a summary's links work, and it has no dead footnote mark or open tag", async () => {
  const text = "<div>\n\n[a][r][^1] [b](#part)\n\n<!--more-->\n\n</div>\n\n[r]: https://example.com/\n[^1]: Note.";
  for (const html of ["sanitize", "allow"]) {
    const { summary } = await render(text, { html });
    expect(summary.replaceAll("\n", "")).toBe(
      '<div><p><a href="https://example.com/">a</a> <a href="/post#part">b</a></p></div>',
    );
  }
  expect((await render("All of it.\n\n[r]: /x")).hasMore).toBe(false);
});

test("a formula in an image's description stays text", async () => {
  expect(await html("![Plot of $x<2$](a.png)")).toContain('alt="Plot of x&lt;2"');
});
