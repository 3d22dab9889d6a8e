import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hugo } from "../../../server/engines/known/hugo/hugo.js";
import { serve } from "../../support/blog.js";
import { donabe } from "../../support/command.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";
import { Repo } from "../../support/repo.js";

const post = (more = "", body = "Words.") => `---\ntitle: T\ndate: 2020-01-02\n${more}\n---\n${body}\n`;
const sites = (matrix) => `sites: {matrix: {${matrix}}}`;
const forMembers = sites("roles: [member]");
const roles = "roles: {guest: {weight: 1}, member: {weight: 2}}\n";

async function expectServed(blog, served, hidden) {
  for (const path of served) expect.soft(await blog.status(path), path).toBe(200);
  for (const path of hidden) expect.soft(await blog.status(path), path).toBe(404);
}

test("only what the default role and version get is served", async () => {
  const shown = {
    plain: "",
    all: sites("roles: ['**']"),
    both: sites("roles: ['{member,guest}']"),
    "not-members": sites("roles: ['! member']"),
    since: sites("versions: ['>= v2.0.0']"),
    "own-key": `params: {${forMembers}}`,
  };
  const hidden = {
    members: forMembers,
    lone: sites("roles: member"),
    "not-guests": sites("roles: ['*', '! guest']"),
    old: sites("versions: ['v1.*.*']"),
    later: sites("versions: ['> v2.0.0']"),
    // Hugo would publish this one, as it knows no such role.
    unknown: sites("roles: [staff]"),
  };
  const blog = await serveFolder({
    "hugo.yaml": `${roles}versions: {v1.0.0: {}, v2.0.0: {}, v10.0.0: {}}\ndefaultContentVersion: v2.0.0`,
    ...Object.fromEntries(
      Object.entries({ ...shown, ...hidden }).map(([name, more]) => [`content/posts/${name}.md`, post(more)]),
    ),
  });
  const paths = (posts) => Object.keys(posts).map((name) => `/posts/${name}/`);
  await expectServed(blog, paths(shown), paths(hidden));
  expect((await blog.text("/feed.xml")).match(/<item>/g)).toHaveLength(paths(shown).length);
  const { stdout, stderr } = await donabe(["check", blog.repo.dir]);
  expect(stdout + stderr).toMatch(/members\.md:4/);
  expect(stdout + stderr).toContain('it is for the roles "member" and only "guest" is served');
});

test.each([
  ["roles: {guest: {}, admin: {}}", "roles: [admin]", "roles: [guest]"],
  ["roles: {a: {}, z: {weight: 5}}", "roles: [z]", "roles: [a]"],
  [`${roles}defaultContentRole: member`, "roles: [member]", "roles: [guest]"],
  ["versions: {v2.0.0: {}, v10.0.0-beta: {}, v10.0.0: {}}", "versions: [v10.0.0]", "versions: [v10.0.0-beta, v2.0.0]"],
])("with %j the default site is that of %s", async (config, served, other) => {
  const blog = await serveFolder({
    "hugo.yaml": config,
    "content/posts/a.md": post(sites(served)),
    "content/posts/b.md": post(sites(other)),
  });
  await expectServed(blog, ["/posts/a/"], ["/posts/b/"]);
});

test("a mount or a file's name keeps pages and files for another role", async () => {
  const blog = await serveFolder({
    "hugo.yaml": `${roles}module:\n  mounts:\n  - {source: paid, target: content, ${forMembers}}
  - {source: content, target: content, ${forMembers}}\n  - {source: content, target: content}`,
    "content/posts/tea/index.md": post("", "For everyone."),
    "content/posts/tea/index._role_member_.md": post("", "For members."),
    "content/posts/tea/free.txt": "a",
    "content/posts/tea/cost._role_member_.txt": "a",
    "content/posts/named._role_member_.md": post(),
    "content/posts/pot/index._role_member_.md": post(),
    "content/posts/pot/a.txt": "a",
    "paid/posts/paid.md": post(),
    "paid/posts/tea/paid.txt": "a",
    "paid/posts/loose.txt": "a",
    "paid/posts/sample.md": post(sites("roles: [guest]")),
    "paid/posts/gift._role_guest_.md": post(),
  });
  await expectServed(
    blog,
    ["/posts/tea/", "/posts/tea/free.txt", "/posts/sample/", "/posts/gift/"],
    [
      ...["/posts/tea/cost._role_member_.txt", "/posts/named/", "/posts/named._role_member_/", "/posts/pot/a.txt"],
      ...["/posts/paid/", "/posts/tea/paid.txt", "/posts/loose.txt"],
    ],
  );
  expect(await blog.titles()).toHaveLength(3);
  expect(await blog.text("/posts/tea/")).toContain("For everyone.");
});

test("a section passes its roles on only by a cascade, and a target can name roles and languages", async () => {
  const blog = await serveFolder({
    "hugo.yaml": `${roles}languages: {en: {weight: 1}, de: {weight: 2}}
cascade: {draft: true, target: {kind: page, ${sites("languages: ['! en']")}}}`,
    "content/a/_index.md": post(forMembers),
    "content/a/page.md": post(),
    "content/a/page.de.md": post(),
    "content/a/file.txt": "a",
    "content/b/_index.md": post(`cascade: {${forMembers}}`),
    "content/b/page.md": post(sites("versions: [v1.0.0]")),
    "content/b/file.txt": "a",
    "content/c/_index.md": post(),
    "content/c/_index._role_member_.md": post(`cascade: {${forMembers}}`),
    "content/c/page.md": post(),
    "content/d/_index.md": post(`cascade: {draft: true, target: {${forMembers}}}`),
    "content/d/page.md": post(),
    "content/e/_index.md": post(`cascade: {draft: true, target: {${sites("roles: [staff]")}}}`),
    "content/e/page.md": post(),
  });
  await expectServed(
    blog,
    ["/a/page/", "/b/file.txt", "/d/page/"],
    ["/a/file.txt", "/de/a/page/", "/b/page/", "/c/page/", "/e/page/"],
  );
});

test("a page outside the config's renderSegments is held back", async () => {
  const blog = await serveFolder({
    "hugo.yaml": `renderSegments: [open]
segments: {open: {includes: [{path: '{/posts,/posts/**}'}], excludes: [{path: '/posts/x*'}, {output: rss}]}}`,
    "content/posts/a.md": post(),
    "content/posts/x.md": post(),
    "content/notes/a.md": post(),
  });
  await expectServed(blog, ["/posts/a/"], ["/posts/x/", "/notes/a/"]);
});

const said = (blog) => blog.logged.join("\n");

test("a page whose outputs have no HTML is held back", async () => {
  const blog = await serveFolder({
    "hugo.yaml": "outputs: {section: [rss]}",
    "content/posts/a.md": post("outputs: [HTML, json]"),
    "content/posts/b.md": post("outputs: json"),
    "content/api/_index.md": post("cascade: {outputs: [json]}"),
    "content/api/a.md": post(),
    "content/shop/_index.md": post(),
  });
  await expectServed(blog, ["/posts/a/"], ["/posts/b/", "/api/a/", "/shop/"]);
  expect(said(blog)).toMatch(/held back, because its outputs are only "json"/);
});

test("sites.matrix.languages keeps a page or a mount from the other languages", async () => {
  const mount = (name, list) => `\n  - {source: ${name}, target: content/${name}, ${sites(`languages: ${list}`)}}`;
  const blog = await serveFolder({
    "hugo.yaml": `languages: {en: {weight: 1}, de: {weight: 2}}\ndisableLanguages: [de]
module:\n  mounts:\n  - {source: content, target: content}${mount("glob", "['d*']")}${mount("not", "['! en']")}${mount("both", "[de, en]")}`,
    "content/posts/all.md": post(sites("languages: ['*']")),
    "content/posts/german.md": post(sites("languages: [de]")),
    "content/notes/_index.md": post(`cascade: {${sites("languages: ['! en']")}}`),
    "content/notes/a.md": post(),
    "glob/a.md": post(),
    "not/a.txt": "a",
    "both/a.md": post(),
  });
  await expectServed(blog, ["/posts/all/", "/both/a/"], ["/posts/german/", "/notes/a/", "/glob/a/", "/not/a.txt"]);
  expect(said(blog)).toMatch(/german.md.* sites.matrix.languages leaves out its file's language, "en"/);
});

test("a page that its sites.matrix gives to another language is held back, since a cascade may hide it", async () => {
  const blog = await serveFolder({
    "hugo.yaml": "languages: {en: {weight: 1}, fr: {weight: 2}}",
    "content/posts/open.md": post(),
    "content/club/_index.md": post(`cascade: {${sites("roles: [member]")}}`),
    "content/club/a.md": post(sites("languages: [fr]")),
  });
  await expectServed(blog, ["/posts/open/"], ["/club/a/", "/fr/club/a/"]);
});

test("a file that counts as content, or is for a hidden translation, is not served as a file", async () => {
  const files = {
    "content/posts/tea/index.md": post("", "[A demo](demo.html)"),
    "content/posts/tea/index.fr.md": post("draft: true"),
    ...Object.fromEntries(
      ["demo.html", "part.html", "part.text", "part.note", "menu.fr.txt", "menu.de.txt", "menu.en.txt"].map((name) => [
        `content/posts/tea/${name}`,
        "a",
      ]),
    ),
    "content/posts/loose.de.txt": "a",
    "content/posts/org.md": "#+title: T\n#+draft: true\n\nWords.",
  };
  const config = `languages: {en: {weight: 1}, fr: {}, de: {disabled: true}}
mediaTypes: {text/markdown: {suffixes: [md, text]}, text/x-note: {suffixes: [note]}}`;
  const inBundle = (...names) => names.map((name) => `/posts/tea/${name}`);
  await expectServed(
    await serveFolder({ "hugo.yaml": config, ...files }),
    inBundle("demo.html", "part.note", "menu.en.txt"),
    [...inBundle("part.html", "part.text", "menu.fr.txt", "menu.de.txt"), "/posts/loose.de.txt", "/posts/org/"],
  );
  await expectServed(
    await serveFolder({ "hugo.yaml": `${config}\ncontentTypes: {text/markdown: {}, text/x-note: {}}`, ...files }),
    inBundle("part.html"),
    inBundle("part.note"),
  );
});

test("a bundle's files are hidden with the page of their language, unless a translation names them", async () => {
  const blog = await serveFolder({
    "hugo.yaml": "languages: {en: {weight: 1}, fr: {weight: 2}}",
    "content/posts/tea/index.md": post("draft: true"),
    "content/posts/tea/index.fr.md": post("", "[Menu](named.txt)"),
    "content/posts/rice/index.fr.md": post(),
    ...Object.fromEntries(["tea/named", "tea/other", "rice/other"].map((name) => [`content/posts/${name}.txt`, "a"])),
  });
  await expectServed(blog, ["/fr/posts/tea/named.txt", "/fr/posts/rice/other.txt"], ["/fr/posts/tea/other.txt"]);
});

test("a section's files end, wait and are left out with it", async () => {
  const blog = await serveFolder({
    "hugo.yaml": "renderSegments: [open]\nsegments: {open: {excludes: [{path: '{/out,/out/**}'}]}}",
    "content/over/_index.md": post("expiryDate: 2021-01-01"),
    "content/later/_index.md": post("publishDate: 2999-01-01"),
    "content/open/_index.md": post("expiryDate: 2999-01-01\ncascade: {draft: true, target: {kind: page}}"),
    ...Object.fromEntries(["over", "later", "open", "out"].map((name) => [`content/${name}/a.txt`, "a"])),
    "content/open/plain.html": "<p>Words.</p>",
  });
  await expectServed(blog, ["/open/a.txt"], ["/over/a.txt", "/later/a.txt", "/out/a.txt", "/open/plain.html"]);
});

test("a section's pages end and wait with it, whatever their own dates", async () => {
  const page = (front) => `---\ntitle: Tea\n${front}\n---\nWords.\n`;
  const sections = {
    over: ["expiryDate: 2021-01-01", "date: 2020-01-02\nexpiryDate: 2999-01-01"],
    ended: ["expiryDate: 2999-01-01", "date: 2020-01-02\nexpiryDate: 2021-01-01"],
    later: ["publishDate: 2999-01-01", "date: 2020-01-02"],
    dated: ["date: 2999-01-01", "date: 2020-01-02"],
    undated: ["date: 2020-01-01\npublishDate: 2999-01-01", ""],
    open: ["date: 2021-01-01\nexpiryDate: 2999-01-01", "date: 2020-01-02"],
  };
  const files = Object.entries(sections).flatMap(([name, [index, own]]) => [
    [`content/${name}/_index.md`, page(index)],
    [`content/${name}/a.md`, page(own)],
  ]);
  const blog = await serveFolder({ "hugo.yaml": "", ...Object.fromEntries(files) });
  await expectServed(blog, ["/open/a/"], ["/over/a/", "/ended/a/", "/later/a/", "/dated/a/", "/undated/a/"]);
});

test("of two files for one page, only that of the first mount, or the bundle, is published", async () => {
  const blog = await serveFolder({
    "hugo.yaml": "module: {mounts: [{source: own, target: content}, {source: inherited, target: content}]}",
    "own/posts/a.md": post(),
    "inherited/posts/a.md": post("slug: other"),
    "own/posts/b.md": post("draft: true"),
    "inherited/posts/b.md": post(),
    "own/posts/c/index.md": post("draft: true"),
    "own/posts/c.md": post(),
    "own/posts/a.org": "Words.",
    "own/posts/d.en.md": post("draft: true"),
    "own/posts/d.md": post(),
    "own/about.md": post(),
    "own/about/a.txt": "a",
  });
  await expectServed(blog, ["/posts/a/", "/about/a.txt"], ["/posts/other/", "/posts/b/", "/posts/c/", "/posts/d/"]);
  expect(said(blog)).toMatch(/held back, because own\/posts\/\S+ takes its place/);
});

test("a theme's cascade counts where the site merges its config, and so does what a deployment leaves out", async () => {
  const files = {
    "themes/plain/hugo.yaml": "cascade: [{draft: true, target: {path: /posts/b}}]",
    ...Object.fromEntries(["posts/a", "posts/b", "inner/a"].map((path) => [`content/${path}.md`, post()])),
    "static/art/a.psd": "a",
  };
  const paths = ["/posts/b/", "/inner/a/", "/art/a.psd"];
  await expectServed(await serveFolder({ "hugo.yaml": "theme: plain", ...files }), paths, []);
  const config = "theme: plain\n_merge: deep\ndeployment: {targets: [{exclude: '{inner/**,**.psd}'}]}";
  await expectServed(await serveFolder({ "hugo.yaml": config, ...files }), ["/posts/a/"], paths);
});

test("a symbolic link is followed only as a mount's source", async () => {
  const repo = new Repo().write({
    "hugo.yaml": "",
    "content/posts/a.md": post(),
    "aside/b.md": post(),
    "files/a.txt": "a",
  });
  symlinkSync("../../aside/b.md", join(repo.dir, "content/posts/b.md"));
  symlinkSync("files", join(repo.dir, "static"));
  const blog = await serve(repo);
  await expectServed(blog, ["/posts/a/", "/a.txt"], ["/posts/b/"]);
  expect(said(blog)).toContain("content/posts/b.md:1: held back, because Hugo follows no symbolic link");
});

test.each([
  ["", "", "sitemap: {disable: true}"],
  ["sitemap: {disable: true}", "sitemap: {disable: false}", ""],
])("with %j the sitemap has a page with %j, and none with %j", async (config, shown, left) => {
  const blog = await serveFolder({
    "hugo.yaml": config,
    "content/posts/a.md": post(shown),
    "content/posts/b.md": post(left),
  });
  expect((await blog.text("/sitemap.xml")).match(/\/posts\/\w\//g)).toEqual(["/posts/a/"]);
  expect(await blog.titles()).toHaveLength(2);
});

test.each([
  ["", [3]],
  ["markup: {goldmark: {renderer: {unsafe: true}}}", []],
])("with %j, raw HTML that Hugo leaves out is named at the lines %j", (config, lines) => {
  const blog = readInMemory(hugo, { "hugo.yaml": config, "content/a.md": post() }, "content/a.md");
  blog.rewrite("```\n<div>\n```\n");
  blog.rewrite("Words.\n\n<div>More.</div>\n");
  expect(blog.warnings.map(({ line }) => line)).toEqual(lines);
});

test("a term that ends in signs has the URLs of old and new releases", async () => {
  const blog = await serveFolder({
    "hugo.yaml": "permalinks: {tags: /topic/:slug/}",
    "content/posts/a.md": post("tags: [C++]"),
  });
  for (const path of ["/topic/c/", "/topic/c-/"]) expect(await blog.location(path)).toMatch(/^\/tag\//);
});
