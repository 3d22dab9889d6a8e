import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { donabe, problemsOf } from "../support/command.js";
import { serveFolder } from "../support/folder.js";
import { newRepo, png, post, Repo } from "../support/repo.js";

const dated = (meta = {}, body = undefined) => post({ title: "Tea", date: "2021-03-04", ...meta }, body);
const hugo = (config = "", more = {}) => ({
  "hugo.yaml": `title: T\n${config}`,
  "content/posts/tea.md": dated(),
  ...more,
});
const jekyll = (config = "", more = {}) => ({
  "_config.yml": `title: T\n${config}`,
  "_posts/2021-03-04-tea.md": dated(),
  ...more,
});
const hexo = (theme, more = {}) => ({
  "_config.yml": "title: Hexo\nauthor: Ann\ntheme: mine\nlanguage: zh-CN\nsource_dir: source",
  "_config.mine.yml": theme,
  "source/_posts/tea.md": dated(),
  ...more,
});
const eleventy = (more, config = "") => ({
  "eleventy.config.js": `export default function (config) { ${config} }`,
  ...more,
});
const astro = (route, more) => ({
  "astro.config.mjs": "export default {}",
  "src/pages/[...slug].astro": `---\nimport { getCollection, render } from "astro:content";\nexport async function getStaticPaths() { ${route} }\nconst { Content } = await render(Astro.props.entry);\n---\n<Content />`,
  ...more,
});
const htmlAt = async (files, path) => (await (await serveFolder(files)).json(path)).article.html;

test("under an engine, git gives no byline, no author's page and no Updated, unless that engine used git", async () => {
  for (const [config, wasUpdated] of [
    ["", false],
    ["enableGitInfo: true", true],
  ]) {
    const repo = newRepo(hugo(config), {
      date: "2021-03-04",
      message: "Add\n\nCo-authored-by: Helper <h@example.com>",
    });
    repo.commit(
      { "content/posts/tea.md": dated({}, "Other words.") },
      { date: "2022-01-01", author: "bot[bot] <b@example.com>" },
    );
    const blog = await serve(repo);
    expect((await blog.json("/posts/tea/")).article).toMatchObject({ author: "Test Author", authors: [], wasUpdated });
    expect(await blog.status("/author/test-author")).toBe(404);
    for (const path of ["/posts/tea/", "/feed.xml", "/atom.xml", "/feed.json"])
      expect(await blog.text(path)).not.toMatch(/Test Author|Helper/);
  }
});

const face = {
  "static/me.png": png(8, 8),
  "source/me.png": png(8, 8),
  "assets/me.png": png(8, 8),
  "public/me.png": png(8, 8),
};
const github = "https://github.com/ann";
test.each([
  [
    "PaperMod",
    hugo(
      `params: {homeInfoParams: {Content: I brew *tea*.}, profileMode: {enabled: true, imageUrl: me.png}, socialIcons: [{name: github, url: "${github}"}]}`,
    ),
  ],
  [
    "Blowfish",
    {
      ...hugo(`params: {author: {name: Ann, image: only.png, bio: I brew *tea*., links: [{github: "${github}"}]}}`),
      "assets/only.png": png(8, 8),
    },
  ],
  [
    "FixIt",
    hugo(
      "params: {home: {profile: {avatarURL: /me.png, subtitle: I brew *tea*.}}, social: {GitHub: ann, Twitter: ''}}",
    ),
  ],
  [
    "Minimal Mistakes",
    jekyll(
      `email: secret@example.org\nauthor: {name: Ann, avatar: /assets/me.png, bio: I brew *tea*., links: [{label: GitHub, url: "${github}"}]}`,
    ),
  ],
  [
    "Chirpy",
    jekyll(
      "avatar: /assets/me.png\nbio: I brew *tea*.\ngithub: {username: ann}\ntwitter: {username: twitter_username}",
      { "_data/contact.yml": "- type: github\n- type: rss" },
    ),
  ],
  ["NexT", hexo(`avatar: {url: /me.png}\nintro: I brew *tea*.\nsocial: {GitHub: "${github} || fab fa-github"}`)],
  [
    "Zola",
    {
      "config.toml": `base_url = "/"\n[extra]\navatar = "me.png"\nbio = "I brew *tea*."\nsocials = [{name = "github", url = "${github}"}]`,
      "content/tea.md": '+++\ntitle = "Tea"\ndate = 2021-03-04\n+++\n',
    },
  ],
  [
    "Pelican",
    {
      "pelicanconf.py": `PATH = "content"\nBIO = "I brew *tea*."\nAVATAR = "me.png"\nSOCIAL = (("GitHub", "${github}"),)`,
      "content/tea.md": "Title: Tea\nDate: 2021-03-04\n\nText.",
    },
  ],
  [
    "Eleventy",
    eleventy({
      "_data/author.json": `{"avatar": "/me.png", "bio": "I brew *tea*.", "social": {"github": {"url": "${github}"}}}`,
      "posts/tea.md": dated(),
    }),
  ],
  [
    "AstroPaper",
    {
      "astro.config.mjs": "",
      "src/config.ts": `export const SITE = {intro: "I brew *tea*.", avatar: "/me.png"}; export const SOCIALS = [{name: "Github", href: "${github}", active: true}, {name: "X", href: "https://x.com/other", active: false}]`,
      "src/pages/posts/tea.md": dated(),
    },
  ],
])("the introduction, avatar and links of %s are on the home page", async (_theme, files) => {
  const blog = await serveFolder({ ...face, ...files });
  const home = await blog.json("/");
  expect(home).toMatchObject({ introduction: expect.stringContaining("<em>tea</em>"), social: [{ url: github }] });
  expect(await blog.status(home.logo.url)).toBe(200);
  expect(JSON.stringify(home)).not.toContain("secret");
});

test.each([
  hexo("navbar: {blog_title: Leaves}\nfooter:\n  content: '\n    Two lines\n  '"),
  { ...jekyll(), "_config.yml": "", "_data/settings.yml": "title: Leaves" },
  {
    "astro.config.mjs": "",
    "src/pages/rss.xml.js": "export const GET = () => rss({ title: 'Leaves' })",
    "src/pages/posts/tea.md": dated(),
  },
])("a title that only the theme has is the blog's name: %#", async (files) => {
  expect((await (await serveFolder(files)).json("/")).config.title).toBe("Leaves");
});

test("lists show a written excerpt or summary, unless the text has a mark", async () => {
  const blog = await serveFolder(
    jekyll("", {
      "_posts/2021-03-05-a.md": post({ title: "A", excerpt: "'*Written* <script>x</script>'" }),
      "_posts/2021-03-06-b.md": post({ title: "B", summary: "Written" }, "Start.\n\n<!--more-->\n\nRest."),
    }),
  );
  const [b, a, tea] = (await blog.json("/")).articles;
  expect([b.summary, tea.summary, a.hasMore]).toEqual(["<p>Start.</p>\n", "<p>Some text.</p>\n", true]);
  expect(a.summary).toMatch(/^<p><em>Written<\/em> ?<\/p>/);
});

test.each([
  [
    "Hugo",
    {
      "hugo.yaml": "title: T",
      "content/posts/2021/03/a.md": dated(),
      "content/posts/2021/04/b.md": dated(),
      "content/links/c.md": dated(),
    },
  ],
  [
    "Jekyll",
    {
      "_config.yml": "",
      "_posts/2021/03/2021-03-04-a.md": dated(),
      "_posts/2021/2021-03-04-b.md": dated(),
      "links/_posts/2021-03-04-c.md": dated(),
    },
  ],
  [
    "Zola",
    {
      "config.toml": 'base_url = "/"',
      ...Object.fromEntries(
        ["posts/2021/03/a", "posts/b", "links/c"].map((name) => [
          `content/${name}.md`,
          '+++\ntitle = "Tea"\ndate = 2021-03-04\n+++\n',
        ]),
      ),
    },
  ],
  ["Eleventy", eleventy({ "posts/2021/03/a.md": dated(), "posts/b.md": dated(), "links/c.md": dated() })],
])("under %s the folders of a date are no categories, and a second dated section has posts", async (_engine, files) => {
  const blog = await serveFolder(files);
  const { articles } = await blog.json("/archives");
  expect(articles.map(({ category }) => /\d/.test(category))).toEqual([false, false, false]);
  expect(await blog.location("/category/2021/03")).toBe("/archives/2021/03");
});

test("a Chinese blog has no English label", async () => {
  const text = "## 一\n\n文字[^1]\n\n> [!NOTE]\n> 注\n\n- [x] 事\n\n{% fold %}内{% endfold %}\n\n[^1]: 注";
  const files = hexo("navbar: {blog_title: 茶, menu: [{key: home, link: /}, {key: archive, link: /archives/}]}", {
    "source/_posts/tea.md": post({ title: "茶", date: "2021-03-04", tags: "绿" }, text),
  });
  for (const theme of ["default", "folio", "slate"]) {
    const blog = await serveFiles({ ...files, "donabe.yml": `engine: hexo\nauthor: 安\ntheme: ${theme}` });
    for (const path of ["/", "/2021/03/04/tea/", "/archives", "/tags", "/search?q=茶", "/无"]) {
      const shown = (await blog.text(encodeURI(path))).replace(/<(script|style|svg)\b.*?<\/\1>/gs, "");
      const words = [
        shown.replace(/<[^>]*>|&\w+;/g, " "),
        ...shown.matchAll(/(?<= (?:aria-label|placeholder)=")[^"]*/g),
      ].join(" ");
      expect([theme, path, words.match(/[a-z]{2,}/gi)]).toEqual([theme, path, null]);
    }
  }
  expect(await (await serveFolder({ "config.yml": "culture: zh-TW", "articles/a.md": "字" })).text("/")).toContain(
    "搜尋",
  );
});

test.each([
  ['<iframe src="https://www.youtube.com/embed/a"></iframe>\n## Next', /<h2[^>]*>Next/],
  ['<iframe src="https://example.com/a">\n</iframe>\n## Next', /<h2[^>]*>Next/],
  [" <div>Box</div>\n## Next", /<h2[^>]*>Next/],
  [
    '<div markdown="0">\n    <p>One</p>\n\n    <p>*Two*</p>\n</div>',
    /^<div>\s*<p>One<\/p>\s*<p>\*Two\*<\/p>\s*<\/div>/,
  ],
  [
    '<table>\n<tr>\n<td markdown="span">*a*[^n]</td> <!-- c -->\n    <td markdown="span">*b*</td>\n</tr>\n</table>\n\n[^n]: Note.',
    /<td><em>a<\/em><sup.*<td><em>b<\/em>/s,
  ],
])("kramdown reads %j", async (text, expected) => {
  expect(await htmlAt(jekyll("", { "_posts/2021-03-04-tea.md": dated({}, text) }), "/2021/03/04/tea.html")).toMatch(
    expected,
  );
});

test("a Jekyll feed that is a folder's index.xml leads to the feed", async () => {
  const feed = "---\n---\n<rss></rss>";
  const blog = await serveFolder(
    jekyll("", {
      "_posts/2021-03-04-tea.md": dated({ tags: "[Green Tea]" }),
      "feed/index.xml": feed,
      "tags/green-tea/feed/index.xml": feed,
    }),
  );
  expect(
    await Promise.all(
      ["/feed/", "/feed/index.xml", "/tags/green-tea/feed/", "/tags/green-tea/feed/index.xml"].map(blog.location),
    ),
  ).toEqual(["/feed.xml", "/feed.xml", "/tag/green%20tea/feed.xml", "/tag/green%20tea/feed.xml"]);
});

test("an unknown shortcode leaves no empty bullet, and Eleventy's comment does not show", async () => {
  const list = await htmlAt(
    hugo("", { "content/posts/tea.md": dated({}, "- One\n- {{< unknown >}}\n- Two") }),
    "/posts/tea/",
  );
  expect(list.match(/<li>/g)).toHaveLength(2);
  for (const config of ["", 'return { markdownTemplateEngine: "njk" }'])
    expect(
      await htmlAt(eleventy({ "posts/tea.md": dated({}, "One.\n\n{# note #}\n\nTwo.") }, config), "/posts/tea/"),
    ).toBe("<p>One.</p>\n<p>Two.</p>\n");
});

test("Astro's routes that join two collections, or cut a slug, are followed", async () => {
  const paths = (name, slug) =>
    `(await getCollection("${name}")).map((entry) => ({ params: { slug: ${slug} }, props: { entry } }))`;
  const route = `const blogPaths = ${paths("blog", 'entry.slug.replace(/^\\d{8}-/, "")')}; const docsPaths = ${paths("docs", "entry.slug")}; return [...blogPaths, ...docsPaths];`;
  const blog = await serveFolder(
    astro(route, {
      "src/content/blog/20210304-tea.md": dated(),
      "src/content/docs/guide.md": post({ title: "Guide" }),
    }),
  );
  expect([await blog.status("/tea/"), await blog.status("/guide/")]).toEqual([200, 200]);
});

test("Eleventy's computed permalinks, slugs, data and aliases give its URLs", async () => {
  const titled = (title) => post({ title, date: "2021-03-04" });
  const blog = await serveFolder(
    eleventy(
      {
        "a/a.11tydata.js": "export default { eleventyComputed: { permalink: (d) => d.hidden ? false : d.permalink } }",
        "a/own.md": dated({ permalink: "/mine/" }),
        "a/usual.md": dated(),
        "a/hidden.md": dated({ hidden: true }),
        "b/b.json": '{"permalink": "/blog/{{ title | slugify }}/"}',
        "b/1.md": titled("Чай"),
        "b/2.md": titled("Ada’s tea"),
        "c/aliased.md": dated({ layout: "post" }),
        "_includes/layouts/post.njk": "---\npermalink: /p/{{ page.fileSlug }}/\n---\n{{ content | safe }}",
        "d/watched.md": dated(),
      },
      'config.addLayoutAlias("post", "layouts/post.njk"); config.watchIgnores.add("d/**");',
    ),
  );
  const paths = ["/mine/", "/a/usual/", "/blog/chay/", "/blog/ada-s-tea/", "/p/aliased/", "/d/watched/", "/a/hidden/"];
  expect(await Promise.all(paths.map(blog.status))).toEqual([200, 200, 200, 200, 200, 200, 404]);
  expect(blog.logged.join()).not.toContain("guess");
  const global = await serveFolder(
    eleventy({ "_data/permalink.js": 'export default "/x/{{ page.fileSlug }}/"', "posts/tea.md": dated() }),
  );
  expect(await global.status("/x/tea/")).toBe(200);
});

test("Hugo's sites.matrix.languages is followed, and new starts as the archetype does", async () => {
  const mounts = `module: {mounts: [{source: content/en, target: content, sites: {matrix: {languages: [en]}}}, {source: content/other, target: content, sites: {matrix: {languages: ["! en", "**"]}}}]}`;
  const repo = new Repo().write({
    "hugo.yaml": `title: T\nlanguages: {en: {weight: 1}, fr: {weight: 2}}\n${mounts}`,
    "content/en/posts/tea.md": dated(),
    "content/other/posts/the.md": dated({ tags: "[Thé vert]" }),
    "archetypes/default.md": "+++\ntitle = '{{ .Name }}'\ndraft = true\n+++",
  });
  const blog = await serve(repo);
  expect(await Promise.all(["/posts/tea/", "/fr/posts/the/", "/posts/the/"].map(blog.status))).toEqual([200, 200, 404]);
  expect(await blog.location("/fr/tags/the-vert/")).toBe("/fr/tag/th%C3%A9%20vert");
  expect(repo.read((await donabe(["new", "Rye"], { cwd: repo.dir })).stdout.trim())).toContain("draft: true");
});

test("with no engine, another engine's URLs of tags and feeds lead on", async () => {
  const blog = await serveFolder({
    "config.yml": "languages: [en, fr]",
    _redirects: "/old /article/a",
    "articles/a.md": post({ tags: "Green Tea" }),
    "articles/a.fr.md": post({ tags: "x" }),
  });
  const moved = await Promise.all(
    ["/old", "/tags/green-tea/", "/tag/green-tea", "/fr/tags/x/", "/feed/", "/rss"].map(blog.location),
  );
  expect(moved).toEqual(["/article/a", "/tag/green%20tea", "/tag/green%20tea", "/fr/tag/x", "/feed.xml", "/feed.xml"]);
  expect(await blog.status("/tags/black-tea/")).toBe(404);
});

test("with ext: mdx and no engine, MDX is read, however long", async () => {
  const text =
    'import A from "a";\n\n<Image src="/a.png" alt="A" />\n\n<span style={{color: "red"}}>Red</span> {/* secret */}\n\n';
  const repo = new Repo().write({
    "config.yml": "ext: mdx",
    "static/a.png": png(2, 2),
    "articles/a.mdx": text,
    "articles/long.mdx": text + "Word. ".repeat(40_000),
    "articles/b.md": "{/* kept */}",
  });
  const blog = await serve(repo);
  for (const name of ["a", "long"]) {
    const { html } = await blog.article(name);
    expect(html.slice(0, 500)).toMatch(/<img[^>]* src="\/a.png".*<span[^>]*>Red<\/span>/s);
    expect(html).not.toMatch(/import|secret|&lt;/);
  }
  expect((await blog.article("b")).html).toContain("kept");
  expect((await problemsOf(repo)).filter(({ file }) => file.endsWith(".mdx"))).toEqual([]);
});

test("giscus finds its threads as the old config said", async () => {
  const ids = "repo: a/b, repo_id: R, category: C, category_id: D";
  const scriptOf = async (files, path) =>
    /<script src="https:\/\/giscus[^>]*/.exec(await (await serveFolder(files)).text(path))?.[0].replace(/\s+/g, " ");
  const own = (more) => ({
    "config.yml": `giscus: {repo: a/b, repoId: R, categoryId: D${more}}`,
    "articles/a.md": "A.",
  });
  expect(await scriptOf(own(""), "/article/a")).toMatch(/mapping="specific".*strict="1"/);
  expect(await scriptOf(own(", mapping: pathname"), "/article/a")).toMatch(/mapping="pathname".*strict="0"/);
  expect(await scriptOf(own(", mapping: pathname, strict: 1"), "/article/a")).toMatch(/mapping="pathname".*strict="1"/);
  const chirpy = (provider) => jekyll(`comments: {provider: ${provider}, giscus: {${ids}, strict: 1}}`);
  expect(await scriptOf(chirpy("giscus"), "/2021/03/04/tea.html")).toMatch(
    /repo-id="R".*mapping="pathname".*strict="1"/,
  );
  expect(await scriptOf(chirpy(""), "/2021/03/04/tea.html")).toBeUndefined();
  expect(await scriptOf(hugo(`params: {comment: {giscus: {enable: false, ${ids}}}}`), "/posts/tea/")).toBeUndefined();
});

test("neither a secret among a theme's links nor a comment in an excerpt is shown, and a tag leaves no bullet in Liquid", async () => {
  const social = `social: {discord: {webhook: "https://chat.test/secret"}, gitlab: "https://me:secret@gitlab.com/a", mastodon: "https://a.test/?access_token=secret", github: ann}\ntelegram_id: secret`;
  const blog = await serveFolder(
    jekyll(social, {
      "_posts/2021-03-04-tea.md": dated(
        { excerpt: '"A {% comment %}secret{% endcomment %}"' },
        "- {% unknown %}\n- One",
      ),
    }),
  );
  expect((await blog.json("/")).social.map(({ url }) => url)).toEqual([github]);
  const home = await blog.text("/");
  expect(home).not.toContain("secret");
  expect(home).toContain("<ul>\n<li>One</li>");
});
