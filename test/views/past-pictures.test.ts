import { expect, test } from "vitest";
import { serve } from "../support/blog.js";
import { newRepo, png, post, Repo } from "../support/repo.js";

const [pot, cup] = [png(40, 30, "pot"), png(50, 20, "cup")];
const removed = "This picture has since been removed.";
const replaced = "This picture has since been replaced.";
const words = "Tea is made from leaves.\n\nThe water should have boiled.\n\nThen it stands for a while.\n\n";
const htmlOf = async (blog, sha, name = "tea") => (await blog.json(`/${sha}/${name}`)).article.html;

const spellings = [
  ["![Pot](pot.png)", "articles/pot.png"],
  ["![](pot.png)", "articles/tea/pot.png"],
  ["![Pot](/article/pot.png?v=1)", "articles/pot.png"],
  ["![Pot](/img/pot.png)", "static/pot.png"],
  ["![Pot](my pot.png)", "articles/my pot.png"],
  ["![[pot.png]]", "articles/attachments/pot.png"],
  ['<picture><source srcset="pot.png 2x"><img src="pot.png" alt="Pot"></picture>', "articles/pot.png"],
];

test.each(spellings)("in a past version, %s shows until %s is replaced or deleted", async (markup, file) => {
  const repo = newRepo({ "config.yml": "static: {img: static}", "articles/tea.md": markup, [file]: pot });
  const sha = repo.head();
  const blog = await serve(repo);
  expect(await htmlOf(blog, sha)).toContain("<img");
  for (const [content, note] of [
    [cup, replaced],
    [null, removed],
  ]) {
    repo.commit({ [file]: content });
    await blog.reload();
    const html = await htmlOf(blog, sha);
    expect(html).toContain(note);
    expect(html).not.toMatch(/<img|href=|srcset=|aria-hidden/);
    expect((await blog.json(`/diff/${sha}/tea`)).diff.html).toContain(note);
  }
});

test.each(["default", "folio", "slate"])("the %s theme shows the note in the blog's language", async (theme) => {
  const config = `theme: ${theme}\nculture: de`;
  const repo = newRepo({ "config.yml": config, "articles/tea.md": "![<Pot>](pot.png)", "articles/pot.png": pot });
  const first = repo.head();
  const last = repo.commit({ "articles/tea.md": "Nothing.", "articles/pot.png": null });
  const blog = await serve(repo);
  for (const path of [`/${first}/tea`, `/diff/${last}/tea`])
    expect(await blog.text(path)).toContain("[&lt;Pot&gt;] Dieses Bild wurde inzwischen entfernt");
});

test.each([
  ["beside it", "pot.png", "articles/pot.png", "pot.png", "articles/drinks/pot.png"],
  ["in its own folder", "/article/tea/pot.png", "articles/tea/pot.png", "pot.png", "articles/drinks/tea/pot.png"],
  ["under another name", "img/pot.png", "articles/img/pot.png", "a.png", "articles/drinks/tea/a.png"],
])("a picture that moved with its post, %s, still shows", async (_, address, file, newAddress, newFile) => {
  const repo = newRepo({ "articles/tea.md": `${words}![Pot](${address})`, [file]: pot });
  const sha = repo.head();
  repo.write({ "articles/tea.md": null, [file]: null });
  repo.commit({ "articles/drinks/tea.md": `${words}![Pot](${newAddress})`, [newFile]: pot });
  const blog = await serve(repo);
  const [, url] = /<img src="([^"]+)"/.exec(await htmlOf(blog, sha, "drinks/tea"));
  expect(url).toBe(newFile.replace("articles", "/article"));
  expect(await blog.status(url)).toBe(200);
});

test("a post that moved next to another picture of the same name does not show that in its past", async () => {
  const repo = newRepo({ "articles/a/tea.md": "![](pot.png)", "articles/a/pot.png": pot, "articles/b/pot.png": cup });
  const sha = repo.head();
  repo.move("articles/a/tea.md", "articles/b/tea.md");
  expect(await htmlOf(await serve(repo), sha, "b/tea")).toContain('<img src="/article/a/pot.png"');
});

test("a picture that was committed after its post shows until it is replaced", async () => {
  const repo = newRepo({ "articles/tea.md": "![Pot](pot.png) ![Never](never.png)" });
  const sha = repo.head();
  repo.commit({ "articles/pot.png": pot });
  const blog = await serve(repo);
  expect(await htmlOf(blog, sha)).not.toContain("lost-picture");
  repo.commit({ "articles/pot.png": cup });
  await blog.reload();
  expect(await htmlOf(blog, sha)).toContain(`[Pot] ${replaced}`);
});

test("the version that replaced a picture shows it, and only the one before loses it and its cover", async () => {
  const text = (more) => post({ cover: "pot.png" }, `![Pot](pot.png)\n\n${more}`);
  const repo = newRepo({ "articles/tea.md": text("One."), "articles/pot.png": pot });
  const first = repo.head();
  const last = repo.commit({ "articles/tea.md": text("Two."), "articles/pot.png": cup });
  const blog = await serve(repo);
  expect((await blog.json(`/${first}/tea`)).article).toMatchObject({ cover: null });
  for (const { article } of [await blog.json(`/${last}/tea`), await blog.json("/article/tea")])
    expect(article).toMatchObject({ cover: { width: 50 }, html: expect.stringContaining("<img") });
});

test("a diff tells two removed pictures apart", async () => {
  const repo = newRepo({ "articles/tea.md": "![](pot.png)", "articles/pot.png": pot, "articles/cup.png": cup });
  const sha = repo.commit({ "articles/tea.md": "![](cup.png)" });
  repo.commit({ "articles/pot.png": null, "articles/cup.png": null });
  expect((await (await serve(repo)).json(`/diff/${sha}/tea`)).diff.changed).toBe(true);
});

test("a picture in a submodule is judged by when it was replaced", async () => {
  const pictures = newRepo({ "pot.png": pot });
  pictures.commit({ "pot.png": cup });
  const repo = newRepo();
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", pictures.dir, "articles/shared");
  const inner = new Repo(repo.path("articles/shared"));
  inner.commit({ "note.md": "A post." });
  const sha = repo.commit({ "articles/tea.md": "![](shared/pot.png)" });
  const blog = await serve(repo);
  expect(await htmlOf(blog, sha)).toContain("<img");
  inner.commit({ "pot.png": pot });
  repo.commit();
  await blog.reload();
  expect(await htmlOf(blog, sha)).toContain(replaced);
});
