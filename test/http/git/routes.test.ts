import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { request as rawRequest } from "node:http";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import request from "supertest";
import { expect, test, vi } from "vitest";
import { asText, serve, serveWithToken, token } from "../../support/blog.js";
import { startServer } from "../../support/command.js";
import { cloneOf, newRepo, Repo } from "../../support/repo.js";
import { addTo } from "../../support/team.js";

const files = { "articles/a.md": "One." };
const refs = "/repo.git/info/refs?service=git-upload-pack";
const packet = (line) => `${(line.length + 4).toString(16).padStart(4, "0")}${line}`;
const pushHeaders = { "content-type": "application/x-git-receive-pack-request" };

function pushBody(writer, from) {
  const pack = execFileSync("git", ["pack-objects", "--revs", "--stdout"], {
    cwd: writer.dir,
    input: `HEAD\n^${from}\n`,
    stdio: "pipe",
  });
  return Buffer.concat([Buffer.from(`${packet(`${from} ${writer.head()} refs/heads/main\0report-status`)}0000`), pack]);
}

test("even reading needs the token, and a short one is refused at start-up", async () => {
  const blog = await serveWithToken(newRepo(files));
  await blog
    .get(refs)
    .expect(401)
    .expect("WWW-Authenticate", /^Basic/);
  await request(blog.url).post("/repo.git/git-upload-pack").expect(401);
  await expect(cloneOf(blog.remote("wrong"))).rejects.toThrow(/Authentication failed/);
  for (const path of ["HEAD", "config", "objects/info/packs"])
    await blog.get(`/repo.git/${path}`).auth("x", token).expect(404);

  vi.stubEnv("DONABE_TOKEN", "short");
  await expect(serve(blog.repo)).rejects.toThrow(/shorter than 16 characters/);
});

test("wrong tokens are limited by address, and asking without one is no failure", async () => {
  const blog = await serveWithToken(newRepo({ "config.yml": "trustProxy: true" }));
  const from = (address, password) => blog.get(refs).set("X-Forwarded-For", address).auth("x", password);
  for (let i = 0; i < 15; i++) await blog.get(refs).set("X-Forwarded-For", "192.0.2.1").expect(401);
  await from("192.0.2.1", token).expect(200);
  for (let i = 0; i < 10; i++) await from(`198.51.100.${i}, 192.0.2.1`, "wrong").expect(401);
  await from("192.0.2.1", token).expect(429).expect("Retry-After", /^\d+$/);
  await request(blog.url).post("/admin/login").set("X-Forwarded-For", "192.0.2.1").send({ token }).expect(429);
  expect((await from("192.0.2.2", token)).status).toBe(200);
});

test.each(["0", "2"])("clone, shallow clone and fetch work with protocol version %s", async (version) => {
  const blog = await serveWithToken(newRepo(files));
  const advertised = await blog.get(refs).auth("x", token).set("Git-Protocol", `version=${version}`);
  expect(advertised.text).toMatch(version === "2" ? /^000eversion 2/ : /^001e# service=git-upload-pack\n0000/);
  const clone = await cloneOf(blog.remote(), "-c", `protocol.version=${version}`, "--depth=1");
  blog.repo.commit({ "articles/a.md": "Two." });
  await clone.tryGit("pull");
  expect(clone.read("articles/a.md")).toBe("Two.");
});

test("a gzipped body works", async () => {
  const blog = await serveWithToken(newRepo(files));
  const writer = await cloneOf(blog.repo.dir);
  writer.commit({ "articles/a.md": "Two." });
  const body = gzipSync(pushBody(writer, blog.repo.head()));
  const answer = await request(blog.url)
    .post("/repo.git/git-receive-pack")
    .auth("x", token)
    .set({ ...pushHeaders, "content-encoding": "gzip" })
    .buffer(true)
    .parse(asText)
    .send(body);
  expect(answer.text).toContain("ok refs/heads/main");
  expect(await blog.text("/article/a")).toContain("Two.");
});

test("a client that stalls and then hangs up midway changes nothing and holds nobody up", async () => {
  const blog = await serveWithToken(newRepo(files));
  const [quitter, writer] = [await cloneOf(blog.remote()), await cloneOf(blog.remote())];
  quitter.commit({ "articles/big.bin": randomBytes(300_000) });
  const upload = rawRequest(`${blog.url}/repo.git/git-receive-pack`, {
    method: "POST",
    auth: `x:${token}`,
    headers: pushHeaders,
  }).on("error", () => {});
  upload.write(pushBody(quitter, blog.repo.head()).subarray(0, 100_000));
  const isReceiving = () => readdirSync(blog.repo.path(".git/objects")).some((name) => name.includes("incoming"));
  await expect.poll(isReceiving).toBe(true);

  writer.commit({ "articles/a.md": "Two." });
  expect((await writer.tryGit("push")).ok).toBe(true);
  upload.destroy();
  await expect.poll(isReceiving).toBe(false);
  expect([blog.repo.head(), blog.repo.status()]).toEqual([writer.head(), ""]);
});

test.each([
  [".git/donabe", "owner", "perPage: ten", "pre-receive hook declined"],
  [".git/donabe", "editor", "title: Mine", "pre-receive hook declined"],
  [".git/donabe-hooks", "owner", "perPage: ten", "fail to run proc-receive hook"],
  [".git/donabe-hooks/http/pre-receive", "editor", "title: Mine", "proc-receive failed to report status"],
])("with %s deleted during the upload, the %s cannot push the config %j", async (path, role, config, reason) => {
  const blog = await serveWithToken(newRepo(files));
  const [writer, before] = [await cloneOf(blog.repo.dir), blog.repo.head()];
  writer.commit({ "config.yml": config });
  const body = pushBody(writer, before);
  const upload = rawRequest(`${blog.url}/repo.git/git-receive-pack`, {
    method: "POST",
    auth: `x:${role === "owner" ? token : await addTo(blog.repo, "Ann", role)}`,
    headers: pushHeaders,
  });
  const answered = once(upload, "response");
  upload.write(body.subarray(0, -10));
  await expect.poll(() => readdirSync(blog.repo.path(".git/objects")).join()).toContain("incoming");
  rmSync(blog.repo.path(path), { recursive: true, maxRetries: 5 });
  upload.end(body.subarray(-10));
  expect(await text((await answered)[0])).toContain(`ng refs/heads/main ${reason}`);
  expect([blog.repo.head(), blog.repo.status()]).toEqual([before, ""]);

  writer.commit({ "config.yml": null, "articles/a.md": "Two." });
  expect(await writer.tryGit("push", blog.remote(), "main")).toMatchObject({ ok: true });
});

test("one atomic push can bring more refs than a pipe holds, with any names", async () => {
  const blog = await serveWithToken(newRepo(files));
  const writer = await cloneOf(blog.remote());
  const head = writer.commit({ "articles/a.md": "Two." });
  const input = Array.from({ length: 400 }, (_, i) => `create refs/tags/${"thé%s".repeat(30)}${i} ${head}\n`).join("");
  execFileSync("git", ["update-ref", "--stdin"], { cwd: writer.dir, input });
  expect((await writer.tryGit("push", "--atomic", "--tags", "origin", "main")).ok).toBe(true);
  expect(blog.repo.git("show-ref", "--tags")).toBe(writer.git("show-ref", "--tags"));
});

test("a client that hangs up after sending everything still gets its push finished", async () => {
  const blog = await serveWithToken(newRepo(files));
  const writer = await cloneOf(blog.repo.dir);
  writer.commit({ "articles/a.md": "Two." });
  const upload = rawRequest(`${blog.url}/repo.git/git-receive-pack`, {
    method: "POST",
    auth: `x:${token}`,
    headers: pushHeaders,
  }).on("error", () => {});
  await once(upload.end(pushBody(writer, blog.repo.head())), "finish");
  await expect
    .poll(() => existsSync(blog.repo.path(".git/donabe/writing")) || blog.repo.head() === writer.head(), {
      interval: 1,
    })
    .toBe(true);
  upload.destroy();
  await expect.poll(() => blog.text("/article/a")).toContain("Two.");
});

test.skipIf(!existsSync("/proc/self/status"))(
  "a 200 MB push, which git sends in chunks, takes bounded memory",
  async () => {
    const served = newRepo(files);
    served.git("config", "core.compression", "0");
    const blog = await startServer(served.dir, { env: { DONABE_TOKEN: token } });
    const writer = await cloneOf(blog.remote(), "-c", "core.compression=0");
    const peakMB = () =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${blog.child.pid}/status`, "utf8"))[1]) / 1024;
    const before = peakMB();
    writer.commit({ "articles/film.mp4": Buffer.alloc(200_000_000, randomBytes(1_000_003)) });
    expect((await writer.tryGit("push")).ok).toBe(true);
    expect(statSync(served.path("articles/film.mp4")).size).toBe(200_000_000);
    expect((await blog.get("/article/film.mp4").set("Range", "bytes=0-9")).status).toBe(206);
    expect(peakMB() - before).toBeLessThan(100);
  },
);

test("a folder that is no repository says so", async () => {
  const blog = await serveWithToken(new Repo().write(files));
  await expect(cloneOf(blog.remote())).rejects.toThrow(/not in a git repository/);
});
