// What the tokens, cookies and links that a release handed out are worth in a blog that it stored.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runCommand } from "./observe.mjs";
import { editorAs, logIn, request, withServer } from "./serving.mjs";

async function observeEach(things, observe) {
  const answers = {};
  for (const [name, thing] of Object.entries(things)) answers[name] = await observe(thing);
  return answers;
}

async function observeToken(origin, dir, token) {
  const { answer, api, get } = await logIn(origin, { token });
  const headers = { authorization: `Basic ${btoa(`git:${token}`)}` };
  const git = await request(origin, "/blog/repo.git/info/refs?service=git-upload-pack", { headers });
  // Only an owner sees the people, and a contributor may not write to the live blog.
  const file = "posts/raku.md";
  const base = readFileSync(join(dir, file), "utf8");
  const save = await api("save", { file, base, text: `${base}\nAgain.\n` });
  return { login: answer.status, git: git.status, people: (await get("/people")).status, save: save.status };
}

async function observeLogin(origin, login) {
  const { get, api } = editorAs(origin, login);
  return { screen: (await get("")).status, api: (await api("files", { file: "posts/raku.md" })).status };
}

async function observeShare(origin, path) {
  const { status, type, text } = await request(origin, path);
  return status === 200 ? { status, type, title: /<h1>(.*?)<\/h1>/.exec(text)?.[1] } : { status };
}

async function observePost(origin, path) {
  const { status, json } = await request(origin, path, { headers: { accept: "application/json" } });
  const { id, title, html } = json?.article ?? {};
  return { status, id, title, html };
}

async function useWhatWasHandedOut(origin, dir, handedOut) {
  const { tokens, logins, invitations, shares, previews, versions, open, discarded } = handedOut;
  const asStored = {
    logins: await observeEach(logins, (login) => observeLogin(origin, login)),
    invitations: await observeEach(invitations, async (path) => (await request(origin, path)).status),
    shares: await observeEach(shares, (path) => observeShare(origin, path)),
    previews: await observeEach(previews, (path) => observePost(origin, path)),
    versions: await observeEach(versions, (path) => observePost(origin, path)),
    tokens: await observeEach(tokens, (token) => observeToken(origin, dir, token)),
  };
  const { form } = editorAs(origin, logins.Bo);
  const accepted = await request(origin, invitations.open, { method: "POST" });
  const undone = await form("/proposal/undo", discarded);
  const published = await form("/proposal/publish", open);
  return {
    ...asStored,
    "accept the invitation": { status: accepted.status, screen: (await editorAs(origin, accepted).get("")).status },
    "bring back the discarded": { status: undone.status, preview: await observePost(origin, previews.discarded) },
    "publish the open": {
      status: published.status,
      post: await observePost(origin, "/blog/article/centring"),
      preview: await observePost(origin, previews.open),
    },
  };
}

export async function observeTeam(install, dir, handedOut) {
  const { stdout } = await runCommand(install, ["user", "list"], dir);
  const people = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(/ {2,}/, 2));
  return { people, ...(await withServer(install, dir, (origin) => useWhatWasHandedOut(origin, dir, handedOut))) };
}
