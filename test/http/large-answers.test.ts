import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { Prepared } from "../../server/http/pages/prepared.js";
import { ResponseCache } from "../../server/http/pages/response-cache.js";
import { startServer } from "../support/command.js";
import { openFilesOf } from "../support/processes.js";
import { newRepo } from "../support/repo.js";

const request = (path, more = "") => `GET ${path} HTTP/1.1\r\nHost: blog\r\n${more}\r\n`;

test("pipelined requests are answered in order, and downloads that are abandoned leave no file open", async () => {
  const repo = newRepo({ "articles/a.md": "Tea.", "articles/b.md": "Pot." });
  repo.write({ "static/film.mp4": Buffer.alloc(30_000_000) });
  const blog = await startServer(repo.dir);
  const open = () => connect(new URL(blog.url).port, "127.0.0.1");
  const reader = open();
  reader.write(request("/article/a.json") + request("/healthz") + request("/article/b.json", "Connection: close\r\n"));
  expect(await text(reader)).toMatch(/<p>Tea\..*"status":"ok".*<p>Pot\./s);

  const films = () => openFilesOf(blog.child.pid).filter((path) => path.endsWith("film.mp4"));
  for (let round = 0; round < 3; round++) {
    const socket = open();
    socket.write(request("/film.mp4").repeat(4));
    await once(socket, "readable");
    expect(films().length).toBeGreaterThan(0);
    socket.destroy();
  }
  await expect.poll(films).toEqual([]);
  // Node closes a file that was left open once it is collected, and says so.
  expect(blog.output()).not.toContain("garbage collection");
});

test("a response that is larger than the cache is made once, and pushes no other out", async () => {
  const cache = new ResponseCache(100_000);
  const maker = (bytes) => vi.fn(async () => new Prepared({ type: "text/xml", body: "x".repeat(bytes), headers: [] }));
  const makers = { page: maker(10), half: maker(60_000), feed: maker(500_000) };
  for (let round = 0; round < 2; round++)
    for (const [key, make] of Object.entries(makers)) await cache.getOrPrepare(key, make);
  expect(Object.values(makers).map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1]);
  cache.clear();
  await cache.getOrPrepare("feed", makers.feed);
  expect(makers.feed).toHaveBeenCalledTimes(2);
});
