// What a phone fetches for a post with eight photos, and how fast a copy is served once it has been made.
import { mkdirSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";
import sharp from "sharp";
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

async function makePhotoBlog(dir) {
  mkdirSync(`${dir}/articles/trip`, { recursive: true });
  const photo = await makePhoto(1);
  let text = "# A trip\n";
  for (let n = 0; n < 8; n++) {
    // Each is different, so that none is served from another's copies.
    const variant = sharp(photo)
      .flip(n % 2 > 0)
      .flop(n % 4 > 1)
      .negate(n > 3);
    await variant
      .withExif({ IFD3: { GPSLatitude: "34/1 46/1 7/1" } })
      .jpeg({ quality: 90 })
      .toFile(`${dir}/articles/trip/${n}.jpg`);
    text += `\nThe next morning.\n\n![A view](${n}.jpg)\n`;
  }
  writeFileSync(`${dir}/articles/trip/index.md`, text);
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

export async function measurePhotos({ sides, scratch }) {
  await makePhotoBlog(`${scratch}/photos`);
  const executablePath = process.env.CHROMIUM_PATH || (await run("sh", ["-c", "command -v chromium"])).trim();
  const browser = await chromium.launch({ executablePath });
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
