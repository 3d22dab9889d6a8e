// A request may be sent twice, and its reply may be lost.
import request from "supertest";
import { expect, test } from "vitest";
import { logIn } from "../support/blog.js";
import { editing } from "../support/editing.js";
import { post } from "../support/repo.js";
import { addTo, noticeIn } from "../support/team.js";

const file = "articles/tea.md";
const tea = (words) => post({ title: "Tea" }, words);
const twice = (send) => Promise.all([send(), send()]);

test("a save after one whose reply was lost starts from that one, if it has landed", async () => {
  const { repo, open, done, act } = await editing({ [file]: tea("One.") });
  const opened = await open(file);
  await done("save", opened, { text: tea("One. Two."), correction: "It was three." });
  await done("save", opened, { text: tea("One. Three."), correction: "It was three.", unanswered: [tea("One. Two.")] });
  expect([repo.read(file), repo.git("log", "--format=%b").match(/Correction/g).length]).toEqual([
    tea("One. Three."),
    1,
  ]);
  const { body } = await act("save", opened, { text: tea("One. Five."), unanswered: [tea("One. Four.")] });
  expect(body.conflict.passages).toEqual([{ yours: "One. Five.\n", theirs: "One. Three.\n" }]);
});

test("New post, hiding history, Save as a proposal, Discard and Publish each happen once", async () => {
  const { repo, open, done, form } = await editing({ [file]: tea("One.") });
  const made = await twice(() => form("new", { title: "Cake" }).expect(303));
  expect([made[0].headers.location, repo.git("ls-files")]).toEqual([
    made[1].headers.location,
    `articles/cake.md\n${file}`,
  ]);
  const first = await open(file);
  const hidden = await twice(() => done("hide-history", first));
  expect(hidden.filter(({ commit }) => commit).length).toBe(1);
  const opened = await open(file);
  const propose = () => done("save", opened, { text: `${opened.text}Two.\n`, propose: true });
  await twice(propose);
  expect(repo.git("branch", "--format=%(refname:short)")).toBe("main\nproposals/tea");
  const branch = "proposals/tea";
  const [{ text }] = await twice(() => form("proposal/discard", { branch }).expect(200));
  await twice(() => form("proposal/undo", { id: /name="id" value="([^"]+)"/.exec(text)[1] }).expect(303));
  const commit = repo.git("rev-parse", branch);
  await twice(() => form("proposal/publish", { branch, commit }).expect(200, /“Tea” is published/));
  await form("proposal/publish", { branch, commit }).expect(200, /Updated/);
});

test("an invitation is made once and accepted once, and only the page that accepted it shows the token again", async () => {
  const { blog, form, get } = await editing({ [file]: tea("One.") });
  const linkIn = ({ text }) => /\/admin\/invitation\/\w+/.exec(text)[0];
  const [link, again] = (
    await twice(() => form("people/invite", { name: "Sam Jr.", role: "contributor" }).expect(200))
  ).map(linkIn);
  const accept = (path, nonce) => request(blog.url).post(path).type("form").send({ nonce });
  const tokenIn = ({ text }) => /readonly value="(\w+)"/.exec(text)[1];
  const [token, same] = (await twice(() => accept(link, "n".repeat(20)).expect(200))).map(tokenIn);
  expect([again, same]).toEqual([link, token]);
  await accept(link, "x".repeat(20)).expect(404);
  await accept(link, "").expect(404);

  const sam = await logIn(blog.url, { token: ` ${token}\n` });
  await sam.form("new", { title: "Cake" }).expect("Location", /branch=Sam-Jr%2Fcake/);
  await form("people/role", { name: "Sam Jr.", role: "editor" }).expect(303);
  await sam.get("").expect(200, /Sam Jr., editor/);
  const id = /name="id" value="([^"]+)"/.exec((await get("/people")).text)[1];
  const renewed = (await twice(() => form("people/renew", { name: "Sam Jr.", id }).expect(200))).map(linkIn);
  await sam.get("").expect(303);
  await accept(link, "n".repeat(20)).expect(404);
  await accept(renewed[0], "").expect(200);
  await twice(() => form("people/remove", { name: "Sam Jr." }).expect(303));
  expect(noticeIn(await form("people/invite", { name: "Main", role: "editor" }).expect(400))).toMatch(
    /name of a branch/,
  );
});

test("a removed person's client that keeps trying locks out nobody else", async () => {
  const { blog, repo, form } = await editing({ [file]: tea("One.") });
  const token = await addTo(repo, "ada", "editor");
  await form("people/remove", { name: "ada" });
  const statuses = [];
  for (let tries = 0; tries < 12; tries++)
    statuses.push((await request(blog.url).post("/admin/login").accept("json").send({ token })).status);
  expect([statuses[0], statuses.at(-1)]).toEqual([401, 429]);
  await logIn(blog.url);
});
