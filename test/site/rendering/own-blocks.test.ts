import { expect, test } from "vitest";
import { serveFiles } from "../../support/blog.js";

test("search and backlinks see what a block's template adds to a post", async () => {
  const blog = await serveFiles({
    "themes/default/templates/shortcodes/sign.liquid": '<p>Kettlewise, <a href="/article/b">more</a></p>',
    "articles/a.md": "Tea.\n\n::: sign\n:::\n",
    "articles/b.md": "More.",
  });
  // Git is asked for candidates only once the watcher is ready and has found nothing new.
  await new Promise((resolve) => setTimeout(resolve, 1500));
  expect(await blog.search("kettlewise")).toEqual(["a"]);
  expect((await blog.article("b")).backlinks.map(({ title }) => title)).toEqual(["a"]);
});
