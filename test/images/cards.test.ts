import { readFileSync } from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { serveFiles } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { newRepo, post, Repo } from "../support/repo.js";
import { plain } from "./photos.js";

const config = "title: Kiln notes\nurl: https://kiln.example\n";
const pathOf = (url) => new URL(url).pathname;
const photo = await plain(80, 80).png().toBuffer();

test("a page's image is its cover, its first image, or a card that only its own URL makes", async () => {
  const blog = await serveFiles({
    "config.yml": config,
    "articles/covered.md": post({ cover: "a.png" }, "![](b.png)"),
    "articles/shown.md": "![](b.png)",
    "articles/text.md": post({ title: "Tea & <b>cake", tags: "[tea]" }),
    "articles/_pages/about.md": "About.",
    "articles/a.png": photo,
    "articles/b.png": photo,
  });
  const imageAt = async (path) => (await blog.json(path)).image;
  expect(await imageAt("/article/covered")).toBe("https://kiln.example/article/a.png");
  expect(await imageAt("/article/shown")).toBe("https://kiln.example/article/b.png");
  const cards = await Promise.all(["/article/text", "/about", "/tag/tea", "/"].map(imageAt));
  expect(new Set(cards).size).toBe(4);
  for (const url of cards) {
    const { body } = await blog
      .get(pathOf(url))
      .expect("Content-Type", "image/png")
      .expect("Cache-Control", /immutable/);
    expect(await sharp(body).metadata()).toMatchObject({ width: 1200, height: 630 });
  }
  const [card, , , ofBlog] = cards;
  expect((await blog.article("text")).image).toBe(card);
  expect(await imageAt("/search?q=anything")).toBe(ofBlog);
  for (const other of [
    card.replace("/text", "/anything"),
    card.replace("/text", "/shown"),
    ofBlog.replace("/card", "/search.card"),
  ])
    expect(await blog.status(pathOf(other))).toBe(404);

  blog.repo.commit({
    "config.yml": `${config}image: /article/a.png`,
    "articles/text.md": post({ title: "Tea & <b>cake", draft: true }),
  });
  await blog.reload();
  expect(await blog.status(pathOf(card))).toBe(404);
  expect(await imageAt("/")).toBe("https://kiln.example/article/a.png");
  expect(await imageAt("/about")).toBe(cards[1]);
});

test.skipIf(process.platform !== "linux")(
  "with no fonts installed, a card draws what it can and leaves out the rest",
  async () => {
    const titles = {
      tea: "Tea",
      emoji: "Tea 🫖",
      blog: "Kiln notes",
      japanese: "土鍋で Rice",
      hebrew: "תה ירוק",
      long: "Long ".repeat(200),
    };
    const posts = Object.entries(titles).map(([name, title]) => [
      `articles/${name}.md`,
      post({ title, date: "2024-03-14" }),
    ]);
    const repo = newRepo({ "config.yml": config, ...Object.fromEntries(posts) });
    const scratch = new Repo();
    scratch.write({ "fonts.conf": `<fontconfig><cachedir>${scratch.path("cache")}</cachedir></fontconfig>` });
    const env = { FONTCONFIG_FILE: scratch.path("fonts.conf") };
    expect(await donabe(["build", repo.dir, "--out", scratch.path("out")], { env })).toMatchObject({
      code: 0,
      stderr: "",
    });

    const cardOf = (name) =>
      readFileSync(scratch.path(`out${pathOf(JSON.parse(scratch.read(`out/article/${name}.json`)).image)}`));
    expect(cardOf("emoji").equals(cardOf("tea"))).toBe(true);
    expect(cardOf("japanese").equals(cardOf("blog"))).toBe(true);
    const hasInk = async (name, left, width) => {
      const strip = await sharp(cardOf(name))
        .extract({ left, top: 140, width, height: 340 })
        .greyscale()
        .raw()
        .toBuffer();
      return strip.some((value) => value < 100);
    };
    expect([await hasInk("tea", 0, 600), await hasInk("tea", 600, 600)]).toEqual([true, false]);
    expect([await hasInk("hebrew", 0, 600), await hasInk("hebrew", 600, 600)]).toEqual([false, true]);
    expect([await hasInk("long", 600, 500), await hasInk("long", 1130, 70)]).toEqual([true, false]);
  },
);
