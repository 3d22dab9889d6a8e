import { expect, test } from "vitest";
import { serveFolder } from "../../support/folder.js";

const statusAfterRedirects = async (blog, path) => (await blog.get(path).redirects(3)).status;

test("a site keeps its posts, docs, pages and lists at their URLs", async () => {
  const blog = await serveFolder({
    "docusaurus.config.ts": `const config: Config = {
      title: "Kettle", url: "https://kettle.example", baseUrl: "/",
      i18n: { defaultLocale: "en", locales: ["en", "fr"] },
      presets: [["classic", { blog: { postsPerPage: 1, exclude: ["old/**", "**/_*"] } } satisfies Options]],
      plugins: [
        ["@docusaurus/plugin-content-blog", { id: "news", path: "./news", routeBasePath: "updates" }],
        ["client-redirects", { redirects: [{ from: "/was", to: "/blog/cups" }] }],
      ],
      themeConfig: { algolia: { apiKey: "zebra" }, navbar: { items: [{ label: "Me", to: "me" }, { label: "Shop", to: "/shop" }] } },
    }; export default config;`,
    "blog/authors.yml": "ann: { name: Ann Lee }",
    "blog/tags.yml": "green: { label: Green tea, permalink: /sencha }",
    "blog/2020-01-02-tea/index.mdx":
      "---\nauthors: ann\ntags: [green, TeaPots]\n---\nimport Tabs from '@theme/Tabs';\n\n# Tea\n\nOne {/* zebra */}\n\nTwo\n\n{/* truncate */}\n\n:::tip[Hot]\nThree ![p](./pot.svg) [d](../../docs/01-guide/02-brew.md)\n:::\n\n{/* ![s](./spare.svg) */}",
    "blog/2020-01-02-tea/pot.svg": "<svg/>",
    "blog/2020-01-02-tea/spare.svg": "<svg/>",
    "blog/cups.md":
      "---\ntitle: Cups\ndate: 2021-01-01\n---\nimport A from 'a'\n\n<img src={require('@site/static/cup.svg').default} />",
    "blog/draft.md": "---\ndraft: true\n---\nNot yet",
    "blog/quiet.md": "---\nunlisted: true\nslug: /hush\n---\nQuiet",
    "blog/_part.md": "Part",
    "blog/old/gone.md": "Gone",
    "news/2022/03/04/open.md": "# Open",
    "docs/01-guide/02-brew.md": "# Brew",
    "docs/01-guide/README.md": "# Guide",
    "src/pages/me.md": "# About me",
    "i18n/fr/docusaurus-plugin-content-blog/cups.md": "---\ntitle: Tasses\ndate: 2021-01-01\n---\nBonjour",
    "static/cup.svg": "<svg/>",
  });
  expect(await blog.titles()).toEqual(["Open", "Cups", "Tea"]);
  const { article } = await blog.json("/blog/2020/01/02/tea");
  expect(article).toMatchObject({ author: "Ann Lee", date: expect.stringMatching(/^2020-01-02/) });
  expect(article.tags.map(({ name }) => name)).toEqual(["Green tea", "TeaPots"]);
  expect(article.summary).toMatch(/Two(?![\s\S]*Three)/);
  expect(article.html).toMatch(
    /Hot[\s\S]*src="\/assets\/blog\/2020-01-02-tea\/pot.svg"[\s\S]*href="\/docs\/guide\/brew"/,
  );
  expect(article.html).not.toMatch(/import|:::/);
  expect((await blog.json("/blog/cups")).article.html).toContain('<img src="/cup.svg"');
  expect((await blog.json("/fr/blog/cups")).article.title).toBe("Tasses");
  expect(await blog.text("/")).toMatch(/^(?![\s\S]*Shop)[\s\S]*href="\/me"/);
  for (const path of ["/", "/blog/2020/01/02/tea", "/feed.xml"])
    expect((await blog.text(path)) + (await blog.get(path).accept("json")).text).not.toContain("zebra");
  expect(await blog.search("zebra")).toEqual([]);

  const answering = [
    ...[
      "/blog",
      "/blog/page/2",
      "/blog/archive",
      "/blog/tags",
      "/blog/tags/sencha",
      "/blog/tags/tea-pots",
      "/blog/rss.xml",
    ],
    ...[
      "/blog/atom.xml",
      "/blog/hush",
      "/updates/2022/03/04/open",
      "/docs/guide/",
      "/me",
      "/was",
      "/fr/blog/2020/01/02/tea",
    ],
  ];
  for (const path of answering) expect([path, await statusAfterRedirects(blog, path)]).toEqual([path, 200]);
  for (const path of [
    "/blog/draft",
    "/blog/_part",
    "/blog/old/gone",
    "/blog/authors.yml",
    "/assets/blog/2020-01-02-tea/spare.svg",
  ])
    expect([path, await statusAfterRedirects(blog, path)]).toEqual([path, 404]);
});

test("a blog may be the whole site, and docs that are switched off stay private", async () => {
  const blog = await serveFolder({
    "docusaurus.config.js": `module.exports = { trailingSlash: true, markdown: { format: "detect" },
      presets: [["@docusaurus/preset-classic", { docs: false, blog: { routeBasePath: "/" } }]] }`,
    "blog/tea.md": "A set {a}",
    "docs/notes.md": "Notes",
  });
  expect((await blog.json("/tea/")).article.html).toContain("A set {a}");
  expect(await blog.status("/docs/notes/")).toBe(404);
});

test("an exclude that is code stops the start, with its line", async () => {
  const config = 'export default { presets: [["classic", { blog: {\nexclude: imported } }]] }';
  await expect(serveFolder({ "docusaurus.config.js": config })).rejects.toThrow(".js:2: exclude is not a plain list");
});

test("in Docusaurus 2, braces are text and indented lines are code", async () => {
  const blog = await serveFolder({
    "docusaurus.config.js": 'module.exports = { presets: ["classic"] }',
    "package.json": '{ "dependencies": { "@docusaurus/core": "^2.4.0" } }',
    "blog/tea.md": "A set {a}\n\n    List<Tea> pots;\n",
  });
  expect((await blog.json("/blog/tea")).article.html).toMatch(/A set \{a\}[\s\S]*<code>List&lt;Tea&gt; pots;/);
});

test.each([
  ["date: 2020-01-01", true],
  ["date: 2999-01-01", false],
  ["date: 2020-01-01\npublishDate: 2999-01-01", false],
  ["expiryDate: 2020-01-01", false],
])("a partial with %j, and its picture, are shown: %s", async (front, isShown) => {
  const blog = await serveFolder({
    "docusaurus.config.js": 'export default { presets: [["classic", {}]] };',
    "blog/2020-01-02-tea.mdx": "import Part from './_part.mdx';\n\nLead\n\n<Part />",
    "blog/_part.mdx": `---\n${front}\n---\nZebra ![p](./pot.svg)`,
    "blog/pot.svg": "<svg/>",
  });
  const page = await blog.text("/blog/2020/01/02/tea");
  expect(page).toContain("Lead");
  expect(page.includes("Zebra")).toBe(isShown);
  expect(await blog.search("zebra")).toHaveLength(isShown ? 1 : 0);
  expect(await blog.status("/assets/blog/pot.svg")).toBe(isShown ? 200 : 404);
});
