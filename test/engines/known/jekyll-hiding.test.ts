import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve } from "../../support/blog.js";
import { serveFolder } from "../../support/folder.js";
import { Repo } from "../../support/repo.js";

const post = (meta = "", body = "Words.") => `---\n${meta}\n---\n${body}\n`;
const said = (blog) => blog.logged.join("\n");
const site = (config, files) => ({ "_config.yml": `permalink: /:title/\n${config}`, Gemfile: "", ...files });

async function expectServed(blog, served, hidden) {
  for (const path of served) expect.soft(await blog.status(path), path).toBe(200);
  for (const path of hidden) expect.soft(await blog.status(path), path).toBe(404);
}

test("published with no value, a name that ends in a dot and all that starts like a scope's glob are hidden", async () => {
  const defaults = `defaults:
- {scope: {path: files}, values: {published: null}}
- {scope: {path: "*/inner"}, values: {published: false}}`;
  const blog = await serveFolder(
    site(defaults, {
      "_posts/2020-01-02-a.md": post(),
      "_posts/2020-01-02-b.md": post("published:"),
      "page.md": post("published: ~"),
      ...Object.fromEntries(["files/a", "docs/a", "docs/inner-too/a", "old./a"].map((path) => [`${path}.txt`, "a"])),
    }),
  );
  await expectServed(
    blog,
    ["/a/", "/docs/a.txt"],
    ["/b/", "/page/", "/files/a.txt", "/docs/inner-too/a.txt", "/old./a.txt"],
  );
  expect(said(blog)).toContain("held back, because Jekyll takes published with no value for false");
});

test.each([
  ["limit_posts: 2", ["C", "B"]],
  ["limit_posts: 0", ["C", "B", "A", "Early"]],
  ["time: 2021-06-01 12:00:00", ["B", "A", "Early"]],
  ["time: 2021-06-01 12:00:00\nlimit_posts: 1", ["B"]],
])("with %j the posts are %j", async (config, titles) => {
  const blog = await serveFolder(
    site(config, {
      "_posts/2020-01-01-a.md": post(),
      "_posts/2021-01-01-b.md": post(),
      "_posts/2022-01-01-c.md": post(),
      "_posts/2023-01-01-early.md": post("date: 2019-01-01"),
      "_posts/2023-01-01-off.md": post("published: false"),
      "_posts/2999-01-01-later.md": post(),
    }),
  );
  expect(await blog.titles()).toEqual(titles);
});

const paths = ["/plain/", "/wip/", "/tagged/", "/internal/page/", "/internal/a.txt"];

test.each([
  ['site.posts.docs.reject! { |post| post.data["wip"] }', ["/wip/"]],
  ["site.posts.docs.delete_if { |post| post.data['tags'].include?('secret') }", ["/tagged/"]],
  ['site.posts.docs = site.posts.docs.reject { |post| post["wip"] }', ["/wip/"]],
  ['site.posts.docs.select! { |post| post.data["ready"] }', ["/plain/", "/wip/", "/tagged/"]],
  ['site.posts.docs.reject! { |post| !post.data["ready"] }', ["/plain/", "/wip/", "/tagged/"]],
  ["[site.pages, site.static_files].each { |all| all.reject! { |one| one.path =~ /internal/ } }", paths.slice(3)],
  ['post.data["published"] = false if post.data["wip"]', ["/wip/"]],
  ['def publish?(thing) = thing.data["ready"]', paths.slice(0, 4)],
  ['# site.posts.docs.reject! { |post| post.data["wip"] }\npost.data["wip"] = true', []],
  ['site.posts.docs.reject! { |post| post["wip"] }\nend\ndef other', ["/wip/"]],
  ['site.collections["posts"].docs.reject! { |post| post["wip"] }\nrequire "tea"', ["/wip/"]],
  ['site.posts.docs.reject! { |post| post["wip"] } if Jekyll.env == "production"', ["/wip/"]],
  ['site.posts.docs = site.posts.docs.sort_by { |post| post["wip"] }.reverse', []],
  ['site.posts.docs = site.posts.docs.sort.reject { |post| post["wip"] }', ["/wip/"]],
  ['site.posts.docs.each { |post| post.data.delete("wip") }', []],
  ['post.data["published"] = true\npost.data["wip"]', []],
  ["def write?\n  true\nend", []],
])("a plugin with `%s` holds back %j", async (code, hidden) => {
  const blog = await serveFolder(
    site("", {
      "_plugins/own.rb": code,
      "_posts/2020-01-02-plain.md": post("tags: tea production"),
      "_posts/2020-01-02-wip.md": post("wip: true"),
      "_posts/2020-01-02-tagged.md": post("tags: tea secret"),
      "internal/page.md": post(),
      "internal/a.txt": "a",
    }),
  );
  await expectServed(
    blog,
    paths.filter((path) => !hidden.includes(path)),
    hidden,
  );
  expect(said(blog).includes("_plugins/own.rb:1: donabe does not run this plugin")).toBe(hidden.length > 0);
});

test("a gem that is named for hiding gets a warning", async () => {
  const blog = await serveFolder(
    site("plugins: [jekyll-feed, jekyll-hide-posts]", { "_posts/2020-01-02-a.md": post() }),
  );
  expect(said(blog).match(/[\w-]+(?=" may keep posts)/g)).toEqual(["jekyll-hide-posts"]);
});

test("such a gem holds posts back from a Gemfile in docs too", async () => {
  const blog = await serveFolder({
    "docs/_config.yml": "permalink: /:title/",
    "docs/Gemfile": 'gem "jekyll-hide-posts"',
    "docs/_posts/2020-01-02-a.md": post(),
    "docs/_posts/2020-01-02-b.md": post("secret: true"),
  });
  await expectServed(blog, ["/a/"], ["/b/"]);
  expect(said(blog)).toContain('docs/Gemfile:1: "jekyll-hide-posts" may keep posts');
});

test("the menu does not name a page that has expired", async () => {
  const blog = await serveFolder(
    site("header_pages: [about.md, offer.md]", {
      "about.md": post("title: Kettle"),
      "offer.md": post("title: Zebra\nexpiryDate: 2021-01-01"),
    }),
  );
  await expectServed(blog, ["/about/"], ["/offer/"]);
  expect((await blog.json("/")).config.menu).toEqual([{ title: "Kettle", url: "/about/" }]);
});

test("a redirect's text, a block that its plugin does not print and a passage for another format are not shown", async () => {
  const block = (name, result) =>
    `class Tag < Liquid::Block\n  def render(context)\n    ${result}\n  end\nend\nLiquid::Template.register_tag("${name}", Tag)`;
  const blog = await serveFolder(
    site("plugins: [jekyll-redirect-from]", {
      "_plugins/secret.rb": block("to_do", '""'),
      "_plugins/boxed.rb": block("boxed", "super"),
      "_posts/2020-01-02-moved.md": post("redirect_to: https://example.org/tea", "zebra"),
      "_posts/2020-01-02-a.md": post(
        "",
        '{% to_do %}zebra{% endto_do %} {% boxed %}Kettle{% endboxed %}\n\n{::nomarkdown type="latex"}\nzebra\n{:/}\n\nLid',
      ),
    }),
  );
  expect(await blog.text("/moved/")).toContain('href="https://example.org/tea"');
  expect(await blog.text("/a/")).toMatch(/Kettle.*Lid/s);
  for (const path of ["/moved/", "/a/", "/feed.xml"]) expect(await blog.text(path)).not.toContain("zebra");
  expect(await blog.search("zebra")).toEqual([]);
});

test("a loop over the posts shows no passage that their own pages hold back", async () => {
  const hidden = "{% private %}zebra{% endprivate %}{% for a in none %}zebra{% endfor %}{% if false %}zebra{% endif %}";
  const loop = "{% for post in site.posts %}{{ post.excerpt }} {{ post.content }}{% endfor %}";
  const blog = await serveFolder(
    site("plugins: [jekyll-redirect-from]", {
      "_posts/2020-01-02-moved.md": post("redirect_to: https://example.org/tea", "zebra"),
      "_posts/2020-01-03-a.md": post("", `Kettle ${hidden}\n\n{% highlight sh %}\nboil\n{% endhighlight %}\n\nLid`),
      "_posts/2020-01-04-all.md": post("", loop),
    }),
  );
  const { html } = (await blog.json("/all/")).article;
  expect(html).toMatch(/Kettle.*boil.*Lid/s);
  expect(html).not.toContain("zebra");
});

test("sitemap: false, in front matter or in defaults, keeps a page out of the sitemap alone", async () => {
  const blog = await serveFolder(
    site("defaults: [{scope: {path: notes}, values: {sitemap: false}}]", {
      "_posts/2020-01-02-a.md": post(),
      "_posts/2020-01-03-b.md": post("sitemap: false"),
      "notes/c.md": post(),
    }),
  );
  expect((await blog.text("/sitemap.xml")).match(/\/[abc]\//g)).toEqual(["/a/"]);
  expect(await blog.titles()).toEqual(["B", "A"]);
});

test.each([
  ["safe: true", 404],
  ["", 200],
])("with %j, a link that leaves the source folder answers %i", async (config, status) => {
  const repo = new Repo().write(
    site(`source: site\n${config}`, { "site/_posts/2020-01-02-a.md": post(), "aside/a.txt": "a" }),
  );
  symlinkSync("../aside", join(repo.dir, "site/linked"));
  expect(await (await serve(repo)).status("/linked/a.txt")).toBe(status);
});

test.each([
  ['reject! { |post| post.data["audience"] == "friends" }', 'mentions "audience" and "friends"'],
  ['select! { |post| post.data["ready"] }', "says what stays"],
])("a post that `%s` holds back is told that the plugin %s", async (code, reason) => {
  const files = { "_plugins/own.rb": `site.posts.docs.${code}`, "_posts/2020-01-02-a.md": post("audience: friends") };
  expect(said(await serveFolder(site("", files)))).toContain(`held back, because _plugins/own.rb ${reason}`);
});

test.each([
  ['post.content = post.content.gsub(/:::private.*?:::/m, "")', ["/fenced/"], true],
  ["post.content.gsub!(/^:::\\s*(private|secret)\\b[\\s\\S]+?^:::$/i, '[cut]')", ["/fenced/"], true],
  ['post.content.sub!(%r{\\[mine\\].*\\[/mine\\]}m) { "" }', ["/square/"], true],
  ['post.output = post.output.gsub /\\[mines?\\](.*?)\\[\\/mine\\]/, ""', ["/square/"], true],
  ['post.content = post.content.split("[mine]").first', ["/square/"], true],
  ['post.content, _ = post.content.split(":::private")', ["/fenced/"], true],
  ['def convert(text)\n  text.gsub(/:::private.*?:::/m, "")\nend', ["/fenced/"], true],
  ['post.content = post.content.gsub(PRIVATE, "")', [], true],
  ['CUT = /:::private.*?:::/m\npost.content = post.content.gsub(CUT, "")', ["/fenced/"], true],
  ['post.content.gsub!(/:::private(.*?):::/m) { |all| preview ? all : "" }', ["/fenced/"], true],
  ['post.content.gsub!(/\\[mine\\](.*?)\\[.mine\\]/m) { ENV["ALL"] ? $1 : nil }', ["/square/"], true],
  ["post.content.gsub!(/\\[mine\\](.*?)\\[.mine\\]/m) { boxed($1) }", [], true],
  ['post.content = post.content.split("[mine]").join("<hr>")', [], true],
  ["doc.css('.private, script').each(&:remove)\npost.output = doc.to_html", ["/fenced/"], false],
  ['post.content.gsub!(/<!--.*?-->/m, "")', [], true],
  ["post.content.gsub!(/:::private(.*?):::/m, '<aside>\\1</aside>')", [], true],
  ['post.content.gsub!("Words", "Letters")', [], true],
  ['post.data["lead"] = post.content.split(":::private").first', [], false],
  ['post.content = post.content + "Thanks"', [], false],
])("a plugin with `%s` holds back %j, and is warned of: %s", async (code, hidden, warns) => {
  const blog = await serveFolder(
    site("", {
      "_plugins/own.rb": code,
      "_posts/2020-01-02-plain.md": post("", "Words in private. <!-- A note. -->"),
      "_posts/2020-01-02-fenced.md": post("", "Words.\n\n:::private\nzebra\n:::"),
      "square.md": post("", "Words. [mine]zebra[/mine]"),
    }),
  );
  const served = ["/plain/", "/fenced/", "/square/"].filter((path) => !hidden.includes(path));
  await expectServed(blog, served, hidden);
  expect(/own\.rb:\d: donabe does not run this plugin/.test(said(blog))).toBe(warns);
  expect(said(blog).includes("held back, because _plugins/own.rb may cut a passage")).toBe(hidden.length > 0);
});
