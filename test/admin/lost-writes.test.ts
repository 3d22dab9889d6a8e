import { appendFileSync, chmodSync, closeSync, openSync, readdirSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Replacement } from "../../server/files/replace-files.js";
import { logIn, token } from "../support/blog.js";
import { startServer } from "../support/command.js";
import { editing } from "../support/editing.js";
import { newRepo, post } from "../support/repo.js";

const file = "articles/a.md";
const base = "First.\n\nSecond.\n\nThird.\n";
const text = base.replace("First", "Mine");

/** Runs a script once, in the middle of the next change of a branch: when it is `prepared`, or `committed`. */
function whenBranchMoves(repo, stage, script) {
  const once = `[ "$1" = ${stage} ] && [ ! -e .git/ran ] || exit 0\ntouch .git/ran\n${script}\nexit 0`;
  repo.write({ ".git/hooks/reference-transaction": `#!/bin/sh\n${once}\n` });
  chmodSync(repo.path(".git/hooks/reference-transaction"), 0o755);
}

test("a line that is added on disk at any moment of a save is merged", async () => {
  const { repo, open, done } = await editing({ [file]: base });
  for (let round = 0; round < 20; round++) {
    const opened = await open(file);
    const saving = done("save", opened, { text: `Saved ${round}.\n\n${opened.text}` });
    await sleep(round * 6);
    appendFileSync(repo.path(file), `\nAdded ${round}.\n`);
    await saving;
  }
  expect([repo.read(file).match(/Added/g).length, repo.git("show", `HEAD:${file}`).match(/Saved/g).length]).toEqual([
    20, 20,
  ]);
});

test.each(["prepared", "committed"])(
  "an edit on disk once the branch is %s makes the save start again",
  async (stage) => {
    const { repo, api } = await editing({ [file]: base });
    whenBranchMoves(repo, stage, `echo Added. >> ${file}`);
    await api("save", { file, base, text }).expect(200);
    expect([repo.read(file), repo.status(), repo.git("rev-list", "--count", "HEAD")]).toEqual([
      `${text}Added.\n`,
      "",
      "2",
    ]);
  },
);

test("an edit on disk that clashes with a save in progress is a conflict, and stays on disk", async () => {
  const { repo, api } = await editing({ [file]: base });
  const head = repo.head();
  whenBranchMoves(repo, "committed", `sed -i.old s/First/Theirs/ ${file}; rm ${file}.old`);
  expect((await api("save", { file, base, text }).expect(409)).body.conflict.passages).toHaveLength(1);
  expect([repo.read(file), repo.head(), repo.status()]).toEqual([base.replace("First", "Theirs"), head, `M ${file}`]);
});

test.each([
  ["added to the new one", "a", { "a.md": `${text}Late.\n` }],
  ["kept beside it", "r+", { "a.md": text, "a.md.N~": `Late.\n${base.slice(6)}` }],
])("what a program writes to the old file just after it was replaced is %s", async (_how, flags, wanted) => {
  const repo = newRepo({ [file]: base });
  const [descriptor, replacement] = [openSync(repo.path(file), flags), new Replacement(repo.dir, undefined)];
  await replacement.hold(new Map([[file, Buffer.from(text)]]));
  replacement.apply();
  writeSync(descriptor, "Late.\n");
  replacement.rescueLateWrites();
  replacement.close();
  closeSync(descriptor);
  const names = readdirSync(repo.path("articles"));
  expect(Object.fromEntries(names.map((name) => [name.replace(/\d+/, "N"), repo.read(`articles/${name}`)]))).toEqual(
    wanted,
  );
});

test("a git commit in the served checkout at any moment of a save leaves both in HEAD", async () => {
  const { repo, open, done } = await editing({ [file]: base });
  for (let round = 0; round < 20; round++) {
    repo.write({ [`notes/${round}.txt`]: "Note." }).git("add", "notes");
    const opened = await open(file);
    const saving = done("save", opened, { text: `Saved ${round}.\n\n${opened.text}` });
    await sleep(round * 6);
    // As a writer would, if git says that another command is at work.
    while (!(await repo.tryGit("commit", "-m", "By hand")).ok) await sleep(10);
    await saving;
    expect([repo.status(), repo.git("show", `HEAD:${file}`)]).toEqual(["", expect.stringContaining(`Saved ${round}.`)]);
  }
});

test.each(["index.lock", "refs/heads/main.lock"])("a save waits for git's %s", async (lock) => {
  const { repo, api } = await editing({ [file]: base });
  writeFileSync(repo.path(`.git/${lock}`), "");
  setTimeout(() => rmSync(repo.path(`.git/${lock}`)), 400);
  await api("save", { file, base, text }).expect(200);
  expect([repo.read(file), repo.status()]).toEqual([text, ""]);
});

test("a server that dies before the branch has moved leaves the uncommitted text that it was saving", async () => {
  const repo = newRepo({ [file]: base }).write({ [file]: text });
  const server = await startServer(repo.dir, { env: { DONABE_TOKEN: token } });
  whenBranchMoves(repo, "prepared", `kill -9 ${server.child.pid}; exit 1`);
  await expect((await logIn(server.url)).api("save", { file, base: text, text })).rejects.toThrow();
  expect(await (await startServer(repo.dir)).text("/article/a")).toContain("Mine.");
  expect([repo.read(file), repo.status()]).toEqual([text, `M ${file}`]);
});

test("a save belongs to one post, and not to its name", async () => {
  const { repo, open, act, done, create } = await editing({
    "articles/recipe.md": post({ title: "Recipe" }, "Soup of leeks, for four."),
  });
  const soup = await open("articles/recipe.md");
  await done("move", soup, { to: "soup" });
  const bread = await create("Recipe");
  // The first post's page is still open, under its old name.
  await done("save", soup, { text: `${soup.text}\nSalt.\n` });
  expect([repo.read("articles/soup.md"), repo.read(bread.file)]).toEqual([`${soup.text}\nSalt.\n`, bread.text]);

  repo.commit({ [bread.file]: null });
  for (const id of [bread.id, undefined])
    expect(
      (await act("save", { ...bread, id }, { text: `${bread.text}Bread.` }).expect(409)).body.conflict.theirs,
    ).toBeNull();
  repo.commit({ [bread.file]: "A third post has taken the name, and says something else altogether." });
  const { post: back } = await done("save", bread, { base: null, text: `${bread.text}Bread.` });
  expect([back.file, repo.read("articles/soup.md"), repo.read(bread.file)]).toEqual([
    "articles/recipe-2.md",
    `${soup.text}\nSalt.\n`,
    expect.stringContaining("A third post"),
  ]);
});

test("a post that is open can still be saved after its history was rewritten", async () => {
  const { repo, open, done } = await editing({ [file]: base });
  const opened = await open(file);
  repo.git("commit", "--amend", "-m", "Amended");
  expect((await done("save", opened, { text })).post).toMatchObject({ file, text });
});

test("a post that git ignores is not committed by a save", async () => {
  const { api, blog } = await editing(newRepo({ ".gitignore": "a.md", "articles/b.md": "B." }).write({ [file]: base }));
  expect((await api("save", { file, base, text }).expect(400)).body.error.message).toContain("git ignores");
  expect(await blog.status("/article/a")).toBe(404);
});
