import { expect, test } from "vitest";
import { serveFolder } from "../../support/folder.js";

const post = (title) => `---\ntitle: ${title}\ndate: 2020-01-02\n---\nWords.\n`;
const postsIn = (folder, prefix = "") => ({
  [`${folder}/${prefix}a.md`]: post("A"),
  [`${folder}/${prefix}b.md`]: post("B"),
});
const hugo = (config) => ({ "hugo.yaml": config, ...postsIn("content/posts") });
const pelican = (glob) => ({
  "pelicanconf.py": `PATH = "content"\nIGNORE_FILES = ["${glob}"]`,
  "content/a.md": "Title: A\nDate: 2020-01-02\n\nWords.",
  "content/b.md": "Title: B\nDate: 2020-01-02\n\nWords.",
});

test.each(
  Object.entries({
    "an Astro loader": {
      "astro.config.mjs": "export default {};",
      "src/content.config.ts": `const blog = defineCollection({ loader: glob({ pattern: "**/[!b]*.md", base: "./src/blog" }) });
export const collections = { blog };`,
      "src/pages/blog/[id].astro": `---\nexport const getStaticPaths = async () => (await getCollection("blog")).map((post) => ({ params: { id: post.id } }));
const { Content } = await render(Astro.props);\n---\n<Content />`,
      ...postsIn("src/blog"),
    },
    "Jekyll's exclude": { "_config.yml": 'exclude: ["_posts/*-[!a].md"]', ...postsIn("_posts", "2020-01-02-") },
    "Jekyll's defaults": {
      "_config.yml": 'defaults: [{scope: {path: "_posts/*-[!a].md"}, values: {published: false}}]',
      ...postsIn("_posts", "2020-01-02-"),
    },
    "a Hugo cascade": hugo('cascade: {draft: true, target: {path: "/posts/[!a]*"}}'),
    "a Hugo cascade, where ^ is a character": hugo('cascade: {draft: true, target: {path: "/posts/[^b]*"}}'),
    "a Hugo mount": hugo('module: {mounts: [{source: content, target: content, files: ["! posts/[!a]*"]}]}'),
    "Zola's ignored_content": {
      "config.toml": 'base_url = "/"\nignored_content = ["*/[!a].md"]',
      ...postsIn("content/blog"),
    },
    "Docusaurus's exclude": {
      "docusaurus.config.js": 'export default { presets: [["classic", { blog: { exclude: ["[!a]*.md"] } }]] };',
      ...postsIn("blog"),
    },
    "Eleventy's ignores": {
      "eleventy.config.js": 'export default (config) => { config.ignores.add("posts/[!a]*.md"); };',
      ...postsIn("posts"),
    },
    "Pelican's IGNORE_FILES": pelican("[!a].md"),
    "Pelican's IGNORE_FILES, where ^ is a character": pelican("[^b].md"),
    "Hexo's ignore, where ! is a character": {
      "_config.yml": 'ignore: ["**/[!b].md"]',
      "package.json": '{"hexo": {"version": "8.1.2"}, "dependencies": {"hexo": "8.1.2"}}',
      ...postsIn("source/_posts"),
    },
  }),
)("brackets mean what they mean in %s", async (_where, files) => {
  expect(await (await serveFolder(files)).titles()).toEqual(["A"]);
});
