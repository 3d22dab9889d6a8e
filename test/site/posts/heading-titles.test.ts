import { expect, test } from "vitest";
import { serveFolder } from "../../support/folder.js";

test("a title leaves out what its heading hides, and a URL that is made from it stays", async () => {
  const blog = await serveFolder({
    "config.yml": "permalink: /article/:title",
    "articles/a.md": "# Tea <span hidden>secret</span> $\\pi$\n\nText.",
  });
  expect(await blog.article("tea-secret-pi")).toMatchObject({ title: "Tea π" });
  expect(await blog.search("tea")).toEqual(["a"]);
  expect(await blog.search("secret")).toEqual([]);
});

test("a wiki link finds a post by its title, and by its heading as typed", async () => {
  const blog = await serveFolder({
    "articles/a.md": "# On $x^2$",
    "articles/b.md": "# B\n\n[[On $x^2$]]",
    "articles/c.md": "# C\n\n[[On x²]]",
  });
  expect((await blog.article("a")).backlinks.map(({ title }) => title).sort()).toEqual(["B", "C"]);
});
