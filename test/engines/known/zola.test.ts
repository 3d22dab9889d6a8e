import fc from "fast-check";
import { expect, test } from "vitest";
import { findTags } from "../../../server/engines/known/zola/shortcode-tags.js";
import { serveFiles } from "../../support/blog.js";
import { donabe } from "../../support/command.js";
import { serveFolder } from "../../support/folder.js";
import { newRepo } from "../../support/repo.js";

const page = (front, body = "Words.") => `+++\n${front}\n+++\n${body}\n`;
const post = (title, more = "", body = undefined) => page(`title = "${title}"\ndate = 2020-01-02\n${more}`, body);

async function expectStatus(blog, status, paths) {
  for (const path of paths) expect.soft((await blog.get(encodeURI(path)).redirects(3)).status, path).toBe(status);
}

test("posts, pages, files and lists are at Zola's URLs, and what it hides is hidden", async () => {
  const blog = await serveFolder({
    "config.toml": `base_url = "https://example.com"\ntitle = "Pot"\ntaxonomies = [{name = "moods"}]
ignored_content = ["*.xlsx", "**/scratch"]\nignored_static = ["*.psd"]\n[languages.fr]\ntitle = "Marmite"
[extra]\ntoken = "hunter2"\nmain_menu = [{name = "Me", url = "$BASE_URL/about/"}]`,
    "content/about.md": page('title = "About"'),
    "content/archive.md": page('template = "archive.html"\npath = "all"', ""),
    "content/blog/_index.md": page('sort_by = "date"\npaginate_by = 2\npaginate_path = "p"', ""),
    "content/blog/2020-01-01_Crème Brûlée.md": page(
      'title = "Named"\naliases = ["was"]\n[taxonomies]\nmoods = ["Very calm"]',
    ),
    "content/blog/own.md": post("Own", 'path = "mine"'),
    "content/blog/tea/index.md": post("Tea", 'slug = "日本"'),
    "content/blog/tea/index.fr.md": post("Thé"),
    "content/blog/tea/files/a.txt": "a",
    "content/blog/tea/costs.xlsx": "a",
    "content/blog/beside.txt": "a",
    "content/blog/undated.md": page('title = "Undated"'),
    "content/blog/unrendered.md": post("Unrendered", "render = false"),
    "content/blog/scratch/a.md": post("Scratch"),
    "content/loose/a.txt": "a",
    "content/plans/_index.md": page("draft = true"),
    "content/plans/deep/a.md": post("Plans"),
    "content/plans/a.txt": "a",
    "static/b.txt": "b",
    "static/art/b.psd": "b",
  });
  const urls = (await blog.json("/archives")).articles.map(({ url }) => url);
  expect(urls.sort()).toEqual(["/blog/creme-brulee/", "/blog/ri-ben/", "/mine/"]);
  await expectStatus(blog, 200, [
    ...["/about/", "/all/", "/was/", "/fr/blog/tea/", "/blog/ri-ben/files/a.txt", "/blog/beside.txt", "/b.txt"],
    ...[
      "/blog/",
      "/blog/p/2/",
      "/moods/",
      "/moods/very-calm/",
      "/atom.xml",
      "/moods/very-calm/atom.xml",
      "/fr/atom.xml",
    ],
  ]);
  await expectStatus(blog, 404, [
    ...["/blog/ri-ben/costs.xlsx", "/blog/undated/", "/blog/unrendered/", "/blog/scratch/a/", "/loose/a.txt"],
    ...["/plans/", "/plans/deep/a/", "/plans/a.txt", "/art/b.psd"],
  ]);
  const { config } = await blog.json("/");
  expect(config).toMatchObject({ title: "Pot", perPage: 2, menu: [{ title: "Me", url: "/about/" }] });
  expect(JSON.stringify(config)).not.toContain("hunter2");
  expect(await blog.text("/fr/blog/tea/")).toContain("Marmite");
});

const examples = [
  ['{{ figure(src="a.jpg", caption="Pot") }}', /<img[^>]*a\.jpg[^>]*><figcaption>Pot</],
  ["{% quote(author=`A cook`) %}\nHot {{ ext(title='a friend' n=[1, 2]) }}\n{% end %}", /Hot a friend[\s\S]*A cook/],
  ['`{{/* a(b="c") */}}` `{%/* end */%}`', /\{\{ a\(b=.+\) \}\}.*\{% end %\}/],
  ["`{{ page.title }} {% raw %} {# x #}`", "{{ page.title }} {% raw %} {# x #}"],
  ['{{ video(url="https://www.youtube.com/embed/abc") }}', "youtube-nocookie.com/embed/abc"],
  ["[a](@/Tea%20Pot.md#top) `[b](@/b.md)`", /href="\/Tea%20Pot\/#top".*\[b\]\(@\/b\.md\)/],
  [
    '{{ image_toggler(default_src="img/a.svg", toggled_src="tea/b.svg") }}',
    /src="\/img\/a\.svg".*src="\/cha\/b\.svg"/s,
  ],
  ["## Tea {#cha}\n\nKept #}", /id="cha"[\s\S]*Kept/],
  [
    '{% <note title="Hot"> %}\n{{ page.title }}\n{% </note> %}\n`{% raw %}{{ a }}{% endraw %}`',
    /Hot[\s\S]*Post[\s\S]*<code>\{\{ a \}\}</,
  ],
];

test("shortcodes, components and links become what they stood for", async () => {
  const blog = await serveFolder({
    "zola.toml": '[slugify]\npaths = "safe"',
    "static/img/a.svg": "<svg/>",
    "content/tea/index.md": post("Tea", 'slug = "cha"'),
    "content/tea/b.svg": "<svg/>",
    "content/Tea Pot.md": post("Pot"),
    ...Object.fromEntries(examples.map(([body], index) => [`content/p${index}.md`, post("Post", "", body)])),
  });
  for (const [index, [body, shown]] of examples.entries()) {
    expect.soft((await blog.json(`/p${index}/`)).article.html, body).toMatch(shown);
  }
});

test("comments, private notes and drafts are in no page, feed, diff, JSON or search", async () => {
  const body = (word) => `Open ${word}. {# hush\n\nhush #}\n\n{% note() %}\nhush\n{% end %}\n\n[plan](@/plan.md)`;
  const blog = await serveFiles({
    "donabe.yml": "engine: zola\nhistory: true",
    "config.toml": 'base_url = "/"',
    "templates/shortcodes/note.html": "{# {{ body }} #}",
    "content/tea.md": post("Tea", "", body("pot")),
    "content/plan.md": post("hush", 'draft = true\nslug = "hush"'),
  });
  blog.repo.commit({ "content/tea.md": post("Tea", "", body("kettle")) });
  await blog.reload();
  const { revisions } = (await blog.json("/tea/")).article;
  expect(revisions).toHaveLength(2);
  for (const path of ["/", "/tea/", "/feed.xml", ...revisions.flatMap(({ url, diffUrl }) => [url, diffUrl ?? url])]) {
    const text =
      (await blog.get(path).expect(200)).text + (await blog.get(path).set("Accept", "application/json")).text;
    expect(text, path).not.toContain("hush");
  }
  expect(await blog.search("hush")).toEqual([]);
  expect(await blog.search("kettle")).toHaveLength(1);
});

test("any text gives tags that are in order and inside it", () => {
  const pieces = "{{ }} {% %} {# #} /* */ a( ) b= [ ] , \" ' ` <a </a /> > end raw endraw if endif - \n".split(" ");
  const texts = fc.array(fc.oneof(fc.constantFrom(" ", ...pieces), fc.string({ maxLength: 2 })), {
    maxLength: 60,
    size: "max",
  });
  const property = fc.property(texts, fc.boolean(), (parts, isTemplate) => {
    const text = parts.join("");
    const offsets = [0, ...findTags(text, isTemplate, () => {}).flatMap(({ start, end }) => [start, end]), text.length];
    expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});

test("a new post goes beside the others, with front matter that Zola reads", async () => {
  const repo = newRepo({ "zola.toml": "", "content/blog/a.md": post("A") });
  await donabe(["new", "Pot v1.2"], { cwd: repo.dir });
  expect(repo.read("content/blog/pot-v1-2.md")).toMatch(/^\+\+\+\ntitle = "Pot v1.2"\ndate = \d{4}-\d\d-\d\dT/);
});

test("a hidden section unlists what is below it, down to a hidden = false", async () => {
  const blog = await serveFolder({
    "config.toml": 'base_url = "https://example.com"\n[languages.fr]',
    "content/blog/open.md": post("Open"),
    "content/quiet/_index.md": page("hidden = true", ""),
    "content/quiet/hush.md": post("Hush"),
    "content/quiet/hush.fr.md": post("Chut"),
    "content/quiet/deep/_index.md": page('title = "Deep"', ""),
    "content/quiet/deep/hush/index.md": post("Deep hush"),
    "content/quiet/own.md": post("Own", "hidden = false"),
    "content/quiet/loud/_index.md": page("hidden = false", ""),
    "content/quiet/loud/a.md": post("Loud"),
  });
  expect((await blog.titles()).sort()).toEqual(["Loud", "Open", "Own"]);
  await expectStatus(blog, 200, ["/quiet/hush/", "/fr/quiet/hush/", "/quiet/deep/hush/"]);
  for (const path of ["/feed.xml", "/fr/feed.xml", "/sitemap.xml", "/search?q=words"])
    expect.soft(await blog.text(path), path).not.toMatch(/hush|deep/);
  const { stdout, stderr } = await donabe(["check", blog.repo.dir]);
  expect(stdout + stderr).toContain("because content/quiet/_index.md is hidden");
});

test.each([
  ['{% if config.mode == "serve" %}{{ body }}{% endif %}', false],
  [
    '{% if get_env(name="ALL", default="") %}<p>{% if wide %}<hr>{% endif %}{{ body }}{% else %}Locked{% endif %}',
    false,
  ],
  ["{% if open %}{{ body }}{% endif %}", false],
  ["{% if body %}{{ body }}{% endif %}", true],
  ["{% if text %}{{ text }}{% else %}{{ body }}{% endif %}", true],
  ["{% if config.extra.plain %}{{ body }}{% else %}<b>{{ body }}</b>{% endif %}", true],
  ["{% if config.extra.icons %}!{% endif %}{{ body }}", true],
])("under the template `%s`, whether a body is shown is %s", async (template, isShown) => {
  const blog = await serveFiles({
    "config.toml": 'base_url = "/"',
    "templates/shortcodes/own.html": template,
    "content/tea.md": post("Tea", "", "Open. {% own() %}zebra{% end %}"),
  });
  expect((await blog.json("/tea/")).article.html.includes("zebra")).toBe(isShown);
});

test("the arguments of a shortcode that tests the mode are held back", async () => {
  const blog = await serveFiles({
    "config.toml": 'base_url = "/"',
    "templates/shortcodes/todo.html": '{% if config.mode == "serve" %}{{ text }}{% endif %}',
    "content/tea.md": post("Tea", "", 'Open. {{ todo(text="ask zebra") }}'),
  });
  expect((await blog.json("/tea/")).article.html).toBe("<p>Open. </p>\n");
});
