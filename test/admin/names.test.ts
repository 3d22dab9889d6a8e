// What a writer types as a title, a place or a setting.
import { expect, test } from "vitest";
import { editing } from "../support/editing.js";
import { post } from "../support/repo.js";
import { noticeIn } from "../support/team.js";

test("every title gets a free name, and one that is blank a message beside it", async () => {
  const { create, form } = await editing({ "articles/a.md": "A" });
  const files = [];
  for (const title of ["C++", "C#", "🍵", "🫖", "茶".repeat(2000)]) files.push((await create(title, "My Notes")).file);
  expect(files).toEqual(
    ["c", "c-2", "new-post", "new-post-2", "茶".repeat(40)].map((name) => `articles/my-notes/${name}.md`),
  );
  const refused = await form("new", { title: "  ", folder: "kept" }).expect(400, /value="kept"/);
  expect(noticeIn(refused)).toBe("Type a title first");
});

test.each([
  ["My Trips", "my-trips"],
  ["Old Things/A Trip", "Old Things/a-trip"],
  ["notes/mover.md", "notes/mover"],
  ["why-node.js", "why-node.js"],
])("a post that is moved to %j is at %j", async (to, name) => {
  const { open, done } = await editing({ "articles/a.md": "A", "articles/Old Things/b.md": "B" });
  expect((await done("move", await open("articles/a.md"), { to })).post.file).toBe(`articles/${name}.md`);
});

test("an upload follows a post that a push has moved", async () => {
  const { repo, open, upload } = await editing({ "articles/a.md": "A" });
  const opened = await open("articles/a.md");
  repo.move("articles/a.md", "articles/x/b.md");
  expect(await upload(opened)).toMatchObject({ post: "articles/x/b.md", address: "b/image.png" });
});

test("settings that cannot work name their field, and a host becomes an address", async () => {
  const { blog, repo, api, get } = await editing({
    "articles/a.md": "A",
    "static/logo.png": "x",
    "config.yml": "title: T",
  });
  for (const changed of [{ title: " " }, { culture: "zz" }, { logo: "/absent.png" }])
    expect((await api("settings", { changed }).expect(400)).body.field).toBe(Object.keys(changed)[0]);
  const menu = ["example.com/shop", "feed.xml"].map((url) => ({ title: "Link", url }));
  await api("settings", { changed: { menu, logo: "/logo.png", description: "茶".repeat(2000) } }).expect(200);
  expect((await blog.json("/")).menu.map(({ url }) => url)).toEqual(["https://example.com/shop", "/feed.xml"]);
  expect(repo.read("config.yml")).toContain("茶".repeat(2000));
  expect((await get("/settings")).text.match(/Calcutta|Kolkata|Kiev|Kyiv/g)).toEqual(["Kolkata", "Kyiv"]);
});

const hugo = {
  "hugo.toml":
    '[languages.en]\ncontentDir = "content/en"\nweight = 1\n[languages.fr]\ncontentDir = "content/fr"\nweight = 2\n',
  "content/en/posts/tea/index.md": post({ title: "Tea", date: "2020-01-01" }),
  "content/fr/posts/the.md": post({ title: "Thé", date: "2020-01-01" }),
};

test("in Hugo a new post neither takes a bundle's name nor lies in one, and goes to its language's folder", async () => {
  const { create, form, done, api } = await editing(hugo);
  const made = await create("Tea");
  expect(made.file).toBe("content/en/posts/tea-2.md");
  expect(noticeIn(await form("new", { title: "Cup", folder: "tea" }).expect(400))).toMatch(/would not take/);
  const { text } = (await api("detail", { ...made, name: "language", value: "fr" }).expect(200)).body;
  expect((await done("save", made, { text })).post.file).toBe("content/fr/posts/tea-2.md");
});

test.each([
  ["_drafts/a.md", "2024-01-01", true],
  ["_drafts/a.md", "2020-05-05", false],
  ["_posts/2024-01-01-a.md", "2024-01-01", true],
  ["_posts/2020-05-05-a.md", "2020-05-05", false],
])("the Jekyll draft %s of %s, begun in 2024, is dated when it is published: %j", async (file, date, isNow) => {
  const { blog, open, done } = await editing({
    "_config.yml": "title: T",
    [file]: post({ title: "A", date, published: false }),
  });
  const { url } = (await done("save", await open(file), { draft: false })).post;
  expect(Date.now() - Date.parse((await blog.json(url)).article.date) < 60_000).toBe(isNow);
});

test("a Hugo post's own references survive its becoming a bundle, and a draft's new name reaches no public post", async () => {
  const refer = (name, meta) => post({ date: "2020-01-01", ...meta }, `[x]({{< relref "${name}" >}})`);
  const files = {
    "hugo.toml": "",
    "content/about.md": refer("d.md"),
    "content/posts/d.md": refer("../about.md", { draft: true }),
  };
  const { repo, open, upload, done } = await editing(files);
  const opened = await open("content/posts/d.md");
  await upload(opened);
  expect(repo.read("content/posts/d/index.md")).toContain('relref "/about"');
  await done("move", opened, { to: "posts/secret" });
  expect(repo.read("content/about.md")).toBe(files["content/about.md"]);
});
