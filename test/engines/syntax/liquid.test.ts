import fc from "fast-check";
import { Marked } from "marked";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { htmlAsMarkdown } from "../../../server/engines/kit/html-body.js";
import { withParagraphsAfterTags } from "../../../server/engines/kit/lone-tags.js";
import {
  withElementsWhole,
  withoutKramdownComments,
  withPromptsAsCallouts,
} from "../../../server/engines/known/jekyll/kramdown.js";
import { rewriteTemplate } from "../../../server/engines/syntax/liquid/template.js";
import { serve } from "../../support/blog.js";
import { newRepo } from "../../support/repo.js";

const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) };
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((all) => all.join(""));

function rewrite(body, flavour = "jekyll", files = {}) {
  const warnings = [];
  const context = {
    config: { timezone: "UTC" },
    include: (file) => files[file],
    themeShortcode() {},
    noteUnknown() {},
    warn: (line, message) => warnings.push(`${line}: ${message}`),
  };
  const rules = {
    flavour,
    isHtml: false,
    builtIns: new Map(),
    variables: {},
    includeFolders: new Map([["include", [""]]]),
  };
  return { text: rewriteTemplate(body, context, rules), warnings };
}

test("any template gives a text, which keeps the words before its first tag", () => {
  const tags =
    "if a,else,endif,for a in (1..3),endfor,break,raw,endraw,comment,endcomment,capture a,endcapture,note,endnote";
  const pieces = [...tags.split(","), "include a", "set a = [", "case a", "when 1", "endcase"].map(
    (tag) => `{% ${tag} %}`,
  );
  const bodies = textOf(
    ...pieces,
    "{{",
    "}}",
    "{%",
    "-%}",
    "{#",
    "#}",
    "a",
    " | ",
    '"',
    "(",
    "\n",
    "> ",
    "```",
    "\ufdd00\ufdd1",
  );
  fc.assert(
    fc.property(bodies, fc.constantFrom("jekyll", "liquid", "nunjucks"), (body, flavour) => {
      const { text } = rewrite(`Start.{{ a }}${body}`, flavour, { a: "<div>{{ a }}</div>" });
      expect(text).toMatch(/^Start\./);
      expect(text).not.toMatch(/[\ufdd0\ufdd1]/);
    }),
    runs,
  );
});

test("a fault is reported at its line, and one in an include at the tag that asked for it", () => {
  const { text, warnings } = rewrite("a\n{% endif %}b\n{% include x %}c {{ d", "jekyll", { x: "\n{% for %}" });
  expect(text.replace(/\s+/g, " ")).toBe("a b c {{ d");
  expect(warnings.toSorted()).toEqual([
    expect.stringMatching(/^2: "endif" ends nothing/),
    expect.stringMatching(/^3: in x:2, the tag "for" failed/),
    expect.stringMatching(/^3: this \{\{ is never closed/),
  ]);
});

test("a shortcode inside a block of HTML gives HTML, and leaves the block whole", () => {
  const { text } = rewrite(
    '<figure>\n    {% image "a.png" %}\n    {% vimeo 12345 %}\n</figure>\n\n{% image "b.png" %}',
  );
  expect(text).toMatch(/^<figure>\n +<img src="a.png" alt="">\n +<div.*\n<\/figure>\n\n!\[\]\(<b.png>\)$/);
});

test("a comment that never ends hides the rest", () => {
  expect(rewrite("a{% comment %}b").text).toBe("a");
  expect(rewrite("a{# b", "nunjucks").text).toBe("a");
  expect(withoutKramdownComments("a{::comment}b")).toBe("a");
});

test("a text that doubles itself is stopped", () => {
  const body =
    "{% assign a = 'ab' %}{% for i in (1..60) %}{% capture a %}{{ a }}{{ a }}{% endcapture %}{% endfor %}End";
  const { text, warnings } = rewrite(body);
  expect(text).toBe("End");
  expect(warnings[0]).toMatch(/failed/);
});

test("kramdown's comments and prompts leave any other text alone", () => {
  fc.assert(
    fc.property(textOf("{::comment}", "{:/}", "{: .prompt-tip }", "> ", "\n", "`", "```", "a"), (text) => {
      expect(withPromptsAsCallouts(withoutKramdownComments(`Start.\n\n${text}`))).toMatch(/^Start\.\n/);
    }),
    runs,
  );
});

test("mending kramdown's HTML blocks changes only white space", () => {
  const bare = (text) => text.replace(/\s|&#10;/g, "");
  fc.assert(
    fc.property(textOf("<div>", "</div>", "<pre>", "</pre>", "<br>", "<a>", "<!--", "\n", "    ", "`", "a"), (text) => {
      expect(bare(withParagraphsAfterTags(withElementsWhole(text)))).toBe(bare(text));
    }),
    runs,
  );
});

test("HTML as markdown shows the same words, and the same white space in pre", () => {
  const shown = (node, inPre = false) =>
    node.nodeName === "#text"
      ? node.value.replace(/\s/g, (space) => (inPre ? space : ""))
      : (node.childNodes ?? []).map((child) => shown(child, inPre || node.nodeName === "pre")).join("");
  const words = textOf("a", "*b*", "\n", "\n\n", "    ", "# ", "- ", "`", "<br>", "<b>c</b>", "<!--more-->", "&lt;");
  const element = fc.tuple(fc.constantFrom("p", "div", "pre", "span", "blockquote"), words, words);
  fc.assert(
    fc.property(fc.array(element, { maxLength: 5 }), (elements) => {
      const html = elements.map(([name, inner, after]) => `<${name}>${inner}</${name}>${after}`).join("");
      const rendered = new Marked().parse(htmlAsMarkdown(html));
      expect(shown(parseFragment(rendered))).toBe(shown(parseFragment(html)));
    }),
    runs,
  );
});

test.each([
  [
    "jekyll",
    "_posts/2020-01-02-tea.md",
    "/2020/01/02/tea.html",
    "{% comment %}zebra{% endcomment %}{::comment}zebra{:/}",
  ],
  ["eleventy", "posts/tea.md", "/posts/tea/", "{# zebra #}"],
])("under %s, a comment is in no past version or diff", async (engine, file, path, comment) => {
  const text = (words) => `---\ntitle: Tea\ntemplateEngineOverride: njk,md\n---\n${words}\n`;
  const repo = newRepo({ "donabe.yml": `engine: ${engine}\nhistory: true`, [file]: text(`Warm ${comment} tea.`) });
  repo.commit({ [file]: text(`Hot tea. ${comment}`) });
  const blog = await serve(repo);
  const { revisions } = (await blog.json(path)).article;
  expect(revisions).toHaveLength(2);
  for (const version of revisions.flatMap(({ url, diffUrl }) => [url, diffUrl ?? url])) {
    const shown = (await blog.text(version)) + JSON.stringify(await blog.json(version));
    expect(shown).toMatch(/Warm|Hot/);
    expect(shown).not.toContain("zebra");
  }
});
