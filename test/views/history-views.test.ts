import { expect, test } from "vitest";
import { proseDiff } from "../../server/markdown/prose-diff.js";
import { serve } from "../support/blog.js";
import { newRepo, post } from "../support/repo.js";

test("an old version has a banner, is not indexed, and points to the current one", async () => {
  const repo = newRepo({ "config.yml": "url: https://example.com" });
  const unrelated = repo.head();
  const old = repo.commit({ "articles/a.md": post({ title: "Then" }, "Old text.") });
  repo.commit({ "articles/a.md": post({ title: "Now" }, "New text.") });
  const blog = await serve(repo);
  const page = await blog.text(`/${old}/a`);
  expect(page).toMatch(
    /noindex.*rel="canonical" href="https:\/\/example.com\/article\/a".*old version.*<h1>Then<\/h1>.*Old text/s,
  );
  expect(await blog.json(`/${old}/a`)).toMatchObject({ view: "revision", revision: { sha: old, isLatest: false } });
  for (const sha of [unrelated, "f".repeat(40)]) expect(await blog.status(`/${sha}/a`)).toBe(404);
});

test("a diff is against the previous public version", async () => {
  const repo = newRepo();
  const first = repo.commit({ "articles/a.md": "The quick brown fox." });
  repo.commit({ "articles/a.md": post({ draft: true }, "The quick zebra.") });
  const last = repo.commit({ "articles/a.md": "The *quick* red fox." });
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

test.each([
  ["<p>One\ntwo</p>", "<p>One two</p>", ""],
  ["<p>a very old word</p>", "<p>a quite new word</p>", "<p>a <del>very old</del><ins>quite new</ins> word</p>"],
  ["<p>お茶を飲む</p>", "<p>お水を飲む</p>", "<p>お<del>茶</del><ins>水</ins>を飲む</p>"],
  ['<p><a href="/a">x</a></p>', '<p><a href="/b">x</a></p>', "<p>x<del> ⟨/a⟩</del><ins> ⟨/b⟩</ins></p>"],
  [
    "<p>Same old words here</p>",
    "<p>&lt;New&gt;</p><p>Same new words here</p>",
    "<p><ins>&lt;New&gt;</ins></p>\n<p>Same <del>old</del><ins>new</ins> words here</p>",
  ],
  [
    "<p>1</p><p>2</p><p>3</p>",
    "<p>1</p><p>2</p>",
    '<p class="diff-gap" aria-hidden="true">⋯</p>\n<p>2</p>\n<p><del>3</del></p>',
  ],
])("from %j to %j", (before, after, html) => {
  expect(proseDiff({ title: "", html: before }, { title: "", html: after })).toEqual({ html, changed: html !== "" });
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
