import { expect, test } from "vitest";
import { eleventy } from "../../../server/engines/known/eleventy/eleventy.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";

const post = (meta, body = "Words.") => `---\n${meta}\n---\n${body}\n`;
const articleAt = async (blog, path) => {
  const { article, page } = await blog.json(path);
  return article ?? page;
};

const config = `export default function (eleventy) {
  eleventy.addPassthroughCopy({ "./public/": "/" }).addPassthroughCopy("src/img/*.png");
  eleventy.addPlugin(feedPlugin, { outputPath: "/feed/feed.xml", collection: { name: "posts" } });
  throw new Error("never run");
}
export const config = { markdownTemplateEngine: "njk", dir: { input: "src", data: "../_data" } };`;

test("an Eleventy site is served at its own URLs, and only what it publishes", async () => {
  const blog = await serveFolder({
    "eleventy.config.js": config,
    ".eleventyignore": "# Private\nsrc/notes",
    "_data/metadata.js": 'export default { title: "Pots", author: { name: "The Potter" }, key: "hush-hush" };',
    "src/posts/posts.json": '{"tags": "posts", "permalink": "/b/{{ page.fileSlug }}/"}',
    "src/posts/tea/2020-01-02-index.md": post(
      "title: Tea\ntags: [Green Tea]",
      "![pot](pot.png) {# <img src=spare.png> #}",
    ),
    "src/posts/tea/pot.png": "picture",
    "src/posts/tea/spare.png": "picture",
    "src/posts/cake.md": post(
      "title: Cake & Jam\ndate: 2020-02-03\npermalink: \"{{ page.date | readableDate('YYYY') }}/{{ title | slugify }}/index.html\"",
    ),
    "src/posts/aside.md": post("title: Aside\ndate: 2020-02-04\neleventyExcludeFromCollections: true"),
    "src/posts/off.md": post("title: Off\npermalink: false"),
    "src/posts/later/later.11tydata.js": "export default { draft: true };",
    "src/posts/later/plan.md": post("title: Plan"),
    "src/posts/script.md": '---js\nconst title = "Script";\nconst date = "2020-03-01";\n---\nWords.',
    "src/posts/sketch.md": '---js\n{ title: "Sketch", draft: true }\n---\nWords.',
    "src/log/log.11tydata.js": `export default { permalink: (data) => \`/l/\${data.page.fileSlug}/\` };`,
    "src/log/2019-01-01-first.md": post("title: First", "[Tea](posts/tea/2020-01-02-index.md)"),
    "src/about.njk": post(
      "title: About\neleventyNavigation: {key: Who}",
      "<h2>Who</h2>\n\n    <p>{{ metadata.author.name }}</p>",
    ),
    "src/tags.njk": post(
      "pagination: {data: collections, size: 1, alias: tag}\npermalink: /topic/{{ tag | slugify }}/",
    ),
    "src/kinds.njk": `---js\nconst pagination = { data: "collections", size: 1, alias: "tag" };
const eleventyComputed = { permalink: function (data) { return \`/kind/\${this.slugify(data.tag)}/\`; } };\n---\n`,
    "src/blog.njk": post("pagination: {data: collections.posts, size: 2}"),
    "src/notes/private.md": post("title: Private"),
    "src/_includes/base.njk": "{{ content }}",
    "src/img/a.png": "picture",
    "src/img/a.psd": "source",
    "public/cv.txt": "CV",
    "README.md": "# Read me",
  });
  expect(await blog.titles()).toEqual(["Script", "Cake & Jam", "Tea", "First"]);
  const tea = await articleAt(blog, "/b/tea/");
  expect([tea.date.slice(0, 10), tea.author, tea.tags.map(({ name }) => name)]).toEqual([
    "2020-01-02",
    "The Potter",
    ["Green Tea"],
  ]);
  expect((await articleAt(blog, "/about/")).html).toContain("<p>The Potter</p>");
  for (const path of ["/2020/cake-and-jam/", "/b/aside/", "/l/first/", "/b/tea/pot.png", "/img/a.png", "/cv.txt"])
    expect([path, await blog.status(path)]).toEqual([path, 200]);
  const withheld = ["/b/off/", "/posts/off/", "/b/plan/", "/b/sketch/", "/notes/private/", "/b/tea/spare.png"];
  for (const path of [...withheld, "/img/a.psd", "/README/", "/_includes/base/", "/posts/posts.json"])
    expect([path, await blog.status(path)]).toEqual([path, 404]);
  expect(await blog.text("/")).toMatch(/href="\/about\/"[^>]*>Who</);
  expect(JSON.stringify(await blog.json("/"))).not.toContain("hush-hush");
  expect(await blog.location("/topic/green-tea/")).toMatch(/^\/tag\/green/i);
  expect(await blog.location("/feed/feed.xml")).toMatch(/feed|atom/);
  expect(await blog.location("/kind/green-tea/")).toMatch(/^\/tag\/green/i);
  expect(blog.logged.join("\n")).not.toContain("never run or read");
  expect((await articleAt(blog, "/l/first/")).html).toContain('href="/b/tea/"');
  expect(await blog.location("/blog/")).toBe("/");
});

test("Nunjucks and Liquid become markdown, and run no code", async () => {
  const body = `{# zebra #}{% set pots = ["kyusu", "gaiwan"] %}{% for pot in pots %}{{ loop.index }}{{ pot | upper }} {% endfor %}
{% if not draft and pots | length %}{% endif %}{% if title === "No" %}no{% elif title %}{{ title | replace("T", "S") }}{% endif %}

{% callout "warning" %}
Mind the **steam**.
{% endcallout %}

{% image "./pot.png", "A pot" %} {% image "lid.png", "A lid" %} {% include "sign.njk" %} {% raw %}\`{{ x }}\`{% endraw %}

{% macro hidden() %}zebra{% endmacro %}({{ range.constructor("return process.version")() }}{{ title.constructor.name }})`;
  const blog = await serveFolder({
    "eleventy.config.js": config,
    "src/posts/tea/index.md": post("title: Tea", body),
    "src/posts/tea/pot.png": "picture",
    "art/lid.png": "picture",
    "src/posts/old.md": post("title: Old\ntemplateEngineOverride: liquid,md", "{{ title | append: 'er' }} {# kept #}"),
    "src/posts/bare.md": post("title: Bare\ntemplateEngineOverride: md", "`{{ title }}`"),
    "src/_includes/sign.njk": "Yours, {{ title }}",
  });
  const { html } = await articleAt(blog, "/posts/tea/");
  expect(html).toMatch(/1KYUSU 2GAIWAN\s+Sea/);
  expect(html).toMatch(/class="[^"]*warning.*<strong>steam<\/strong>/s);
  expect(html).toMatch(/src="\/posts\/tea\/pot.png".*Yours, Tea <code>\{\{ x \}\}<\/code>/s);
  expect(await blog.status(/src="([^"]*lid.png)"/.exec(html)[1])).toBe(200);
  expect(html).not.toMatch(/v\d+\.|String/);
  expect((await articleAt(blog, "/posts/old/")).html).toContain("Older {# kept #}");
  expect((await articleAt(blog, "/posts/bare/")).html).toContain("{{ title }}");
  for (const path of ["/", "/posts/tea/", "/feed.xml"]) expect(await blog.text(path)).not.toContain("zebra");
  expect(JSON.stringify(await blog.json("/posts/tea/"))).not.toContain("zebra");
  expect(await blog.search("zebra")).toEqual([]);
});

test("a broken config is an error with its line", async () => {
  await expect(serveFolder({ ".eleventy.js": "module.exports = {\n  dir: {{" })).rejects.toThrow(/.eleventy.js:2: /);
});

test("a permalink function gives its plain path, hides what it gives no page, and is named where it is a guess", async () => {
  const blog = await serveFolder({
    ".eleventy.js": "",
    "posts/posts.11tydata.js": `module.exports = { eleventyComputed: { permalink(data) {
        if (data.status === "idea" || data.published === false) return false;
        return \`/notes/\${data.page.fileSlug}/\`;
      } } };`,
    "posts/a.md": post("title: Green Tea\ndate: 2020-01-03\npublished: true"),
    "posts/c.md": post("title: Idea\ndate: 2020-01-02\nstatus: idea"),
    "blog/blog.11tydata.js":
      "module.exports = { permalink: (data) => (data.secret || !data.ready ? false : lookUp(data)) };",
    "blog/d.md": post("title: Guess\ndate: 2020-01-01\nready: true"),
    "blog/f.md": post("title: Early\ndate: 2020-01-01"),
    "blog/e.md": post("title: Secret\ndate: 2020-01-01\nsecret: true\nready: true"),
  });
  expect((await blog.json("/archives")).articles.map(({ url }) => url)).toEqual(["/notes/a/", "/blog/d/"]);
  const named = (words) =>
    blog.logged.filter((line) => line.includes(words)).map((line) => /\w+\/\w\.md/.exec(line)[0]);
  expect(named("this URL is a guess")).toEqual(["blog/d.md"]);
  expect(named("held back")).toEqual([]);
});

test.each([
  ["^3.0.0", "", false],
  ["^3.0.0", 'config.amendLibrary("md", (md) => md.enable("code"))', true],
  ["^1.0.2", "", true],
  ["^0.12.1", 'markdownIt().disable("code")', false],
])("in Eleventy %s with `%s`, indented text is code: %s", (version, script, indentedCode) => {
  const manifest = JSON.stringify({ devDependencies: { "@11ty/eleventy": version } });
  const { dialect } = readInMemory(eleventy, { ".eleventy.js": script, "package.json": manifest }, "a.md");
  expect(dialect.indentedCode).toBe(indentedCode);
});

test("a slug is spelled as Eleventy spells it, in any script that it knows", async () => {
  const permalink = "/{{ title | slugify }}/{{ title | slug }}/";
  const blog = await serveFolder({
    ".eleventy.js": "",
    "posts/a.md": `---\ntitle: Зелёный чай & Öl\npermalink: "${permalink}"\n---\nText`,
  });
  expect((await blog.json("/archives")).articles[0].url).toBe("/zelyoniy-chay-and-oel/zelyonyj-chaj-and-ol/");
});
