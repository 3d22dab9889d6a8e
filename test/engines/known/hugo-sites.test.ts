import { expect, test } from "vitest";
import { donabe } from "../../support/command.js";
import { serveFolder } from "../../support/folder.js";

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
