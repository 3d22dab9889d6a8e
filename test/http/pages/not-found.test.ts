import { expect, test } from "vitest";
import { serve } from "../../support/blog.js";
import { newRepo, post } from "../../support/repo.js";

test("a 404 suggests the nearest public posts, and is the same with or without a draft there", async () => {
  const repo = newRepo({
    "articles/green-tea.md": post({ title: "Green <tea>", date: "2024-01-01" }),
    "articles/green-tea-secrets.md": post({ unlisted: true }),
    "articles/rice.md": "Rice.",
  });
  const blog = await serve(repo);
  expect(await blog.json("/article/gren-tea")).toEqual({
    error: { status: 404, message: "Not found" },
    suggestions: [{ title: "Green <tea>", url: "/article/green-tea" }],
  });
  expect((await blog.get("/article/gren-tea").expect(404)).text).toContain('green-tea">Green &lt;tea&gt;</a>');
  expect(await blog.text("/article/rise")).toContain('href="/article/rice"');
  expect(await blog.text("/xyzzy")).not.toContain('href="/article/');
  expect((await blog.json("/xyzzy")).suggestions).toEqual([]);

  const answers = () =>
    Promise.all(
      ["/article/green-teas", "/article/green-teas.json"].map(async (path) => {
        const { status, text, headers } = await blog.get(path);
        return { status, text, headers: { ...headers, date: "" } };
      }),
    );
  const before = await answers();
  expect(before.filter(({ text }) => text.includes("/article/green-tea"))).toHaveLength(2);
  repo.commit({ "articles/green-teas.md": post({ draft: true }) });
  await blog.reload();
  expect(await answers()).toEqual(before);
});
