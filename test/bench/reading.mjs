// What readers get from a server that has settled: cached pages, searches, and latency while it is busy.
import { appendFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathOfPost, urlOfPost } from "./blog.mjs";
import { get, git, run, stop } from "./processes.mjs";
import { startBareHandler, startNginx } from "./rivals.mjs";
import { alternate, forEachSide, millisecondsOf } from "./rounds.mjs";

export async function wrk(url, connections, seconds) {
  const report = await run("wrk", ["-t1", `-c${connections}`, `-d${seconds}s`, "--latency", "--timeout=30s", url]);
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(report);
  const [, p99, unit] = /99%\s+([\d.]+)(\w+)/.exec(report);
  return {
    perSecond: Number(/Requests\/sec:\s+([\d.]+)/.exec(report)[1]),
    p99: p99 * { us: 0.001, ms: 1, s: 1000 }[unit],
  };
}

export async function measureSearches({ servers }) {
  const { dir } = servers.present;
  const grep = (word) => millisecondsOf(() => git(dir, "grep", "-l", "-i", "-F", "-e", word, "--", "articles"));
  // Each spelling is new to the cache.
  const spelled = (round) =>
    [..."marker"].map((letter, i) => ((round >> i) & 1 ? letter.toUpperCase() : letter)).join("");
  const search = (url, word) => millisecondsOf(() => get(`${url}/search?q=${word}`));
  return alternate(11, {
    rareGrep: (round) => grep(`needle${round}x`),
    ...forEachSide(servers, "rareSearch", ({ url }, round) => search(url, `needle${round}x`)),
    commonGrep: (round) => grep(spelled(round)),
    ...forEachSide(servers, "commonSearch", ({ url }, round) => search(url, spelled(round))),
  });
}

export async function measureCachedPage({ servers, hugoServer, scratch }) {
  const page = await get(servers.present.url + urlOfPost(1));
  const nginx = await startNginx(`${scratch}/nginx`, page);
  const bare = await startBareHandler(page);
  const rate = async (url, seconds = 2) => (await wrk(url, 32, seconds)).perSecond;
  for (const url of [bare.url, ...Object.values(servers).map(({ url }) => url + urlOfPost(1))]) await rate(url, 1);
  const rates = await alternate(7, {
    nginxRate: () => rate(nginx.url),
    bareRate: () => rate(bare.url),
    ...forEachSide(servers, "cachedRate", ({ url }) => rate(url + urlOfPost(1))),
    ...(hugoServer && { hugoRate: () => rate(hugoServer.urlOfPost(1)) }),
  });
  await stop(nginx.child);
  await stop(bare.child);
  return rates;
}

export async function measureLatency({ servers }) {
  const { dir, url } = servers.present;
  const page = url + urlOfPost(1);
  const p99While = async (disturbers, disturb) => {
    let isOver = false;
    const loops = Array.from({ length: disturbers }, async () => {
      while (!isOver) await disturb();
    });
    const { p99 } = await wrk(page, 4, 2);
    isOver = true;
    await Promise.all(loops);
    return p99;
  };
  let searches = 0;
  const latencies = await alternate(3, {
    idleP99: () => p99While(0),
    reloadP99: () => p99While(1, () => appendFileSync(`${dir}/${pathOfPost(2)}`, "More.\n") ?? sleep(500)),
    floodP99: () => p99While(64, () => get(`${url}/search?q=marker+${++searches}`, {}, 503).then(() => sleep(50))),
  });
  await git(dir, "checkout", ".");
  return latencies;
}
