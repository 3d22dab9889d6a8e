import { expect, onTestFinished, test } from "vitest";
import { SiteLoader } from "../../server/live/loader.js";
import { newRepo, post } from "../support/repo.js";

/** Gives a function that writes files, and names the posts that were then described again and those that are listed. */
async function loaded(files) {
  const repo = newRepo(files);
  const quiet = { info() {}, warn() {}, error() {} };
  const loader = new SiteLoader({ dir: repo.dir, log: quiet, tryTheme: async () => [] });
  onTestFinished(() => loader.close());
  let site = await loader.load();
  return async (written) => {
    repo.write(written);
    const before = site;
    site = await loader.load(before, { touched: new Map(Object.keys(written).map((file) => [file, "noticed"])) });
    const titles = (posts) => posts.map(({ title }) => title).sort();
    return {
      described: titles(site.posts.filter(({ source }) => source !== before.sources.get(source.file))),
      listed: titles(site.catalog.articles),
      configs: [...site.format.configTexts.keys()],
    };
  };
}

const text = (title, more = {}, body = "Text.") => post({ title, date: "2020-01-02", ...more }, body);

test("in a Jekyll blog an edit describes one post again, and a new file or another config describes all", async () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => `_posts/2020-01-02-${name}.md`);
  const after = await loaded({ "_config.yml": "title: Tea", [a]: text("A"), [b]: text("B") });
  expect((await after({ [a]: text("A", {}, "More text.") })).described).toEqual(["A"]);
  expect(await after({ [b]: text("B", { published: false }) })).toMatchObject({ described: ["B"], listed: ["A"] });
  expect((await after({ [c]: text("C") })).described).toEqual(["A", "B", "C"]);
  const hiding = "title: Tea\ndefaults: [{scope: {path: ''}, values: {published: false}}]";
  expect((await after({ "_config.yml": hiding, [a]: text("A") })).listed).toEqual([]);
});

test("in a Hugo blog other words describe one post again, and a section's metadata hides the posts below it at once", async () => {
  const [index, a, b] = ["_index", "a", "b"].map((name) => `content/posts/${name}.md`);
  const after = await loaded({ "hugo.toml": "", [index]: text("Posts"), [a]: text("A"), [b]: text("B") });
  expect((await after({ [a]: text("A", {}, "Other words.") })).described).toEqual(["A"]);
  expect((await after({ [index]: text("Posts", { cascade: "{draft: true}" }) })).listed).toEqual([]);
});

test("a data file that the engine read for a post that is kept still counts as a config, and still hides it", async () => {
  const after = await loaded({
    "eleventy.config.js": "export default () => {};",
    "posts/a.md": text("A", { tags: "post" }),
    "posts/old/b.md": text("B", { tags: "post" }),
    "posts/old/old.json": "{}",
  });
  const { configs } = await after({ "posts/a.md": text("A", { tags: "post", layout: "x" }) });
  expect(await after({ "posts/a.md": text("A", { tags: "post", layout: "x" }, "More.") })).toEqual({
    described: ["A"],
    listed: ["A", "B"],
    configs: expect.toSatisfy((now) => configs.every((path) => now.includes(path))),
  });
  expect((await after({ "posts/old/old.json": '{"permalink": false}' })).listed).toEqual(["A"]);
});

test("a body that may say which of Eleventy's collections are shown describes every post again", async () => {
  const files = { "eleventy.config.js": "export default () => {};", "posts/a.md": text("A"), "posts/b.md": text("B") };
  const after = await loaded(files);
  expect((await after({ "posts/a.md": text("A", {}, "{{ collections.all.size }}") })).described).toEqual(["A", "B"]);
});

test("under Astro, where a list's filter may read bodies, other words in one post can unlist another", async () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => `src/content/blog/${name}.md`);
  const route = (code, markup = "<Content />") =>
    `---\nimport { getCollection } from "astro:content";\n${code}\n---\n${markup}`;
  const after = await loaded({
    "astro.config.mjs": "export default {};",
    "src/content/config.ts": "export const collections = { blog: defineCollection({}) };",
    "src/pages/index.astro": route(
      'const posts = (await getCollection("blog")).filter((p) => !p.body.includes("WIP"));',
      "{posts.map((post) => <a href={post.slug}>{post.data.title}</a>)}",
    ),
    "src/pages/blog/[...slug].astro": route(`export async function getStaticPaths() {
      return (await getCollection("blog")).map((post) => ({ params: { slug: post.slug }, props: { post } }));
    }
    const { Content } = await Astro.props.post.render();`),
    [a]: text("A", {}, "Done"),
    [b]: text("B", {}, "WIP"),
    [c]: text("C", {}, "WIP"),
  });
  expect(await after({ [b]: text("B", {}, "Finished") })).toMatchObject({
    described: ["A", "B", "C"],
    listed: ["A", "B"],
  });
});
