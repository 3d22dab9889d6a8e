import { expect, test } from "vitest";
import { hexo } from "../../../server/engines/known/hexo/hexo.js";
import { serve } from "../../support/blog.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";
import { newRepo } from "../../support/repo.js";

const post = (title, more = "", body = "Text.") =>
  `---\ntitle: ${title}\ndate: 2020-01-02 03:04:05\n${more}\n---\n${body}\n`;
const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';

test("a Hexo blog keeps its settings, addresses and lists", async () => {
  const blog = await serveFolder({
    "_config.yml": `title: Kettle
language: [fr, en]
timezone: Asia/Shanghai
permalink: :abbrlink.html
post_asset_folder: true
filename_case: 1
theme: next
tag_map: {C++: cpp}
skip_render: raw/**
include: [_redirects]
index_generator: {per_page: 1}
feed: {type: [atom, rss2]}
deploy: {token: hunter2}
`,
    "_config.next.yml": "menu:\n  home: / || fa fa-home\n  More||fas fa-list:\n    About: /about/ || fa fa-user\n",
    "source/_posts/tea.md": post(
      "Tea",
      "abbrlink: 4821\nslug: no\ntags: [C++, Green Tea]\ncategories: [Food, Drink]",
      "One\ntwo",
    ),
    "source/_posts/tea/pot.svg": svg,
    "source/_posts/sum.md": post("123456789"),
    "source/_posts/json.md": '"title": "Json",\n"date": "2019-05-06",\n"permalink": "own/place"\n;;;\nText.\n',
    "source/about/index.md": post("About"),
    "source/cv.md": post("CV"),
    "source/labels/index.md": post("Labels", "type: tags"),
    "source/raw/a.html": "---\ntitle: x\n---\n<p>As it is</p>",
    "source/proof.html": "proof",
    "source/_redirects": "/a /b",
    "themes/next/source/img/logo.svg": svg,
  });
  const { article, ...model } = await blog.json("/4821.html");
  expect(article).toMatchObject({ title: "Tea", html: expect.stringMatching(/One<br ?\/?>\s*two/) });
  expect(Date.parse(article.date)).toBe(Date.parse("2020-01-01T19:04:05Z"));
  expect(JSON.stringify(model)).toContain("Kettle");
  expect(JSON.stringify(model)).not.toContain("hunter2");
  expect((await blog.titles()).sort()).toEqual(["123456789", "Json", "Tea"]);
  // 47933 is the check value of CRC-16/ARC.
  const paths =
    "/47933.html /own/place/ /4821/pot.svg /about/ /cv.html /raw/a.html /proof.html /_redirects /img/logo.svg";
  for (const path of paths.split(" ")) expect(await blog.status(path), path).toBe(200);
  const lists =
    "/tags/cpp/ /tags/green-tea/ /categories/food/ /categories/food/drink/ /archives/2020/01/ /page/2/ /labels/";
  for (const path of [...lists.split(" "), "/atom.xml", "/rss2.xml"])
    expect((await blog.get(path).redirects(3)).status, path).toBe(200);
});

test.each([
  ["", "a/Big Pot.md", "", "/2020/01/02/a/Big Pot/"],
  ["permalink: :category/:name/", "a/pot.md", "categories: [Café, Hot Drinks]", "/Cafe/Hot-Drinks/pot/"],
  ["permalink: :category/:name/", "pot.md", "categories: [Straße, Ħamrun]", "/Strase/Hamrun/pot/"],
  ["permalink: :category/:post_title.html", "pot.md", "", "/uncategorized/a-pot.html"],
  ["permalink: :i_month_:i_day/:hour:minute:second/:urlname/", "pot.md", "urlname: mine", "/1_2/030405/mine/"],
  ["permalink: :lang/:title/\npermalink_defaults: {lang: en}", "pot.md", "", "/en/pot/"],
  ["permalink: :lang/:title/\nnew_post_name: :lang/:year-:title.md", "fr/2020-pot.md", "", "/fr/pot/"],
  ["permalink: :title.html\npretty_urls: {trailing_html: false}", "pot.md", "", "/pot"],
  ["permalink: :abbrlink/\nabbrlink: {alg: crc32, rep: hex}", "pot.md", "title: 123456789", "/cbf43926/"],
])("with %j, %s with %j is at %s", (config, file, more, path) => {
  const files = { "_config.yml": config, [`source/_posts/${file}`]: post("A Pot", more) };
  expect(readInMemory(hexo, files, `source/_posts/${file}`).pathOfPost()).toBe(path);
});

test("what Hexo or its plugins keep back is not published", async () => {
  const blog = await serveFolder({
    "_config.yml": `source_dir: src
permalink: :title/
post_asset_folder: true
exclude: ["notes/**"]
ignore: ["**/old"]
hide_posts: {filter: quiet}
encrypt: {tags: [{name: diary, password: hunter2}]}
`,
    "src/_posts/open.md": post("Open"),
    "src/_posts/quiet.md": post("Quiet", "quiet: true"),
    "src/_posts/diary.md": post("Diary", "tags: [diary]"),
    "src/_posts/diary/key.svg": svg,
    "src/_posts/spaced.md": "title: Spaced\ndate: 2020-01-02\n\npassword: x\n---\nText.\n",
    "src/_posts/_aside.md": post("Aside"),
    "src/_posts/old/gone.md": post("Gone"),
    "src/_posts/stray.svg": svg,
    "src/_drafts/draft.md": post("Draft"),
    "src/_data/keys.json": "{}",
    "src/notes/a.txt": "a",
    "src/page.ejs": "<%= secret %>",
    "scaffolds/post.md": post("Scaffold"),
  });
  expect(await blog.titles()).toEqual(["Open"]);
  expect(await blog.status("/quiet/")).toBe(200);
  const paths = `/diary/ /diary/key.svg /spaced/ /_aside/ /old/gone/ /stray.svg /_posts/stray.svg /draft/ /_data/keys.json
    /notes/a.txt /page.ejs /scaffolds/post.html /_config.yml`;
  for (const path of paths.split(/\s+/)) expect(await blog.status(path), path).toBe(404);
});

test("tags become what they showed, and a comment is nowhere", async () => {
  const body = `{% note info %}
Warm the **pot**.
{% endnote %}

{% asset_img pot.svg A brown pot %} ![Top](images/top.svg) {% post_link cake %} {% post_link draft Soon %}
{# zebra #}{% if secret %}zebra{% endif %}{{ title }} at {{ config.title }}{{ config.deploy.token }}

{% codeblock brew.sh lang:bash %}
# brew {{ x }}
{% endcodeblock %}
{% include_code lang:js from:2 steep.js %}
{% include_code ../../_drafts/draft.md %}

{% tabs Way %}
<!-- tab Quick@fa fa-bolt -->
A bag.
<!-- endtab -->
<!-- tab -->
Leaves.
<!-- endtab -->
{% endtabs %}

{% blockquote Lu Yu https://example.com/tea The Classic %}
Tea tempers the spirit.
{% endblockquote %}

{% label danger@Hot %} {% btn https://example.com/shop, Buy some, cart %} {% sparkle two words %}
\`{% note %}\` and \`{% raw %}{{ y }}{% endraw %}\`
`;
  const blog = await serveFolder({
    "_config.yml":
      "title: Kettle\npermalink: :title/\npost_asset_folder: true\nmarked: {breaks: false}\ndeploy: {token: zebra}",
    "source/_posts/tea.md": post("Tea", "", body),
    "source/_posts/tea/pot.svg": svg,
    "source/images/top.svg": svg,
    "source/downloads/code/steep.js": "first();\nsecond();\n",
    "source/_posts/cake.md": post("Cake", "disableNunjucks: true", "{% note %}"),
    "source/_drafts/draft.md": post("Zebra", "", "zebra"),
  });
  const { html } = (await blog.json("/tea/")).article;
  const text = html.replace(/<[^>]*>/g, "");
  expect(html).toMatch(/class="alert.*Warm the <strong>pot/s);
  for (const part of ['src="/tea/pot.svg"', 'src="/images/top.svg"', '<a href="/cake/">Cake</a>', "<mark>Hot</mark>"])
    expect(html).toContain(part);
  for (const part of [
    "<summary>Quick</summary>",
    "<summary>Way 2</summary>",
    "<code>{% note %}</code>",
    "<code>{{ y }}</code>",
  ])
    expect(html).toContain(part);
  for (const part of [
    "Soon",
    "Tea at Kettle",
    "# brew {{ x }}",
    "second()",
    "Lu Yu, The Classic",
    "Buy some",
    "two words",
  ])
    expect(text).toContain(part);
  expect(html).not.toMatch(/<br|<h1|first\(|\{% end|draft/);
  expect((await blog.json("/cake/")).article.html).toContain("{% note %}");
  for (const path of ["/", "/tea/", "/feed.xml"]) expect(await blog.text(path), path).not.toMatch(/zebra/i);
  expect(JSON.stringify(await blog.json("/tea/"))).not.toMatch(/zebra/i);
  expect(await blog.search("zebra")).toEqual([]);
});

test("a comment is in no past version or diff", async () => {
  const repo = newRepo({
    "donabe.yml": "engine: hexo\nhistory: true",
    "source/_posts/a.md": post("A", "", "One {# zebra #}"),
  });
  repo.commit({ "source/_posts/a.md": post("A", "", "Two words {#\n\nzebra again #}") });
  const blog = await serve(repo);
  const { revisions } = (await blog.json("/2020/01/02/a/")).article;
  expect(revisions).toHaveLength(2);
  for (const path of revisions.flatMap(({ url, diffUrl }) => [url, diffUrl ?? url])) {
    const shown = (await blog.text(path)) + JSON.stringify(await blog.json(path));
    expect(shown, path).toMatch(/One|Two/);
    expect(shown, path).not.toContain("zebra");
  }
});

test("a broken config is refused with its line", async () => {
  const files = { "_config.yml": "title: a\nexclude: [b\n", "source/_posts/a.md": post("A") };
  await expect(serveFolder(files)).rejects.toThrow(/_config\.yml:\d: this is not valid YAML/);
});
