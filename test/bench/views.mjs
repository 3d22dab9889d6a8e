// First views of every post, and the memory that a whole crawl takes.
import { setTimeout as sleep } from "node:timers/promises";
import { urlOfPost } from "./blog.mjs";
import { peakDuring } from "./memory.mjs";
import { get, startDonabe, stop } from "./processes.mjs";
import { millisecondsOf } from "./rounds.mjs";
import { forgetRenders } from "./starting.mjs";

const compressed = { "accept-encoding": "gzip, br" };
const turns = 5;

async function fetchAll(url, paths, headers) {
  const queue = paths.values();
  const reader = async () => {
    for (const path of queue) await get(url + path, headers);
  };
  await Promise.all(Array.from({ length: 8 }, reader));
}

async function everyOtherPage(url, posts) {
  const model = async (path) => JSON.parse(await get(url + path, { accept: "application/json" }));
  const paths = [];
  for (const [, path] of String(await get(`${url}/sitemap.xml`)).matchAll(/<loc>https:\/\/[^/]+([^<]*)/g)) {
    const pages = path.startsWith("/article/") ? 0 : ((await model(path)).pagination?.pages ?? 0);
    for (let page = 1; page <= pages; page++) paths.push(page > 1 ? `${path.replace(/\/$/, "")}/page/${page}` : path);
  }
  for (let n = 0; n < posts; n++)
    paths.push(...(await model(urlOfPost(n))).article.revisions.flatMap((one) => [one.url, one.diffUrl]));
  return paths;
}

const postsToView = (posts) => Array.from({ length: Math.min(posts, 10_000) }, (_, n) => urlOfPost(n));

/** Leaves the servers running. They take turns, a part of the posts each, so that a slow spell hits them alike. */
async function viewEveryPost(sides, posts, name, headers) {
  const servers = {};
  for (const [side, blog] of Object.entries(sides)) {
    forgetRenders(blog);
    servers[side] = { ...(await startDonabe(blog)), ms: 0 };
  }
  await sleep(1000 + posts / 10);
  const paths = postsToView(posts);
  for (let turn = 0; turn < turns; turn++) {
    const part = paths.slice((turn * paths.length) / turns, ((turn + 1) * paths.length) / turns);
    const order = turn % 2 ? Object.values(servers).reverse() : Object.values(servers);
    for (const server of order) server.ms += await millisecondsOf(() => fetchAll(server.url, part, headers));
  }
  const rates = Object.entries(servers).map(([side, { ms }]) => [`${side}.${name}`, (paths.length / ms) * 1000]);
  return { servers, rates: Object.fromEntries(rates) };
}

export async function measureViews({ sides, posts }) {
  const figures = {};
  for (const [name, headers] of Object.entries({ plainViews: {}, brotliViews: compressed })) {
    const { servers, rates } = await viewEveryPost(sides, posts, name, headers);
    for (const { child } of Object.values(servers)) await stop(child);
    Object.assign(figures, rates);
  }
  return figures;
}

export async function measureMemory({ sides, posts, isWhole }) {
  forgetRenders(sides.present);
  const { child, url } = await startDonabe(sides.present);
  const paths = postsToView(posts);
  const others = [];
  const megabytes = await peakDuring(child.pid, async () => {
    await fetchAll(url, paths, compressed);
    if (isWhole) for (const path of await everyOtherPage(url, posts)) others.push(path);
    await fetchAll(url, others, compressed);
  });
  await stop(child);
  return { megabytes, pages: paths.length + others.length };
}
