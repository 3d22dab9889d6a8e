import { expect, test } from "vitest";
import { editing } from "../support/editing.js";
import { png, post } from "../support/repo.js";

const file = "articles/tea.md";
const files = {
  [file]: post({ title: "Tea" }, "Boil the water. ![](tea/pot.png)"),
  "articles/tea/pot.png": png(1, 1),
  "articles/b.md": "B",
};

test("a deletion is undone with the post's files, id, date and address, and each happens once", async () => {
  const { blog, repo, open, done, form, get } = await editing(files);
  const [{ id, date, url }, opened] = [await blog.article("tea"), await open(file)];
  const { commit } = await done("delete", opened);
  expect((await done("delete", opened)).commit).toBe(null);
  await get(`?deleted=${file}`).expect(200, /“Tea” is in the trash/);
  await Promise.all([1, 2].map(() => form("trash/restore", { file, commit, undo: "yes" }).expect(303)));
  expect(await blog.article("tea")).toMatchObject({ id, date, url });
  expect([await blog.status("/article/tea/pot.png"), repo.git("rev-parse", "HEAD~"), repo.status()]).toEqual([
    200,
    commit,
    "",
  ]);
  await get("/trash").expect(200, /No post has been deleted/);
});

test("a post that was deleted a while ago is published again only when asked, and a moved one is no deletion", async () => {
  const { blog, repo, form, get } = await editing(files);
  const commit = repo.commit({ [file]: null, "articles/tea/pot.png": null });
  repo.move("articles/b.md", "articles/c.md");
  await blog.reload();
  expect((await get("/trash")).text.match(/(?<=name="file" value=")[^"]+/g)).toEqual([file]);
  const { text } = await form("trash/restore", { file, commit }).expect(409, /Published/);
  expect(await blog.status("/article/tea")).toBe(404);
  await form("trash/restore", { file, commit, confirmed: /name="confirmed" value="([^"]+)/.exec(text)[1] }).expect(303);
  expect(await blog.status("/article/tea/pot.png")).toBe(200);
});

test("one whose name another has taken comes back beside it, as a draft with its own picture", async () => {
  const { blog, repo, form, get } = await editing(files);
  const commit = repo.commit({ [file]: null, "articles/tea/pot.png": null });
  repo.commit({ [file]: "Something else entirely, of other words." });
  await blog.reload();
  await form("trash/restore", { file, commit }).expect("Location", /tea-2\.md/);
  expect(repo.read("articles/tea-2.md")).toMatch(/draft: true.*\(tea-2\/pot.png\)/s);
  expect([await blog.status("/article/tea-2"), await blog.status("/article/tea-2/pot.png")]).toEqual([404, 404]);
  await get("/trash").expect(200, /No post has been deleted/);
});

test("keeping a post that a push has deleted brings its files back too", async () => {
  const { blog, repo, open, act, done } = await editing(files);
  const opened = await open(file);
  repo.commit({ [file]: null, "articles/tea/pot.png": null });
  const mine = { base: null, text: `${opened.text}\nMore.\n` };
  await done("save", opened, { ...mine, confirmed: (await act("save", opened, mine)).body.question?.digest });
  expect(await blog.status("/article/tea/pot.png")).toBe(200);
});

test("a post comes back without another's picture, and is not published unasked if what hid it went with it", async () => {
  const [secret, index] = ["articles/w/secret.md", "articles/w/_index.md"];
  const hidden = {
    [index]: "---\ncascade: {draft: true}\n---\n",
    [secret]: "![](secret/pot.png)",
    "articles/w/secret/pot.png": png(2, 2),
  };
  const { blog, repo, form } = await editing({ ...files, ...hidden });
  const commit = repo.commit(
    Object.fromEntries([file, "articles/tea/pot.png", ...Object.keys(hidden)].map((path) => [path, null])),
  );
  await blog.reload();
  await form("trash/restore", { file: secret, commit, undo: "yes" }).expect(409, /Published/);
  const { text } = await form("trash/restore", { file, commit }).expect(409);
  await form("trash/restore", { file, commit, confirmed: /name="confirmed" value="([^"]+)/.exec(text)[1] }).expect(303);
  expect(repo.git("ls-files").split("\n")).toEqual(["articles/b.md", file, "articles/tea/pot.png"]);
});

test("deleting a post that another names in a template tag asks first", async () => {
  const [a, b] = ["_posts/2020-01-01-a.md", "_posts/2020-01-02-b.md"];
  const { open, asked } = await editing({
    "_config.yml": "",
    [a]: post({ title: "A" }),
    [b]: post({ title: "B" }, "[A]({% post_url 2020-01-01-a %})"),
  });
  expect((await asked("delete", await open(a))).effects).toEqual([
    expect.stringContaining(`Linked ${b} will link to nothing`),
  ]);
});
