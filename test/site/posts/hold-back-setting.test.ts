import { expect, test } from "vitest";
import { serve, serveFiles } from "../../support/blog.js";
import { newRepo, png } from "../../support/repo.js";

test("the pictures of a held text stay private when it is renamed and a post imports it", async () => {
  const importing = (name) => `import Part from "./${name}.mdx";\n\n<Part />`;
  const part = "Secret. ![](part.png)";
  const repo = newRepo({
    "donabe.yml": "engine: plain\narticleDir: posts\nholdBack: [posts/part.mdx]",
    "posts/a.mdx": importing("part"),
    "posts/part.mdx": part,
    "posts/part.png": png(1, 1),
  });
  repo.commit({ "posts/a.mdx": importing("piece"), "posts/part.mdx": null, "posts/piece.mdx": part });
  const blog = await serve(repo);
  const paths = ["/article/a", "/article/piece", "/article/part.png"];
  expect(await Promise.all(paths.map(blog.status))).toEqual([200, 404, 404]);
});

test("versions that a config named on the command line held back stay hidden", async () => {
  const repo = newRepo({ "live.yml": "holdBack: [articles/diary.md]", "articles/diary.md": "Secret." });
  const held = repo.head();
  repo.commit({ "live.yml": "title: Open", "articles/diary.md": "Public." });
  const blog = await serve(repo, { config: repo.path("live.yml") });
  expect(await Promise.all([held, repo.head()].map((sha) => blog.status(`/${sha}/diary`)))).toEqual([404, 200]);
});

test("a public post cannot include a held file from its own folder", async () => {
  const blog = await serveFiles({
    "donabe.yml": "engine: jekyll\nholdBack: [tea/notes.txt]",
    "tea/index.md": "---\ntitle: Tea\n---\n{% include_relative notes.txt %} {% include_relative open.txt %}",
    "tea/notes.txt": "Secret.",
    "tea/open.txt": "Public.",
  });
  const html = await blog.text("/tea/");
  expect(html).toContain("Public.");
  expect(html).not.toContain("Secret.");
});
