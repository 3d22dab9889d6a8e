// Publish and Unpublish below a cascade, or an engine's defaults, that decides whether a post with no mark is a draft.
import { expect, test } from "vitest";
import { editing } from "../support/editing.js";
import { newRepo, post } from "../support/repo.js";

const index = (draft) => `---\ntitle: Section\ndraft: false\ncascade: {draft: ${draft}}\n---\n`;
const tea = post({ title: "Tea", date: "2020-01-01" });

test.each([
  ["a cascade", "articles/wip/tea.md", "/article/wip/tea", false, { "articles/wip/_index.md": index(true) }],
  [
    "a cascade that ends another",
    "articles/wip/out/tea.md",
    "/article/wip/out/tea",
    true,
    { "articles/wip/_index.md": index(true), "articles/wip/out/_index.md": index(false) },
  ],
  [
    "Hugo's cascade",
    "content/posts/tea.md",
    "/posts/tea/",
    false,
    { "hugo.toml": "", "content/posts/_index.md": index(true) },
  ],
  [
    "Jekyll's defaults",
    "_posts/2020-01-01-tea.md",
    "/2020/01/01/tea.html",
    false,
    { "_config.yml": "defaults: [{scope: {path: ''}, values: {published: false}}]" },
  ],
])("below %s, each of the two buttons does its work", async (_, file, path, isPublic, files) => {
  const { blog, open, done } = await editing(newRepo({ ...files, [file]: tea }));
  expect(await blog.status(path)).toBe(isPublic ? 200 : 404);
  for (const draft of [isPublic, !isPublic]) {
    await done("save", await open(file), { draft });
    expect(await blog.status(path)).toBe(draft ? 404 : 200);
  }
});

test("below a cascade that unlists, Details can list a post, and restoring a version leaves it listed", async () => {
  const file = "articles/quiet/tea.md";
  const repo = newRepo({ "articles/quiet/_index.md": "---\ncascade: {unlisted: true}\n---\n", [file]: tea });
  const sha = repo.head();
  const { open, done, asked } = await editing(repo);
  const { text } = await done("detail", await open(file), { name: "visibility", value: "public" });
  const save = ["save", await open(file)];
  const edited = `${text}\nMore.\n`;
  const { digest } = await asked(...save, { text: edited });
  const { post: listed } = await done(...save, { text: edited, confirmed: digest });
  expect(listed.state).toBe("published");
  expect((await done("restore", listed, { sha })).post.state).toBe("published");
});

test("Publish says why a post that the config holds back stays a draft", async () => {
  const { open, done } = await editing({ "config.yml": "holdBack: [articles/tea.md]", "articles/tea.md": tea });
  const { outcome } = await done("save", await open("articles/tea.md"), { draft: false });
  expect(outcome).toContain("is held back, because the config lists it under holdBack");
});
