import { describe, expect, test } from "vitest";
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

test("a held post stays hidden when it is renamed on the disk, and another new post is public", async () => {
  const diary = "Dear diary, the kiln cracked again today.";
  const repo = newRepo({ "config.yml": "holdBack: [articles/diary.md]", "articles/diary.md": diary });
  const blog = await serve(repo);
  repo.write({ "articles/diary.md": null, "articles/journal.md": diary, "articles/tea.md": "Warm the pot first." });
  await blog.reload();
  expect(await Promise.all(["/article/journal", "/article/tea"].map(blog.status))).toEqual([404, 200]);
});

test.each([
  ["Hugo", { "hugo.toml": "", "content/posts/a.md": "---\ntitle: A\n---\nA." }, "content/", "menu: main"],
  ["Jekyll", { "_config.yml": "header_pages: [about.md, plans.md]", "_posts/2020-01-01-a.md": "---\n---\nA." }, "", ""],
])("the menu that %s makes does not name a held page", async (engine, files, folder, entry) => {
  const blog = await serveFiles({
    ...files,
    "donabe.yml": `engine: ${engine.toLowerCase()}\nholdBack: [${folder}plans.md]`,
    [`${folder}about.md`]: `---\ntitle: About\n${entry}\n---\nUs.`,
    [`${folder}plans.md`]: `---\ntitle: Secret plans\n${entry}\n---\nSoon.`,
  });
  const home = await blog.json("/");
  expect([home.menu, home.config.menu]).toMatchObject([[{ title: "About" }], [{ title: "About" }]]);
  expect(JSON.stringify(home)).not.toContain("plans");
});

describe.each([
  ["holdBack", { "config.yml": "holdBack: [articles/wip]" }, { "config.yml": "title: Open" }],
  [
    "a cascade",
    { "articles/wip/_index.md": "---\ncascade: {draft: true}\n---\n" },
    { "articles/wip/_index.md": "Open." },
  ],
])("the old name of a post that %s hid", (_, hiding, showing) => {
  const files = {
    "articles/wip/quitting.md": "I have news for all of you.",
    "articles/wip/quitting/desk.png": png(1, 1),
  };
  async function statusesAfterMoving(repo) {
    repo.git("mv", "articles/wip/quitting", "articles/news");
    repo.move("articles/wip/quitting.md", "articles/news.md");
    const blog = await serve(repo);
    return Promise.all(["/article/news", "/article/wip/quitting", "/article/wip/quitting/desk.png"].map(blog.status));
  }

  test("leads nowhere", async () => {
    expect(await statusesAfterMoving(newRepo({ ...files, ...hiding }))).toEqual([200, 404, 404]);
  });

  test("redirects if readers had it before, or afterwards", async () => {
    const [before, afterwards] = [newRepo(files), newRepo({ ...files, ...hiding })];
    before.commit(hiding);
    afterwards.commit(showing);
    for (const repo of [before, afterwards]) expect(await statusesAfterMoving(repo)).toEqual([200, 301, 301]);
  });
});

test("a past version does not show the code that was held back in its day", async () => {
  const text = (words) => `${words}\n\n\`\`\`sh file=run.sh\n\`\`\``;
  const repo = newRepo({
    "config.yml": "holdBack: [articles/run.sh]",
    "articles/a.md": text("One."),
    "articles/run.sh": "echo secret",
  });
  const first = repo.head();
  repo.commit({ "config.yml": "title: Open", "articles/a.md": text("Two."), "articles/run.sh": "echo public" });
  const blog = await serve(repo);
  expect(await blog.text("/article/a")).toContain("public");
  expect(await blog.text(`/${first}/a`)).toMatch(/One\./);
  expect(await blog.text(`/${first}/a`)).not.toContain("secret");
});
