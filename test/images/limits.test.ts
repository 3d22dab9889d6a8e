import { readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CopyCache } from "../../server/images/copy-cache.js";
import { inPictureQueue } from "../../server/images/sharp.js";
import { widthsFor } from "../../server/images/widths.js";
import { serveFiles } from "../support/blog.js";
import { tempDir } from "../support/repo.js";
import { imagesIn, plain, urlsIn } from "./photos.js";

test("the disk cache keeps to its size, drops what was used longest ago, and ignores a damaged file", async () => {
  const dir = tempDir();
  const cache = new CopyCache(dir, 5000);
  for (let index = 0; index < 12; index++) {
    await cache.set(`copy-${index}`, Buffer.alloc(980, index));
    utimesSync(`${dir}/copy-${index}`, index, index);
    expect(await cache.get("copy-0")).toEqual(Buffer.alloc(980, 0));
    expect(readdirSync(dir).reduce((sum, name) => sum + statSync(`${dir}/${name}`).size, 0)).toBeLessThanOrEqual(5000);
  }
  expect(await cache.get("copy-1")).toBeUndefined();
  expect(await cache.get("copy-11")).toEqual(Buffer.alloc(980, 11));
  writeFileSync(`${dir}/copy-11`, Buffer.alloc(500));
  expect(await cache.get("copy-11")).toBeUndefined();
});

test("a copy is written without holding up the server's thread", async () => {
  const dir = tempDir();
  const writing = new CopyCache(dir, 5000).set("copy", Buffer.alloc(980));
  expect(readdirSync(dir)).toEqual([]);
  await writing;
  expect(readdirSync(dir)).toEqual(["copy"]);
});

test("a picture with too many pixels, or too tall for WebP, has no copies", () => {
  expect(widthsFor({ width: 4000, height: 3000 })).toEqual([480, 800, 1080, 1400, 2000]);
  expect(widthsFor({ width: 20_000, height: 20_000 })).toEqual([]);
  expect(widthsFor({ width: 900, height: 17_000 })).toEqual([]);
});

test("while the queue is full, a new copy gets 503 and pages are served", async () => {
  const blog = await serveFiles({
    "articles/a.md": "![](a.jpg)",
    "articles/a.jpg": await plain(900, 600).jpeg().toBuffer(),
  });
  let release = () => {};
  const blocked = new Promise((resolve) => {
    release = resolve;
  });
  const jobs = Array.from({ length: 200 }, () => inPictureQueue(() => blocked).catch(() => {}));
  const [copy] = urlsIn(imagesIn((await blog.article("a")).html)[0].srcset);
  await blog.get(copy).expect(503).expect("Retry-After", "1");
  await blog.get("/article/a.jpg").expect(200);
  release();
  await Promise.all(jobs);
  expect(await blog.status(copy)).toBe(200);
});
