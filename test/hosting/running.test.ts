import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import request from "supertest";
import { expect, onTestFinished, test } from "vitest";
import { serve, serveFiles, serveWithToken, token } from "../support/blog.js";
import { program, projectDir, startServer } from "../support/command.js";
import { cloneOf, newRepo, post, Repo } from "../support/repo.js";

const files = { "articles/a.md": "One." };

test("an older Node is told which one is needed", () => {
  const needed = JSON.parse(readFileSync(`${projectDir}package.json`)).engines.node.slice(2, -2);
  for (const version of ["18.20.4", "20.9.0"])
    for (const script of [program, "scripts/ready.mjs"]) {
      const older = `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "${version}" })`;
      const { status, stderr } = spawnSync(process.execPath, ["--import", older, script], {
        cwd: projectDir,
        encoding: "utf8",
      });
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(`Node ${needed}.* or later is needed, and this is ${version}`),
      ]);
    }
});

test("a blog with no url that is reached through a proxy says so once", async () => {
  const [blog, named] = [
    await serveFiles(files),
    await serveFiles({ ...files, "config.yml": "url: https://a.example/" }),
  ];
  await blog.get("/");
  expect(blog.logged).toEqual([]);
  for (const { get } of [blog, blog, named]) await get("/").set("X-Forwarded-For", "192.0.2.1");
  expect([blog.logged, named.logged]).toEqual([[expect.stringContaining("set url in config.yml")], []]);
});

test("the cookie and the links to previews follow the address that was reached", async () => {
  const blog = await serveWithToken(newRepo({ ...files, "config.yml": "url: https://old.example.com/" }));
  const isSecure = async (headers) =>
    (await request(blog.url).post("/admin/login").set(headers).send({ token }).expect(303)).headers[
      "set-cookie"
    ][0].includes("Secure");
  const host = "old.example.com";
  for (const headers of [{}, { origin: blog.url }, { host, origin: `http://${host}` }])
    expect(await isSecure(headers)).toBe(false);
  for (const headers of [
    { host },
    { origin: `https://${host}` },
    { "x-forwarded-proto": "https" },
    { "x-real-ip": "192.0.2.1", host: "donabe:5678" },
  ])
    expect(await isSecure(headers)).toBe(true);

  const clone = await cloneOf(blog.remote());
  clone.commit({ "articles/b.md": "Two." });
  const links = (await clone.tryGit("push", "origin", "HEAD:idea")).output.match(/\S+\/preview\/\S+/g);
  expect(await Promise.all(links.map(async (link) => link.startsWith(blog.url) && (await fetch(link)).status))).toEqual(
    [200, 200],
  );
});

test("a log in a file has times", async () => {
  const [repo, logs] = [newRepo({ "articles/a.md": post({ date: "soon" }) }), new Repo()];
  await startServer(repo.dir, { prefix: ["sh", "-c", 'exec "$@" 2>"$0"', logs.path("log")] });
  expect(logs.read("log")).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]+Z warning: articles\/a.md/);
  // Like the journal, this reads from a socket.
  expect((await startServer(repo.dir)).output()).toMatch(/^warning: articles\/a.md/m);
});

test("the policy lets Disqus load from its own domain", async () => {
  const blog = await serveFiles({ ...files, "config.yml": "disqus: tea" });
  expect((await blog.get("/article/a")).headers["content-security-policy"]).toContain(" https://disqus.com ");
});

test("a server on Windows says that it takes no pushes over HTTP", async () => {
  const blog = await serveWithToken(newRepo(files));
  const clone = await cloneOf(blog.remote());
  const platform = Object.getOwnPropertyDescriptor(process, "platform");
  onTestFinished(() => void Object.defineProperty(process, "platform", platform));
  Object.defineProperty(process, "platform", { value: "win32" });
  expect((await clone.tryGit("push")).output).toContain("run donabe setup-push");
});

test.each([
  ["donabe", files, "static/"],
  ["Hugo", { "hugo.toml": "title = 'T'", "content/posts/a.md": post({ title: "A" }) }, "static/"],
  ["Jekyll", { "_config.yml": "include: [.well-known]", "_posts/2020-01-01-a.md": post({ title: "A" }) }, ""],
])("under %s, .well-known is served, and no other name with a dot", async (_engine, blogFiles, folder) => {
  const hidden = [".env", ".other/a.txt", ".well-known/.secret", "deep/.well-known/a.txt"];
  const names = [".well-known/security.txt", ...hidden];
  const repo = newRepo({ ...blogFiles, ...Object.fromEntries(names.map((name) => [folder + name, "Text."])) });
  const blog = await serve(repo);
  expect(await Promise.all(names.map((name) => blog.status(`/${name}`)))).toEqual([200, 404, 404, 404, 404]);
  repo.write({ [`${folder}.well-known/webfinger`]: "{}" });
  await expect.poll(() => blog.status("/.well-known/webfinger")).toBe(200);
});

test.each([
  ["Jekyll", { "_config.yml": "title: T", "_posts/2020-01-01-a.md": post({ title: "A" }) }, ""],
  [
    "Hexo",
    { "_config.yml": "source_dir: source", "package.json": '{"hexo":{}}', "source/_posts/a.md": post({ title: "A" }) },
    "source/",
  ],
])("%s, which leaves .well-known out unless told, does so here too", async (_engine, blogFiles, folder) => {
  const blog = await serveFiles({ ...blogFiles, [`${folder}.well-known/a.txt`]: "", [`${folder}a.txt`]: "" });
  expect([await blog.status("/a.txt"), await blog.status("/.well-known/a.txt")]).toEqual([200, 404]);
});
