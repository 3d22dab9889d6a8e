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
