import fc from "fast-check";
import { expect, test } from "vitest";
import { findTags } from "../../../server/engines/known/hugo/shortcode-tags.js";
import { whatItPrints } from "../../../server/engines/known/hugo/shortcode-templates.js";
import { serveFiles } from "../../support/blog.js";
import { problemsOf } from "../../support/command.js";
import { serveFolder } from "../../support/folder.js";

const post = (body, more = "") => `---\ntitle: Tea\ndate: 2020-01-02\n${more}\n---\n${body}\n`;

const examples = [
  ['{{<ext title="a friend">}}', "a friend"],
  ['{{<ext href="https://example.com/a" title="say \\"hi\\"">}}', 'href="https://example.com/a"'],
  ["`{{</* figure */>}}`", "<code>{{&lt; figure &gt;}}</code>"],
  ["```\n{{% param kind %}} {{%/* x */%}}\n```", "green {{% x %}}"],
  ['[a]({{< ref "rice.md#top" >}})', 'href="/posts/gohan/#top"'],
  ["[a]({{% relref `../rice` %}})", 'href="/posts/gohan/"'],
  ['[a]({{< ref "/posts" >}})', '<a href="/">'],
  ['{{< figure src="a.svg" caption="A *pot*" />}}', "<figcaption>A <em>pot</em></figcaption>"],
  ["{{< highlight text >}}\n# brew\n{{< / highlight >}}", /<code[^>]*># brew/],
  ['{{< details summary="More" >}}\n**Hot**\n{{< /details >}}', /<summary>More<\/summary>\s*<p><strong>Hot/],
  ['{{< qr text="https://example.com/q" />}}', 'href="https://example.com/q"'],
  ["{{< youtube abc123 >}}", "youtube-nocookie.com/embed/abc123"],
  ['{{< admonition tip "Careful" >}}\nHot\n{{< /admonition >}}', /Careful[\s\S]*Hot/],
  ['{{< carousel images="*.svg" >}}', /<img[^>]*a\.svg/],
  ['{{< github repo="a/b" >}}', 'href="https://github.com/a/b"'],
  ['{{< button relref="rice" >}}Go{{< /button >}}', '<a href="/posts/gohan/">Go</a>'],
  ["`<!-- {{% param kind %}} -->`", "<code>&lt;!-- green --&gt;</code>"],
  ["<!-- {{< x >}} --> Pot of {{% param kind %}} <!-- y -->", "Pot of green"],
  ['Before {{< figure src="a >}} after', /Before figure src=.*a after/],
];

test("shortcodes become what they stood for", async () => {
  const blog = await serveFolder({
    "hugo.toml": '[params]\nkind = "green"',
    "content/posts/rice.md": post("Rice.", "slug: gohan"),
    ...Object.fromEntries(
      examples.flatMap(([body], index) => [
        [`content/posts/p${index}/index.md`, post(body)],
        [`content/posts/p${index}/a.svg`, "<svg/>"],
      ]),
    ),
  });
  for (const [index, [body, shown]] of examples.entries()) {
    expect.soft((await blog.json(`/posts/p${index}/`)).article.html, body).toMatch(shown);
  }
});

test("comments, private notes and drafts are in no page, feed, diff, JSON or search", async () => {
  const body = (word) => `Open ${word}. {{% comment %}}hush{{% /comment %}} {{< todo "hush" >}}

{{< note >}}
hush {{< figure src="hush.png" >}}
{{< /note >}}

{{% fixit-encryptor "hush" %}}hush{{% /fixit-encryptor %}} {{< a.inline >}}{{ "hush" }}{{< /a.inline >}}
So <!-- {{< youtube hush >}} hush --> <!-- {{< x "a --> b --> c" >}} hush --> [plan]({{< ref "plan" >}})`;
  const blog = await serveFiles({
    "donabe.yml": "engine: hugo\nhistory: true",
    "hugo.toml": "",
    "layouts/shortcodes/note.html": "<!-- {{ .Inner }} -->",
    "layouts/_shortcodes/todo.html": "{{/* only for me */}}",
    "content/posts/tea.md": post(body("pot")),
    "content/posts/plan.md": post("hush", "draft: true\nslug: hush"),
  });
  blog.repo.commit({ "content/posts/tea.md": post(body("kettle")) });
  await blog.reload();
  const { article } = await blog.json("/posts/tea/");
  expect(article.html).toContain("kettle");
  expect(article.revisions).toHaveLength(2);
  const paths = [
    "/",
    "/posts/tea/",
    "/feed.xml",
    ...article.revisions.flatMap(({ url, diffUrl }) => [url, diffUrl ?? url]),
  ];
  for (const path of paths) {
    const text =
      (await blog.get(path).expect(200)).text + (await blog.get(path).set("Accept", "application/json")).text;
    expect(text, path).not.toContain("hush");
  }
  expect(await blog.search("hush")).toEqual([]);
  expect(await blog.search("kettle")).toHaveLength(1);
});

test.each([
  ["<p>{{ .Inner | markdownify }}</p>", true],
  ["{{ $text := trim .InnerDeindent `\n` }}<p>{{ $text }}</p>", true],
  ["{{ with .Inner }}<p>{{ . }}</p>{{ end }}", true],
  ["{{ if hugo.IsServer }}Draft{{ else }}{{ .Inner }}{{ end }}", true],
  ['{{ range $i, $line := split .Inner ";" }}<li>{{ $line }}</li>{{ end }}', true],
  ['{{ range $i, $line := split .Inner ";" }}<li>{{ $i }}</li>{{ end }}', false],
  ["{{ if .Inner }}{{ end }}", false],
  ["{{- $_ := .Inner -}}", false],
  ["{{/* {{ .Inner }} */}}", false],
  ["{{ if .Site.IsServer }}<p>{{ .Inner }}</p>{{ end }}", false],
  ["{{ if not hugo.IsProduction }}{{ with .Inner }}{{ . }}{{ end }}{{ end }}", false],
  ["{{ if .Page.Draft }}{{ .Inner }}{{ end }}", false],
  ["{{ if hugo.IsProduction }}Later{{ else }}{{ .Inner }}{{ end }}", false],
  ["{{ if not .Page.Draft }}{{ .Inner }}{{ end }}", true],
  ["{{ if .Inner }}<p>{{ .Inner }}</p>{{ end }}", true],
  ['{{ if ne (trim .Inner " ") "" }}{{ .Inner }}{{ end }}', true],
  ['{{ if eq .Inner "" }}Empty{{ else }}{{ .Inner }}{{ end }}', true],
  ['{{ if .Get "x" }}<b>{{ .Inner }}</b>{{ else if $y }}{{ .Inner }}{{ else }}{{ .Inner }}{{ end }}', true],
  ['{{ with .Get "title" }}<b>{{ . }}</b>{{ end }}{{ .Inner }}', true],
  ['{{ with .Parent }}{{ $.Inner }}{{ else }}{{ errorf "no tabs" }}{{ end }}', true],
  ['{{ $a := "" }}{{ if $b }}{{ $a = .Inner | markdownify }}{{ else }}{{ $a = .Inner }}{{ end }}{{ $a }}', true],
  ['{{ $a := "" }}{{ if $b }}{{ $a = .Inner }}{{ end }}{{ $a }}', undefined],
  ['{{ if getenv "NOTES" }}{{ .Inner }}{{ end }}', undefined],
  ["{{ if and .Inner site.Params.notes }}{{ .Inner }}{{ end }}", undefined],
  ["{{ if $a }}{{ .Inner }}{{ else if $b }}{{ .Inner }}{{ end }}", undefined],
  ['{{ cond hugo.IsProduction "" .Inner }}', false],
  ['{{ cond hugo.IsProduction .Inner "" | markdownify }}', true],
  ['{{ .Inner | markdownify | cond (eq hugo.Environment "production") "a | b)" }}', false],
  ['{{ $a := compare.Conditional (not hugo.IsServer) "" .Inner }}<p>{{ $a }}</p>', false],
  ['{{ cond (getenv "NOTES") .Inner "" }}', undefined],
  ['{{ cond (getenv "NOTES") .Inner (upper .Inner) }}', true],
  ['{{ cond (eq .Inner "") "Empty" "Full" }}', false],
  ["{{ and hugo.IsServer .Inner }}", false],
  ["{{ and hugo.IsProduction .Inner }}", true],
  ['{{ and .Inner "Later" }}', false],
  ["{{ with and site.Params.notes .Inner }}{{ . }}{{ end }}", undefined],
  ["{{ or hugo.IsProduction .Inner }}", false],
  ['{{ or .Inner "Empty" }}', true],
  ["{{ or site.Params.notice .Inner }}", undefined],
  ["{{ if or hugo.IsServer .Page.Draft }}{{ .Inner }}{{ end }}", false],
  ['{{ .Inner | default "Empty" }}', true],
  ['{{ "Later" | default .Inner }}', false],
  ["{{ default .Inner hugo.IsServer }}", false],
  ["{{ default .Inner site.Params.notice }}", undefined],
  ["{{ if ne (len .Inner) 0 }}{{ .Inner }}{{ end }}", true],
  ['{{ $a := .Inner }}{{ if hugo.IsProduction }}{{ $a = "" }}{{ end }}{{ $a }}', false],
  ['{{ $a := "" }}{{ if hugo.IsProduction }}{{ $a := .Inner }}{{ end }}{{ $a }}', false],
  ['{{ with .Inner }}{{ with "Later" }}{{ . }}{{ end }}{{ end }}', false],
  ['{{ $on := true }}{{ range split .Inner ";" }}{{ if $on }}{{ . }}{{ end }}{{ $on = false }}{{ end }}', undefined],
  ['{{ partial "note" . }}', undefined],
  ['{{ with .Page }}{{ partialCached "note" (dict "shortcode" $) }}{{ end }}', undefined],
  ['{{ $all := . }}{{ $all | partial "note" }}', undefined],
  ['{{ $all := . }}{{ partial "icon" $all.Page }}', false],
  ['{{ if hugo.IsServer }}{{ partial "note" . }}{{ end }}', false],
  ['{{ partial "icon" . }}{{ .Inner }}', true],
])("whether the template %j prints its body: %s", (template, prints) => {
  expect(whatItPrints(template).body).toBe(prints);
});

async function expectOutcome(template, outcome) {
  const blog = await serveFolder({
    "hugo.yaml":
      "params: {showNotes: false, tips: true, byLanguage: true}\nlanguages: {en: {params: {byLanguage: false}}}",
    "layouts/shortcodes/mine.html": template,
    "content/posts/tea.md": post('Pot {{< mine noteKind="a" >}}zebra{{< /mine >}}', "spoilers: true"),
  });
  const { html } = (await blog.json("/posts/tea/")).article;
  expect(html.includes("zebra")).toBe(outcome === "shown");
  expect(JSON.stringify(await problemsOf(blog.repo)).includes("passage is held back")).toBe(outcome === "held back");
}

test.each([
  ["site.Params.showNotes", "hidden"],
  ["not .Site.Params.showNotes", "shown"],
  ["$.Page.Site.Params.tips", "shown"],
  ["site.Params.unset", "held back"],
  ["site.Params.byLanguage", "held back"],
  [".Page.Params.spoilers", "shown"],
  ['.Get "noteKind"', "shown"],
  ['(.Get "other")', "hidden"],
  [".IsNamedParams", "shown"],
  ["site.Params.showNotes | default true", "hidden"],
])("a body that is printed if %s is %s", (condition, outcome) =>
  expectOutcome(`{{ if ${condition} }}{{ .Inner }}{{ end }}`, outcome),
);

test.each([
  ['{{ cond hugo.IsProduction "" .Inner }}', "hidden"],
  ["{{ and site.Params.unset .Inner }}", "held back"],
  ['{{ $kind := .Get "noteKind" }}{{ or $kind .Inner }}', "hidden"],
  ['{{ .Get "other" | default .Inner }}', "shown"],
  ['{{ partial "note" . }}', "held back"],
])("the body of the shortcode %s is %s", expectOutcome);

test("any text gives tags that are in order and inside it", () => {
  const pieces = [
    "{{<",
    "{{%",
    ">}}",
    "%}}",
    "/*",
    "*/",
    "/",
    '"',
    "`",
    "\\",
    "=",
    " ",
    "\n",
    "a",
    "<!--",
    "-->",
    "{{",
    "}}",
    "end",
  ];
  const texts = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 2 })), {
    maxLength: 60,
    size: "max",
  });
  const property = fc.property(texts, (parts) => {
    const text = parts.join("");
    const offsets = [0, ...findTags(text).flatMap(({ start, end }) => [start, end]), text.length];
    expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
    const { anything, body } = whatItPrints(text);
    expect(anything || !body).toBe(true);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});

test("a picture in assets that only a comment or a hidden passage names is not served", async () => {
  const body = `<!-- ![](a.svg) --> {{< private >}}![](b.svg){{< /private >}} {{% memo %}}![](c.svg){{% /memo %}}
    {{< memo "d.svg" >}} ![](e.svg)`;
  const names = ["a", "b", "c", "d", "e"];
  const blog = await serveFolder({
    "hugo.toml": "",
    "layouts/shortcodes/memo.html": "{{ if hugo.IsServer }}{{ .Inner }}{{ end }}",
    "content/posts/tea.md": `---\ntitle: Tea\n---\n${body}`,
    ...Object.fromEntries(names.map((name) => [`assets/${name}.svg`, "<svg/>"])),
  });
  expect(await Promise.all(names.map((name) => blog.status(`/${name}.svg`)))).toEqual([404, 404, 404, 200, 200]);
});

test.each([
  ["{{ if hugo.IsServer }}{{ .Get 0 }}{{ else }}a friend{{ end }}", false],
  ["{{ if hugo.IsProduction }}{{ .Get 0 }}{{ else }}a friend{{ end }}", true],
  ["{{ with .Get 0 }}{{ . }}{{ end }}", true],
])("under the template `%s`, whether an argument is shown is %s", async (template, isShown) => {
  const blog = await serveFolder({
    "hugo.toml": "",
    "layouts/shortcodes/name.html": template,
    "content/posts/tea.md": '---\ntitle: Tea\n---\nI met {{< name "a zebra" >}}.',
  });
  expect((await blog.json("/posts/tea/")).article.html.includes("zebra")).toBe(isShown);
});
