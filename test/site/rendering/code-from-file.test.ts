import { expect, test } from "vitest";
import { filesInFences } from "../../../server/markdown/fence-info.js";
import { logIn, serve, serveFiles, serveWithToken } from "../../support/blog.js";
import { donabe, problemsOf } from "../../support/command.js";
import { newRepo, png, post } from "../../support/repo.js";

const fence = (info) => `\`\`\`${info}\n\`\`\``;
const code = "package main\n\nfunc quince() {\n\treturn // <b>\n}\n";
const textOf = (html) => html.replace(/<[^>]*>/g, "");

test("an empty fence shows a file's lines, follows its edits, and is searched", async () => {
  const text = [
    fence("go file=worker.go lines=3-4 linenos"),
    fence('file="/my notes.txt"'),
    "```go file=worker.go\nkept\n```",
  ];
  const files = { "articles/a/worker.go": code, "static/my notes.txt": Buffer.from("\ufeffOne\r\nTwo\r\n", "utf16le") };
  const blog = await serveFiles({ "articles/a/index.md": text.join("\n\n"), ...files });
  const { html } = await blog.article("a");
  expect(textOf(html)).toBe("worker.go:3–4func quince() {\n\treturn // &lt;b&gt;\n\nmy notes.txtOne\nTwo\n\nkept\n\n");
  expect(html).toMatch(/<a href="\/article\/a\/worker.go">.*data-line="3".*hljs-keyword/s);
  expect([await blog.search("quince"), await blog.search("package")]).toEqual([["a"], []]);
  blog.repo.write({ "articles/a/worker.go": code.replace("quince", "medlar") });
  await blog.reload();
  expect([await blog.search("quince"), await blog.search("medlar")]).toEqual([[], ["a"]]);
});

test("any file that readers cannot fetch gives a warning and no text", async () => {
  const hidden = {
    "config.yml": "title: T # SECRET",
    "src/main.go": "SECRET",
    ".gitignore": "ignored.go",
    "articles/ignored.go": "SECRET",
    "articles/.env": "SECRET",
    "articles/_drafts/x.go": "SECRET",
    "articles/d/index.md": post({ draft: true }, "SECRET"),
    "articles/d/x.go": "SECRET",
    "articles/other.md": "Shown <!-- SECRET -->",
    "articles/photo.txt": png(1, 1, "SECRET"),
  };
  const addresses = [
    ...Object.keys(hidden)
      .slice(0, 2)
      .flatMap((file) => [`../${file}`, `/${file}`]),
    "../.git/config",
    "/etc/passwd",
  ];
  addresses.push(
    ...Object.keys(hidden)
      .slice(3)
      .map((file) => file.replace("articles/", "")),
    "https://example.com/a.go",
    "constructor",
  );
  const blog = await serveFiles({
    ...hidden,
    "articles/a.md": addresses.map((address) => fence(`go file=${address}`)).join("\n\n"),
  });
  expect((await blog.article("a")).html).toBe("");
  const warned = (await problemsOf(blog.repo)).filter(({ message }) => message.includes("is not shown"));
  expect(warned.map(({ line }) => line)).toEqual(addresses.map((_, at) => 1 + 3 * at));
});

test.each([
  ["lines=9-12", "ends at line 5", ""],
  ["lines=5-9", "ends at line 5", "w.go:5}\n\n"],
  ["lines=4-2", "names no lines", ""],
  ["lines=ten", "names no lines", ""],
])("%s is warned of", async (lines, message, shown) => {
  const blog = await serveFiles({ "articles/a.md": fence(`file=w.go ${lines}`), "articles/w.go": code });
  expect(textOf((await blog.article("a")).html)).toBe(shown);
  expect(await problemsOf(blog.repo)).toMatchObject([{ line: 1, message: expect.stringContaining(message) }]);
});

test("a past version shows the file as it was, until the file is deleted", async () => {
  const repo = newRepo();
  const filler = "// The same.\n".repeat(9);
  const first = repo.commit({
    "articles/a.md": `One.\n\n${fence("file=w.go lines=1")}`,
    "articles/w.go": `old\n${filler}`,
  });
  const second = repo.commit({
    "articles/a.md": `One.\n\n${fence("file=x.go lines=1")}`,
    "articles/w.go": null,
    "articles/x.go": `new\n${filler}`,
  });
  const blog = await serve(repo);
  expect(textOf((await blog.json(`/${first}/a`)).article.html)).toContain("old");
  expect((await blog.json(`/diff/${second}/a`)).diff.html).toMatch(/<del>old<\/del><ins>(<span[^>]*>)?new</);
  repo.commit({ "articles/x.go": null });
  await blog.reload();
  for (const sha of [first, second]) expect(textOf((await blog.json(`/${sha}/a`)).article.html)).toBe("One.\n");
});

test("a past version does not show what a file held while it was private", async () => {
  const repo = newRepo();
  const filler = "// The same.\n".repeat(9);
  const first = repo.commit({
    "articles/a.md": `One.\n\n${fence("file=../src/w.go")}`,
    "src/w.go": `SECRET\n${filler}`,
  });
  repo.commit({
    "articles/a.md": `One.\n\n${fence("file=w.go")}`,
    "src/w.go": null,
    "articles/w.go": `open\n${filler}`,
  });
  expect(await (await serve(repo)).text(`/${first}/a`)).not.toContain("SECRET");
});

test.each([
  ["a draft's", { "articles/b.md": post({ draft: true }) }, {}],
  ["a scheduled post's", { "articles/b.md": post({ date: "2024-06-01" }) }, {}],
  ["its own while it was scheduled", { "articles/b.md": "Open." }, { date: "2024-06-01" }],
])("a past version does not show what a file held when it was %s", async (_whose, files, meta) => {
  const repo = newRepo();
  const first = repo.commit({
    "articles/a.md": post({ title: "A", ...meta }, fence("file=b/s.txt")),
    "articles/b/s.txt": "SECRET",
    ...files,
  });
  repo.commit({ "articles/b/s.txt": "clean" });
  repo.commit({ "articles/b.md": "Open." });
  repo.commit({ "articles/a.md": `More.\n\n${fence("file=b/s.txt")}` }, { date: "2024-07-01" });
  const blog = await serve(repo);
  expect(await blog.status(`/${first}/a`)).toBe(200);
  for (const path of [`/${first}/a`, "/changes"]) expect(await blog.text(path)).not.toContain("SECRET");
});

test("a deleted file is reported as one that the post still uses", async () => {
  const repo = newRepo({ "articles/a.md": fence("file=z.py"), "articles/z.py": "x" });
  const { code, stdout } = await donabe(["status", repo.write({ "articles/z.py": null }).dir]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Missing +articles\/z.py/)]);
});

test("a move in the editor takes a fence's address along", async () => {
  const blog = await serveWithToken(newRepo({ "articles/a.md": fence("py file=z.py lines=1"), "articles/z.py": "x" }));
  await (await logIn(blog.url)).api("move", { file: "articles/a.md", to: "c/a" }).expect(200);
  expect(blog.repo.read("articles/c/a.md")).toBe(fence("py file=../z.py lines=1"));
});

// Each would take minutes if its time grew with the square of its length.
test.each([" ", "```a", "file=", "```file=\n"])("a long run of %j is read to its end", (unit) => {
  const text = `\`\`\`${unit.repeat(1_000_000 / unit.length)}x\nend\n\n${fence("file=a.go")}`;
  expect(filesInFences(text)).toEqual([{ address: "a.go", start: text.indexOf("a.go") }]);
});
