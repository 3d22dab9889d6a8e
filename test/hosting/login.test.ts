import { statSync } from "node:fs";
import request from "supertest";
import { expect, onTestFinished, test, vi } from "vitest";
import { serveWithToken, token } from "../support/blog.js";
import { axeViolations, openPage } from "../support/browser.js";
import { donabe, startServer } from "../support/command.js";
import { chromiumPath } from "../support/programs.js";
import { newRepo, Repo } from "../support/repo.js";

const files = { "config.yml": "title: Tea", "articles/a.md": "One." };
const pathFrom = async (repo, ...args) =>
  new URL((await donabe(["login", ...args], { cwd: repo.dir })).stdout).pathname;
const use = (url, path, form = {}) => request(url).post(path).type("form").send(form);
const cookieOf = (response) => response.headers["set-cookie"][0].split(";")[0];

test("a link logs in once, also after a restart, and opening it uses nothing up", async () => {
  const repo = newRepo({ ...files, "config.yml": "url: https://old.example.com/blog/" });
  const start = (...args) => startServer(repo.dir, { args: ["--port=0", ...args], env: { DONABE_TOKEN: token } });
  const first = await start();
  const printed = (await donabe(["login"], { cwd: repo.dir })).stdout;
  expect(printed).toMatch(/^https:\/\/old.example.com\/blog\/admin\/login\/\S+\n$/);
  expect(statSync(repo.path(".git/donabe/login-key.json")).mode & 0o077).toBe(0);
  const path = new URL(printed).pathname;
  for (const _preview of [1, 2]) expect((await first.get(path).expect(200)).headers["set-cookie"]).toBeUndefined();
  await use(first.url, path).set("Origin", "https://other.example").expect(403);

  const nonce = "the-nonce-of-one-page";
  const cookie = cookieOf(await use(first.url, path, { nonce }).expect(303).expect("Location", "/blog/admin"));
  await first.get("/blog/admin/people").set({ cookie }).expect(200);
  // A double click.
  await use(first.url, path, { nonce }).expect(303);
  await first.get(path).set({ cookie }).expect(303);
  const [, csrf] = /name="csrf" value="([^"]+)/.exec((await first.get("/blog/admin").set({ cookie })).text);
  await use(first.url, "/blog/admin/logout", { csrf }).set({ cookie }).expect(303);
  await use(first.url, path, { nonce }).expect(404);
  expect((await use(first.url, path).expect(404)).text).toContain("run donabe login");
  await first.killAll();
  await use((await start("--behind-proxy=https://new.example.com")).url, path, { nonce }).expect(404);
  expect((await donabe(["login"], { cwd: repo.dir })).stdout).toContain("https://new.example.com/blog/admin/login/");
});

test("a link ends after 15 minutes, or with its person, and opens no other blog", async () => {
  const [repo, other] = [newRepo(files), newRepo(files)];
  const blog = await serveWithToken(repo);
  await donabe(["user", "add", "Writer", "--role", "contributor"], { cwd: repo.dir });
  const [mine, late, removed, foreign] = await Promise.all([
    pathFrom(repo, "writer"),
    pathFrom(repo),
    pathFrom(repo, "Writer"),
    pathFrom(other),
  ]);
  const cookie = cookieOf(await use(blog.url, mine).expect(303));
  await blog.get("/admin/people").set({ cookie }).expect(403);
  await use(blog.url, foreign).expect(404);
  const [, body, signature] = /login\/(.*)\.(.*)/.exec(removed);
  const asOwner = JSON.stringify({ ...JSON.parse(Buffer.from(body, "base64url")), person: undefined });
  await use(blog.url, `/admin/login/${Buffer.from(asOwner).toString("base64url")}.${signature}`).expect(404);
  await donabe(["user", "remove", "Writer"], { cwd: repo.dir });
  await use(blog.url, removed).expect(404);
  expect(await donabe(["login", "Writer"], { cwd: repo.dir })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("nobody named"),
  });

  await blog.get(late).expect(200);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 15 * 60_000 });
  onTestFinished(() => void vi.useRealTimers());
  await use(blog.url, late).expect(404);
});

test.skipIf(!chromiumPath)(
  "serve --edit prints a link that opens the editor, whatever url says, and the login outlives a restart",
  async () => {
    const repo = newRepo({ ...files, "config.yml": "title: Tea\nurl: https://old.example.com/" });
    const first = await startServer(repo.dir, { args: ["--port=0", "--edit"] });
    const { page } = await openPage();
    await page.goto(/^Log in at (\S+)$/m.exec(first.output())[1]);
    expect(await axeViolations(page)).toEqual([]);
    await page.getByRole("button", { name: "Log in" }).click();
    await page.waitForURL(`${first.url}/admin`);
    await first.killAll();
    const second = await startServer(repo.dir, { args: ["--port=0", "--edit"] });
    await page.goto(`${second.url}/admin`);
    expect(page.url()).toBe(`${second.url}/admin`);
    expect((await donabe(["login"], { cwd: repo.dir })).stdout).toContain(`${second.url}/admin/login/`);
  },
);

test("serve --edit works without git, and only on loopback", async () => {
  const folder = new Repo().write(files);
  const blog = await startServer(folder.dir, { args: ["--port=0", "--edit"] });
  await use(blog.url, new URL(/^Log in at (\S+)$/m.exec(blog.output())[1]).pathname).expect(303);
  await use(blog.url, "/admin/login", { token: "" }).expect(401);
  for (const flag of ["--host=0.0.0.0", "--host=127.example.com", "--behind-proxy=https://a.example"])
    expect(await donabe(["serve", folder.dir, "--edit", flag])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("DONABE_TOKEN"),
    });
});
