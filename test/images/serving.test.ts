import { readdirSync, readFileSync } from "node:fs";
import sharp from "sharp";
import request from "supertest";
import { expect, test } from "vitest";
import { stripMetadata } from "../../server/images/metadata/strip.js";
import { logIn, serve, serveFiles, serveWithToken } from "../support/blog.js";
import { cloneOf, newRepo, post } from "../support/repo.js";
import { fromPhone, imagesIn, inserted, noise, plain, pngChunk, secret, unstrippable, urlsIn } from "./photos.js";

// On its side, so it is shown 900 wide. It is too large to be kept in memory or hashed without git.
const large = await fromPhone(noise(1000, 900), "jpeg", { quality: 95 });
const small = await fromPhone();
const wide = await plain(2400, 1200).jpeg().toBuffer();

test("photos get copies that are upright, never enlarged, and kept for good", async () => {
  const still = await plain(900, 600).png().toBuffer();
  const blog = await serveFiles({
    "config.yml": "url: https://kiln.example/blog",
    "articles/a.md": post(
      {},
      "![](<a/my, pot.jpg>)\n\n![](wide.jpg) ![](wide.jpg)\n\n![](wide.jpg)\n\n![](a.gif) ![](moving.png) ![](a.svg)",
    ),
    "articles/b.md": post({ cover: "{image: wide.jpg, alt: A pot}" }, "![](wide.jpg)"),
    "articles/c.md": post({ image: "https://example.com/c.jpg" }),
    "articles/a/my, pot.jpg": large,
    "articles/wide.jpg": wide,
    "articles/a.gif": await plain(900, 600).gif({ effort: 1 }).toBuffer(),
    "articles/moving.png": inserted(still, 33, pngChunk("acTL", "\0\0\0\x01\0\0\0\0")),
    "articles/a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="600"/>',
  });
  const [first, inGallery, , alone, ...others] = imagesIn((await blog.article("a")).html);
  const src = "/blog/article/a/my%2C%20pot.jpg";
  const stem = `${src}.${blog.repo.git("rev-parse", "HEAD:articles/a/my, pot.jpg").slice(0, 12)}`;
  const srcset = `${stem}.480.webp 480w, ${stem}.800.webp 800w, ${stem}.1080.webp 900w`;
  expect(first).toMatchObject({ src, srcset, width: "900", height: "1000", loading: "eager" });
  expect(inGallery).toMatchObject({ loading: "lazy", sizes: expect.stringContaining(" 21rem") });
  expect(alone).toMatchObject({ loading: "lazy", sizes: expect.stringContaining(" 42rem") });
  expect(others.map(({ srcset }) => srcset)).toEqual([undefined, undefined, undefined]);

  const { body } = await blog
    .get(`${stem}.1080.webp`)
    .expect("Content-Type", "image/webp")
    .expect("Cache-Control", /max-age=31536000.*immutable/);
  expect(await sharp(body).metadata()).toMatchObject({ width: 900, height: 1000, hasProfile: true });
  expect(body.includes(secret)).toBe(false);
  expect(await blog.status(`${stem}.801.webp`)).toBe(404);
  expect(await blog.location(`${stem}.2000.webp`)).toBe(src);

  const { articles } = await blog.json("/");
  const cover = { url: "/blog/article/wide.jpg", srcset: alone.srcset, width: 2400, height: 1200, alt: "A pot" };
  expect(Object.fromEntries(articles.map(({ name, cover }) => [name, cover]))).toEqual({
    a: null,
    b: cover,
    c: { url: "https://example.com/c.jpg", srcset: null, width: null, height: null, alt: "" },
  });
  const waiting = imagesIn(articles.map(({ summary }) => summary).join(""));
  expect(new Set(waiting.map(({ loading }) => loading))).toEqual(new Set(["lazy"]));
  // Its text shows its cover, which the theme then leaves out above it.
  expect(imagesIn((await blog.article("b")).html)[0].loading).toBe("eager");

  const { content_html } = (await blog.json("/feed.json")).items.find(({ url }) => url.endsWith("/b"));
  const moderate = `https://kiln.example${urlsIn(cover.srcset)[2]}`;
  expect(imagesIn(content_html)).toEqual([{ src: moderate, alt: "", width: "1080", height: "540", loading: "lazy" }]);
});

test("a copy follows its file's content, committed or not, and is hidden with it", async () => {
  const blog = await serveFiles({ "articles/a/index.md": "![](pot.jpg)", "articles/a/pot.jpg": large });
  const copyUrl = async () => urlsIn(imagesIn((await blog.article("a")).html)[0].srcset)[0];
  const old = await copyUrl();
  blog.repo.write({ "articles/a/pot.jpg": Buffer.concat([large, Buffer.from("changed")]) });
  await blog.reload();
  const copy = await copyUrl();
  expect(copy).toContain(blog.repo.git("hash-object", "articles/a/pot.jpg").slice(0, 12));
  expect(await blog.location(old)).toBe(copy);
  await blog.get(copy).expect(200);
  expect(readdirSync(blog.repo.path(".git/donabe/cache/images"))).toHaveLength(1);

  blog.repo.commit({ "articles/a/index.md": post({ draft: true }, "![](pot.jpg)") });
  await blog.reload();
  for (const url of [old, copy]) expect(await blog.status(url)).toBe(404);
});

test("no file gives its metadata away, whatever its name, place or part", async () => {
  const blog = await serveFiles({
    "config.yml": "theme: own",
    "articles/a.md": "Text.",
    "articles/large.jpg": large,
    "articles/large.dat": large,
    "articles/small.txt": small,
    "articles/broken.jpg": await unstrippable(),
    "articles/text.jpg": "Not a picture.",
    "static/static.jpg": small,
    "themes/own/public/theme.jpg": small,
  });
  const expected = {
    "/article/large.jpg": large,
    "/article/large.dat": large,
    "/article/small.txt": small,
    "/static.jpg": small,
    "/theme.jpg": small,
  };
  for (const [url, original] of Object.entries(expected)) {
    const clean = stripMetadata(original);
    expect((await blog.get(url).expect(200)).body.equals(clean)).toBe(true);
    await request(blog.url).head(url).expect("Content-Length", String(clean.length));
    for (const [start, end] of [
      [0, 0],
      [1, 20],
      [30, 900],
      [clean.length - 5, clean.length - 1],
    ]) {
      const part = await blog
        .get(url)
        .set("Range", `bytes=${start}-${end}`)
        .expect("Content-Range", `bytes ${start}-${end}/${clean.length}`);
      expect(part.body).toEqual(clean.subarray(start, end + 1));
    }
  }
  expect(await blog.text("/article/text.jpg")).toBe("Not a picture.");
  expect([await blog.status("/article/broken.jpg"), await blog.status("/article/broken.jpg")]).toEqual([404, 404]);
  expect(blog.logged.filter((line) => line.startsWith("articles/broken.jpg: this picture is held back"))).toHaveLength(
    1,
  );
});

test("a photo that cannot be decoded is sent as it is, in place of its copies", async () => {
  const blog = await serveFiles({ "articles/a.md": "![](a.jpg)", "articles/a.jpg": large.subarray(0, 50_000) });
  const [copy] = urlsIn(imagesIn((await blog.article("a")).html)[0].srcset);
  await blog.get(copy).expect(302).expect("Location", "/article/a.jpg");
  expect(await blog.text("/article/a.jpg")).not.toContain(secret);
  expect(blog.logged.join()).toContain("articles/a.jpg cannot be resized");
});

test("the settings turn stripping, copies and cards off", async () => {
  const config = "images: {metadata: keep, resize: false, cards: false}";
  const blog = await serve(
    newRepo({ "config.yml": config, "articles/a.md": "![](a.jpg)", "articles/a.jpg": large, "articles/b.jpg": small }),
  );
  expect((await blog.article("a")).html).not.toContain("srcset");
  expect((await blog.get("/article/a.jpg")).body.equals(large)).toBe(true);
  expect((await blog.get("/article/b.jpg")).body).toEqual(small);
  expect((await blog.json("/")).image).toBeNull();
});

test("the editor strips before it commits, a shared draft is stripped too, and a push warns", async () => {
  const blog = await serveWithToken(
    newRepo({ "articles/a.md": post({ draft: true }, "![](a/pot.jpg)"), "articles/a/pot.jpg": large }),
  );
  const editor = await logIn(blog.url);
  const upload = (bytes) => editor.send("api/image?file=articles/a.md&name=new.jpg").type("image/jpeg").send(bytes);
  await upload(small).expect(200);
  expect(readFileSync(blog.repo.path("articles/a/new.jpg"))).toEqual(stripMetadata(small));
  expect(blog.repo.status()).toBe("");
  expect((await upload(inserted(small, -2, Buffer.of(0xff, 0x02, 0, 2)))).text).toContain("cannot be removed");

  const { url } = (await editor.api("share", { file: "articles/a.md" }).expect(200)).body;
  const [shared] = imagesIn(await blog.text(new URL(url, blog.url).pathname));
  expect(shared.srcset).toBeUndefined();
  expect((await blog.get(shared.src)).body.equals(stripMetadata(large))).toBe(true);

  const clone = await cloneOf(blog.remote());
  clone.commit({ "articles/b.jpg": small, "articles/clean.jpg": wide, "articles/cut.jpg": wide.subarray(0, 2000) });
  const { ok, output } = await clone.tryGit("push");
  expect(ok).toBe(true);
  expect(output).toMatch(/articles\/b\.jpg:1: this photo holds .*a position.* a serial number/);
  expect(output).toContain("articles/cut.jpg:1: this picture is damaged");
  expect(output).not.toMatch(/warning: .*(clean|pot)\.jpg/);
});
