// What a phone fetches for a post with photos, how fast a copy is served, and the memory that making copies takes.
import { mkdirSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import sharp from "sharp";
import { makeBlog } from "./blog.mjs";
import { megabytesNow, peakDuring } from "./memory.mjs";
import { get, git, run, startDonabe, stop } from "./processes.mjs";
import { wrk } from "./reading.mjs";
import { startNginx } from "./rivals.mjs";
import { alternate } from "./rounds.mjs";

const [width, height] = [4000, 3000];

/** As in a real scene, there is detail at every scale, and a sensor's grain on top. It comes to about 2 MB. */
async function makePhoto(seed) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  };
  const pixels = Buffer.alloc(width * height * 3, 128);
  for (const [grain, strength] of [
    [500, 0.5],
    [100, 0.25],
    [20, 0.12],
    [5, 0.08],
    [1, 0.04],
  ]) {
    const raw = { width: width / grain, height: height / grain, channels: 3 };
    const noise = Buffer.alloc(raw.width * raw.height * 3).map(random);
    const layer = await sharp(noise, { raw }).resize(width, height).raw().toBuffer();
    for (let at = 0; at < pixels.length; at++) pixels[at] += Math.round((layer[at] - 128) * strength);
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } })
    .jpeg({ quality: 90 })
    .toBuffer();
}

/** Commits a post with `count` photos. `large` ones are progressive, and of 48 megapixels. */
async function addPhotoPost(dir, name, count, large = false) {
  mkdirSync(`${dir}/articles/${name}`, { recursive: true });
  const photo = await makePhoto(1);
  let text = "# A trip\n";
  for (let n = 0; n < count; n++) {
    // Each is different, so that none is served from another's copies.
    const variant = sharp(photo)
      .resize(large ? 2 * width : width)
      .flip(n % 2 > 0)
      .flop(n % 4 > 1)
      .linear(1, n);
    await variant
      .withExif({ IFD3: { GPSLatitude: "34/1 46/1 7/1" } })
      .jpeg({ quality: 90, progressive: large })
      .toFile(`${dir}/articles/${name}/${n}.jpg`);
    text += `\nThe next morning.\n\n![A view](${n}.jpg)\n`;
  }
  writeFileSync(`${dir}/articles/${name}/index.md`, text);
  await git(dir, "init", "-q");
  await git(dir, "add", ".");
  await git(dir, "commit", "-qm", "Add a trip");
}

/** All that the page loads by the time that its reader has reached the end. */
async function visit(browser, url) {
  const page = await browser.newPage({ viewport: { width: 390, height: 844 }, deviceScaleFactor: 3, isMobile: true });
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  return page.evaluate(async () => {
    const photos = [...document.querySelectorAll('img[alt="A view"]')];
    for (const photo of photos) {
      photo.scrollIntoView();
      await photo.decode();
    }
    const entries = ["navigation", "resource"].flatMap((type) => performance.getEntriesByType(type));
    return { bytes: entries.reduce((sum, { transferSize }) => sum + transferSize, 0), first: photos[0].currentSrc };
  });
}

async function launchBrowser() {
  const executablePath = process.env.CHROMIUM_PATH || (await run("sh", ["-c", "command -v chromium"])).trim();
  return chromium.launch({ executablePath, args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
}

/** On a blog of 1,000 posts, which has made no copy yet. */
export async function measurePhotoMemory({ sides: { present }, scratch }) {
  const dir = `${scratch}/many-photos`;
  await makeBlog(dir, 1000);
  await addPhotoPost(dir, "many", 30);
  await addPhotoPost(dir, "large", 2, true);
  const browser = await launchBrowser();
  const { child, url } = await startDonabe({ ...present, dir });
  const peakOf = (name) => peakDuring(child.pid, () => visit(browser, `${url}/article/${name}`));
  const peaks = { manyPhotosMegabytes: await peakOf("many"), largePhotosMegabytes: await peakOf("large") };
  await browser.close();
  await sleep(60_000);
  const afterPhotosMegabytes = megabytesNow(child.pid);
  await stop(child);
  return { ...peaks, afterPhotosMegabytes };
}

export async function measurePhotos({ sides, scratch }) {
  await addPhotoPost(`${scratch}/photos`, "trip", 8);
  const browser = await launchBrowser();
  const figures = {};
  const servers = {};
  for (const [side, { program }] of Object.entries(sides)) {
    await git(scratch, "clone", "-q", "photos", `photos-${side}`);
    const server = await startDonabe({ program, dir: `${scratch}/photos-${side}` });
    const { bytes, first } = await visit(browser, `${server.url}/article/trip`);
    figures[`${side}.photoKilobytes`] = bytes / 1000;
    servers[side] = { ...server, first };
  }
  await browser.close();

  const copy = servers.present.first;
  const nginx = await startNginx(`${scratch}/nginx-photos`, await get(copy));
  const rate = async (url) => (await wrk(url, 32, 2)).perSecond;
  const rates = await alternate(3, { nginxCopyRate: () => rate(nginx.url), copyRate: () => rate(copy) });
  for (const { child } of [nginx, ...Object.values(servers)]) await stop(child);
  return { ...figures, ...rates };
}
