import { expect, onTestFinished, test, vi } from "vitest";
import { jobLimit } from "../../server/base/job-limit.js";
import { isDecodedWhole } from "../../server/images/formats.js";
import { serveFiles } from "../support/blog.js";
import { problemsOf, startServer } from "../support/command.js";
import { childrenOf } from "../support/processes.js";
import { newRepo } from "../support/repo.js";
import { fromPhone, imagesIn, plain, secret, urlsIn } from "./photos.js";

const photo = await fromPhone(plain(1200, 900));
const photoBlog = () => newRepo({ "articles/a.md": "![](a.jpg)", "articles/a.jpg": photo });

test("where sharp meets an illegal instruction, photos are served stripped and without copies, after one warning", async () => {
  const crash = "if(String(process.argv[1]).endsWith('pictures.js'))process.kill(process.pid,'SIGILL')";
  const blog = await startServer(photoBlog().dir, { env: { NODE_OPTIONS: `--import=data:text/javascript,${crash}` } });
  expect((await blog.article("a")).html).not.toContain("srcset");
  expect((await blog.json("/")).image).toBeNull();
  expect((await blog.get("/article/a.jpg").expect(200)).text).not.toContain(secret);
  expect(blog.output().match(/^warning: .*/gm)).toEqual([expect.stringContaining("sharp cannot be loaded")]);
});

test("pictures are made in a process that prose never starts, that may be killed, and that ends when it is idle", async () => {
  const repo = photoBlog().write({ "articles/a.md": "Prose." });
  const blog = await startServer(repo.dir);
  const makers = () => childrenOf(blog.child.pid, "pictures.js");
  expect((await blog.article("a")).image).toContain(".card.");
  expect(makers()).toEqual([]);

  repo.write({ "articles/a.md": "![](a.jpg)" });
  await expect.poll(async () => (await blog.article("a")).html).toContain("srcset");
  const [first, second] = urlsIn(imagesIn((await blog.article("a")).html)[0].srcset);
  expect(await blog.status(first)).toBe(200);
  const [killed] = makers();
  process.kill(killed, "SIGKILL");
  await expect.poll(() => childrenOf(blog.child.pid, "")).not.toContain(killed);
  expect(await blog.status(second)).toBe(200);
  expect(makers()).toHaveLength(1);
  await expect.poll(makers, { timeout: 40_000, interval: 250 }).toEqual([]);
});

test("a picture whose process is killed under it is made at the second try", async () => {
  const repo = photoBlog();
  const killOnce = `const fs = require("node:fs");
    if (process.argv[1]?.endsWith("pictures.js")) process.once("message", () => {
      if (fs.existsSync(__filename + ".ran")) return;
      fs.writeFileSync(__filename + ".ran", "");
      process.kill(process.pid, "SIGKILL");
    });`;
  repo.write({ ".git/kill.cjs": killOnce });
  const blog = await startServer(repo.dir, { env: { NODE_OPTIONS: `--require=${repo.path(".git/kill.cjs")}` } });
  const [copy] = urlsIn(imagesIn((await blog.article("a")).html)[0].srcset);
  await blog.get(copy).expect(200).expect("Content-Type", "image/webp");
  expect(repo.read(".git/kill.cjs.ran")).toBe("");
});

test("only a plain JPEG or PNG is decoded in strips", async () => {
  const forms = [
    plain(8, 8).jpeg(),
    plain(8, 8).png(),
    plain(8, 8).jpeg({ progressive: true }),
    plain(8, 8).png({ progressive: true }),
    plain(8, 8).webp(),
  ];
  const files = [await fromPhone(), ...(await Promise.all(forms.map((form) => form.toBuffer())))];
  expect(files.map(isDecodedWhole)).toEqual([false, false, false, true, true, true]);
});

test("a progressive photo of over 52 megapixels is sent as it is, with a warning, and a plain one has copies", async () => {
  /** Only its header says so, which is all that is read of it. */
  const claimingSize = async (progressive) => {
    const file = await plain(8, 8).jpeg({ progressive }).toBuffer();
    const frame = file.indexOf(Buffer.of(0xff, progressive ? 0xc2 : 0xc0));
    file.writeUInt16BE(6000, frame + 5);
    file.writeUInt16BE(9000, frame + 7);
    return file;
  };
  const blog = await serveFiles({
    "articles/a.md": "![](plain.jpg) ![](progressive.jpg)",
    "articles/plain.jpg": await claimingSize(false),
    "articles/progressive.jpg": await claimingSize(true),
  });
  expect(imagesIn((await blog.article("a")).html).map(({ srcset }) => Boolean(srcset))).toEqual([true, false]);
  expect((await problemsOf(blog.repo)).find(({ file }) => file.includes("progressive")).message).toMatch(
    /over 52 megapixels.*not progressive/,
  );
});

test("a job that has waited for a minute is refused and never run, but one that has begun is left to finish", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const [limited, late] = [jobLimit("pictures", 1, 5), vi.fn()];
  const first = limited(() => new Promise((resolve) => setTimeout(resolve, 90_000, "done")));
  const second = limited(late).catch(({ message }) => message);
  await vi.advanceTimersByTimeAsync(100_000);
  expect([await first, await second]).toEqual(["done", expect.stringContaining("Too many pictures")]);
  expect(late).not.toHaveBeenCalled();
});
