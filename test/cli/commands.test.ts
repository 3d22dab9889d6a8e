import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { donabe, problemsOf, startServer } from "../support/command.js";
import { copyOfDemo } from "../support/demo.js";
import { cloneOf, newRepo, post, Repo, tempDir } from "../support/repo.js";

test("init makes a blog that serves and takes a push, on a machine with no git identity", async () => {
  const blog = new Repo(`${tempDir()}/my blog`);
  expect(await donabe(["init", blog.dir])).toMatchObject({ code: 0, stderr: "" });
  expect([blog.status(), await problemsOf(blog)]).toEqual(["", []]);
  const server = await startServer(blog.dir);
  expect(server.output()).toMatch(/^Listening on http:\/\/127.0.0.1:\d+\n$/);

  const writer = await cloneOf(blog.dir);
  expect((await donabe(["new", "Tea: twice"], { cwd: writer.dir })).stdout).toBe("articles/tea-twice.md\n");
  await donabe(["new", "1984", "--draft"], { cwd: writer.dir });
  expect((await donabe(["new", "Tea twice"], { cwd: writer.dir })).stderr).toContain("already exists");
  writer.commit({}, { date: Date.now() + 5000 });
  expect((await writer.tryGit("push")).output).toContain(`remote: Published ${server.url}/article/tea-twice`);
  expect(await server.json("/")).toMatchObject({
    title: "my blog",
    articles: [{ title: "Tea: twice" }, { title: "Hello, world" }],
  });
});

test("init leaves a folder with files in it alone", async () => {
  const folder = new Repo().write({ "notes.txt": "Mine." });
  expect(await donabe(["init", folder.dir])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not an empty folder"),
  });
  expect(existsSync(folder.path(".git"))).toBe(false);
});

test("the port comes from the flag, then PORT, then the config; one in use gets one clear line", async () => {
  const taken = new URL((await startServer(newRepo({}).dir)).url).port;
  const { dir } = newRepo({ "config.yml": `port: ${taken}`, "articles/a.md": "Text." });
  const line = `donabe: port ${taken} is already in use on 127.0.0.1; stop what is using it, or choose another with --port\n`;
  expect(await donabe(["serve", dir])).toEqual({ code: 1, stdout: "", stderr: line });
  await startServer(dir, { args: [], env: { PORT: "0" } });
  await startServer(dir, { args: ["--port", "0"], env: { PORT: taken } });
});

test("a wrong setting stops start-up with its file, line, key and what is allowed", async () => {
  const { dir } = newRepo({ "config.yml": "title: T\nformat: iso" });
  const stderr =
    'donabe: config.yml:2: format cannot be "iso"; it must be one of d, D, f, F, short, medium, long, full\n';
  expect(await donabe(["serve", dir])).toEqual({ code: 1, stdout: "", stderr });
  expect(await donabe(["serve", `${dir}/nowhere`])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("is not a folder"),
  });
});

test.each(["", "fly", "serve --port many", "serve --branch x", "serve a b", "init", "new", "build", "check --nope"])(
  "%j is wrong usage",
  async (words) => {
    expect(await donabe(words.split(" ").filter(Boolean), { cwd: tempDir() })).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(/./),
    });
  },
);

test("check lists every problem at once, each with its file and line", async () => {
  const repo = newRepo({
    "config.yml": "titel: T\nperPage: 0",
    "themes/default/templates/tag.liquid": "{{ x | nope }}",
    "articles/a.md": post(
      { date: "soon" },
      "[x](gone.md)\n\n[x](b.md#nope) [x](b.md#here)\n\n[x](#nope)\n\n![](gone.png)\n\n<script></script>\n\n[x](/gone) [x](https://gone.example)",
    ),
    "articles/b.md": "## Here",
    "articles/c.md": post({ slug: "b" }),
    "articles/d/index.md": post({ draft: true }, "![](own.png) [[Gone]]"),
    "articles/d/own.png": "x",
    "articles/open.md": "---\ntitle: x\n",
  });
  const places = (await problemsOf(repo)).map(({ severity, file, line }) => `${severity} ${file}:${line}`);
  expect(places).toEqual([
    ...[2, 5, 7, 9, 11, 13, 15].map((line) => `warning articles/a.md:${line}`),
    ...["warning articles/c.md:1", "warning articles/d/index.md:5", "error articles/open.md:1"],
    ...["warning config.yml:1", "error config.yml:2", "error themes/default/templates/tag.liquid:1"],
  ]);
  const { code, stdout, stderr } = await donabe(["check"], { cwd: repo.dir });
  expect([code, stderr]).toEqual([1, "3 errors, 10 warnings\n"]);
  for (const line of stdout.trim().split("\n")) expect(line).toMatch(/^[\w/.]+:\d+: .+; .+/);
});

test("check groups repeats, and exits 0 on warnings alone", async () => {
  const { dir } = newRepo(
    Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`articles/p${i}.md`, `{% include ${i} %}`])),
  );
  const { code, stdout } = await donabe(["check", dir]);
  expect([code, stdout.trim().split("\n").slice(3)]).toEqual([0, ["  … and 497 more like this in 497 files"]]);
  expect((await donabe(["check", dir, "--all"])).stdout.trim().split("\n")).toHaveLength(500);
});

test("--config replaces config.yml, and a missing articleDir names the likely one", async () => {
  const repo = newRepo({ "posts/a.md": "Text." });
  expect((await problemsOf(repo))[0].message).toMatch(/^there is no folder "articles".*donabe adopt$/);
  const configured = newRepo({ "posts/a.md": "Text.", "config.yml": "title: T" });
  expect((await problemsOf(configured))[0].message).toMatch(/; set articleDir: posts$/);
  expect(
    await donabe([
      "check",
      repo.dir,
      "--config",
      new Repo().write({ "other.yml": "articleDir: posts" }).path("other.yml"),
    ]),
  ).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("check has nothing to say about the demo blog", async () => {
  const demo = copyOfDemo();
  expect(await donabe(["check", demo.dir])).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("check names a logo or an audio file that is missing", async () => {
  const repo = newRepo({
    "config.yml": "title: T\nlogo: /gone.png",
    "articles/a.md": "---\naudio: gone.mp3\n---\nText.",
  });
  expect(await problemsOf(repo)).toMatchObject([
    { file: "config.yml", line: 2, message: expect.stringContaining('logo "/gone.png" is missing') },
    { file: "articles/a.md", line: 2, message: expect.stringContaining('audio "gone.mp3" is missing') },
  ]);
});
