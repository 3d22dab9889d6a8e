// `site` in templates, data files, and pages that templates make.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serve, serveFiles, serveWithToken } from "../support/blog.js";
import { donabe, problemsOf } from "../support/command.js";
import { cloneOf, newRepo, post, tempDir } from "../support/repo.js";

const templates = "themes/default/templates";
const printed = async (template, files = {}) =>
  (await serveFiles({ "articles/z.md": "Z", ...files, [`${templates}/pages/out.txt.liquid`]: template })).text(
    "/out.txt",
  );

test("site holds only what is listed, with the fields of the JSON", async () => {
  const hidden = { tags: "secret" };
  const blog = await serveFiles({
    "articles/hot/a.md": post({ title: "A", tags: "tea" }, "Open."),
    "articles/no/draft.md": post({ ...hidden, draft: true }, "SECRET"),
    "articles/no/unlisted.md": post({ ...hidden, unlisted: true }, "SECRET"),
    "articles/no/later.md": post({ ...hidden, date: "2999-01-01" }, "SECRET"),
    "articles/_pages/about.md": "# About",
    "articles/_pages/hidden.md": post({ unlisted: true }, "SECRET"),
    [`${templates}/pages/all.json.liquid`]:
      '{"site": {{ site | json }}, "html": "{{ site.tags[0].articles[0].html }}"}',
  });
  const { site, html } = await blog.json("/all.json");
  expect(site.articles).toEqual((await blog.json("/")).articles);
  expect([site.tags, site.categories]).toEqual([
    (await blog.json("/tags")).tags,
    (await blog.json("/categories")).categories,
  ]);
  expect([site.pages.map(({ title }) => title), html]).toEqual([["About"], "<p>Open.</p>\n"]);
  expect(await blog.json("/")).not.toHaveProperty("site");
});

test("a page that reads the site is never stale, on the server or in a second export", async () => {
  const repo = newRepo({
    "config.yml": "url: https://example.com\n",
    "articles/2020-01-01-a.md": "First.",
    "articles/2021-01-01-b.md": "Second.",
    "data/word.yml": "text: See [it](articles/c.md)",
    [`${templates}/partials/extra-footer.liquid`]:
      "[{{ site.articles[0].description }}|{{ site.tags.size }}|{{ site.data.word.text | markdownify }}]",
  });
  const [blog, out] = [await serve(repo), `${tempDir()}/out`];
  const steps = [
    [{}, "[Second.|0|<p>See <a>it</a>"],
    [{ "articles/2021-01-01-b.md": "Changed." }, "[Changed.|0|"],
    [{ "articles/c.md": post({ date: "2019-01-01", tags: "x" }) }, '[Changed.|1|<p>See <a href="/article/c">'],
    [{ "data/word.yml": "text: $x$" }, "|<p><math>"],
    [{ "articles/2021-01-01-b.md": post({ draft: true }) }, "[First.|"],
  ];
  for (const [files, expected] of steps) {
    repo.write(files);
    await blog.reload();
    expect(await donabe(["build", repo.dir, "--out", out])).toMatchObject({ code: 0 });
    const exported = readFileSync(`${out}/article/a/index.html`, "utf8");
    for (const html of [await blog.text("/article/a"), exported]) expect(html).toContain(expected);
    for (const [path] of exported.matchAll(/\/donabe-extras\/[^"]*/g)) readFileSync(out + path);
  }
});

const table = 'name,code\nThé; vert,007\n\n"Say ""hi"", twice",1.10\n';
test.each([
  ["csv", table],
  ["csv", `\ufeff${table.replaceAll("\n", "\r\n")}`],
  ["csv", 'name;code\n"Thé; vert";007\n;\n"Say ""hi"", twice";1.10'],
  ["csv", 'sep=;\nname; code;\n"Thé; vert"; 007;\n"Say ""hi"", twice";1.10;'],
  ["csv", Buffer.from('\ufeffname\tcode\r\nThé; vert\t007\r\n"Say ""hi"", twice"\t1.10\r\n', "utf16le")],
  ["yml", '- {name: Thé; vert, code: 007}\n- name: Say "hi", twice\n  code: 1.10'],
  ["json", '[{"name": "Thé; vert", "code": "007"}, {"name": "Say \\"hi\\", twice", "code": "1.10"}]'],
])("a data file in %s is read as it was saved: %j", async (extension, text) => {
  const template = "{% for row in site.data.tea.shops %}{{ row.name }}={{ row.code }}|{% endfor %}";
  expect(await printed(template, { [`data/tea/shops.${extension}`]: text })).toBe(
    'Thé; vert=007|Say "hi", twice=1.10|',
  );
});

test("site may be handed on", async () => {
  const files = { "data/a.yml": "b: c", "themes/default/templates/partials/z.liquid": "{{ s.data.a.b }}{{ n }}" };
  expect(await printed('{% render "partials/z", s: site, n: 5 %}', files)).toBe("c5");
});

test("values stay text, markdownify sanitises whatever the config allows, and an engine's own data is found", async () => {
  const blog = await serveFiles({
    "_config.yml": "title: Old",
    "donabe.yml": "engine: jekyll\nhtml: allow",
    "_posts/2020-01-01-a.md": post({ title: "A" }),
    "_data/x.toml": 'text = "*a* <script>{{ 1 }}</script>"',
    [`${templates}/pages/out.liquid`]: "[{{ site.data.x.text }}|{{ site.data.x.text | markdownify }}]",
  });
  expect(await blog.text("/out")).toContain("[*a* &lt;script&gt;{{ 1 }}&lt;/script&gt;|<p><em>a</em> </p>\n]");
});

test.each([
  ["data/a.csv", "a,b\n1,2\n1,2,3\n", 3],
  ["data/a.csv", 'a,b\n1,2\n"1,2\n3,4\n', 3],
  ["data/a.yml", "a: 1\nb: [\n", 3],
  ["data/a.toml", "a = 1\nb =\n", 2],
])("a push of a broken %s is refused with its line, if a template reads it", async (file, text, line) => {
  const blog = await serveWithToken(newRepo({ "themes/default/templates/pages/a.liquid": "{{ site.data.a.size }}" }));
  const writer = await cloneOf(blog.remote());
  writer.commit({ [file.replace("a.", "other.")]: text });
  expect(await writer.tryGit("push")).toMatchObject({ ok: true });
  writer.commit({ [file]: text });
  expect(await writer.tryGit("push")).toMatchObject({
    ok: false,
    output: expect.stringContaining(`${file}:${line}: `),
  });
});

test("a broken file that no template reads stops nothing", async () => {
  const blog = await serveFiles({ "articles/a.md": "A", "data/a.json": "{" });
  expect(await problemsOf(blog.repo)).toMatchObject([{ file: "data/a.json", severity: "warning" }]);
});

test("a template page has front matter, keeps its lines, and a file has no layout", async () => {
  const blog = await serveFiles({
    "articles/_pages/about.md": "# About",
    [`${templates}/pages/b.liquid`]: "---\ntitle: Bee\ndescription: Buzz\nmenu: 1\n---\n{{ page.title }}!",
    [`${templates}/pages/c.liquid`]: "---\nmenu: false\n---\nC",
    [`${templates}/pages/d.xml.liquid`]: '---\ntitle: D\n---\n<?xml version="1.0"?><a>{{ "<" }}</a>',
  });
  expect((await blog.json("/b")).menu.map(({ title }) => title)).toEqual(["Bee", "About"]);
  expect(await blog.text("/b")).toMatch(/"description" content="Buzz".*Bee!/s);
  await blog
    .get("/d.xml")
    .expect("Content-Type", /application\/xml/)
    .expect(({ text }) => expect(text).toBe('<?xml version="1.0"?><a>&lt;</a>'));
  blog.repo.write({ [`${templates}/pages/d.xml.liquid`]: "---\ntitle: D\n---\n\n{{ 1 | nope }}" });
  expect(await problemsOf(blog.repo)).toMatchObject([{ severity: "error", line: 5 }]);
});

test("a block nests, lies in a list, needs no closing line when empty, and is left alone in code", async () => {
  const blog = await serveFiles({
    "articles/a.md":
      '::: box <b> "two words"\n::: box in\nText\n:::\n:::\n\n- Item\n\n  ::: box\n  More\n  :::\n\n```\n::: box\n```\n\n::: other\nx\n:::\n\n::: box end',
    [`${templates}/shortcodes/box.liquid`]: "<aside>\n\n    <i>{{ args[0] }}{{ args[1] }}</i>{{ body | raw }}</aside>",
  });
  expect((await blog.article("a")).html.replaceAll("\n", "")).toBe(
    '<aside><i>&lt;b&gt;two words</i><aside><i>in</i><p>Text</p></aside></aside><ul><li><p>Item</p><aside><i></i><p>More</p></aside></li></ul><pre><code>::: box</code></pre><div class="other"><p>x</p></div><aside><i>end</i></aside>',
  );
});

test("a template's file gives way to a static file at its URL", async () => {
  const files = { "config.yml": "static: {/: static}", "static/out.txt": "The file." };
  expect(await printed("The template.", files)).toBe("The file.");
});

test("check names the metadata that has another shape than donabe reads, and passes what fits", async () => {
  const wrong = "link: {a: 1}\nfeedId: [1]\nhome: [x]\ntoc: left\nlayout: {a: 1}\nrobots: {a: 1}\nsitemap: often";
  const right = "link: https://example.com/\nfeedId: 1\nhome: no\ntoc:\nrobots: [noindex]\nsitemap: {disable: true}";
  const repo = newRepo({
    "articles/a.md": `---\n${wrong}\n---\nA.`,
    "articles/b.md": `---\n${right}\n---\nB.`,
    "articles/x/_index.md": "---\ncascade: 5\n---\nX.",
  });
  const { stdout, stderr } = await donabe(["check", repo.dir, "--all"]);
  expect((stdout + stderr).match(/\w+(?= is only passed on to the theme)/g)).toEqual(
    "link feedId home toc layout robots sitemap cascade".split(" "),
  );
});

test("check names a page's template that lies with another theme than the one in use", async () => {
  const files = { "articles/a.md": "A.", [`${templates}/pages/now.liquid`]: "Now." };
  const said = async (theme) => {
    const { stdout, stderr } = await donabe(["check", newRepo({ ...files, "config.yml": `theme: ${theme}` }).dir]);
    return stdout + stderr;
  };
  expect(await said("folio")).toContain("move it to themes/folio/templates/pages/now.liquid");
  expect(await said("default")).not.toContain("now.liquid");
});
