import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { readDocument } from "../../../server/content/document.js";
import { astro } from "../../../server/engines/known/astro/astro.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";

const statusAfterRedirects = async (blog, path) => (await blog.get(path).redirects(3)).status;
const described = (files, file) =>
  readInMemory(astro, files, file).describe(file, readDocument(Buffer.from(files[file] ?? "")));
const post = (title, body = "Text", meta = "") => `---\ntitle: ${title}\npubDate: 01/02/2020\n${meta}---\n${body}\n`;
const route = (parameters, posts = 'getCollection("blog")', imports = "") => `---
${imports}
export async function getStaticPaths() {
  return (await ${posts}).map((post) => ({ params: { ${parameters} }, props: post }));
}
const { Content } = await render(Astro.props);
---
<Content />`;

test("a blog keeps its URLs, and only what its routes show is published", async () => {
  const blog = await serveFolder({
    "astro.config.mjs":
      'export default defineConfig({ site: "https://tea.example", redirects: { "/old/[...slug]": "/notes/[...slug]" } })',
    "tsconfig.json": '{ // Aliases\n"compilerOptions": { "paths": { "@pictures/*": ["./src/assets/*"] } } }',
    "src/consts.ts": 'export const SITE_TITLE = "Kettle"; export const KEY = "zebra";',
    "src/content.config.ts": `const blog = defineCollection({ loader: glob({ base: "./writing", pattern: ["**/*.{md,mdx}", "!old/**"] }) });
      export const collections = { blog };`,
    "src/pages/notes/[...slug].astro": route(
      "slug: post.id",
      "shownPosts()",
      'import { shownPosts } from "@/lib/posts";',
    ),
    "src/lib/posts.ts": `export const diary = () => getCollection("diary");
export async function shownPosts() { return getCollection("blog", ({ data }) => !data.wip); }`,
    "src/pages/notes/[...page].astro": "---\npaginate()\n---",
    "src/pages/tags/[tag]/[...page].astro": "",
    "src/pages/rss.xml.js": "",
    "src/pages/about.astro": '---\nconst { Content } = await render(await getEntry("spec", "me"));\n---',
    "src/pages/uses.md": "# Uses",
    "src/pages/_hidden.md": "# Hidden",
    "src/content/spec/me.md": "# Me",
    "src/content/spec/other.md": "# Other",
    "src/content/diary/monday.md": post("Monday"),
    "writing/v1.2.md": post(
      "Version",
      'A set {a} ![p](~/assets/pot.svg)\n\n::github{repo="a/b"}',
      "tags: [Green Tea]\n",
    ),
    "writing/Big Cups/index.mdx": post(
      "Cups",
      "import cup from '@pictures/cup.svg'\n\n<Image src={cup} alt='Cup' /> {frontmatter.title} {/* zebra */}",
      "heroImage: ./hero.svg\n",
    ),
    "writing/Big Cups/hero.svg": "<svg/>",
    "writing/named.md": post("Named", "Text", "slug: own/name\n"),
    "writing/wip.md": post("Wip", "![s](../src/assets/spare.svg)", "wip: true\n"),
    "writing/old/gone.md": post("Gone"),
    ...Object.fromEntries(["pot", "cup", "spare"].map((name) => [`src/assets/${name}.svg`, "<svg/>"])),
    "public/icon.svg": "<svg/>",
  });
  expect((await blog.titles()).sort()).toEqual(["Cups", "Named", "Version"]);
  expect((await blog.json("/notes/v12/")).article.html).toMatch(
    /A set \{a\} <img src="\/_astro\/src\/assets\/pot.svg"[\s\S]*href="https:\/\/github.com\/a\/b"/,
  );
  const { html, cover } = (await blog.json("/notes/big-cups/")).article;
  expect(html).toMatch(/^<p><img src="\/_astro\/src\/assets\/cup.svg"[^>]*> Cups\s*<\/p>/);
  expect(cover.url).toContain("hero.svg");
  expect(await blog.text("/")).toContain("Kettle");
  for (const path of ["/", "/notes/big-cups/", "/feed.xml"])
    expect((await blog.text(path)) + (await blog.get(path).accept("json")).text).not.toContain("zebra");
  expect(await blog.search("zebra")).toEqual([]);
  for (const path of [
    "/notes/own/name/",
    "/notes/",
    "/old/v12/",
    "/tags/green-tea/",
    "/rss.xml",
    "/about/",
    "/uses/",
    "/icon.svg",
  ])
    expect([path, await statusAfterRedirects(blog, path)]).toEqual([path, 200]);
  for (const path of [
    "/notes/wip/",
    "/notes/old/gone/",
    "/diary/monday/",
    "/_hidden/",
    "/spec/other/",
    "/_astro/src/assets/spare.svg",
  ])
    expect([path, await statusAfterRedirects(blog, path)]).toEqual([path, 404]);
});

test.each([
  ["[year]/[month]/[slug]", "year, month, slug: post.slug", "/2020/01/tea/"],
  ["[...slug]", `slug: \`\${year}/\${month}/\${post.id}\``, "/2020/01/tea/"],
  ["p/[id]", "id: post.data.number", "/p/7/"],
  ["[category]/[slug]/index", "category: post.data.category, slug: slugify(post.data.title)", "/hot/green-tea/"],
  ["[slug]", 'slug: post.slug.replace(/^[a-z]{6}\\//, "old-")', "/old-tea/"],
  ["posts/[...slug]", "slug: getPath(post.id, post.filePath)", "/posts/leaves/tea/"],
  ["[...blog]/index", 'blog: post.permalink, made: pattern.replace("%slug%", slug)', "/hot/2020/leaves/tea/"],
])("the route %s, with %s", (pattern, parameters, url) => {
  const file = "src/content/blog/Leaves/tea.md";
  const files = {
    "astro.config.ts": "export default {}",
    "src/config.yaml": "post:\n  permalink: '/%category%/%year%/%slug%'",
    [`src/pages/${pattern}.astro`]: route(parameters),
    "src/pages/[page].astro": route("page: 1"),
    [file]: post("Green Tea", "Text", "number: 7\ncategory: Hot\n"),
  };
  const { path } = described(files, file);
  expect(typeof path === "string" ? path : path(DateTime.utc(2020, 1, 2))).toBe(url);
  expect(described(files, "src/content/blog/_draft.md")).toBeUndefined();
});

test.each([
  ["updatedOn: 2021-01-01\npostedOn: 2020-07-12", "2020-07-12"],
  ['pubDate: "07 12 2020"', "2020-07-12"],
])("%j gives the date", (meta, text) => {
  const file = "src/pages/posts/tea.md";
  expect(described({ [file]: `---\n${meta}\n---\n` }, file).document.dates).toMatchObject([{ text }]);
});

test("a collection is found through a theme's own function and layouts, with its schema's defaults and its ids", async () => {
  const blog = await serveFolder({
    "astro.config.ts": "export default { trailingSlash: 'never' }",
    "src/content.config.ts": `const letters = defineCollection({
      loader: glob({ pattern: "*.md", base: "src/letters", generateId: ({ entry }) => entry.replace(/\\.md$/, "") }),
      schema: z.object({ draft: z.boolean().default(true) }),
    });
    export const collections = { mail: letters };`,
    "src/pages/[id].astro": `---\nimport Page from "../Page.astro";\nexport const getStaticPaths = () => pathsOf("mail");\n---`,
    "src/Page.astro": '---\nimport Text from "./Text.astro"\n---\n<Text />',
    "src/Text.astro": "<Content />",
    "src/letters/To_Ann.md": post("Sent", "Text", "draft: false\n"),
    "src/letters/unsent.md": post("Unsent"),
  });
  expect((await blog.json("/archives")).articles.map(({ url }) => url)).toEqual(["/To_Ann"]);
});

test.each([
  ["({ entry, data }) => data.slug ?? entry.split('/').at(-1).replace('.md', '').toUpperCase()", "/TEA/", 0],
  ["({ data }) => 'no-' + data.number", "/no-7/", 0],
  ["({ entry }) => slugify(entry.split('/').pop())", "/tea/", 1],
])("the id %s gives %s", (generateId, url, warnings) => {
  const file = "src/content/blog/Leaves/tea.md";
  const files = {
    "src/content.config.ts": `export const collections = {
      blog: defineCollection({ loader: glob({ pattern: "**", base: "src/content/blog", generateId: ${generateId} }) }) };`,
    "src/pages/[...id].astro": route("id: post.id"),
    [file]: post("Green Tea", "Text", "number: 7\n"),
  };
  expect(described(files, file).path).toBe(url);
  expect(readInMemory(astro, files, file).problems).toHaveLength(warnings);
});

test("a route's code is read however it is laid out", () => {
  const file = "src/content/blog/tea.md";
  const page = `---
/* getCollection("diary") */ import * as content from "astro:content"; const name = "blog";
const paths = async () => (await content.getCollection(name)).map(({ id }) => ({ params: { id: "p-" + id } }));
export { paths as getStaticPaths }; const { Content } = await content.render (Astro.props);
---`;
  const files = { "src/pages/[id].astro": page, [file]: post("Tea"), "src/content/diary/a.md": post("A") };
  expect(described(files, "src/content/diary/a.md")).toBeUndefined();
  expect(described(files, file).kind).toBe("article");
});
