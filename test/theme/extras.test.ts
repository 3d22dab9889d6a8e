import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { longPostRepo } from "../support/long-post.js";
import { newRepo, png, tempDir } from "../support/repo.js";

const extrasOn = (html) => html.match(/(?<=data-extra=")\w+/g) ?? [];
const posts = {
  "articles/plain.md": 'Prose about `<math>` and `<a class="enlarge">`.',
  "articles/maths.md": "Prose first.\n\n$x$",
  "articles/photo.md": "Prose first.\n\n![](a.png)",
  "articles/film.md": "Prose first.\n\n![](https://vimeo.com/12345)",
  "articles/a.png": png(9, 9),
};

test.each([{}, { "theme/templates/layout.liquid": "<!doctype html><title>Own</title><body>{{ content | raw }}" }])(
  "a page loads only the extras that it uses, with the theme %j",
  async (theme) => {
    const blog = await serveFiles({ ...posts, ...theme });
    const found = [];
    for (const path of ["/", "/article/plain", "/article/maths", "/article/photo", "/article/film"])
      found.push(extrasOn(await blog.text(path)));
    expect(found).toEqual([[], [], ["maths"], ["viewer"], ["player"]]);
    const [url] = /\/donabe-extras\/[^"]*css/.exec(await blog.text("/article/maths"));
    await blog
      .get(url)
      .expect("Cache-Control", /immutable/)
      .expect("Content-Type", /css/);
    expect(await blog.status("/donabe-extras/files.json")).toBe(404);
  },
);

test("an export below a path holds all that its pages load, and one of prose holds no extra", async () => {
  const [repo, out] = [newRepo({ ...posts, "config.yml": "url: https://example.com/blog\n" }), `${tempDir()}/out`];
  const build = async () => expect(await donabe(["build", repo.dir, "--out", out])).toMatchObject({ code: 0 });
  await build();
  const files = new Set(["maths", "photo", "film"].map((name) => `/article/${name}/index.html`));
  for (const file of files) {
    const text = readFileSync(out + file, "utf8");
    for (const [path] of text.matchAll(/(?<="\/blog)\/donabe-extras\/[^"]*/g)) files.add(path);
    for (const [name] of text.matchAll(/(?<="\.\/)[\w-]+\.(?:js|woff2)/g)) files.add(posix.join(file, "..", name));
  }
  expect([...files].join()).toMatch(/open-viewer.*stix|stix.*open-viewer/);

  repo.commit({ "articles/maths.md": null, "articles/photo.md": null, "articles/film.md": null });
  await build();
  expect(existsSync(`${out}/donabe-extras`)).toBe(false);
});

test("a feed has numbers, and a link for each player and frame; a video is no link preview", async () => {
  const blog = await serve(await longPostRepo());
  const { content_html: html } = (await blog.json("/feed.json")).items.find(({ url }) => url.endsWith("/pot"));
  expect(html).toContain("<mtext>(1)</mtext>");
  for (const file of ["clip.webm", "song.wav", "care.pdf", "demo.html"])
    expect(html).toContain(`<a class="document" href="${blog.url}/article/pot/${file}">`);
  const film = await serveFiles({ "articles/a.md": "![](clip.mp4)", "articles/clip.mp4": "" });
  expect((await film.article("a")).image).not.toContain("clip");
});

test("folio's card for a post without a cover shows its first photo", async () => {
  const blog = await serveFiles({
    "config.yml": "theme: folio\n",
    "articles/a.md": "![](icon.png) Text.\n\n![](photo.png)",
    "articles/icon.png": png(90, 20),
    "articles/photo.png": png(600, 400),
  });
  expect((await blog.json("/")).articles[0]).toMatchObject({
    cover: null,
    photo: { url: "/article/photo.png", width: 600 },
  });
  expect(await blog.text("/")).toMatch(/look-thumbnail[^>]*>\s*<img src="\/article\/photo.png"/);
});
