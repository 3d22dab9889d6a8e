// Each recipe of the manual, with its files taken from the manual as they stand there.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../support/blog.js";
import { axeViolations, browserTest, openPage } from "../support/browser.js";
import { problemsOf, projectDir } from "../support/command.js";
import { newRepo, post, Repo } from "../support/repo.js";

const manual = (page) => readFileSync(`${projectDir}docs/${page}.md`, "utf8");

function filesOf(heading, theme = "default") {
  const recipe = manual("recipes")
    .split(/^## /m)
    .find((part) => part.startsWith(heading));
  const fences = [...recipe.matchAll(/^```\w+ title="(.*)"\n([\s\S]*?)^```/gm)];
  return Object.fromEntries(fences.map(([, file, text]) => [file.replace("themes/default", `themes/${theme}`), text]));
}

const teaPosts = Object.fromEntries(
  [1, 2, 3, 4, 5, 6, 7].map((n) => [
    `articles/2024-01-0${n}-p${n}.md`,
    post({ title: `Post ${n} & more`, tags: n === 6 ? "pots" : "tea" }, `Text ${n}.`),
  ]),
);

async function blogWith(heading, theme = "default") {
  const files = filesOf(heading, theme);
  const repo = newRepo({
    ...teaPosts,
    ...files,
    "config.yml": `title: Tea\ntheme: ${theme}\n${files["config.yml"] ?? ""}`,
  });
  expect(await problemsOf(repo)).toEqual([]);
  return serve(repo);
}

const themes = ["default", "folio", "slate"];

test.each(themes)("a home page with an introduction and five posts of a tag, in %s", async (theme) => {
  const html = await (await blogWith("A home page", theme)).text("/");
  expect(html).toContain("<strong>tea</strong>");
  expect(html.match(/(?<=Text )\d/g)).toEqual(["7", "5", "4", "3", "2"]);
});

test("a blogroll", async () => {
  const blog = await blogWith("A blogroll");
  expect(await blog.text("/blogroll")).toMatch(/"https:\/\/clay.example\/">Clay &amp; Fire<.*<em>great<\/em>.*Leaves/s);
  expect((await blog.json("/")).menu).toEqual([{ title: "Blogs I read", url: "/blogroll" }]);
  expect(await blog.status("/data/blogroll.csv")).toBe(404);
});

test("a now page", async () => {
  const blog = await blogWith('A "now" page');
  blog.repo.commit({ "articles/_pages/now.md": "# Now\n\nFiring." }, { date: "2025-05-05" });
  await blog.reload();
  expect(await blog.text("/now")).toMatch(/href="\/now".*Firing.*Updated .*May 5, 2025/s);
});

test.each(themes)("a stream of notes, in %s", async (theme) => {
  const blog = await blogWith("A stream", theme);
  const stream = await blog.text("/category/notes");
  expect(stream).toContain("<p>The kettle is on.</p>");
  expect(stream).not.toMatch(/<h2|\d min read/);
  expect(await blog.text("/")).not.toContain("kettle");
  expect(await blog.text("/category/notes/feed.xml")).toContain("<title>The kettle is on.</title>");
});

test.each(themes)("a link post, in %s", async (theme) => {
  const blog = await blogWith("A link post", theme);
  for (const path of ["/", "/article/on-kilns"])
    expect(await blog.text(path)).toContain('href="https://clay.example/kilns">→ clay.example<');
  expect((await blog.article("on-kilns")).link).toBe("https://clay.example/kilns");
});

test("a book review", async () => {
  const blog = await blogWith("A book review");
  expect(await blog.text("/article/the-book-of-tea")).toMatch(/site-header.*By Okakura Kakuzō. ★★★★<.*slowly/s);
  expect(await blog.text("/article/p1")).not.toContain("By ");
});

test("a block", async () => {
  const { html } = await (await blogWith("A block")).article("rice");
  expect(html).toMatch(
    /^<section class="alert alert-tip">\s*<p class="alert-title">Serves 4 · 40 minutes<\/p>\s*<ol>.*<em>gently<\/em>.*<\/section>\s*$/s,
  );
});

test("a list for language models", async () => {
  const blog = await blogWith("A list of posts");
  const { text } = await blog.get("/llms.txt").expect("Content-Type", "text/plain; charset=utf-8");
  expect(text.split("\n").slice(0, 3)).toEqual(["# Tea", "", `- [Post 7 & more](${blog.url}/article/p7): Text 7.`]);
});

browserTest.each(themes)("a newsletter form is sent and a counter counts, in %s", async (theme) => {
  const files = { ...filesOf("A newsletter", theme), ...filesOf("A visitor counter", theme) };
  const blog = await serve(newRepo({ ...teaPosts, ...files, "config.yml": `theme: ${theme}\n` }));
  const { page, outside } = await openPage();
  await page.goto(blog.url);
  await page.getByRole("link", { name: "Post 7 & more", exact: true }).click();
  await page.getByLabel("Get new posts").fill("reader@example.com");
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole("button", { name: "Subscribe" }).click();
  const counted = "https://counter.example/count.js";
  await expect.poll(() => outside.slice(0, 3)).toEqual([counted, counted, "https://letters.example/subscribe/tea"]);
});

browserTest("the latest posts on another origin", async () => {
  const blog = await serve(newRepo(teaPosts));
  const html = filesOf("The latest posts")["latest.html"].replace("https://blog.example.com", blog.url);
  const other = createServer((_request, response) => response.setHeader("Content-Type", "text/html").end(html));
  onTestFinished(() => void other.close());
  await once(other.listen(0, "127.0.0.1"), "listening");
  const { page } = await openPage();
  await page.goto(`http://127.0.0.1:${other.address().port}/`);
  await page.getByRole("link", { name: "Post 5" }).click();
  expect(await page.getByRole("heading", { name: "Post 5" }).innerText()).toBe("Post 5 & more");
});

const run = async (dir, program, ...args) =>
  (
    await promisify(execFile)(process.execPath, [program, ...args], { cwd: dir }).catch((error) =>
      Promise.reject(new Error(error.stdout + error.stderr)),
    )
  ).stdout;
const compile = (dir, ...args) =>
  run(
    dir,
    `${projectDir}node_modules/typescript/bin/tsc`,
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--skipLibCheck",
    "false",
    ...args,
  );

test("a client that a public generator makes compiles, and lists posts", async () => {
  const blog = await serve(newRepo(teaPosts));
  const client = new Repo().write({ ...filesOf("A typed client"), "package.json": '{"type": "module"}' });
  symlinkSync(`${projectDir}node_modules`, client.path("node_modules"));
  const [, ...words] = /^npx (.*)/m.exec(manual("recipes"))[1].replace("https://blog.example.com", blog.url).split(" ");
  await run(client.dir, "node_modules/.bin/oazapfts", ...words);
  await compile(client.dir, "list.ts");
  expect((await run(client.dir, "list.js")).split("\n")[0]).toBe(`Post 7 & more ${blog.url}/article/p7`);
});

test("the manual's use of Model compiles with no other package's types, and only where it is narrowed", async () => {
  const use = /```ts\n(import type \{ Model[\s\S]*?)```/.exec(manual("api"))[1];
  const types = readdirSync(`${projectDir}dist`, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
  const program = new Repo().write({
    ...Object.fromEntries(
      ["package.json", ...types.map((file) => `dist/${file}`)].map((file) => [
        `node_modules/donabe/${file}`,
        readFileSync(projectDir + file),
      ]),
    ),
    "package.json": '{"type": "module"}',
    "good.ts": use,
    "bad.ts": use.replace('=== "article"', '=== "tags"'),
  });
  await compile(program.dir, "--noEmit", "good.ts");
  await expect(compile(program.dir, "--noEmit", "bad.ts")).rejects.toThrow(
    /'article' does not exist on type 'TagsModel'/,
  );
});

test("the manual names every partial and every variable of the built-in themes", () => {
  const files = readdirSync(`${projectDir}themes`, { recursive: true });
  const partials = files.flatMap((file) => /partials\/(.*)\.liquid/.exec(file)?.[1] ?? []);
  const styles = files
    .filter((file) => file.endsWith(".css"))
    .map((file) => readFileSync(`${projectDir}themes/${file}`, "utf8"));
  const variables = styles.join().match(/(?<=(?::root|body) \{[^}]*)--[\w-]+(?=:)/g);
  const text = manual("themes") + manual("customising");
  expect(variables.length).toBeGreaterThan(20);
  expect(variables.filter((name) => !text.includes(`\`${name}\``))).toEqual([]);
  expect(
    partials.filter((name) => !text.includes(`"partials/${name}"`) && !text.includes(`\`${name}.liquid\``)),
  ).toEqual([]);
});
