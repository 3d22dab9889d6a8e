import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { png, post } from "../support/repo.js";

test("an engine's config that is not UTF-8 gets a warning", async () => {
  const blog = await serveFiles({
    "_config.yml": Buffer.from("url: https://tea.example\ntitle: Café notes\n", "latin1"),
    "_posts/2020-01-02-tea.md": post({ title: "Tea" }),
  });
  expect(blog.logged.slice(2)).toEqual([expect.stringMatching(/^_config\.yml:2.*save it as UTF-8/)]);
});

test("a reloaded engine blog equals one that is freshly started", async () => {
  const config = 'baseURL = "https://tea.example/"\ndefaultContentLanguage = "en"\nlanguages = { en = {}, fr = {} }\n';
  const text = (title, more = {}) => post({ title, date: "2020-01-02", tags: `[${title}]`, ...more });
  const blog = await serveFiles({
    "hugo.toml": config,
    "content/posts/tea/index.md": post({ title: "Tea", date: "2020-01-01" }, '[Paris]({{< ref "paris.md" >}})'),
    "content/posts/tea/index.fr.md": text("The"),
    "content/posts/trips/paris.md": text("Paris"),
    "content/posts/trips/map.png": png(1, 1),
  });
  const paths = [
    "/index.json",
    "/feed.xml",
    "/sitemap.xml",
    "/posts/tea/",
    "/fr/",
    "/tags/paris/",
    "/posts/trips/map.png",
  ];
  const answersOf = ({ get }) =>
    Promise.all(paths.map((path) => get(path).then(({ status, text }) => ({ path, status, text }))));
  let before = await answersOf(blog);
  for (const change of [
    { "content/posts/trips/_index.md": post({ cascade: "{draft: true}" }) },
    { "content/posts/tea/index.fr.md": text("The", { draft: true }), "content/posts/trips/_index.md": null },
    { "hugo.toml": `${config}ignoreFiles = ["trips"]\n` },
  ]) {
    blog.repo.commit(change);
    await blog.reload();
    const [reloaded, fresh] = [await answersOf(blog), await serve(blog.repo)];
    expect(reloaded).toEqual(await answersOf(fresh));
    expect(reloaded).not.toEqual(before);
    before = reloaded;
    await fresh.close();
  }
});
