import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { serveWithToken } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { cloneOf, newRepo, post, Repo } from "../support/repo.js";
import { imagesIn, plain, urlsIn } from "./photos.js";

const photo = await plain(900, 600).jpeg().toBuffer();
const files = {
  "config.yml": "url: https://kiln.example",
  "articles/a.md": post({ title: "A" }, "![](a/pot.jpg)"),
  "articles/a/pot.jpg": photo,
  "articles/b.md": post({ title: "B" }),
};
const deletion = { "articles/a/pot.jpg": null, "articles/b.md": null };

/** The photo, its copies and the other post's card. */
async function pathsOfPictures(blog) {
  const [{ src, srcset }] = imagesIn((await blog.article("a")).html);
  const previews = [(await blog.json("/article/a")).image, (await blog.json("/article/b")).image];
  return [src, ...urlsIn(srcset), ...previews.map((url) => new URL(url).pathname)];
}

test("a push that deletes files ends their URLs, copies and cards, whoever has them cached", async () => {
  const blog = await serveWithToken(newRepo(files));
  const paths = await pathsOfPictures(blog);
  const etags = [];
  for (const path of paths)
    etags.push(
      (
        await blog
          .get(path)
          .expect(200)
          .expect("Cache-Control", /s-maxage=5\b/)
      ).headers.etag,
    );

  const writer = await cloneOf(blog.remote());
  writer.commit(deletion);
  // Copies are cached by content, and a draft that has the same photo must not keep them public.
  writer.commit({ "articles/_drafts/c.md": post({}, "![](c/same.jpg)"), "articles/_drafts/c/same.jpg": photo });
  expect((await writer.tryGit("push")).ok).toBe(true);
  for (const [index, path] of paths.entries()) await blog.get(path).set("If-None-Match", etags[index]).expect(404);
  expect(await blog.text("/feed.xml")).not.toContain(".webp");
});

test("the next export has none of them", async () => {
  const blog = await serveWithToken(newRepo(files));
  const [paths, out] = [await pathsOfPictures(blog), new Repo()];
  const exported = async () => {
    expect((await donabe(["build", blog.repo.dir, "--out", out.dir, "--no-search"])).code).toBe(0);
    return paths.filter((path) => existsSync(out.path(path)));
  };
  expect(await exported()).toEqual(paths);
  blog.repo.commit(deletion);
  expect(await exported()).toEqual([]);
});
