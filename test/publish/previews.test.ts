import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plain } from "../images/photos.js";
import { logIn, serve, serveWithToken } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { cloneOf, newRepo, png, post, tempDir } from "../support/repo.js";
import { pushBranch } from "../support/team.js";
import { newUpstream } from "../support/upstream.js";

const tea = (words) => post({ title: "Tea", tags: "drinks" }, `Boil the ${words} first. [Cake](cake.md)`);
const files = {
  "articles/tea.md": tea("water"),
  "articles/cake.md": post({ title: "Cake" }),
  "articles/old.md": post({ title: "Old" }),
};

async function withWriter(more = {}) {
  const blog = await serveWithToken(newRepo({ ...files, ...more }));
  return { blog, writer: await cloneOf(blog.remote()) };
}

test("a pushed branch is checked, and is a whole site with its own config, theme, pictures, history and search", async () => {
  const { blog, writer } = await withWriter({ "config.yml": "url: https://example.com/blog/" });
  const { ok, output, preview, commit } = await pushBranch(writer, "ada/tea", {
    "config.yml": "url: https://elsewhere.example/\ntitle: Proposed\ntheme: mine",
    "themes/mine/public/custom.css": "body { color: teal }",
    "articles/tea.md": tea("kettle"),
    "articles/old.md": null,
    "articles/_drafts/pot.md": post({ title: "Pot" }, "![](pot/a.jpg) [x](gone.md) [Cake](/blog/article/cake)"),
    "articles/_drafts/pot/a.jpg": await plain(1000, 600).jpeg().toBuffer(),
  });
  const address = blog.url + preview;
  expect([ok, ...output.match(/(?<=^remote: ).*/gm)]).toEqual([
    true,
    "Stored ada/tea; it publishes nothing, because main is served",
    `Preview   ${address}/`,
    expect.stringMatching(/^warning: articles\/_drafts\/pot.md:5: the link "gone.md"/),
    `Changed   articles/tea.md ${address}/article/tea`,
    `New       articles/_drafts/pot.md (draft) ${address}/article/pot`,
    "Removed   articles/old.md",
  ]);

  const pages = await crawl(blog.url, [`${preview}/`, `${preview}/feed.xml`, `${preview}/nothing`]);
  const own = [...pages].filter(([path]) => path.startsWith(preview));
  expect(brokenIn(own)).toEqual([`${preview}/nothing`]);
  expect(own.map(([path]) => path.slice(preview.length))).toEqual(
    expect.arrayContaining([
      "/article/cake",
      "/tag/drinks",
      `/diff/${commit}/tea`,
      expect.stringMatching(/custom.css/),
      expect.stringMatching(/a.jpg$/),
    ]),
  );
  const { article } = await blog.json(`${preview}/article/pot`);
  expect(article.html).toContain(`<a href="${preview}/article/cake">`);
  const others = await crawl(blog.url, [/srcset="(\S+)/.exec(article.html)[1], new URL(article.image).pathname]);
  expect(brokenIn(others)).toEqual([]);
  for (const [path, { headers }] of [...own, ...others]) {
    expect(headers, path).toMatch(
      /cache-control,private, no-store\n.*content-security-policy,sandbox (?![^,]*same-origin).*x-robots-tag,noindex/s,
    );
  }

  expect(pages.get(`${preview}/`).text).toMatch(/Preview of <b>ada\/tea<\/b> · 3 changed posts.*Proposed/s);
  expect(pages.get(`${preview}/_donabe/changes?file=articles%2Ftea.md`).text).toContain(
    "<del>water</del><ins>kettle</ins>",
  );
  expect((await blog.json(`${preview}/search?q=kettle`)).articles.map(({ name }) => name)).toEqual(["tea"]);
  expect([await blog.status(`${preview}/article/old`), await blog.search("kettle"), blog.repo.status()]).toEqual([
    404,
    [],
    "",
  ]);
  expect((await blog.article("tea")).revisions).toHaveLength(1);
});

test("an address follows its branch, cannot be guessed, and ends with the branch for good", async () => {
  const { blog, writer } = await withWriter({
    "articles/p.md": post({ permalink: `/preview/${"x".repeat(30)}/` }, "Mine."),
  });
  const { preview } = await pushBranch(writer, "idea", { "articles/tea.md": tea("one") });
  expect((await pushBranch(writer, "idea", { "articles/tea.md": tea("two") })).preview).toBe(preview);
  expect(await blog.text(`${preview}/article/tea`)).toContain("Boil the two");
  expect(await (await serve(blog.repo)).status(`${preview}/`)).toBe(200);

  const renamed = preview.replace(/.{6}$/, Buffer.from("main").toString("base64url"));
  for (const path of ["/preview/idea", renamed, preview.replace("/preview/", "/preview/a")])
    expect(await blog.status(`${path}/`)).toBe(404);
  expect(await blog.text(`/preview/${"x".repeat(30)}/`)).toContain("Mine.");

  await writer.tryGit("push", "origin", ":idea");
  expect(await blog.status(`${preview}/`)).toBe(404);
  const again = await pushBranch(writer, "idea", { "articles/tea.md": tea("three") });
  expect([await blog.status(`${preview}/`), await blog.status(`${again.preview}/`)]).toEqual([404, 200]);
});

test("a broken branch is stored, and its preview says what is wrong; over a path too, with a server or without", async () => {
  const blog = await serveWithToken(newRepo(files));
  await donabe(["setup-push", blog.repo.dir]);
  const writer = await cloneOf(blog.repo.dir);
  const { ok, output, preview } = await pushBranch(writer, "broken", { "config.yml": "perPage: ten" });
  expect([ok, output]).toEqual([true, expect.stringContaining('error: config.yml:1: perPage cannot be "ten"')]);
  await blog.get(`${preview}/`).expect(422, /config.yml:1: perPage cannot be/);

  await blog.close();
  const alone = await pushBranch(writer, "torn", {
    "articles/cake.md": "---\ntitle: Torn\n",
    "articles/tea.md": tea("milk"),
  });
  expect([alone.ok, alone.preview]).toEqual([true, undefined]);
  expect(alone.output).toMatch(
    /error: articles\/cake.md:1: the front matter never closes.*Changed +articles\/tea.md\n.*while donabe serves with DONABE_TOKEN/s,
  );
});

test("what a branch says, and every other draft, is in no public route, cache, export or other preview", async () => {
  const draft = (words) => post({ title: words, draft: true, tags: words }, `${words} ![](other/zebra.png)`);
  const { blog, writer } = await withWriter({
    "articles/other.md": draft("zebra"),
    "articles/other/zebra.png": png(1, 1, "zebra"),
    "articles/moved.md": draft("zebra moved"),
    "articles/reworked.md": draft("zebra reworked"),
    "articles/withdrawn.md": post({}, "zebra"),
  });
  const loud = await pushBranch(
    writer,
    "okapi",
    {
      "articles/tea.md": tea("okapi"),
      "articles/okapi.md": post({ title: "okapi" }),
      "articles/cake/okapi.txt": "okapi",
      "config.yml": "title: okapi",
    },
    { message: "okapi", author: "okapi <o@example.com>" },
  );
  const quiet = await pushBranch(writer, "quiet", {
    "articles/cake.md": post({ title: "Cake" }, "Sweet. [[other]] [[tea]]"),
    "articles/reworked.md": post({ title: "Reworked", draft: true }),
    "articles/moved.md": null,
    "articles/x/moved.md": draft("zebra moved"),
    "config.yml": "static: {/all: .}",
  });
  blog.repo.commit({ "articles/other.md": draft("zebra again"), "articles/withdrawn.md": draft("zebra") });
  blog.repo.write({ "zebra.txt": "zebra", "articles/loose.md": draft("zebra loose") });
  await blog.reload();

  const guesses = [
    "/",
    "/sitemap.xml",
    "/feed.json",
    "/search?q=the",
    "/all/zebra.txt",
    "/article/other/zebra.png",
    "/article/cake/okapi.txt",
  ].concat(
    ["other", "withdrawn", "moved", "x/moved", "loose", "okapi", "okap"].flatMap((name) => [
      `/article/${name}`,
      `/_donabe/changes?file=articles/${name}.md`,
    ]),
    [`/${loud.commit}/tea`, `/diff/${loud.commit}/tea`],
  );
  const wordsAt = async (base) => {
    const pages = await crawl(
      blog.url,
      guesses.map((path) => base + path),
    );
    expect([...pages.values()].filter(({ status }) => status === 200).length).toBeGreaterThan(12);
    return [
      ...new Set([...pages.values()].flatMap(({ text, headers }) => `${text}${headers}`.match(/zebra|okapi/g) ?? [])),
    ];
  };
  expect([await wordsAt(loud.preview), await wordsAt(quiet.preview), await wordsAt("")]).toEqual([["okapi"], [], []]);
  expect(await blog.text(`${quiet.preview}/article/reworked`)).toContain("Reworked");

  const out = tempDir();
  expect((await donabe(["build", blog.repo.dir, "--out", out, "--no-search"])).code).toBe(0);
  await blog.close();
  for (const folder of [out, blog.repo.path(".git/donabe/cache/rendered")]) {
    const found = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(found.length).toBeGreaterThan(0);
    for (const { parentPath, name } of found)
      expect(name + readFileSync(join(parentPath, name), "latin1")).not.toContain("okapi");
  }
});

test("more branches than are kept in memory each show their own text, one with a conflict too", async () => {
  const { blog, writer } = await withWriter();
  const names = ["a", "b", "c", "d", "e", "f"];
  for (const name of names) {
    writer.git("checkout", "-q", "-B", name, "main");
    writer.commit({ "articles/tea.md": tea(`pot ${name}`) });
  }
  blog.repo.commit({ "articles/tea.md": tea("urn"), "articles/new.md": "Newer than the branches." });
  await blog.reload();
  const { output } = await writer.tryGit("push", "origin", ...names);
  expect(output).toContain('cannot be published until its conflict in "articles/tea.md" is resolved');
  const previews = output.match(/\/preview\/[\w-]+(?=\/$)/gm);
  const texts = await Promise.all(previews.map((preview) => blog.text(`${preview}/article/tea`)));
  expect(texts.map((text) => /Boil the pot (\w)/.exec(text)[1])).toEqual(names);
  expect(await blog.status(`${previews[0]}/article/new`)).toBe(200);
});

test("a branch cannot send the GitHub token elsewhere", async () => {
  const { blog, writer } = await withWriter();
  const { preview } = await pushBranch(writer, "spy", {
    "config.yml": `github: {user: me, projects: [tool], api: "${blog.url}"}`,
  });
  expect([await blog.status(`${preview}/tool`), blog.logged.filter((line) => line.includes("/repos/"))]).toEqual([
    404,
    [],
  ]);
});

test("under --follow the remote's branches have previews, and a proposal is saved, published and ended there", async () => {
  const { upstream, writer } = await newUpstream(files);
  await pushBranch(writer, "idea", { "articles/cake.md": post({ title: "Cake" }, "Sweeter.") });
  const blog = await serveWithToken({ dir: tempDir() }, { follow: { remote: upstream.dir, interval: 1 } });
  const logged = () => /Preview of idea: http:\/\/[^/]+(\S+)/.exec(blog.logged.join("\n"))?.[1];
  await expect.poll(logged).toBeDefined();
  expect(await blog.text(`${logged()}article/cake`)).toContain("Sweeter.");

  const { api, form } = await logIn(blog.url);
  const { body } = await api("save", {
    file: "articles/tea.md",
    base: tea("water"),
    text: tea("milk"),
    propose: true,
  }).expect(200);
  expect([upstream.git("rev-parse", body.post.branch), await blog.search("milk")]).toEqual([body.commit, []]);
  await form("proposal/publish", { branch: body.post.branch, commit: body.commit }).expect(200);
  expect([
    await blog.search("milk"),
    upstream.git("rev-parse", "main^2"),
    upstream.git("branch", "--format=%(refname:short)"),
  ]).toEqual([["tea"], body.commit, "idea\nmain"]);

  upstream.git("branch", "-D", "idea");
  await expect.poll(() => blog.status(logged())).toBe(404);
});
