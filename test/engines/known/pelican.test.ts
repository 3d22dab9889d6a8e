import { expect, test } from "vitest";
import { pelican } from "../../../server/engines/known/pelican/pelican.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";

const post = (title, more = "", body = "Text.") => `Title: ${title}\nDate: 2020-01-02 03:04\n${more}\n\n${body}\n`;
const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';

test("a Pelican blog keeps its settings, addresses and lists", async () => {
  const blog = await serveFolder({
    "pelicanconf.py": `SITENAME = u'Kettle'
AUTHOR = "Lu Yu"
PATH = 'content'
TIMEZONE = 'Europe/Paris'
DEFAULT_PAGINATION = 1
TAG_FEED_ATOM = None
STATIC_PATHS = ['images', 'extra']
EXTRA_PATH_METADATA = {'extra/humans.txt': {'path': 'humans.txt'}}
YEAR_ARCHIVE_SAVE_AS = 'posts/{date:%Y}/index.html'
CATEGORY_SAVE_AS = ''
API_KEY = 'hunter2'
`,
    "publishconf.py": "from pelicanconf import *\nTAG_FEED_ATOM = 'feeds/tag-%s.atom.xml'\n",
    "content/hot drinks/a.md": post(
      "Big Pot",
      "Tags: green tea; salt, fine\nSummary: A *big* one,\n    note: very big",
    ),
    "content/a-fr.md": post("Grand pot", "Slug: big-pot\nLang: fr"),
    "content/b.md": post("Чай & Straße's 茶"),
    "content/2019-05-06-c.md": "Title: Dated by name\nSave_as: own/index.html\nURL: own/\n\nText.\n",
    "content/pages/about.md": "Title: About me\n\nText.\n",
    "content/images/a.svg": svg,
    "content/extra/humans.txt": "us",
  });
  const { article, ...model } = await blog.json("/big-pot.html");
  expect(article).toMatchObject({ title: "Big Pot", description: "A big one, note: very big" });
  expect(Date.parse(article.date)).toBe(Date.parse("2020-01-02T02:04Z"));
  expect(JSON.stringify(model)).toContain("Kettle");
  expect(JSON.stringify(model)).not.toContain("hunter2");
  expect((await blog.titles()).sort()).toEqual(["Big Pot", "Dated by name", "Чай & Straße's 茶"]);
  const paths = "/big-pot-fr.html /chai-strasses-cha.html /own/ /pages/about-me.html /images/a.svg /humans.txt";
  for (const path of paths.split(" ")) expect(await blog.status(path), path).toBe(200);
  const lists = `/tag/green-tea.html /tag/salt-fine.html /feeds/hot-drinks.atom.xml /author/lu-yu.html
    /index2.html /archives.html /tags.html /posts/2020/ /feeds/all.atom.xml /feeds/tag-green-tea.atom.xml`;
  for (const path of lists.split(/\s+/)) expect((await blog.get(path).redirects(3)).status, path).toBe(200);
  expect(await blog.location("/author/lu-yu.html")).toMatch(/\/author\/lu-yu$/);
});

test.each([
  ["ARTICLE_URL = '{date:%Y/%b/%-d}/{slug}/'\nARTICLE_SAVE_AS = ARTICLE_URL + 'index.html'", "/2020/Jan/2/a-pot/"],
  ["ARTICLE_URL = '{category}/{slug}'\nARTICLE_SAVE_AS = f'{ARTICLE_URL}.html'", "/misc/a-pot"],
  ["ARTICLE_URL = 'nowhere/{slug}'", "/a-pot.html"],
  ["SLUGIFY_SOURCE = 'basename'\nSLUGIFY_PRESERVE_CASE = True", "/7_Jug.html"],
  [String.raw`FILENAME_METADATA = r'\d+\_(?P<slug>\w+)'`, "/Jug.html"],
  [String.raw`SLUG_REGEX_SUBSTITUTIONS = [(r'(\w+) (\w+)', r'\2_\1')]`, "/pot_a.html"],
])("with %j a post is at %s", (config, path) => {
  const files = { "pelicanconf.py": config, "content/7_Jug.md": post("A Pot") };
  expect(readInMemory(pelican, files, "content/7_Jug.md").pathOfPost()).toBe(path);
});

test("only what Pelican would publish is published", async () => {
  const published = "Status: published";
  const blog = await serveFolder({
    "pelicanconf.py": `DEFAULT_METADATA = {'status': 'draft'}
ARTICLE_EXCLUDES = ['notes']
IGNORE_FILES = ['wip-*']
STATIC_PATHS = ['files']
STATIC_EXCLUDES = ['files/private']
`,
    "content/open.md": post("Open", published),
    "content/quiet.md": post("Quiet", "Status: hidden"),
    "content/default.md": post("Default", "Status:", "![]({static}/key.svg)"),
    "content/typo.md": post("Typo", "Status: publshed"),
    "content/undated.md": `Title: Undated\n${published}\n\nText.\n`,
    "content/notes/note.md": post("Note", published),
    "content/wip-1/wip.md": post("Wip", published),
    "content/key.svg": svg,
    "content/old.xml": "<export/>",
    "content/files/private/a.txt": "a",
    "content/files/rest.rst": "Rest\n####\n\n:status: draft\n",
  });
  expect(await blog.titles()).toEqual(["Open"]);
  expect(await blog.status("/quiet.html")).toBe(200);
  const paths = `/default.html /drafts/default.html /typo.html /undated.html /note.html /wip.html /key.svg /old.xml
    /files/private/a.txt /files/rest.rst /rest.html /pelicanconf.py`;
  for (const path of paths.split(/\s+/)) expect(await blog.status(path), path).toBe(404);
});

test("links, indented code, maths and liquid tags read as they did", async () => {
  const body = `![A]({static}/a b.svg) ![B]({attach}b.svg) [Cake]({filename}../cake.md#top) [Old](|filename|/cake.md)
[Tag]({tag}green tea) [Hot]({category}hot) [Home]({index}) [Soon]({filename}/zebra.md) and $ t $.

    :::bash
    echo "[x]({filename}/cake.md)"

{% img left /images/c.svg 20 "A title" "A cup" %}
{% include_code steep.py lines:2-2 %}
{% include_code ../zebra.md %}
{% notebook sums.ipynb cells[1:] %}
`;
  const cells = [
    { cell_type: "markdown", source: ["zebra"] },
    { cell_type: "code", source: ["6 * 7"], outputs: [{ data: { "text/plain": ["42"] } }] },
  ];
  const blog = await serveFolder({
    "pelicanconf.py": "PLUGINS = ['liquid_tags']\nARTICLE_URL = '{slug}/'\nARTICLE_SAVE_AS = '{slug}/index.html'\n",
    "content/hot/tea.md": post("Tea", "Tags: green tea", body),
    "content/hot/b.svg": svg,
    "content/a b.svg": svg,
    "content/images/c.svg": svg,
    "content/code/steep.py": "first()\nsecond()\n",
    "content/notebooks/sums.ipynb": JSON.stringify({ cells }),
    "content/cake.md": post("Cake"),
    "content/zebra.md": post("Zebra", "Status: draft", "zebra"),
  });
  const { html } = (await blog.json("/tea/")).article;
  const text = html.replace(/<[^>]*>/g, "");
  for (const part of [
    'src="/a%20b.svg"',
    'src="/tea/b.svg"',
    'href="/cake/#top"',
    'href="/cake/">Old',
    'href="/">Home',
  ])
    expect(html).toContain(part);
  for (const part of ['alt="A cup"', "hljs-", "<math"]) expect(html).toContain(part);
  expect(html).toMatch(/href="\/tag\/green[^"]*">Tag/);
  for (const part of ["Soon", "[x]({filename}/cake.md)", "second()", "6 * 7", "42"]) expect(text).toContain(part);
  expect(text).not.toMatch(/:::|first|\{%/);
  expect(html).not.toMatch(/zebra/i);
  for (const path of ["/a%20b.svg", "/tea/b.svg", "/category/hot.html", "/category/misc.html"])
    expect((await blog.get(path).redirects(3)).status, path).toBe(200);
});

test.each([
  ["PATH = 'content'\nSITENAME = = 1\n", /pelicanconf\.py:2: this is not valid Python/],
  ["\nARTICLE_EXCLUDES = find_private()\n", /pelicanconf\.py:2: ARTICLE_EXCLUDES can keep files private/],
])("the config %j is refused", async (config, message) => {
  await expect(serveFolder({ "pelicanconf.py": config, "content/a.md": post("A") })).rejects.toThrow(message);
});
