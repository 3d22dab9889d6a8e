import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { revisionsOf } from "../../../server/git/history/file-revisions.js";
import { HistoryReader } from "../../../server/git/history/history-reader.js";
import { pairsAsRename } from "../../../server/git/history/likeness.js";
import { findRepository } from "../../../server/git/repository.js";
import { serve } from "../../support/blog.js";
import { newRepo, post, tempDir } from "../../support/repo.js";

const january = "2024-01-10T10:00:00.000Z";
const march = "2024-03-10T10:00:00.000Z";
const june = "2024-06-10T10:00:00.000Z";
const long = (topic) => Array.from({ length: 12 }, (_, i) => `${topic} ${i} ${topic}ish.\n\n`).join("");
const holiday = (body, meta) => post({ title: "Holiday", tags: "[travel, family]", ...meta }, body);
const shasOf = ({ revisions }) => revisions.map(({ sha }) => sha);
const historyOf = (history, path) => revisionsOf(history.versionOf(path)).map(({ commit }) => commit.sha);
const readerOf = async (repo, warn = expect.fail) => new HistoryReader(await findRepository(repo.dir), warn);
const read = (reader, repo) => reader.read(repo.head(), [".md"], () => {});

test.each([
  ["long", long("Rome"), long("Oslo")],
  ["short, and mostly the same metadata", "Rome was hot.", "Oslo is wet."],
])("a post at the path of a deleted one is new, if it is %s", async (_, deleted, added) => {
  const repo = newRepo({ "articles/holiday.md": holiday(deleted, { slug: "rome" }) }, { date: january });
  const old = repo.head();
  const running = await serve(repo);
  const { id } = await running.article("rome");
  repo.commit({ "articles/holiday.md": null }, { date: march });
  const sha = repo.commit({ "articles/holiday.md": holiday(added) }, { date: june });
  await running.reload();

  for (const blog of [running, await serve(repo)]) {
    const article = await blog.article("holiday");
    expect(article).toMatchObject({ date: june, created: june, revisions: [{ sha }] });
    expect(article.id).not.toBe(id);
    expect(await blog.text(`/diff/${sha}/holiday`)).not.toContain("Rome");
    for (const path of [`/${old}/holiday`, `/diff/${old}/holiday`, "/article/rome"])
      expect(await blog.status(path)).toBe(404);
  }
});

test("before it is committed, only the deleted post itself has that post's history", async () => {
  const repo = newRepo({ "articles/a.md": long("Rome") }, { date: january });
  const old = repo.head();
  repo.commit({ "articles/a.md": null });
  const blog = await serve(repo.write({ "articles/a.md": long("Oslo") }));
  expect(await blog.article("a")).toMatchObject({ created: null, revisions: [] });
  expect(await blog.status(`/${old}/a`)).toBe(404);

  repo.write({ "articles/a.md": `${long("Rome")}More.` });
  await blog.reload();
  expect(await blog.article("a")).toMatchObject({ created: january, revisions: [{ sha: old }] });
});

test("posts that begin at one path within one second have different ids", async () => {
  const repo = newRepo({ "articles/a.md": long("Rome") }, { date: january });
  const blog = await serve(repo);
  const ids = [(await blog.article("a")).id];
  for (const topic of ["Oslo", "Lima"]) {
    repo.commit({ "articles/a.md": null }, { date: january });
    repo.commit({ "articles/a.md": long(topic) }, { date: january });
    await blog.reload();
    ids.push((await blog.article("a")).id);
  }
  repo.commit({ "articles/b.md": long("Lima"), "articles/a.md": long("Kyiv") }, { date: january });
  await blog.reload();
  expect((await blog.article("b")).id).toBe(ids[2]);
  expect(new Set([...ids, (await blog.article("a")).id]).size).toBe(4);
});

test("a deleted post comes back even after another has had its path", async () => {
  const repo = newRepo({ "a.md": long("Rome") });
  const first = repo.head();
  for (const text of [null, long("Oslo"), null]) repo.commit({ "a.md": text });
  const back = repo.commit({ "a.md": `${long("Rome")}More.\n` });
  const history = await read(await readerOf(repo), repo);
  expect(revisionsOf(history.versionOf("a.md"))).toMatchObject([
    { commit: { sha: back }, isAddition: true },
    { commit: { sha: first }, isAddition: true },
  ]);
});

const now = (body) => post({ title: "Now", description: "What I am doing at the moment" }, body);

test.each([
  ["long", now(long("Summer")), now(long("Summer")), now(long("Autumn"))],
  ["short", now("It is summer."), now("It is summer."), now("It is autumn.")],
  ["a single word", "Hot.", "Hot.", "Wet."],
  ["given a new title", now("The days are hot."), post({ title: "Summer" }, "The days are hot."), now("Rain.")],
  ["in Japanese", now("夏はとても暑いです。"), now("夏はとても暑いですね。"), now("秋の雨が降ります。")],
])("a post that makes way for a new one keeps its own past, if it is %s", async (_, before, moved, added) => {
  const repo = newRepo({ "articles/now.md": before }, { date: january });
  const first = repo.head();
  const blog = await serve(repo);
  const { id } = await blog.article("now");
  const sha = repo.commit({ "articles/summer.md": moved, "articles/now.md": added }, { date: june });
  await blog.reload();
  expect(await blog.article("summer")).toMatchObject({ id, date: january, revisions: [{ sha }, { sha: first }] });
  expect(await blog.article("now")).toMatchObject({ date: june, revisions: [{ sha }] });
});

const [A, B, C] = ["Apple", "Birch", "Cedar"].map(long);
const stub = post({ tags: "[notes, drafts]", description: "To be written" }, "To do.");

test.each([
  ["a swap", { a: B, b: A }, { a: "b", b: "a" }],
  ["a chain", { a: C, b: A, c: B }, { a: null, b: "a", c: "b" }],
  ["a chain that leaves a path empty", { a: null, b: A, c: B }, { b: "a", c: "b" }],
  ["a chain that ends on another post", { a: C, b: A }, { a: null, b: "a" }],
  ["a rewrite beside a new post", { a: C, c: long("Date") }, { a: "a", c: null }],
  ["a rewrite that comes from another file", { a: null, b: A }, { b: "b" }],
  ["a copy of a post that is edited", { a: `New.\n\n${A}`, c: A }, { a: "a", c: null }],
  ["a copy of a post that is rewrapped", { a: A.replaceAll("\n\n", " "), c: A }, { a: "a", c: null }],
  ["a stub that grows, and another like it", { stub: stub + C, c: stub }, { stub: "stub", c: null }],
])("after %s, each post has its own beginning", async (_, texts, beginnings) => {
  const repo = newRepo({ "a.md": A, "b.md": B, "stub.md": stub });
  const first = repo.head();
  const sha = repo.commit(Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${name}.md`, text])));
  const history = await read(await readerOf(repo), repo);
  for (const [name, from] of Object.entries(beginnings)) {
    const earlier = from ? [{ commit: { sha: first }, path: `${from}.md` }] : [];
    expect(revisionsOf(history.versionOf(`${name}.md`))).toMatchObject([
      { commit: { sha }, isAddition: !from },
      ...earlier,
    ]);
  }
});

test("a swap is found in a commit that edits every post of a large blog", async () => {
  const all = (text) => Object.fromEntries(Array.from({ length: 120 }, (_, i) => [`p${i}.md`, `${text} ${i}`]));
  const repo = newRepo({ ...all("Old"), "a.md": A, "b.md": B });
  repo.commit({ ...all("New"), "a.md": B, "b.md": A });
  const history = await read(await readerOf(repo), repo);
  const began = (path) => revisionsOf(history.versionOf(path)).at(-1).path;
  expect(["a.md", "b.md", "p7.md"].map(began)).toEqual(["b.md", "a.md", "p7.md"]);
});

test.each([
  ["new", `${long("Oslo")}Merged.`],
  ["old", `${long("Rome")}Merged.`],
])("a merge of two posts at one path continues only the one that it keeps, the %s one", async (kept, text) => {
  const repo = newRepo({ "articles/a.md": long("Rome") });
  const first = repo.head();
  repo.git("switch", "-c", "side");
  repo.commit({ "articles/a.md": null });
  const added = repo.commit({ "articles/a.md": long("Oslo") });
  repo.git("switch", "main");
  const edit = repo.commit({ "articles/a.md": `Edited.\n\n${long("Rome")}` });
  await repo.tryGit("merge", "side");
  const merge = repo.commit({ "articles/a.md": text });
  expect(shasOf(await (await serve(repo)).article("a"))).toEqual(
    kept === "new" ? [merge, added] : [merge, edit, first],
  );
});

/** Has a new post, a comeback, a move from a path that is filled again, a deletion and a plain move. */
function reusePaths(repo) {
  const first = repo.head();
  repo.commit({ "a.md": null, "b.md": null, "d.md": null });
  const last = repo.commit({ "a.md": long("Oslo"), "b.md": `${B}More.\n`, "c.md": long("Lima"), "z.md": C });
  repo.move("e.md", "f.md");
  return (history) => {
    const histories = ["a.md", "b.md", "c.md", "z.md"].map((path) => historyOf(history, path));
    expect(histories).toEqual([[last], [last, first], [last], [last, first]]);
    expect(history.versionOf("d.md")).toMatchObject({ blob: null, parents: [{ path: "d.md" }] });
    expect(history.versionOf("e.md")).toMatchObject({ blob: null, parents: [] });
  };
}
const fivePosts = { "a.md": A, "b.md": B, "c.md": C, "d.md": long("Date"), "e.md": long("Elm") };

async function gitCommandsOf(work) {
  const trace = `${tempDir()}/trace`;
  vi.stubEnv("GIT_TRACE", trace);
  await work();
  vi.stubEnv("GIT_TRACE", "0");
  return existsSync(trace) ? readFileSync(trace, "utf8").match(/(?<=built-in: git )\S+/g) : [];
}

test("the cache gives the same answers, and no text is compared again", async () => {
  const repo = newRepo(fivePosts);
  const expectAnswers = reusePaths(repo);
  // A short history is not worth caching.
  const tree = repo.git("rev-parse", "HEAD^{tree}");
  let tip = repo.head();
  for (let count = 0; count < 200; count++) tip = repo.git("commit-tree", "-p", tip, "-m", "Nothing", tree);
  repo.git("reset", tip);
  const [reader, restarted] = [await readerOf(repo), await readerOf(repo)];
  expectAnswers(await read(reader, repo));
  await reader.save();
  const commands = await gitCommandsOf(async () => expectAnswers(await restarted.read(tip, [".md"], () => {})));
  expect(commands).toEqual([]);
});

test("objects in quarantine give the same answers", async () => {
  const repo = newRepo(fivePosts);
  const reader = await readerOf(repo);
  await read(reader, repo);
  const repository = await findRepository(repo.dir);
  const env = { GIT_OBJECT_DIRECTORY: tempDir(), GIT_ALTERNATE_OBJECT_DIRECTORIES: repo.path(".git/objects") };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const expectAnswers = reusePaths(repo);
  expectAnswers(await reader.readBeside({ repository: { ...repository, env }, commit: repo.head() }, [".md"]));
});

test("a history in which no path is reused takes only the log", async () => {
  const repo = newRepo(fivePosts);
  repo.commit({ "a.md": long("Oslo") });
  repo.commit({ "b.md": null });
  const head = repo.move("c.md", "z.md");
  const reader = await readerOf(repo);
  expect(await gitCommandsOf(() => reader.read(head, [".md"], () => {}))).toEqual(["log"]);
});

test("a deleted text that git has lost is not taken for the new post's, and there is a warning", async () => {
  const repo = newRepo({ "a.md": A });
  const blob = repo.git("rev-parse", "HEAD:a.md");
  repo.commit({ "a.md": null });
  const added = repo.commit({ "a.md": `${A}More.\n` });
  repo.write({ [`.git/objects/${blob.slice(0, 2)}/${blob.slice(2)}`]: null });
  const warnings = [];
  const history = await read(await readerOf(repo, (text) => warnings.push(text)), repo);
  expect(historyOf(history, "a.md")).toEqual([added]);
  expect(warnings).toEqual([expect.stringContaining("run git fsck")]);
});

test("two texts pair as a rename just when git pairs them", async () => {
  const line = fc.constantFrom("\n", "Tea.\n", "Water, boiled.\r\n", `${"A long line. ".repeat(9)}\n`, "お茶\n");
  const text = fc.array(line, { minLength: 1, maxLength: 8 }).map((lines) => lines.join(""));
  const repo = newRepo();
  const property = fc.asyncProperty(text, text, async (before, after) => {
    fc.pre(before !== after);
    repo.write({ "old/a": before, "new/b": after });
    const { output } = await repo.tryGit("diff", "--no-index", "--name-status", "-M", "old", "new");
    expect(pairsAsRename(Buffer.from(before), Buffer.from(after))).toBe(output.startsWith("R"));
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
});
