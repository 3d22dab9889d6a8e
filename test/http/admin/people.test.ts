import { readdirSync } from "node:fs";
import request from "supertest";
import { expect, onTestFinished, test, vi } from "vitest";
import { logIn, serveWithToken, token } from "../../support/blog.js";
import { donabe } from "../../support/command.js";
import { cloneOf, newRepo } from "../../support/repo.js";
import { addTo, noticeIn } from "../../support/team.js";

const file = "articles/a.md";
const serveBlog = () => serveWithToken(newRepo({ [file]: "One.", "config.yml": "author: The Blog" }));

test("the command adds, lists and removes a person at once, and only a hash is stored", async () => {
  const blog = await serveBlog();
  const { repo } = blog;
  const user = (...args) => donabe(["user", ...args], { cwd: repo.dir });
  const added = await user("add", "Zoë Ng", "--role", "editor", "--email", "z@example.com");
  expect(added).toEqual({ code: 0, stdout: expect.stringMatching(/^\w{48}\n$/), stderr: "" });
  const own = added.stdout.trim();
  const stored = readdirSync(repo.path(".git/donabe/people")).map((name) => repo.read(`.git/donabe/people/${name}`));
  expect([stored.length, stored.join().includes(own), repo.status()]).toEqual([1, false, ""]);

  const editor = await logIn(blog.url, { token: own, name: "Someone Else" });
  await editor.form("new", { title: "Tea" }).expect(303);
  expect([repo.git("log", "-1", "--format=%an <%ae>"), repo.read("articles/tea.md")]).toEqual([
    "Zoë Ng <z@example.com>",
    "---\ntitle: Tea\ndraft: true\nauthor: Zoë Ng\n---\n\n",
  ]);
  const writer = await cloneOf(blog.remote(own));
  const shared = (await editor.api("share", { file: "articles/tea.md" })).body.url;
  expect(await blog.status(shared)).toBe(200);

  const [list, twice, odd, unknown, roleless] = await Promise.all([
    user("list"),
    user("add", "zoë-ng", "--role", "owner"),
    user("add", "../x", "--role", "owner"),
    user("remove", "nobody"),
    user("add", "x", "--role", "boss"),
  ]);
  expect(list.stdout).toBe("Zoë Ng  editor       z@example.com\n");
  expect([twice, odd, unknown, roleless].map(({ code, stdout, stderr }) => `${code} ${stdout}${stderr}`)).toEqual(
    [/^1 .*already someone/, /^1 .*cannot be a name/, /^1 .*nobody named/, /^2 .*owner, editor, contributor/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );

  expect((await user("remove", "Zoë Ng")).code).toBe(0);
  await addTo(repo, "Zoë Ng", "owner");
  await editor.api("save", { file, base: "One.", text: "Two." }).expect(401);
  expect([(await writer.tryGit("fetch")).ok, await blog.status(shared)]).toEqual([false, 404]);
});

test("an invitation works once and expires, and opening it uses nothing up", async () => {
  const blog = await serveBlog();
  const owner = await logIn(blog.url);
  const invite = async (name) =>
    /\/admin\/invitation\/\w+/.exec((await owner.form("people/invite", { name, role: "contributor" })).text)[0];
  const [link, late] = [await invite("ada"), await invite("bo")];
  expect(noticeIn(await owner.form("people/invite", { name: "Ada", role: "editor" }).expect(400))).toMatch(
    /already someone/,
  );
  await request(blog.url)
    .post("/admin/login")
    .send({ token: link.split("/").at(-1) })
    .expect(401);

  await blog.get(link).expect(200, /for <b>ada<\/b>, as a contributor/);
  const [accepted, second] = (await Promise.all([1, 2].map(() => request(blog.url).post(link)))).sort(
    (a, b) => a.status - b.status,
  );
  expect([accepted.status, second.status]).toEqual([200, 404]);
  await blog
    .get("/admin")
    .set({ cookie: accepted.headers["set-cookie"][0].split(";")[0] })
    .expect(200, /ada, contributor/);
  await logIn(blog.url, { token: /value="(\w{48})"/.exec(accepted.text)[1] });

  vi.setSystemTime(Date.now() + 8 * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
  await request(blog.url).post(late).expect(404);
});

test("wrong tokens from an address lock out neither a login nor a person's own token", async () => {
  const blog = await serveBlog();
  const [owner, own] = [await logIn(blog.url), await addTo(blog.repo, "ada", "editor")];
  const tryToken = (token) => request(blog.url).post("/admin/login").accept("json").send({ token });
  for (let tries = 0; tries < 10; tries++) await tryToken("wrong").expect(401);
  await tryToken(token).expect(429);
  await tryToken(own).expect(200);
  await owner.api("save", { file, base: "One.", text: "Two." }).expect(200);
  expect(await blog.text("/article/a")).toContain("Two.");
});

test("a person whose record is damaged has no rights, and the others keep theirs", async () => {
  const blog = await serveBlog();
  const tokens = [await addTo(blog.repo, "ada", "editor"), await addTo(blog.repo, "bo", "editor")];
  blog.repo.write({
    ".git/donabe/people/ada.json": blog.repo.read(".git/donabe/people/ada.json").replace("editor", "boss"),
  });
  const answers = await Promise.all(
    tokens.map((token) => request(blog.url).post("/admin/login").accept("json").send({ token })),
  );
  expect(answers.map(({ status }) => status)).toEqual([401, 200]);
});
