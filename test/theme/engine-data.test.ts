import { expect, test } from "vitest";
import { serveFiles } from "../support/blog.js";
import { post } from "../support/repo.js";

const tea = post({ title: "Tea", date: "2020-01-01" });

test.each([
  ["jekyll", "src/_facts", { "_config.yml": "source: src\ndata_dir: _facts", "src/_posts/2020-01-01-tea.md": tea }],
  ["hugo", "data", { "hugo.toml": "title = 'T'", "content/posts/tea.md": tea }],
  ["hugo", "facts", { "hugo.toml": "dataDir = 'facts'", "content/posts/tea.md": tea }],
  [
    "hugo",
    "src/facts",
    { "hugo.toml": "module.mounts = [{source = 'src/facts', target = 'data'}]", "content/posts/tea.md": tea },
  ],
  ["hexo", "source/_data", { "_config.yml": "title: T", "source/_posts/tea.md": tea }],
  ["eleventy", "_data", { "eleventy.config.js": "", "posts/tea.md": tea }],
  [
    "eleventy",
    "facts",
    { "eleventy.config.js": 'export const config = { dir: { input: "src", data: "../facts" } };', "src/tea.md": tea },
  ],
])("under %s, templates get the data in %s, and readers do not get its files", async (engine, folder, files) => {
  const blog = await serveFiles({
    ...files,
    "donabe.yml": `engine: ${engine}`,
    [`${folder}/pot.json`]: '{"name": "kyusu"}',
    "themes/default/templates/pages/out.liquid": "[{{ site.data.pot.name }}]",
  });
  expect(await blog.text("/out")).toContain("[kyusu]");
  for (const path of [folder, folder.split("/").at(-1)]) expect(await blog.status(`/${path}/pot.json`)).toBe(404);
});
