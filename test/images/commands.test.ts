import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { donabe, problemsOf, startServer } from "../support/command.js";
import { newRepo, png, post, Repo } from "../support/repo.js";
import { fromPhone, imagesIn, plain, secret, unstrippable, urlsIn } from "./photos.js";

const photo = await fromPhone(plain(600, 900));

test("an export has the copies and cards that its pages name, no metadata, and nothing of a draft", async () => {
  const repo = newRepo({
    "config.yml": "url: https://kiln.example/blog\ntheme: own\nimages: {cards: 2}",
    "articles/a/index.md": post({ date: "2024-01-03" }, "![](pot.jpg) ![](/broken.jpg)"),
    "articles/a/pot.jpg": photo,
    "articles/new.md": post({ date: "2024-01-02" }),
    "articles/old.md": post({ date: "2024-01-01" }),
    "static/unused.jpg": photo,
    "static/broken.jpg": await unstrippable(),
    "themes/own/public/theme.jpg": photo,
  });
  const out = new Repo();
  const build = () => donabe(["build", repo.dir, "--out", out.dir]);
  const exported = () =>
    readdirSync(out.dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const isThere = (url) => existsSync(out.path(url.replace(/^.*?\/blog/, "")));
  const modelAt = (path) => JSON.parse(out.read(`${path}.json`));

  expect((await build()).stderr).toContain("static/broken.jpg:1: this picture is held back");
  const copies = urlsIn(imagesIn(modelAt("article/a").article.html)[0].srcset);
  expect(copies.map(isThere)).toEqual([true, true, true]);
  expect(exported().filter(({ name }) => name.endsWith(".webp"))).toHaveLength(3);
  expect(["/unused.jpg", "/theme.jpg", "/broken.jpg"].map(isThere)).toEqual([true, true, false]);
  expect(exported().filter(({ parentPath, name }) => readFileSync(`${parentPath}/${name}`).includes(secret))).toEqual(
    [],
  );
  const cards = ["article/new", "article/old", "index"].map((path) => modelAt(path).image);
  expect(cards.map(isThere)).toEqual([true, true, true]);
  expect(cards[0]).toContain("/new.card.");
  expect(cards[1]).toBe(cards[2]);
  expect((await build()).stdout).toContain("Wrote 0 files");

  repo.commit({ "articles/a/index.md": post({ draft: true }, "![](pot.jpg)") });
  await build();
  expect(exported().filter(({ name }) => name.startsWith("pot"))).toEqual([]);
});

test("check names photos that hold secrets, are damaged, are huge or are held back", async () => {
  const repo = newRepo({
    "articles/a.md": "Text.",
    "articles/_drafts/phone.jpg": photo,
    "articles/clean.jpg": await plain(8, 8).jpeg().toBuffer(),
    "articles/cut.png": (await plain(600, 900).png().toBuffer()).subarray(0, 500),
    "articles/held.jpg": await unstrippable(),
    "articles/huge.png": png(20_000, 20_000),
    "articles/text.jpg": "Not a picture.",
  });
  expect((await problemsOf(repo)).map(({ file, message }) => [file, message])).toEqual([
    ["articles/_drafts/phone.jpg", expect.stringContaining("a position")],
    ["articles/cut.png", expect.stringContaining("damaged")],
    ["articles/held.jpg", expect.stringContaining("held back")],
    ["articles/huge.png", expect.stringContaining("megapixels")],
  ]);
});

test("without sharp's binary the blog is served, with one warning and no metadata", async () => {
  const repo = newRepo({ "articles/a.md": "![](a.jpg)", "articles/a.jpg": photo });
  // No binary is installed for this processor.
  const env = { NODE_OPTIONS: `--import=data:text/javascript,Object.defineProperty(process,'arch',{value:'mips'})` };
  const blog = await startServer(repo.dir, { env });
  expect((await blog.article("a")).html).not.toContain("srcset");
  expect((await blog.json("/")).image).toBeNull();
  expect((await blog.get("/article/a.jpg").expect(200)).text).not.toContain(secret);
  expect(blog.output().match(/sharp cannot be loaded/g)).toHaveLength(1);
});
