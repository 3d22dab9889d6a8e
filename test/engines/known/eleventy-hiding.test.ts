import { expect, test } from "vitest";
import { readDocument } from "../../../server/content/document.js";
import { eleventy } from "../../../server/engines/known/eleventy/eleventy.js";
import { serve } from "../../support/blog.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";
import { Repo } from "../../support/repo.js";
import { doubtful, hiding, post, publishing, siteWith, unlisting } from "./eleventy-sites.js";

const urlsOf = async (blog) => (await blog.json("/archives")).articles.map(({ url }) => url).sort();
const doubtsOf = (blog) => blog.logged.filter((line) => /only running|never run|is not read|cannot be read/.test(line));

test.each(Object.entries(hiding))("a post is hidden by %s", async (_, files) => {
  const blog = await serveFolder(siteWith(files));
  expect([await urlsOf(blog), await blog.status("/posts/b/"), doubtsOf(blog)]).toEqual([["/posts/a/"], 404, []]);
});

test.each(Object.entries(publishing))("no post is lost to %s", async (_, files) => {
  const blog = await serveFolder(siteWith(files));
  expect([await urlsOf(blog), doubtsOf(blog)]).toEqual([["/posts/a/", "/posts/b/"], []]);
});

test.each(Object.entries(doubtful))("a post that %s may hide is held back and named", async (_, files) => {
  const blog = await serveFolder(siteWith(files));
  expect([await urlsOf(blog), await blog.status("/posts/b/")]).toEqual([["/posts/a/"], 404]);
  expect(doubtsOf(blog)).toEqual([expect.stringMatching(/posts\/b\.md:1: held back, since .* in \S+ may hide it/)]);
});

test.each(Object.entries(unlisting))("a post is kept out of the lists by %s", async (_, files) => {
  const blog = await serveFolder(siteWith(files));
  expect([await urlsOf(blog), await blog.status("/posts/b/")]).toEqual([["/posts/a/"], 200]);
});

test.each([
  ["c.ignores.add(process.env.SKIP)", "what this ignores"],
  ['c.addExtension("md", { compile })', "how templates are built"],
  ["c.setTemplateFormats(formats())", "its template formats"],
  ['c.addPassthroughCopy("js"); c.addPlugin(require("./js/a.js"))', "js/a.js is not read"],
])("`%s` cannot be tied to any post, and is named", async (code, words) => {
  const blog = await serveFolder({
    ".eleventy.js": `module.exports = (c) => { ${code} };`,
    "js/a.js": "",
    "posts/a.md": post(),
  });
  expect(doubtsOf(blog)).toEqual([expect.stringMatching(`.eleventy.js:1: .*${words}`)]);
  expect(await urlsOf(blog)).toEqual(["/posts/a/"]);
  if (code.includes("js/a.js")) expect(await blog.status("/js/a.js")).toBe(200);
});

test("a computed permalink keeps each post's own, and takes any slugify for Eleventy's", async () => {
  const blog = await serveFolder(
    siteWith({
      "posts/posts.11tydata.js": `const slugify = (text) => text.replace(/ /g, "-");
        export default { eleventyComputed: { permalink: (d) => (d.short ? "/" + slugify(d.title) + "/" : d.permalink) } };`,
      "posts/b.md": post("permalink: /own/{{ page.fileSlug }}/"),
      "posts/c.md": post("short: true"),
    }),
  );
  expect([await urlsOf(blog), doubtsOf(blog)]).toEqual([["/green-tea/", "/own/b/", "/posts/a/"], []]);
});

test("a post with a later date is scheduled, and a test of the date that cannot be read loses no post", async () => {
  const skipping = (check) => `import dayjs from "dayjs";
    const now = new Date();
    export default (c) => c.addPreprocessor("later", "*", (data) => { if (${check}) return false; });`;
  const files = (check) => ({
    ...siteWith({ "eleventy.config.mjs": skipping(check), "posts/b.md": post("until: 2021-01-01") }),
    "posts/later.md": "---\ntitle: Later\ndate: 2999-01-01\n---\nWords.",
  });
  const plain = readInMemory(eleventy, files("data.page.date > now"), "posts/later.md");
  expect(plain.describe("posts/later.md", readDocument(Buffer.from(files("")["posts/later.md"]))).document.draft).toBe(
    false,
  );
  const blog = await serveFolder(files("dayjs(data.date).isAfter(now) || dayjs(data.until).isBefore(now)"));
  expect(await urlsOf(blog)).toEqual(["/posts/a/"]);
  expect(doubtsOf(blog).sort().join("\n")).toMatch(/a\.md:1: .*tests the date.*b\.md:1: held back/s);
});

test("a data file whose export cannot be worked out is named, and its permalink still counts", async () => {
  const data = 'module.exports = require("wrap")({ permalink: (data) => (data.wip ? false : "/own/") });';
  const blog = await serveFolder(siteWith({ "posts/posts.11tydata.js": data, "posts/b.md": post("wip: true") }));
  expect([await urlsOf(blog), doubtsOf(blog)]).toEqual([["/own/"], [expect.stringContaining("posts.11tydata.js:1")]]);
});

test("layouts and scripts that name each other come to an end", async () => {
  const blog = await serveFolder({
    ".eleventy.js": 'require("./one");',
    "one.js": 'require("./.eleventy.js"); require("./one.js");',
    "_includes/a.njk": "---\nlayout: b\n---\n",
    "_includes/b.njk": "---\nlayout: a\n---\n",
    "posts/a.md": post("layout: a"),
  });
  expect(await urlsOf(blog)).toEqual(["/posts/a/"]);
});

test.each([
  ["", ["/posts/a/"]],
  ["c.setUseGitIgnore(false)", ["/posts/a/", "/posts/b/"]],
])("a tracked file in .gitignore, with `%s` in the config", async (code, urls) => {
  const repo = new Repo().write(siteWith({ "eleventy.config.mjs": `export default (c) => { ${code} };` }));
  repo.git("init");
  repo.commit();
  repo.write({ ".gitignore": "posts/b.md\n" });
  expect(await urlsOf(await serve(repo))).toEqual(urls);
});

test.each([
  'c.addPreprocessor("p", "*", (data) => { data.permalink = data.wip ? false : data.permalink; })',
  'c.addPreprocessor("p", "*", (data) => { if (data.wip) Object.assign(data, { permalink: false }); })',
  'c.addGlobalData(require("keys").link, false)',
])("a way of hiding that is not followed is named: %s", (code) => {
  const files = siteWith({ "eleventy.config.mjs": `export default (c) => { ${code} };` });
  expect(readInMemory(eleventy, files, "posts/a.md").problems).toEqual([
    expect.objectContaining({ file: "eleventy.config.mjs", message: expect.stringContaining("may be published") }),
  ]);
});

const siteWithCode = (code, files) =>
  serveFolder({ ".eleventy.js": `module.exports = (c) => { ${code} };`, "posts/a.md": post(), ...files });

test.each([
  'c.ignores.add(process.env.SKIP ?? "posts/b.md")',
  'c.addPreprocessor("skip", "*", (data) => { data.permalink = data.wip ? false : data.permalink; })',
  'c.addPreprocessor("skip", "*", (data) => { if (data.wip) Object.assign(data, { permalink: false }); })',
  'const skip = (data) => { if (data.wip) Object.assign(data, { permalink: false }); }; c.addPreprocessor("skip", "*", skip)',
  'c.addPreprocessor("cut", "*", (data, text) => text.split("PRIVATE")[0])',
  'c.addExtension("md", { compile: (text) => (data) => (data.wip ? undefined : text) })',
])("`%s` keeps a post from readers", async (code) => {
  const blog = await siteWithCode(code, { "posts/b.md": `${post("wip: true")}PRIVATE words` });
  expect([await urlsOf(blog), await blog.status("/posts/b/")]).toEqual([["/posts/a/"], 404]);
});

test.each([
  ['c.addPassthroughCopy("files")', 200],
  ['["files"].forEach((name) => c.addPassthroughCopy(name))', 200],
  ['if (process.env.ELEVENTY_RUN_MODE === "serve") c.addPassthroughCopy("files")', 404],
  ['const copy = () => c.addPassthroughCopy("files"); copy()', 200],
  ['const copy = () => c.addPassthroughCopy("files")', 404],
  ['function copy() { c.addPassthroughCopy("files") }', 404],
  ['c.addPassthroughCopy("files", { filter: ["**/*", "!**/*.psd"] })', 404],
  ['c.addPassthroughCopy("files/*", { mode: "html-relative" })', 404],
])("after `%s`, a file gets %i", async (code, status) => {
  expect(await (await siteWithCode(code, { "files/a.psd": "layers" })).status("/files/a.psd")).toBe(status);
});

test("a passage for the preview alone, or in a shortcode that prints nothing, is left out", async () => {
  const blog = await siteWithCode(
    'c.addPairedShortcode("aside", () => ""); c.addPairedShortcode("box", (text) => text);',
    {
      "posts/b.md": `${post()}{% if eleventy.env.runMode != "build" %}zebra{% endif %}{% aside %}zebra{% endaside %}{% box %}kettle{% endbox %}`,
    },
  );
  expect((await blog.json("/posts/b/")).article.html.match(/zebra|kettle/g)).toEqual(["kettle"]);
});

test.each([
  String.raw`(html) => html.replace(/<div class="private">[\s\S]*?<\/div>/g, "")`,
  String.raw`(html) => html.replace(/<div class="private">.*?<\/div>/gs, () => "")`,
  '(html) => { const $ = load(html); $("script, div.private").remove(); return $.html(); }',
  String.raw`function (html) {
    if (!this.page.outputPath.endsWith(".html")) return html;
    html = html.replace(/<(div|p)[^>]*class=["']private["'][^>]*>.*?<\/\1>/gs, "<p>For members.</p>");
    return require("minifier")(html.trim());
  }`,
])("a post that the transform `%s` cuts is held back and named", async (code) => {
  const blog = await siteWithCode(`c.addTransform("cut", ${code})`, {
    "posts/a.md": post("", '<div class="note">Not private.</div>'),
    "posts/b.md": post("", '<div class="private">zebra</div>'),
  });
  expect([await urlsOf(blog), await blog.status("/posts/b/")]).toEqual([["/posts/a/"], 404]);
  expect(blog.logged.join()).toContain("b.md:1: held back, because .eleventy.js may cut a passage");
});

const loud =
  'c.addCollection("loud", (all) => all.getFilteredByGlob("./posts/*.md").reverse().filter((one) => !one.data.quiet).sort(byDate));';
const loopOver = (list) => `{% for one in ${list} %}{{ one.url }}{% endfor %}`;

test.each([
  [loud, loopOver("collections.loud"), false],
  [loud, `${loopOver("collections['loud']")} {{ collections.all | eleventyNavigation }}`, false],
  [
    `${loud} c.addCollection("notes", (all) => all.getFilteredByTag("note"))`,
    "{{ collections.loud }} {{ collections.notes }}",
    false,
  ],
  [loud, "", true],
  [loud, loopOver("collections.loud") + loopOver("collections.posts"), true],
  [loud, loopOver("collections.loud") + loopOver("collections.all"), true],
  [loud, loopOver("collections.loud") + loopOver("collections[tag]"), true],
  [`${loud} c.addCollection("years", require("by-year"))`, "{{ collections.loud }} {{ collections.years }}", true],
  ['c.addCollection("some", (all) => all.getAll().filter(require("choose")))', loopOver("collections.some"), true],
])("with `%s` and the layout `%s`, whether a quiet post is listed is %s", async (code, layout, isListed) => {
  const blog = await siteWithCode(code, {
    "_includes/home.njk": layout,
    "posts/b.md": post("tags: posts\nquiet: true"),
  });
  expect(await urlsOf(blog)).toEqual(isListed ? ["/posts/a/", "/posts/b/"] : ["/posts/a/"]);
  expect(await blog.status("/posts/b/")).toBe(200);
});

test("a list in front matter that is JavaScript counts as shown", async () => {
  const blog = await siteWithCode(loud, {
    "_includes/home.njk": loopOver("collections.loud"),
    "archive.njk": '---js\nconst pagination = { data: "collections.all", size: 9 };\n---\n',
    "posts/b.md": post("quiet: true"),
  });
  expect(await urlsOf(blog)).toEqual(["/posts/a/", "/posts/b/"]);
});

const notes = { "notes.js": 'exports.aside = () => ""; exports.box = (text) => text;' };
const paired = "{% aside %}zebra{% endaside %}{% box %}kettle{% endbox %}";
const filters = 'c.addFilter("hide", () => ""); c.addFilter("tail", (text) => text.split(":")[1]);';

test.each([
  ['for (const [name, draw] of Object.entries(require("./notes"))) c.addPairedShortcode(name, draw)', paired],
  ['const all = require("./notes"); for (const name in all) c.addPairedShortcode(name, all[name])', paired],
  ['const all = require("./notes"); Object.keys(all).forEach((name) => c.addPairedShortcode(name, all[name]))', paired],
  [
    'c.addPairedShortcode("aside", (text) => "<!-- " + text + " -->"); c.addPairedShortcode("box", (text) => "<!-- a -->" + text + "<!-- b -->")',
    paired,
  ],
  [filters, '{{ "zebra" | hide }} {% set note = "zebra" | hide %}{{ note }} {{ "a:kettle" | tail }}'],
  [filters, '{% filter hide %}zebra{% endfilter %}{% filter replace("a", "b") %}kettle{% endfilter %}'],
])("after `%s`, only what is printed is shown of `%s`", async (code, body) => {
  const blog = await siteWithCode(code, { ...notes, "posts/b.md": post("templateEngineOverride: njk,md", body) });
  expect((await blog.json("/posts/b/")).article.html.match(/zebra|kettle/g)).toEqual(["kettle"]);
});

test("a package that is named for hiding gets a warning", async () => {
  const blog = await siteWithCode("", { "package.json": '{ "dependencies": { "eleventy-plugin-drafts": "1" } }' });
  expect(blog.logged.join()).toContain('"eleventy-plugin-drafts" may keep posts');
});

test.each([
  ['const skip = require("skip")', "", 404],
  ['const skip = require("skip")', "{% if wip %}Rough.{% endif %}", 200],
  ['const { skip } = require("@11ty/eleventy")', "", 200],
])("with a plugin from `%s` and the layout `%s`, a flagged post gets %i", async (line, layout, status) => {
  const files = {
    "_includes/post.njk": layout,
    "posts/b.md": post("wip: true"),
    "posts/c.md": post("maths: true\ntodo: Add a picture"),
  };
  const blog = await siteWithCode(`${line}; c.addPlugin(skip)`, files);
  expect([await blog.status("/posts/b/"), await blog.status("/posts/c/")]).toEqual([status, 200]);
  expect(blog.logged.join().includes('"wip" may be read by the code at .eleventy.js:1')).toBe(status === 404);
});

test("a preprocessor from a package holds back every template of its formats", async () => {
  const blog = await siteWithCode('c.addPreprocessor("skip", "md", require("a-package"))', { "posts/b.njk": post() });
  expect(await urlsOf(blog)).toEqual(["/posts/b/"]);
  expect(doubtsOf(blog)).toEqual([expect.stringMatching(/a\.md:1: held back, since a preprocessor in .eleventy.js/)]);
});

test.each(["// For now.", "/* For\n now. */"])(
  "the key below `%s` in a JSON data file still counts",
  async (comment) => {
    const data = `{\n  "link": "https://a.example/*",\n  ${comment}\n  "permalink": false\n}`;
    const blog = await siteWithCode("", { "posts/old/old.json": data, "posts/old/b.md": post() });
    expect(doubtsOf(blog)).toEqual([]);
    expect(await urlsOf(blog)).toEqual(["/posts/a/"]);
  },
);

test("a picture that only a hidden passage names is not served", async () => {
  const body = "{% aside %}![](a.svg){% endaside %}{% private %}![](b.svg){% endprivate %}![](c.svg)";
  const pictures = Object.fromEntries(["a", "b", "c"].map((name) => [`posts/${name}.svg`, "<svg/>"]));
  const blog = await siteWithCode('c.addPairedShortcode("aside", () => "")', {
    ...pictures,
    "posts/b.md": post("", body),
  });
  const statuses = await Promise.all(["a", "b", "c"].map((name) => blog.status(`/posts/b/${name}.svg`)));
  expect(statuses).toEqual([404, 404, 200]);
});

test("the arguments of a shortcode for the preview alone are held back, and so is its picture", async () => {
  const code = 'c.addShortcode("memo", (...all) => (process.env.ELEVENTY_RUN_MODE === "serve" ? all.join() : ""))';
  const files = { "posts/a.svg": "<svg/>", "posts/b.md": post("", 'Open. {% memo "a.svg", "ask a zebra" %}') };
  const blog = await siteWithCode(code, files);
  expect(await blog.text("/posts/b/")).not.toMatch(/zebra|a\.svg/);
  expect(await blog.status("/posts/b/a.svg")).toBe(404);
});

test("the menu does not name a page that has expired", async () => {
  const page = (key, more = "") => `---\neleventyNavigation: {key: ${key}}\n${more}\n---\nWords.\n`;
  const blog = await serveFolder({
    "eleventy.config.js": "",
    "about.md": page("Kettle"),
    "offer.md": page("Zebra", "expiryDate: 2021-01-01"),
  });
  expect(await blog.status("/offer/")).toBe(404);
  expect((await blog.json("/")).config.menu).toEqual([{ title: "Kettle", url: "/about/" }]);
});
