import { expect, test } from "vitest";
import { serve } from "../support/blog.js";
import { newRepo, post, Repo } from "../support/repo.js";

test("an old version has a banner, is not indexed, and points to the current one", async () => {
  const repo = newRepo({ "config.yml": "url: https://example.com" });
  const unrelated = repo.head();
  const old = repo.commit({ "articles/a.md": post({ title: "Then" }, "Old text.") });
  repo.commit({ "articles/a.md": post({ title: "Now" }, "New text.") });
  const blog = await serve(repo);
  const page = await blog.text(`/${old}/a`);
  expect(page).toMatch(
    /noindex.*rel="canonical" href="https:\/\/example.com\/article\/a".*old version.*>Then<\/h1>.*Old text/s,
  );
  expect(await blog.json(`/${old}/a`)).toMatchObject({ view: "revision", revision: { sha: old, isLatest: false } });
  for (const sha of [unrelated, "f".repeat(40)]) expect(await blog.status(`/${sha}/a`)).toBe(404);
});

test("a diff is against the previous public version", async () => {
  const repo = newRepo();
  const first = repo.commit({ "articles/a.md": "The quick brown fox." });
  repo.commit({ "articles/a.md": post({ draft: true }, "The quick zebra.") });
  const last = repo.commit({ "articles/a.md": "The quick red fox." });
  const { diff } = await (await serve(repo)).json(`/diff/${last}/a`);
  expect(diff).toMatchObject({
    changed: true,
    from: { sha: first },
    html: expect.stringContaining("<p>The quick <del>brown</del><ins>red</ins> fox.</p>"),
  });
});

test.each(["default", "folio", "slate"])("in %s, the post's title heads a diff, above the message", async (theme) => {
  const repo = newRepo({ "config.yml": `theme: ${theme}`, "articles/tea.md": post({ title: "Tea" }, "Old.") });
  const sha = repo.commit({ "articles/tea.md": post({ title: "Tea" }, "New.") }, { message: "Edit <tea>.md" });
  const page = await (await serve(repo)).text(`/diff/${sha}/tea`);
  expect(page).toMatch(/<h1>Tea<\/h1>.*Edit &lt;tea&gt;.md.*class="prose diff"/s);
});

test("a long history is listed twenty at a time, with links that reach every revision, and the JSON has them all", async () => {
  const repo = newRepo({ "articles/a.md": "Version 0." });
  for (let n = 1; n < 45; n++) repo.commit({ "articles/a.md": `Version ${n}.` }, { message: `Step ${n}` });
  const blog = await serve(repo);
  expect((await blog.article("a")).revisions).toHaveLength(45);
  const walk = async (url, word) => {
    const page = await blog.text(url);
    const steps = [...page.matchAll(/">(Step \d+|Change)<\/a>/g)].map(([, message]) => message);
    expect(steps).toHaveLength(20);
    const [, next] = new RegExp(`href="([^"]+)">${word} revisions<`).exec(page) ?? [];
    return next ? [...steps, ...(await walk(next, word))] : steps;
  };
  expect(await blog.text((await blog.article("a")).revisions.at(-1).url)).toContain('<ol start="26">');
  expect(new Set(await walk("/article/a", "Older")).size).toBe(45);
  expect(new Set(await walk((await blog.article("a")).revisions.at(-1).diffUrl, "Newer")).size).toBe(45);
});

const versions = (repo, file, ...texts) => texts.map((text) => repo.commit({ [file]: text }));

test("any two public versions are compared, by seven digits or more, and a hidden one tells nothing", async () => {
  const repo = newRepo({ "config.yml": "url: https://example.com" });
  const texts = ["Cup one.", post({ draft: true }, "Cup secret."), "Cup two.", "Cup three."];
  const [one, hidden, two, three] = versions(repo, "articles/a.md", ...texts);
  const blog = await serve(repo);
  const short = (sha) => sha.slice(0, 7);
  expect(await blog.json(`/diff/${short(one)}..${short(three).toUpperCase()}/a`)).toMatchObject({
    url: `/diff/${one}..${three}/a`,
    diff: {
      from: { sha: one },
      html: expect.stringContaining("<del>one</del><ins>three</ins>"),
      places: [{ url: "#change-1" }],
    },
  });
  expect((await blog.json(`/diff/${three}..${one}/a.json`)).diff.html).toContain("<del>three</del><ins>one</ins>");
  const compared = async (sha) => (await blog.json(`/${short(sha)}/a`)).revision.compareUrl;
  expect([await compared(one), await compared(two), await compared(three)]).toEqual([
    `/diff/${one}..${three}/a`,
    `/diff/${three}/a`,
    null,
  ]);
  for (const path of [
    `/diff/${hidden}..${three}/a`,
    `/diff/${one}..${short(hidden)}/a`,
    `/${short(hidden)}/a`,
    `/${one.slice(0, 6)}/a`,
  ])
    expect(await blog.status(path), path).toBe(404);
  expect(await blog.location(`/${short(hidden)}/a/`)).toBe(`/${short(hidden)}/a`);

  repo.move("articles/a.md", "articles/b.md");
  repo.commit({ "articles/c.md": post({ aliases: "[/20200102/b]" }), [`static/${short(two)}/b`]: "Mine." });
  await blog.reload();
  expect(await blog.location(`/diff/${short(one)}..${short(three)}/a`)).toBe(`/diff/${one}..${three}/b`);
  expect(await blog.status(`/diff/${hidden}..${three}/a`)).toBe(404);
  expect([await blog.location("/20200102/b"), await blog.text(`/${short(two)}/b`)]).toEqual(["/article/c", "Mine."]);
});

test.each(["default", "folio", "slate"])(
  "in %s, Updated leads to the last edit, and a new post lists no revision",
  async (theme) => {
    const repo = newRepo({ "config.yml": `theme: ${theme}`, "articles/a.md": "Old.", "articles/new.md": "New." });
    const edit = repo.commit({ "articles/a.md": "Better." }, { date: "2024-02-01" });
    repo.commit({ "articles/a.md": "*Better.*" }, { date: "2024-03-01" });
    const blog = await serve(repo);
    expect(await blog.text("/article/a")).toContain(`href="/diff/${edit}/a">Updated Thursday, February 1, 2024</a>`);
    expect(await blog.text("/article/new")).not.toContain('class="revisions"');
  },
);

test.each([
  ["Use five.", "Use ~~five~~."],
  ["So $x_2$.", "So $x2$."],
  ["It is 5 - 3.", "It is 5 3."],
  ["не смотря", "несмотря"],
  ["So $a*b*c$.", "So $abc$."],
  ["$$\na\n+ b\n$$", "$$\na\n- b\n$$"],
  ["Call `__init__`.", "Call `init`."],
  ["```\nrm -rf *\n```", "```\nrm -rf\n```"],
  ["```py\nif a:\n    b()\n```", "```py\nif a:\nb()\n```"],
  ["```\n<!-- old -->\n```", "```\n<!-- new -->\n```"],
  ["a|b|c\n-|-|-\n|x|1||", "a|b|c\n-|-|-\n|x||1|"],
])("from %j to %j is an update", async (before, after) => {
  const repo = newRepo({ "articles/a.md": before });
  repo.commit({ "articles/a.md": after }, { date: "2024-02-01" });
  expect((await (await serve(repo)).article("a")).updated).toBe("2024-02-01T00:00:00.000Z");
});

const filler = "A line that stays as it is.\n".repeat(6);

test("a move that only corrects a relative link is no update, and its diff says where from", async () => {
  const repo = newRepo(
    { "articles/a.md": `${filler}[Tea](tea.md)`, "articles/tea.md": "Tea." },
    { date: "2024-01-01" },
  );
  const move = repo.commit(
    { "articles/a.md": null, "articles/x/a.md": `${filler}[Tea](../tea.md)` },
    { date: "2024-02-01" },
  );
  const blog = await serve(repo);
  expect(await blog.article("x/a")).toMatchObject({
    updated: "2024-01-01T00:00:00.000Z",
    wasUpdated: false,
    updateUrl: null,
  });
  expect((await blog.json(`/diff/${move}/x/a`)).diff).toMatchObject({ changed: false, movedFrom: "/article/a" });
  expect(await blog.text(`/diff/${move}/x/a`)).toContain("Moved from /article/a.");
});

test("a post keeps the date that its file name had, unless that lay ahead, and an empty file has none", async () => {
  const files = {
    "articles/2019-05-01-miso.md": "Miso.",
    "articles/2999-01-01-soon.md": "Soon.",
    "articles/late.md": "",
  };
  const repo = newRepo({ ...files, "config.yml": "permalink: /:year/:name" }, { date: "2021-01-05" });
  repo.move("articles/2019-05-01-miso.md", "articles/miso.md", { date: "2021-06-01" });
  repo.move("articles/2999-01-01-soon.md", "articles/soon.md", { date: "2021-06-02" });
  repo.commit({ "articles/late.md": "Written." }, { date: "2021-12-01" });
  const blog = await serve(repo);
  const { articles } = await blog.json("/archives");
  expect(articles.map(({ url, date }) => `${url} ${date.slice(0, 10)}`)).toEqual([
    "/2021/late 2021-12-01",
    "/2021/soon 2021-01-05",
    "/2019/miso 2019-05-01",
  ]);
  expect(await blog.location("/2021/miso")).toBe("/2019/miso");
  expect((await blog.json("/2021/late")).article).toMatchObject({
    wasUpdated: false,
    revisions: [{ date: "2021-12-01T00:00:00.000Z" }],
  });
});

test("a page has dates, and a past only if it asks for one", async () => {
  const repo = newRepo({ "config.yml": "history: true" });
  const texts = (word) => ({
    "articles/_pages/about.md": word,
    "articles/_pages/now.md": post({ history: true }, word),
  });
  const first = repo.commit(texts("Before."), { date: "2024-01-05" });
  const second = repo.commit(texts("After."), { date: "2024-02-01", message: "Edit\n\nCorrection: It was after." });
  const blog = await serve(repo);
  const dates = { created: "2024-01-05T00:00:00.000Z", updated: "2024-02-01T00:00:00.000Z" };
  expect((await blog.json("/about")).page).toMatchObject({ ...dates, revisions: [], corrections: [], updateUrl: null });
  expect(await blog.text("/about")).toContain("Updated Thursday, February 1, 2024");
  for (const path of [`/${first}/about`, `/diff/${second}/about`, `/diff/${first}..${second}/about`])
    expect(await blog.status(path)).toBe(404);
  expect((await blog.json("/now")).page).toMatchObject({
    revisions: [{ sha: second }, { sha: first }],
    corrections: [{ text: "It was after." }],
  });
  expect(await blog.text(`/${first}/now`)).toContain("Before.");
  expect((await blog.json(`/diff/${second}/now`)).diff.html).toContain("<del>Before</del><ins>After</ins>");
});

test("editUrl links each post and page to its file, and one of another shape is only warned of", async () => {
  const repo = newRepo({
    "blog/config.yml": "editUrl: https://code.example/edit/:path",
    "blog/articles/a $&#.md": "A.",
    "blog/articles/_pages/b.md": "B.",
  });
  const blog = await serve(new Repo(repo.path("blog")));
  expect((await blog.json("/index.json")).articles).toHaveLength(1);
  const { url } = (await blog.json("/index.json")).articles[0];
  expect(decodeURIComponent((await blog.json(url)).article.editUrl)).toBe(
    "https://code.example/edit/blog/articles/a $&#.md",
  );
  expect(new URL((await blog.json(url)).article.editUrl).hash).toBe("");
  expect(await blog.text("/b")).toContain('href="https://code.example/edit/blog/articles/_pages/b.md">Suggest a fix');
  const odd = await serve(newRepo({ "config.yml": "editUrl: javascript:alert(:path)", "articles/a.md": "A." }));
  expect((await odd.article("a")).editUrl).toBeNull();
  expect(odd.logged.join()).toContain("editUrl is only passed on to the theme");
});
