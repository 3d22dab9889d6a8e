import { expect, onTestFinished, test, vi } from "vitest";
import { logIn, serve, serveWithToken } from "../support/blog.js";
import { cloneOf, newRepo, png, post } from "../support/repo.js";
import { addTo, noticeIn, pushBranch } from "../support/team.js";

const file = "articles/tea.md";
const tea = (words) => post({ title: "Tea" }, `Boil the ${words}.`);

async function team() {
  const blog = await serveWithToken(newRepo({ [file]: tea("water") }));
  const ada = await logIn(blog.url, { token: await addTo(blog.repo, "ada", "contributor", "ada@example.com") });
  const propose = async (base, text, branch) =>
    (await ada.api("save", { file, base, text, branch, propose: true }).expect(200)).body;
  return { blog, repo: blog.repo, ada, propose, owner: await logIn(blog.url, { name: "Olive" }) };
}

test("a live post is reworked in private, and publishing shows only the last version", async () => {
  const { blog, repo, ada, owner, propose } = await team();
  const first = await propose(tea("water"), tea("zebra"));
  const { branch } = first.post;
  await ada.send("api/image").query({ file, branch, name: "pot.png" }).type("image/png").send(png(2, 2)).expect(200);
  const last = await propose(tea("zebra"), tea("kettle ![](tea/pot.png)"), branch);
  expect([branch, repo.status(), await blog.status("/article/tea/pot.png")]).toEqual(["ada/tea", "", 404]);
  expect([await blog.text(last.post.url), await blog.text("/article/tea")]).toEqual([
    expect.stringContaining("kettle"),
    expect.stringContaining("water"),
  ]);
  expect(await blog.status(last.post.url.replace("article", first.commit))).toBe(404);
  expect((await owner.get("/proposals")).text).toContain(`href="${last.post.url.replace("article/tea", "")}"`);

  expect(noticeIn(await owner.form("proposal/publish", { branch, commit: first.commit }).expect(409))).toMatch(
    /has changed since you opened it/,
  );
  await owner
    .form("proposal/publish", { branch, commit: last.commit })
    .expect(200, /Updated<\/b> <cite>Tea<\/cite> <a href="[^"]*\/article\/tea"/);
  expect(repo.git("log", "-1", "--format=%an: %s")).toBe('Olive: Publish the proposal "ada/tea"');
  expect([repo.git("branch"), repo.status(), await blog.status(last.post.url)]).toEqual(["* main", "", 404]);
  for (const server of [blog, await serve(await cloneOf(repo.dir))]) {
    expect((await server.article("tea")).revisions.map(({ author }) => author)).toEqual(["ada", "Test Author"]);
    expect([await server.status(`/${first.commit}/tea`), await server.status("/article/tea/pot.png")]).toEqual([
      404, 200,
    ]);
    expect(await server.text(`/diff/${last.commit}/tea`)).not.toContain("zebra");
  }
});

test("a proposed post is dated by its publication, and its id by its first commit", async () => {
  const { blog, owner } = await team();
  const { commit, preview } = await pushBranch(
    await cloneOf(blog.remote()),
    "cake",
    { "articles/cake.md": "Sweet." },
    { date: "2024-03-01" },
  );
  const { id } = (await blog.json(`${preview}/article/cake`)).article;
  const before = Date.now() - 1000;
  await owner.form("proposal/publish", { branch: "cake", commit }).expect(200);
  const article = await blog.article("cake");
  expect([article.id, Date.parse(article.date) >= before]).toEqual([id, true]);
});

test("a conflict, or a failed check, changes nothing and names the files", async () => {
  const { blog, repo, owner, propose } = await team();
  const proposed = await propose(tea("water"), tea("kettle"));
  const broken = await pushBranch(await cloneOf(blog.remote()), "broken", { "config.yml": "perPage: ten" });
  await owner.api("save", { file, base: tea("water"), text: tea("milk") }).expect(200);
  const refs = repo.git("for-each-ref");
  expect(
    noticeIn(await owner.form("proposal/publish", { branch: "ada/tea", commit: proposed.commit }).expect(409)),
  ).toMatch(/both changed "articles\/tea.md"/);
  expect(
    noticeIn(await owner.form("proposal/publish", { branch: "broken", commit: broken.commit }).expect(422)),
  ).toMatch(/^config.yml:1: perPage/);
  expect([repo.git("for-each-ref"), repo.status(), await blog.search("milk")]).toEqual([refs, "", ["tea"]]);
});

test("a discarded proposal comes back at its address for a week, and is in no clone meanwhile", async () => {
  const { blog, repo, ada, propose } = await team();
  const { post: open, commit } = await propose(tea("water"), tea("kettle"));
  const discard = async () =>
    /name="id" value="([^"]+)"/.exec((await ada.form("proposal/discard", { branch: open.branch }).expect(200)).text)[1];
  const id = await discard();
  expect([
    await blog.status(open.url),
    (await repo.tryGit("ls-remote", blog.remote())).output.includes(commit),
  ]).toEqual([404, false]);
  await ada.form("proposal/undo", { id }).expect(303);
  expect([await blog.status(open.url), repo.git("rev-parse", open.branch)]).toEqual([200, commit]);

  const late = await discard();
  vi.setSystemTime(Date.now() + 8 * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
  await (await logIn(blog.url)).form("proposal/undo", { id: late }).expect(409);
  expect(repo.git("for-each-ref", "--format=%(refname)")).toBe("refs/heads/main");
});

test("a contributor's new post, move and deletion are proposals", async () => {
  const { blog, repo, ada } = await team();
  const head = repo.head();
  await ada.form("new", { title: "Cake" }).expect("Location", "/admin/edit?file=articles%2Fcake.md&branch=ada%2Fcake");
  await ada.api("move", { file: "articles/cake.md", branch: "ada/cake", to: "food/" }).expect(200);
  await ada.api("delete", { file, base: tea("water"), propose: true }).expect(200);
  expect([repo.git("show", "ada/cake:articles/food/cake.md"), repo.git("ls-tree", "-r", "ada/tea")]).toEqual([
    "---\ntitle: Cake\n---",
    "",
  ]);
  expect([repo.head(), await blog.titles()]).toEqual([head, ["Tea"]]);
});

test("a proposal brings back neither what the live post has dropped meanwhile nor what it deleted itself", async () => {
  const text = (first, last) => post({ title: "Tea" }, `${first}\n\nOne.\n\nTwo.\n\n${last}`);
  const { blog, repo, owner } = await team();
  repo.commit({ [file]: text("A tpyo.", "A zebra.") });
  await blog.reload();
  const writer = await cloneOf(blog.remote());
  await pushBranch(writer, "typo", { [file]: text("A typo.", "A zebra."), "articles/cake.md": "A zebra cake." });
  const commit = writer.commit({ "articles/cake.md": null });
  await writer.tryGit("push", "origin", "typo");
  await owner.api("hide-history", { file, base: repo.read(file), text: text("A tpyo.", "A horse.") }).expect(200);
  await owner.form("proposal/publish", { branch: "typo", commit }).expect(200);
  repo.commit({ "articles/cake.md": "Sweet." });
  await blog.reload();

  const revisions = [...(await blog.article("tea")).revisions, ...(await blog.article("cake")).revisions];
  const pages = await Promise.all(revisions.flatMap(({ url, diffUrl }) => [url, diffUrl]).map(blog.text));
  expect([revisions.length, pages[0].includes("A typo."), pages.filter((page) => page.includes("zebra"))]).toEqual([
    3,
    true,
    [],
  ]);
});

test("a merge on a branch that only claims to publish a proposal changes no live date, before or after its own", async () => {
  const { blog, repo, owner } = await team();
  const start = repo.head();
  repo.commit({ "articles/cake.md": "Sweet." }, { date: "2024-05-01" });
  await blog.reload();
  const writer = await cloneOf(blog.remote());
  writer.git("checkout", "-q", "-b", "odd", start);
  writer.gitAt("2025-01-01", "merge", "--no-ff", "-m", 'Publish the proposal "x"', "main");
  const commit = writer.commit({ "articles/new.md": "New." });
  await writer.tryGit("push", "origin", "odd");
  await owner.api("settings", { changed: { title: "Described anew" } }).expect(200);
  expect((await blog.article("cake")).date).toBe("2024-05-01T00:00:00.000Z");
  await owner.form("proposal/publish", { branch: "odd", commit }).expect(200);
  expect((await (await serve(await cloneOf(repo.dir))).article("cake")).date).toBe("2024-05-01T00:00:00.000Z");
});

test("a later proposal of the same name has another address", async () => {
  const { blog, repo, propose } = await team();
  const { url } = (await propose(tea("water"), tea("kettle"))).post;
  repo.git("branch", "-D", "ada/tea");
  expect([(await propose(tea("water"), tea("zebra"))).post.branch, await blog.status(url)]).toEqual(["ada/tea", 404]);
});

const listed = async (editor) =>
  (await editor.get("/proposals")).text.match(/(?<=proposal\?branch=[^"]*">)[^<]+/g) ?? [];

test("a contributor's waiting post is in their list, and stays one proposal under its title", async () => {
  const { repo, ada, owner, propose } = await team();
  await ada.form("new", { title: "Cake" }).expect(303);
  await ada.form("new", { title: "Cake" }).expect(303);
  await ada.get("").expect(200, /branch=ada%2Fcake">Cake<.*?waiting/s);
  await propose(tea("water"), tea("kettle"));
  await ada.get(`/edit?file=${file}`).expect("Location", /branch=ada%2Ftea$/);
  await propose(tea("water"), tea("water").replace("Tea", "Tea\ntags: x"));
  expect([(await listed(owner)).sort(), repo.git("show", `ada/tea:${file}`)]).toEqual([
    ["Cake", "Tea"],
    tea("kettle").replace("Tea", "Tea\ntags: x").trim(),
  ]);
});

test("a branch that would change nothing is no proposal", async () => {
  const { blog, repo, owner } = await team();
  const writer = await cloneOf(blog.remote());
  await pushBranch(writer, "empty", {});
  await pushBranch(writer, "gh-pages", { "index.html": "Built" });
  await pushBranch(writer, "squashed", { "articles/b.md": "B" });
  repo.git("branch", "merged");
  repo.commit({ "articles/b.md": "B" });
  await blog.reload();
  expect(await listed(owner)).toEqual([]);
});

test.each([
  ["own", {}, "articles/cake.md", {}],
  [
    "Jekyll",
    { "_config.yml": "defaults: [{scope: {path: ''}, values: {author: Olive}}]" },
    "_posts/DAY-cake.md",
    { date: "DAY" },
  ],
  [
    "Hugo",
    { "hugo.toml": '[params]\nauthor = "Olive"', "content/posts/a.md": post({ date: "2020-01-01" }) },
    "content/posts/cake.md",
    { date: "DAY" },
  ],
])(
  "in the %s format, a contributor's week-old post is theirs, and dated when it is published",
  async (format, files, name, meta) => {
    const day = new Date(Date.now() - 7 * 86_400_000).toISOString().slice(0, 10);
    const blog = await serveWithToken(
      newRepo({ "notes.txt": "", ...files, ...(format === "own" && { [file]: "Tea" }) }),
    );
    const [writer, owner] = [
      await cloneOf(blog.remote(await addTo(blog.repo, "ada", "contributor"))),
      await logIn(blog.url),
    ];
    const text = post({ title: "Cake", ...meta }).replace("DAY", day);
    const { commit } = await pushBranch(writer, "ada/cake", { [name.replace("DAY", day)]: text }, { date: day });
    const [, changes] = /name="changes" value="([^"]*)"/.exec((await owner.get("/proposal?branch=ada/cake")).text);
    await owner.form("proposal/publish", { branch: "ada/cake", commit, changes }).expect(200);
    if (format === "own") blog.repo.commit({ "config.yml": "author: Olive" });
    await blog.reload();
    const [{ url }] = (await blog.json("/")).articles;
    const { author, date, revisions } = (await blog.json(url)).article;
    expect([author, Date.now() - Date.parse(date) < 60_000, revisions.length]).toEqual([
      "ada",
      true,
      format === "own" ? 1 : 0,
    ]);
  },
);

test("a proposal's conflicts are settled by passage, by key and by file, and then it can be published", async () => {
  const text = (first, last, meta = {}) => post({ title: "Tea", ...meta }, `${first}\n\nOne.\n\nTwo.\n\n${last}`);
  const keys = (lines) => `---\n${lines.join("\n")}\n---\nB\n`;
  const { blog, repo, owner } = await team();
  repo.commit({
    [file]: text("A.", "Z."),
    "articles/b.md": keys(["a: 1", "b: 2"]),
    "articles/c.md": "C ![](c/p.png)\n",
    "articles/c/p.png": png(1, 1),
  });
  await blog.reload();
  await pushBranch(await cloneOf(blog.remote()), "p", {
    [file]: text("Proposed.", "Z, and more."),
    "articles/b.md": keys(["description: P", "a: 1", "b: 2"]),
    "articles/c.md": "C ![](c/p.png)\n\nKept.\n",
  });
  repo.commit({
    [file]: text("Live.", "Z.", { tags: "x" }),
    "articles/b.md": keys(["a: 1", "b: 2", "description: L"]),
    "articles/c.md": null,
    "articles/c/p.png": null,
  });
  await blog.reload();
  const [head, branch] = [repo.head(), "p"];
  expect((await owner.get("/proposal?branch=p")).text.match(/>(Settle the conflict|Publish)<\/button/g)).toEqual([
    ">Settle the conflict</button",
  ]);
  const { commits, files } = (await owner.api("conflicts", { branch }).expect(200)).body;
  expect(files.map((one) => [one.file, one.conflict?.passages]).sort()).toEqual([
    ["articles/b.md", [{ yours: "description: P\n", theirs: "description: L\n" }]],
    ["articles/c.md", undefined],
    [file, [{ yours: "Proposed.\n", theirs: "Live.\n" }]],
  ]);
  const choices = [
    { file, text: files.find((one) => one.file === file).conflict.between.join("Both.\n") },
    { file: "articles/b.md", side: "theirs" },
    { file: "articles/c.md", side: "yours" },
  ];
  await owner.api("settle", { branch, commits, choices: choices.slice(1) }).expect(409);
  const { commit } = (await owner.api("settle", { branch, commits, choices }).expect(200)).body;
  expect([(await owner.api("settle", { branch, commits, choices })).body.commit, repo.head()]).toEqual([null, head]);
  await owner.form("proposal/publish", { branch, commit }).expect(200);
  expect([
    repo.read(file),
    repo.read("articles/b.md").match(/description.*/g),
    await blog.status("/article/c/p.png"),
  ]).toEqual([text("Both.", "Z, and more.", { tags: "x" }), ["description: L"], 200]);
  const pages = await Promise.all((await blog.article("tea")).revisions.map(({ url }) => blog.text(url)));
  expect(pages.join()).not.toContain("Proposed.");
});

test("a proposed post stays in a folder that the others have left, and a preview follows a new url", async () => {
  const { blog, repo, owner } = await team();
  repo.move(file, "articles/old/tea.md");
  const { commit, preview } = await pushBranch(await cloneOf(blog.remote()), "p", { "articles/old/cake.md": "Cake." });
  await blog.text(`${preview}/`);
  repo.move("articles/old/tea.md", "articles/new/tea.md");
  repo.commit({ "config.yml": "url: https://new.example/" });
  await blog.reload();
  expect((await blog.json(`${preview}/`)).canonical).toBe(`https://new.example${preview}/`);
  await owner.form("proposal/publish", { branch: "p", commit }).expect(200);
  expect(await blog.status("/article/old/cake")).toBe(200);
});

test("a branch with a person's name is a clear refusal", async () => {
  const { repo, ada } = await team();
  repo.git("branch", "ada");
  expect(noticeIn(await ada.form("new", { title: "Cake" }).expect(409))).toMatch(/a branch is named "ada"/);
});

test("publishing shows no draft's message, and takes a proposed picture to its draft's new place", async () => {
  const { blog, repo, owner } = await team();
  const draft = post({ draft: true }, "One.\n\nTwo.\n\nThree.");
  repo.commit({ "articles/d.md": draft });
  const writer = await cloneOf(blog.remote());
  await pushBranch(writer, "ada/p", { "articles/cake.md": "Cake." }, { message: "Add cake" });
  const commit = writer.commit(
    { "articles/d.md": `${draft}![](d/new.png)\n`, "articles/d/new.png": png(1, 1) },
    { message: "SECRET" },
  );
  await writer.tryGit("push", "origin", "ada/p");
  repo.move("articles/d.md", "articles/e.md");
  await blog.reload();
  await owner.form("proposal/publish", { branch: "ada/p", commit }).expect(200);
  expect([(await blog.article("cake")).revisions.map(({ message }) => message), repo.git("ls-files", "*.png")]).toEqual(
    [["Add cake"], "articles/e/new.png"],
  );
  expect([await blog.status("/article/d/new.png"), await blog.status("/article/e/new.png")]).toEqual([404, 404]);
});
