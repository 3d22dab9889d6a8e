import fc from "fast-check";
import { parse } from "parse5";
import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

/** What a browser could run, found with a parser that follows the HTML standard and is not the sanitiser's. */
function scriptsIn(html) {
  const visit = (node) => {
    const attributes = (node.attrs ?? []).filter(({ name, value }) => {
      const scheme = /^(href|src|action|poster|data)$/.test(name) && URL.canParse(value) ? new URL(value).protocol : "";
      return (
        /^on|^srcdoc$/.test(name) ||
        /^(javascript|vbscript):/.test(scheme) ||
        (scheme === "data:" && node.tagName !== "img")
      );
    });
    const isActive = /^(script|object|embed|base|meta|link|form)$/.test(node.tagName);
    return [...(isActive ? [node.tagName] : []), ...attributes, ...(node.childNodes ?? []).flatMap(visit)];
  };
  return visit(parse(`<body>${html}`));
}

test.each([
  ["<script>alert(1)</script>", '"<script>"'],
  ['<img src="a.png" onerror="alert(1)">', '"onerror="'],
  ["[x](javascript:alert(1))", '"javascript:alert(1)"'],
  ['<a href="java&#9;script:alert(1)">x</a>', '"href="'],
  ['<iframe src="data:text/html,x"></iframe>', '"<iframe>"'],
])("%s is removed, with a warning on its line", async (markup, named) => {
  const text = `Text and \`${markup}\`.\n\n${markup}`;
  expect(scriptsIn((await render(text, { html: "allow" })).html)).not.toEqual([]);
  const { html, faults } = await render(text);
  expect(scriptsIn(html)).toEqual([]);
  expect(faults).toEqual([{ severity: "warning", line: 3, message: expect.stringContaining(`${named} was removed`) }]);
});

test.each([
  "<details open><summary>More</summary><kbd>K</kbd></details>",
  '<table><tr><td colspan="2" style="text-align:right">1</td></tr></table>',
  '<video controls poster="a.png"><source src="a.mp4" type="video/mp4" /></video>',
  '<picture><source srcset="a.png 1x, b.png 2x" media="print" /><img src="a.png" alt="" /></picture>',
  '<iframe src="https://video.example/embed/1" allowfullscreen></iframe>',
])("%s stays", async (markup) => {
  expect(await render(markup)).toMatchObject({ html: expect.stringContaining(markup), faults: [] });
});

test("a comment is not published", async () => {
  expect((await render("A <!-- zebra -->\n\n<div><!-- zebra --></div>")).html).not.toContain("zebra");
});

test("html: escape shows the markup as text", async () => {
  const { html } = await render("<div>x</div>\n\n<kbd><img/src=x onerror=1 </kbd>", { html: "escape" });
  expect(html).toBe("<p>&lt;div&gt;x&lt;/div&gt;</p>\n<p>&lt;kbd&gt;&lt;img/src=x onerror=1 &lt;/kbd&gt;</p>\n");
});

test.each([
  "![<code>](a.png) <img/src=x onerror=alert(1)>",
  "![<kbd>](a.mp4) <img/src=x onerror=alert(1)>",
  "![*<pre>* <img/src=x onerror=alert(1)>](a.png) <img/src=x onerror=alert(1)>",
])("a tag in a picture's words lets nothing past the sanitiser in %s", async (text) => {
  const { html, summary } = await render(text);
  expect([...scriptsIn(html), ...scriptsIn(summary)]).toEqual([]);
});

test("no mixture of markup and markdown leaves a script", async () => {
  const tags = [
    "script",
    "img",
    "svg",
    "math",
    "a",
    "iframe",
    "style",
    "textarea",
    "noscript",
    "kbd",
    "pre",
    "xmp",
    "donabe-slot",
  ];
  const pieces = [
    ...tags.flatMap((tag) => [`<${tag}>`, `<${tag} `, `</${tag}>`]),
    ...[
      " onerror=alert(1) ",
      ' href="javascript:alert(1)"',
      ' src="https://a.example/"',
      ' title="',
      "<img src=x onerror=alert(1)>",
      "<img/src=x onerror=alert(1)>",
      "![<kbd>](a.png)",
    ],
    ...[
      '"',
      "'",
      ">",
      "<!--",
      "-->",
      "<!--more-->",
      "\n",
      "\n\n",
      "`",
      "[x](",
      "![",
      "](",
      ")",
      "javascript:",
      "&#106;avascript:",
      "<javascript:a>",
    ],
    ...[
      "$",
      "$\\text{",
      "}$",
      "\\href{javascript:a}{b}",
      "[^1]",
      "\n[^1]: ",
      "\n# ",
      "\n> [!NOTE] ",
      "==",
      "[[",
      "|",
      "]]",
      "\n```js title=",
      "\n```aasvg\n",
      "\n```\n",
    ],
  ];
  const texts = fc
    .array(fc.constantFrom(...pieces), { minLength: 3, maxLength: 20, size: "max" })
    .map((parts) => parts.join(""));
  const property = fc.asyncProperty(texts, fc.constantFrom("sanitize", "escape"), async (text, html) => {
    const rendered = await render(text, { html });
    expect([...scriptsIn(rendered.html), ...scriptsIn(rendered.summary)]).toEqual([]);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2000) });
});

test.each([
  "<template>secret</template>",
  "<template><template>a</template><b>secret</b></template>",
  "<template>\n\n## A secret\n\n$secret$\n\n</template>",
])("%j is removed with all that it holds", async (template) => {
  const { html, text, toc, faults } = await render(`Before\n\n${template}\n\nAfter`);
  expect(html).not.toContain("secret");
  expect({ text, toc }).toEqual({ text: "Before\nAfter", toc: [] });
  expect(faults.map(({ message }) => message)).toEqual([expect.stringMatching(/<template>.* was removed/)]);
});

test.each([
  "<form hidden>secret</form>",
  '<my-note style="display: none"><b>secret</b></my-note>',
  "<x-mark hidden></x-mark>",
])("%j stays hidden though its tag is removed", async (html) =>
  expect((await render(`Before\n\n${html}\n\nAfter`)).text).toBe("Before\nAfter"),
);
