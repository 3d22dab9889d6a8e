import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { connect } from "node:net";
import request from "supertest";
import { expect, test } from "vitest";
import { token } from "../support/blog.js";
import { donabe, startServer } from "../support/command.js";
import { cloneOf, newRepo, post } from "../support/repo.js";

// Takes for ever on a block of nothing but x.
const neverEnding = "summary:\n  delim: (x+x+)+y";
const memoryCap = { NODE_OPTIONS: "--max-old-space-size=256" };

test("no single post hangs or crashes the server, even with little memory", async () => {
  const aliases = [..."bcdefghij"].map((key, i) => `${key}: &${key} [${Array(9).fill(`*${"abcdefghi"[i]}`)}]`);
  const hostile = {
    huge: ["x".repeat(5_000_000), /limit of 4 MiB/],
    metadata: [post({ title: "x".repeat(100_000) }), /limit of 64 KiB/],
    aliases: [`---\na: &a [x]\n${aliases.join("\n")}\n---\n`, /more than 100 times/],
    nested: [post({ title: "[".repeat(30_000) }), /metadata|YAML/],
    quotes: [`${">".repeat(5000)} x`, /nested too deeply|limit of 3 s/],
    slow: [`Text.\n\n${"x".repeat(60)}`, /limit of 3 s/],
    swelling: [`[a]: /${"x".repeat(200_000)}\n\n${"[a] ".repeat(20_000)}`, /limit of/],
    table: [`${"|a".repeat(3000)}|\n${"|-".repeat(3000)}|\n${"x\n".repeat(30_000)}`, /limit of/],
    dense: ["- a\n".repeat(900_000), /limit of/],
  };
  const files = Object.fromEntries(Object.entries(hostile).map(([name, [text]]) => [`articles/${name}.md`, text]));
  const repo = newRepo({ ...files, "articles/fine.md": "Fine.", "config.yml": neverEnding });
  const [blog, checked] = await Promise.all([
    startServer(repo.dir, { env: memoryCap }),
    donabe(["check", repo.dir, "--json"]),
  ]);
  expect([checked.code, checked.stderr]).toEqual([1, ""]);
  const { problems } = JSON.parse(checked.stdout);
  for (const [name, [, message]] of Object.entries(hostile)) {
    expect([200, 404], name).toContain(await blog.status(`/article/${name}`));
    expect(problems.find(({ file }) => file === `articles/${name}.md`)?.message, name).toMatch(message);
  }
  expect(await blog.text("/")).toContain("Fine.");
  expect(await blog.search("fine")).toEqual(["fine"]);
});

test("an oversized query, form or header gets a refusal that names the limit, and a slow client is cut off", async () => {
  const blog = await startServer(newRepo({ "articles/a.md": "Text." }).dir, { env: memoryCap });
  const slow = connect(new URL(blog.url).port, "127.0.0.1");
  slow.write("GET / HTTP/1.1\r\nHost: x\r\n");
  const answerToSlow = once(slow, "data");

  expect((await blog.json(`/search?q=${"x".repeat(300)}`)).error).toEqual({
    status: 400,
    message: expect.stringContaining("256 characters"),
  });
  await request(blog.url)
    .post("/search/articles/")
    .type("form")
    .send({ q: "x".repeat(20_000) })
    .expect(413, /limit of 16 KiB/);
  await blog.get("/").set("X-Long", "x".repeat(20_000)).expect(431);
  expect(String(await answerToSlow)).toMatch(/^HTTP\/1.1 408/);
  expect(await blog.status("/")).toBe(200);
});

test("a push over its limit is refused with the limit's name, which is 2 GiB unless the repository sets one", async () => {
  const served = newRepo({ "articles/a.md": "Text." });
  served.write({ ".git/hooks/update": '#!/bin/sh\necho "limit $(git config receive.maxInputSize)"\n' });
  chmodSync(served.path(".git/hooks/update"), 0o755);
  const blog = await startServer(served.dir, { env: { ...memoryCap, DONABE_TOKEN: token } });
  const writer = await cloneOf(blog.remote());
  const accepted = writer.commit({ "articles/b.md": "More." });
  expect((await writer.tryGit("push")).output).toContain(`limit ${2 ** 31}`);

  served.git("config", "receive.maxInputSize", "1m");
  writer.commit({ "articles/film.mp4": randomBytes(5_000_000) });
  expect(await writer.tryGit("push")).toEqual({
    ok: false,
    output: expect.stringContaining("over the limit of 1 MiB"),
  });
  expect([served.head(), served.status(), await blog.status("/")]).toEqual([accepted, "", 200]);
});
