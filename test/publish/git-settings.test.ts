import { readdirSync, renameSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { preparePushes } from "../../server/cli/setup-push.js";
import { logIn, serveWithToken } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { cloneOf, newRepo, Repo } from "../support/repo.js";
import { pushBranch } from "../support/team.js";
import { newUpstream } from "../support/upstream.js";

const lines = (first, last = "End.") => `${first}\n\nA line.\n\nAnother line.\n\n${last}\n`;

function configure(repo, settings) {
  for (const setting of settings.split(" ")) repo.git("config", ...setting.split("="));
  return repo;
}

test.each([
  ["core.autocrlf=true core.safecrlf=true", "\n"],
  ["core.autocrlf=input core.safecrlf=true", "\r\n"],
  ["i18n.commitEncoding=ISO-8859-1", "\n"],
  ["i18n.logOutputEncoding=UTF-16", "\n"],
  ["commit.gpgSign=true gpg.program=false log.showSignature=true color.ui=always core.splitIndex=true", "\n"],
  ["diff.renames=false diff.orderFile=gone diff.external=false diff.noprefix=true log.showRoot=false", "\n"],
])("with %s, the editor saves, merges and publishes a proposal", async (settings, lineEnd) => {
  const [file, moved] = ["articles/thé.md", "articles/café.md"];
  const served = newRepo({ [file]: lines("One.").replaceAll("\n", lineEnd) });
  const blog = await serveWithToken(configure(served, settings));
  const writer = await cloneOf(blog.remote());
  writer.git("mv", file, moved);
  const { commit } = await pushBranch(writer, "idée", {});
  const editor = await logIn(blog.url, { name: "Zoé" });
  const save = (text) => editor.api("save", { file, base: lines("One."), text, message: "Du thé" }).expect(200);
  await save(lines("Two."));
  await save(lines("One.", "Fin."));
  expect((await blog.article(encodeURI("thé"))).revisions[0]).toMatchObject({ author: "Zoé", message: "Du thé" });

  await editor.form("proposal/publish", { branch: "idée", commit }).expect(200);
  expect(await blog.text(encodeURI("/article/café"))).toMatch(/Two\..*Fin\./s);
  expect(served.git("cat-file", "commit", "HEAD")).not.toContain("\nencoding ");
  expect(readdirSync(served.path(".git")).join()).not.toContain("sharedindex");
  expect(served.status()).toBe("");
});

test("with core.ignoreStat, an edit to a saved file still holds up a push", async () => {
  const served = newRepo({ "articles/a.md": "One." });
  const blog = await serveWithToken(configure(served, "core.ignoreStat=true"));
  await (await logIn(blog.url)).api("save", { file: "articles/a.md", base: "One.", text: "Two." }).expect(200);
  served.write({ "articles/a.md": "Edited on the server." });
  const writer = await cloneOf(blog.remote());
  writer.commit({ "articles/b.md": "Bee." });
  expect((await writer.tryGit("push")).output).toContain('uncommitted edits to "articles/a.md"');
});

test("with core.ignoreStat, an edit to a file that was pushed over a path still holds up a push", async () => {
  const served = configure(newRepo({ "articles/a.md": "One." }), "core.ignoreStat=true");
  await preparePushes(served.dir);
  await serveWithToken(served);
  const writer = await cloneOf(served.dir);
  writer.commit({ "articles/a.md": "Two." });
  await writer.tryGit("push");
  served.write({ "articles/a.md": "Edited on the server." });
  writer.commit({ "articles/b.md": "Bee." });
  expect((await writer.tryGit("push")).output).toContain('uncommitted edits to "articles/a.md"');
});

test("following neither sends nor deletes tags, and merges a save in UTF-8", async () => {
  const { upstream, publish } = await newUpstream({ "articles/a.md": "One." });
  const served = await cloneOf(upstream.dir);
  served.git("tag", "-a", "-m", "Mine", "mine");
  configure(served, "push.followTags=true fetch.prune=true fetch.pruneTags=true i18n.commitEncoding=ISO-8859-1");
  const blog = await serveWithToken(served, { follow: { remote: "origin", interval: 0.2 } });
  renameSync(upstream.path("refs"), upstream.path("away"));
  await (await logIn(blog.url)).api("save", { file: "articles/a.md", base: "One.", text: "Two." }).expect(200);
  await blog.close();
  renameSync(upstream.path("away"), upstream.path("refs"));
  publish({ "articles/b.md": "Bee." });
  await serveWithToken(served, { follow: { remote: "origin" } });
  await expect.poll(() => upstream.git("show", "HEAD:articles/a.md")).toBe("Two.");
  expect([served.git("tag"), upstream.git("tag")]).toEqual(["mine", ""]);
  expect(upstream.git("cat-file", "commit", "HEAD")).not.toContain("\nencoding ");
});

test("init works with core.autocrlf and core.safecrlf", async () => {
  const home = new Repo().write({ ".gitconfig": "[core]\nautocrlf=true\nsafecrlf=true\n" });
  const env = { HOME: home.dir, GIT_CONFIG_GLOBAL: home.path(".gitconfig") };
  expect(await donabe(["init", home.path("blog")], { env })).toMatchObject({ code: 0 });
});

test("GIT_LITERAL_PATHSPECS hides no post", async () => {
  const served = newRepo({ "articles/a.md": "One." });
  vi.stubEnv("GIT_LITERAL_PATHSPECS", "1");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await (await serveWithToken(served)).search("one")).toEqual(["a"]);
});

test.each(["HTTP", "a path"])("a push over %s may have options", async (way) => {
  const served = newRepo({ "articles/a.md": "One." });
  if (way === "a path") await preparePushes(served.dir);
  const blog = await serveWithToken(served);
  const writer = await cloneOf(way === "a path" ? served.dir : blog.remote());
  writer.commit({ "articles/a.md": "Two." });
  expect(await writer.tryGit("push", "-o", "ci.skip")).toMatchObject({ ok: true });
  expect(await blog.text("/article/a")).toContain("Two.");
});
