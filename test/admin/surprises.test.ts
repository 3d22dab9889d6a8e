// Each of the editor's actions gives readers what it says, and asks before it gives them more.
import { describe, expect, test } from "vitest";
import { editing } from "../support/editing.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";
import { pushBranch } from "../support/team.js";

const file = "articles/tea.md";
const draft = (body, meta = {}) => post({ draft: true, ...meta }, body);
const filesOf = (repo) => repo.git("ls-files").replaceAll("articles/", "").split("\n");

describe("only Publish and Schedule make a post public", () => {
  test.each([
    ["takes the draft mark away", draft("Hot."), post({ title: "Tea" }), "Published /article/tea", "Publish"],
    [
      "erases a scheduled post's date",
      post({ date: "2999-01-01" }),
      post({ title: "Tea" }),
      "Published /article/tea",
      "Publish",
    ],
    [
      "gives a draft a date instead of its mark",
      draft("Hot."),
      post({ date: "2999-01-01" }),
      "Scheduled /article/tea",
      "Schedule",
    ],
    ["lists an unlisted post", post({ unlisted: true }), post({ title: "Tea" }), "Listed /article/tea", "Go ahead"],
  ])("a save that %s asks first", async (_what, before, text, effect, yes) => {
    const { repo, blog, open, asked, done } = await editing(newRepo({ [file]: before }, { date: Date.now() }));
    const tea = await open(file);
    const question = await asked("save", tea, { text });
    expect(question).toMatchObject({ effects: [expect.stringContaining(effect)], yes });
    expect([repo.read(file), await blog.titles()]).toEqual([before, []]);
    await asked("save", tea, { text, confirmed: "another question" });
    await done("save", tea, { text, confirmed: question.digest });
    expect(repo.read(file)).toBe(text);
  });

  test.each([file, "articles/_drafts/tea.md"])("publishing %s twice at once publishes it once", async (path) => {
    const { blog, open, done } = await editing({ [path]: draft("Hot.") });
    const tea = await open(path);
    const both = await Promise.all([1, 2].map(() => done("save", tea, { draft: false })));
    expect(both.map(({ outcome }) => outcome).sort()).toEqual(["Nothing to save", "Published"]);
    expect((await blog.article("tea")).revisions).toHaveLength(1);
  });

  test.each([
    ["its own format", {}, "articles/_drafts/tea.md", "tea", "/article/tea"],
    ["Jekyll", { "_config.yml": "permalink: /:title" }, "_drafts/tea.md", "tea", "/tea"],
  ])("a post that is moved out of _drafts stays a draft, in %s", async (_format, files, path, to, url) => {
    const { blog, open, done } = await editing({ ...files, [path]: post({ title: "Tea" }) });
    const moved = await done("move", await open(path), { to });
    expect([moved.post.state, await blog.status(url)]).toEqual(["draft", 404]);
    await done("save", moved.post, { draft: false });
    expect(await blog.status(url)).toBe(200);
  });

  test("publishing again asks before the versions from the last time come back", async () => {
    const { blog, open, asked, done } = await editing({ [file]: post({ title: "Tea" }, "With Ann.") });
    const hidden = (await done("save", await open(file), { draft: true })).post;
    const same = (await done("save", hidden, { draft: false })).post;
    const again = (await done("save", same, { draft: true })).post;
    const text = again.text.replace("Ann", "a friend");
    expect((await asked("save", again, { text, draft: false })).effects).toEqual([
      expect.stringContaining("with 2 earlier versions"),
    ]);
    await done("save", again, { text: text.replace("title", "history: false\ntitle"), draft: false });
    expect((await blog.article("tea")).revisions).toEqual([]);
  });

  test("a save that would show hidden versions, end a URL or change another post asks first", async () => {
    const repo = newRepo({ [file]: "Secret." });
    const text = post({ history: false, aliases: "[/old]" });
    repo.commit({ [file]: text, "articles/b.md": post({ date: "2020-01-01", permalink: "/taken" }) });
    const { open, asked } = await editing(repo);
    const tea = await open(file);
    const effectsOf = async (typed) => (await asked("save", tea, { text: typed })).effects;
    expect(await effectsOf(text.replace("history: false\n", ""))).toEqual([
      expect.stringMatching(/^Updated .* 2 earlier versions/),
    ]);
    expect(await effectsOf(text.replace("/old", ""))).toEqual(["Gone /old"]);
    expect(await effectsOf(text.replace("history", "date: 2019-01-01\npermalink: /taken\nhistory"))).toEqual([
      expect.stringMatching(/^Taken \/taken is the address of “b”/),
      expect.stringMatching(/^Updated \/taken-2 \(moved/),
    ]);
  });

  test("a post that holds a conflict is saved as a draft, but not published", async () => {
    const { blog, open, act, done } = await editing({ [file]: draft("Hot.") });
    const saved = await done("save", await open(file), {
      text: draft("<<<<<<< HEAD\nHot.\n=======\nCold.\n>>>>>>> main"),
    });
    const { body } = await act("save", saved.post, { draft: false }).expect(422);
    expect([body.problems, await blog.status("/article/tea")]).toMatchObject([[{ file, line: 4 }], 404]);
  });
});

describe("a post's files", () => {
  const twoTeas = {
    [file]: draft("![](tea/image.png)"),
    "articles/tea/image.png": png(1, 1, "secret"),
    "articles/green-tea.md": "![](green-tea/image.png) `![](tea/image.png)`",
    "articles/green-tea/image.png": png(1, 1),
  };

  test.each([
    ["delete", {}, []],
    ["move", { to: "chai" }, ["chai.md", "chai/image.png"]],
  ])("go with it on a %s, though another post has one of the same name", async (action, more, left) => {
    const { repo, open, done } = await editing(twoTeas);
    await done(action, await open(file), more);
    expect(filesOf(repo)).toEqual([...left, "green-tea.md", "green-tea/image.png"]);
  });

  test.each([
    [
      "is named like a category",
      { "articles/kitchen/knife.md": "Sharp.", "articles/kitchen.md": draft("") },
      "articles/kitchen.md",
    ],
    [
      "translates a public post",
      { "config.yml": "languages: [en, fr]", [file]: "Hot.", "articles/tea.fr.md": draft("") },
      "articles/tea.fr.md",
    ],
  ])("are hidden with a draft that %s", async (_case, files, path) => {
    const { blog, open, done, upload } = await editing(files);
    const opened = await open(path);
    const { address } = await upload(opened);
    const saved = await done("save", opened, { text: `${opened.text}![](${address})` });
    expect(await blog.status(`/article/${address}`)).toBe(404);
    const { post } = await done("save", saved.post, { draft: false });
    expect([await blog.status(`/article/${address}`), await blog.text(post.url)]).toEqual([
      200,
      expect.stringContaining(address),
    ]);
  });

  test("that only a draft uses go to that draft when their post is deleted, and another post's cover stays", async () => {
    const { repo, blog, open, done } = await editing({
      [file]: "Hot.",
      ...Object.fromEntries(
        ["pot", "cup", "cover", "logo", "spare"].map((name) => [`articles/tea/${name}.png`, png(1, 1, name)]),
      ),
      "articles/notes.md": draft("<img src='tea/pot.png?v=2'> ![](/article/tea/cup.png)", { photo: "tea/pot.png" }),
      "articles/b.md": post({ cover: "tea/cover.png" }),
      "config.yml": "logo: /article/tea/logo.png",
    });
    await done("delete", await open(file));
    expect(filesOf(repo)).toEqual([
      "b.md",
      "notes.md",
      "notes/cup.png",
      "notes/pot.png",
      "tea/cover.png",
      "tea/logo.png",
      "config.yml",
    ]);
    expect(repo.read("articles/notes.md")).toBe(
      draft("<img src='notes/pot.png?v=2'> ![](notes/cup.png)", { photo: "notes/pot.png" }),
    );
    expect(
      await Promise.all(["tea/pot", "notes/pot", "tea/cover"].map((name) => blog.status(`/article/${name}.png`))),
    ).toEqual([404, 404, 200]);
  });

  test("are not made public or taken from another post unasked", async () => {
    const { open, asked } = await editing({
      ...twoTeas,
      "articles/tea/unused.png": png(1, 1),
      "articles/tea/leaf.md": draft("Leaves."),
      "articles/c.md": "![](green-tea/image.png)",
    });
    expect((await asked("save", await open(file), { draft: false })).effects).toEqual([
      "Public /article/tea/unused.png",
    ]);
    expect((await asked("save", await open("articles/tea/leaf.md"), { draft: false })).effects).toContain(
      "Public /article/tea/image.png",
    );
    expect((await asked("save", await open("articles/green-tea.md"), { draft: true })).effects).toEqual([
      'Missing articles/green-tea/image.png, which "c" still uses',
    ]);
  });

  test("that nothing uses any more are offered for deletion, and no other can be deleted", async () => {
    const { blog, open, act, done } = await editing({
      [file]: "![](tea/pot.png) ![](tea/cup.png)",
      "articles/tea/pot.png": png(1, 1),
      "articles/tea/cup.png": png(1, 1),
      "articles/b.md": draft("![](tea/cup.png)"),
    });
    const { post, unused } = await done("save", await open(file), { text: "No pictures." });
    expect(unused).toEqual(["articles/tea/pot.png"]);
    for (const kept of ["articles/tea/cup.png", "articles/b.md"])
      await act("delete-files", post, { files: [kept] }).expect(409);
    await done("delete-files", post, { files: unused });
    expect([await blog.status("/article/tea/pot.png"), await blog.status("/article/tea/cup.png")]).toEqual([404, 200]);
  });
});

describe("a post's address", () => {
  test.each([
    ["its own format", { "articles/garden.md": "Taken." }, /^\/article\/garden-2$/],
    ["Jekyll", { "_config.yml": "permalink: /:title", "_posts/2020-01-01-a.md": post({ title: "A" }) }, /^\/garden$/],
    ["Hugo", { "hugo.toml": 'title = "T"', "content/posts/a.md": post({ title: "A" }) }, /^\/posts\/garden\/$/],
  ])("follows its title until it is first published, in %s", async (_format, files, url) => {
    const { repo, blog, create, done, upload, asked } = await editing(files);
    const begun = await create("rant about my boss");
    const { address } = await upload(begun);
    const text = `${begun.text.replace("rant about my boss", "Garden")}![](${address})\n`;
    const { post: saved } = await done("save", begun, { text });
    const taken = "articles/garden.md" in files && (await asked("save", saved, { draft: false }));
    expect(taken ? taken.effects : []).toEqual(taken ? [expect.stringMatching(/^Taken \/article\/garden is/)] : []);
    const { post } = await done("save", saved, { draft: false, confirmed: taken?.digest });
    expect(post.url).toMatch(url);
    const page = await blog.text(post.url);
    expect(page + (await blog.text("/feed.xml")) + repo.git("ls-files")).not.toContain("rant");
    expect(await blog.status(/<img[^>]* src="([^"]*image.png)"/.exec(page)[1])).toBe(200);
    expect(await blog.status(post.url.replace(/garden(-2)?/, "rant-about-my-boss"))).toBe(404);

    const hidden = (await done("save", post, { text: post.text.replace("Garden", "Weeds"), draft: true })).post;
    expect((await done("save", { ...hidden, id: undefined }, { draft: false })).post.url).toBe(post.url);
  });

  test("that the writer chose stays", async () => {
    const { open, done } = await editing({ "articles/chosen.md": draft("Hot.", { title: "Tea" }) });
    const opened = await open("articles/chosen.md");
    expect((await done("save", opened, { text: opened.text.replace("Tea", "Chai"), draft: false })).post.url).toBe(
      "/article/chosen",
    );
  });
});

test("a move saves nothing that is typed, and gives it back with its links in order", async () => {
  const { repo, open, done } = await editing({ [file]: "![](tea/pot.png)\n", "articles/tea/pot.png": png(1, 1) });
  const tea = await open(file);
  const { typing } = await done("move", tea, {
    to: "chai",
    typing: { base: tea.text, text: "![](tea/pot.png) Half a sen" },
  });
  expect(typing).toEqual({ base: "![](chai/pot.png)\n", text: "![](chai/pot.png) Half a sen" });
  expect(repo.git("log", "-p")).not.toContain("Half");
});

test("a move in a folder that is no repository asks, since no redirect is kept", async () => {
  const repo = new Repo().write({ [file]: "Hot." });
  const { open, act } = await editing(repo);
  const { question } = (await act("move", await open(file), { to: "chai" }).expect(409)).body;
  expect(question.effects).toMatchObject([{ verb: "Gone" }]);
  await act("move", await open(file), { to: "chai", confirmed: question.digest }).expect(200);
});

test.each([
  ["public, from when it was unlisted", { unlisted: true }, {}, "published"],
  ["unlisted, from when it was public", {}, { unlisted: true }, "unlisted"],
])(
  "restoring a version of a post that is %s gives exactly its text, and today's visibility",
  async (_case, then, now, state) => {
    const repo = newRepo({ [file]: post({ title: "Tea", ...then }, "One.\n\nTwo.") });
    const sha = repo.head();
    repo.commit({ [file]: post({ title: "Tea", ...now }, "1.\n\nTwo.") });
    const { open, done } = await editing(repo);
    const tea = await open(file);
    repo.commit({ [file]: `${tea.text}\nPushed since.\n` });
    const restored = await done("restore", tea, { sha });
    expect(restored.post).toMatchObject({ state, text: post({ title: "Tea", ...now }, "One.\n\nTwo.") });
  },
);

test.each([
  ["articles/_sidebar.md", "Hello.", "Saved, and live"],
  ["articles/_index.md", "Hello.", "Saved, and live"],
  ["articles/_sidebar.md", draft("Hello."), "Saved as a draft"],
])("saving %s says what is true", async (path, text, outcome) => {
  const { blog, open, done } = await editing({ [file]: "Hot.", [path]: text });
  expect(await done("save", await open(path), { text: `${text} Welcome.` })).toMatchObject({ outcome });
  expect((await blog.text("/")).includes("Welcome.")).toBe(outcome === "Saved, and live");
});

test.each([
  ["a repository", () => newRepo({ "articles/b.md": "B." })],
  ["a plain folder", () => new Repo().write({ "articles/b.md": "B." })],
])("a shared link ends with its draft, and so do its pictures', in %s", async (_place, make) => {
  const { blog, create, done, upload } = await editing(make());
  const begin = async (word) => {
    const begun = await create("Plan");
    return (await done("save", begun, { text: `${begun.text}![](${(await upload(begun, word)).address})` })).post;
  };
  const first = await begin("first");
  const { url } = await done("share", first);
  const [, picture] = /<img[^>]* src="(\/admin\/shared[^"]*)"/.exec(await blog.text(url));
  expect(await blog.status(picture)).toBe(200);
  await done("delete", first);
  await begin("other");
  expect([await blog.status(url), await blog.status(picture)]).toEqual([404, 404]);
});

test("a setting that would publish a scheduled post asks first", async () => {
  const soon = new Date(Date.now() + 3 * 3_600_000).toISOString().slice(0, 16);
  const { api } = await editing({ [file]: post({ date: soon }), "articles/b.md": post({ date: "2020-01-01" }) });
  const { body } = await api("settings", { changed: { timezone: "Asia/Tokyo" } }).expect(409);
  expect(body.question.effects).toMatchObject([{ verb: "Published", title: "tea" }]);
  await api("settings", { changed: { timezone: "America/Lima" } }).expect(200);
});

describe("a proposal", () => {
  const wordsOf = ({ text }) =>
    text
      .replace(/<[^>]+>/g, " ")
      .replaceAll("&quot;", '"')
      .replace(/http:\/\/[\d.:]+/g, "")
      .replace(/\s+/g, " ");

  test("has each thing that it changes for readers named on its screen", async () => {
    const { blog, get } = await editing({
      "config.yml": "title: Old",
      [file]: post({ title: "Tea" }),
      "articles/b.md": post({ title: "B", author: "Ann", date: "2020-01-01", description: "Old" }, "![](pot.png)"),
      "articles/pot.png": png(1, 1),
      "articles/notes.md": draft("Hm.", { title: "Notes" }),
    });
    await pushBranch(await cloneOf(blog.remote()), "idea", {
      "config.yml": "title: New",
      [file]: post({ title: "Tea", draft: true }),
      "articles/b.md": post({ title: "B", author: "Bo", date: "2021-02-03", description: "New" }, "![](pot.png)"),
      "articles/pot.png": null,
      "articles/notes.md": null,
    });
    const words = wordsOf(await get("/proposal?branch=idea"));
    for (const said of [
      "Removed Tea /article/tea (now a draft)",
      'author: "Ann" → "Bo"',
      'date: "1 January 2020 at 00:00 (UTC)" → "3 February 2021 at 00:00 (UTC)"',
      'description: "Old" → "New"',
      "Deleted Notes articles/notes.md (draft)",
      'Missing articles/pot.png, which "B" still uses',
      'Setting title: "Old" → "New"',
    ])
      expect(words).toContain(said);
    expect(words).not.toContain("stays a draft");
  });

  test("that is confirmed keeps its trailer in the merge, for a replica to see", async () => {
    const { repo, blog, form } = await editing({ [file]: "Hot." });
    const options = { message: "Clear out\n\nDonabe-Confirm: yes" };
    const { commit } = await pushBranch(
      await cloneOf(blog.remote()),
      "idea",
      { "config.yml": "articleDir: new" },
      options,
    );
    await form("proposal/publish", { branch: "idea", commit }).expect(200);
    expect(repo.git("log", "-1", "--format=%B")).toBe('Publish the proposal "idea"\n\nDonabe-Confirm: yes');
  });

  test("whose post is a draft says so once it is merged", async () => {
    const { blog, form } = await editing({ [file]: "Hot." });
    const { commit } = await pushBranch(await cloneOf(blog.remote()), "idea", {
      "articles/b.md": draft("Hm.", { title: "Notes" }),
    });
    const words = wordsOf(await form("proposal/publish", { branch: "idea", commit }).expect(200));
    expect([words.includes('"Notes" is still a draft'), words.includes("is published")]).toEqual([true, false]);
  });

  test("is not published if it would now do something else than its screen said", async () => {
    const { repo, blog, get, form } = await editing({
      [file]: post({ title: "Tea" }, "One."),
      "articles/pot.png": png(1, 1),
    });
    const { commit } = await pushBranch(await cloneOf(blog.remote()), "idea", { "articles/pot.png": null });
    const shown = async () => /name="changes" value="([^"]+)"/.exec((await get("/proposal?branch=idea")).text)[1];
    const changes = await shown();
    repo.commit({ [file]: post({ title: "Tea" }, "![](pot.png)") });
    await blog.reload();
    expect(wordsOf(await form("proposal/publish", { branch: "idea", commit, changes }).expect(409))).toContain(
      "still uses",
    );
    await form("proposal/publish", { branch: "idea", commit, changes: await shown() }).expect(200);
  });

  test("that would take every post down is refused, and its screen says so beforehand", async () => {
    const { blog, get, form } = await editing({ [file]: "Hot." });
    const { commit } = await pushBranch(await cloneOf(blog.remote()), "idea", { "config.yml": "articleDir: artcles" });
    expect(wordsOf(await get("/proposal?branch=idea"))).toContain("this takes every post off the site");
    await form("proposal/publish", { branch: "idea", commit }).expect(422);
    expect(await blog.status("/article/tea")).toBe(200);
  });
});

test("a picture that another post gives by its whole URL is in use", async () => {
  const { repo, open, done } = await editing({
    "config.yml": "url: https://example.com",
    [file]: "Hot.",
    ...Object.fromEntries(["pot", "cover", "spare"].map((name) => [`articles/tea/${name}.png`, png(1, 1)])),
    "articles/b.md": post(
      { cover: "https://example.com/article/tea/cover.png" },
      "![](https://example.com/article/tea/pot.png) ![](https://other.example/article/tea/spare.png)",
    ),
  });
  await done("delete", await open(file));
  expect(filesOf(repo)).toEqual(["b.md", "tea/cover.png", "tea/pot.png", "config.yml"]);
});

test.each([file, "articles/_drafts/tea.md"])(
  "Publish shows what someone else has added to %s before it publishes that",
  async (path) => {
    const { repo, blog, open, done } = await editing({ [path]: draft("One.\n\nTwo.") });
    const tea = await open(path);
    repo.commit({ [path]: `${tea.text}\nA note to self.\n` });
    const held = await done("save", tea, { text: tea.text.replace("One", "1"), draft: false });
    expect([held.warning, held.post.text, await blog.status("/article/tea")]).toEqual([
      expect.stringContaining("not published"),
      draft("1.\n\nTwo.\n\nA note to self."),
      404,
    ]);
    expect((await done("save", held.post, { draft: false })).outcome).toBe("Published");
  },
);

test("a save asks first if its draft has been published since it was opened", async () => {
  const { repo, open, asked } = await editing({ [file]: post({ title: "Tea", draft: true }) });
  const tea = await open(file);
  repo.commit({ [file]: post({ title: "Tea" }) });
  expect(await asked("save", tea, { text: `${tea.text}\nRough.\n`, shownState: tea.state })).toMatchObject({
    effects: ["Updated /article/tea"],
    hints: [expect.stringContaining("has been published since")],
  });
});

test("a move rewrites every form of link, and no code", async () => {
  const text = (folder, spaced, bracketed) =>
    post(
      { photo: `${folder}/a.png` },
      `![](<${folder}/${spaced}>) ![](${folder}/${bracketed}) <img src='${folder}/a.png#x'>\n\n    ![](tea/a.png)\n\n> ~~~\n> ![](tea/a.png)\n> ~~~`,
    );
  const pictures = Object.fromEntries(
    ["a b.png", "a(1).png", "a.png"].map((name) => [`articles/tea/${name}`, png(1, 1, name)]),
  );
  const { open, done } = await editing({ [file]: text("tea", "a b.png", "a(1).png"), ...pictures });
  expect((await done("move", await open(file), { to: "chai" })).post.text).toBe(
    text("chai", "a%20b.png", "a%281%29.png"),
  );
});
