import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  statSync,
  truncateSync,
  writeSync,
} from "node:fs";
import { expect, test } from "vitest";
import { ChangedFileError, Replacement } from "../../server/files/replace-files.js";
import { logIn, token } from "../support/blog.js";
import { startServer } from "../support/command.js";
import { peakMegabytesOf } from "../support/processes.js";
import { newRepo, Repo } from "../support/repo.js";

test("a post with a long film is moved and deleted without the film being held in memory", async () => {
  const bytes = 150_000_000;
  const repo = newRepo({ "articles/a.md": "[Film](a/film.mp4)", "articles/small.md": "Text." });
  repo.write({ "articles/a/film.mp4": "Not committed yet." });
  truncateSync(repo.path("articles/a/film.mp4"), bytes);
  const blog = await startServer(repo.dir, { env: { DONABE_TOKEN: token } });
  const editor = await logIn(blog.url);
  const act = async (action, file, more) => {
    const { id, text } = (await editor.api("open", { file }).expect(200)).body;
    await editor.api(action, { file, id, base: text, ...more }).expect(200);
  };
  await act("move", "articles/small.md", { to: "other" });
  const before = peakMegabytesOf(blog.child.pid);

  await act("move", "articles/a.md", { to: "b" });
  expect(statSync(repo.path("articles/b/film.mp4")).size).toBe(bytes);
  expect([existsSync(repo.path("articles/a")), repo.status()]).toEqual([false, ""]);
  await act("delete", "articles/b.md");
  expect([readdirSync(repo.path("articles")), repo.status()]).toEqual([["other.md"], ""]);
  expect(repo.git("cat-file", "-s", "HEAD~:articles/b/film.mp4")).toBe(String(bytes));
  expect(peakMegabytesOf(blog.child.pid) - before).toBeLessThan(100);
});

const film = "0123456789".repeat(250_000);

async function movingFilm() {
  const folder = new Repo().write({ "a/film.mp4": film, "a.md": "Text." });
  const replacement = new Replacement(folder.dir, undefined);
  const moved = { path: folder.path("a/film.mp4"), size: film.length };
  await replacement.hold(new Map(Object.entries({ "a/film.mp4": null, "b/film.mp4": moved, "a.md": null })));
  const files = () =>
    readdirSync(folder.dir, { recursive: true })
      .filter((path) => statSync(folder.path(path)).isFile())
      .map((path) => [path.replace(/\d{9,}/, "N"), folder.read(path).replace(film, "FILM")])
      .sort();
  return { folder, replacement, files };
}

test.each([
  ["the film itself", "a/film.mp4", ["Text.", "FILM More."]],
  ["a later file", "a.md", ["Text. More.", "FILM"]],
])("a move of a film is undone if another program has changed %s", async (_what, file, [text, kept]) => {
  const { folder, replacement, files } = await movingFilm();
  appendFileSync(folder.path(file), " More.");
  expect(() => replacement.apply()).toThrow(ChangedFileError);
  replacement.close();
  expect(files()).toEqual([
    ["a.md", text],
    ["a/film.mp4", kept],
  ]);
});

test("what a program adds to a film just after it was moved is kept", async () => {
  const { folder, replacement, files } = await movingFilm();
  const descriptor = openSync(folder.path("a/film.mp4"), "a");
  replacement.apply();
  writeSync(descriptor, " Late.");
  replacement.rescueLateWrites();
  replacement.close();
  closeSync(descriptor);
  expect(files()).toEqual([
    ["a/film.mp4.N~", "FILM Late."],
    ["b/film.mp4", "FILM"],
  ]);
});
