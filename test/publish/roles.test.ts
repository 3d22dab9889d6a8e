import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { findRepository } from "../../server/git/repository.js";
import { SiteLoader } from "../../server/live/loader.js";
import { holderOf } from "../../server/publish/people/people.js";
import { contentFilter } from "../../server/publish/people/roles.js";
import { withAdminRoutes } from "../support/admin-routes.js";
import { logIn, serveWithToken } from "../support/blog.js";
import { cloneOf, newRepo, png, post } from "../support/repo.js";
import { addTo, noticeIn } from "../support/team.js";

const files = {
  "config.yml": "title: Tea\n",
  "themes/default/public/custom.css": "a {}",
  "articles/a.md": post({ title: "A" }),
};

const pushing = (prepare, ...refs) =>
  async function push({ writer, remote, repo }) {
    writer.git("fetch", "-q", repo.dir, "main");
    writer.git("reset", "-q", "--hard", "FETCH_HEAD");
    await prepare(writer, repo);
    const { ok, output } = await writer.tryGit("push", remote, ...(refs.length > 0 ? refs : ["HEAD:main"]));
    return ok || /^remote: error: (.*)/m.exec(output)?.[1];
  };

let count = 0;
const aPost = () => ({ [`articles/p${++count}.md`]: "Text." });
const aConfig = () => ({ "config.yml": `title: Tea ${++count}\n` });

/** A branch on the server, as its owner would make it. */
function branchOf(repo, name, changes) {
  repo.write(changes).git("add", "-A");
  const commit = repo.git("commit-tree", repo.git("write-tree"), "-p", "HEAD", "-m", "Propose");
  repo.git("reset", "-q", "--hard");
  repo.git("branch", "-f", name, commit);
  return commit;
}

const answered = (answer) =>
  answer.status < 400 || (answer.status === 403 ? (answer.body.error?.message ?? noticeIn(answer)) : answer.text);
const api = (action, body) => async (scene) => answered(await scene.editor.api(action, await body(scene)));
const form = (path, values) => async (scene) => answered(await scene.editor.form(path, await values(scene)));

async function newFile({ repo, blog }) {
  const [file] = Object.keys(aPost());
  const sha = repo.commit({ [file]: `Text of ${file}.` });
  await blog.reload();
  return { file, sha, base: `Text of ${file}.` };
}
const publishing = (changes) =>
  form("proposal/publish", async ({ repo, blog }) => {
    const commit = branchOf(repo, `ready-${++count}`, changes());
    await blog.reload();
    return { branch: repo.git("branch", "--points-at", commit, "--format=%(refname:short)"), commit };
  });
const upload =
  (branch) =>
  async ({ editor, repo }) => {
    if (branch) branchOf(repo, branch, aPost());
    return answered(
      await editor.send("api/image").query({ file: "articles/a.md", branch }).type("image/png").send(png(++count, 1)),
    );
  };

const [yes, main, config] = [true, '"main"', '"config.yml"'];

// For an editor and a contributor: true, or what the refusal must name. An owner may do all of it.
const writes = [
  ["push a post", pushing((w) => w.commit(aPost())), yes, main],
  ["push the config", pushing((w) => w.commit(aConfig())), config, main],
  [
    "push a theme's file",
    pushing((w) => w.commit({ "themes/default/public/custom.css": `a { z-index: ${++count} }` })),
    "custom.css",
    main,
  ],
  [
    "push .gitattributes",
    pushing((w) => w.commit({ "articles/.gitattributes": `# ${++count}` })),
    ".gitattributes",
    main,
  ],
  [
    "push the config and change it back",
    pushing((w) => w.commit(aConfig()) && w.git("revert", "--no-edit", "HEAD")),
    config,
    main,
  ],
  [
    "move the theme among the posts",
    pushing((w) => w.move("themes/default/public/custom.css", "articles/custom.css")),
    "custom.css",
    main,
  ],
  [
    "push a link",
    pushing((w) => symlinkSync("../config.yml", w.path(`articles/l${++count}.txt`)) ?? w.commit()),
    "a link",
    main,
  ],
  [
    "push a merge that changes the config itself",
    pushing((w) => {
      const [start, side] = [w.head(), w.commit(aPost())];
      w.write(aConfig()).git("add", "-A");
      w.git("reset", "-q", "--hard", w.git("commit-tree", w.git("write-tree"), "-p", start, "-p", side, "-m", "Merge"));
    }),
    config,
    main,
  ],
  [
    "push a merge that takes an older config",
    pushing((w, repo) => {
      const old = w.head();
      repo.commit(aConfig());
      w.git("pull", "-q", repo.dir, "main");
      w.git("reset", "-q", "--hard", w.git("commit-tree", `${old}^{tree}`, "-p", old, "-p", "HEAD", "-m", "Merge"));
    }),
    config,
    main,
  ],
  [
    "fast-forward to a branch with a config",
    pushing((w, repo) => branchOf(repo, "config", aConfig()) && w.git("pull", "-q", repo.dir, "config")),
    config,
    main,
  ],
  [
    "force a push",
    pushing((w) => w.git("commit", "--amend", "--allow-empty", "-m", `Again ${++count}`), "+HEAD:main"),
    "force",
    main,
  ],
  [
    "push a post to a shared branch",
    pushing((w, repo) => repo.git("branch", "-f", "shared") + w.commit(aPost()), "HEAD:shared"),
    yes,
    '"shared"',
  ],
  [
    "push the config to a shared branch",
    pushing((w, repo) => repo.git("branch", "-f", "shared") + w.commit(aConfig()), "HEAD:shared"),
    config,
    '"shared"',
  ],
  [
    "push the config to their own branch",
    (scene) => pushing((w) => w.commit(aConfig()), `HEAD:refs/heads/${scene.name}/x`)(scene),
    yes,
    yes,
  ],
  [
    "push that on to a shared branch",
    async ({ writer, remote, repo, name }) =>
      pushing(
        () => writer.git("reset", "-q", "--hard", repo.git("rev-parse", `${name}/x`)),
        `HEAD:refs/heads/on-${name}`,
      )({ writer, remote, repo }),
    config,
    '"on-',
  ],
  [
    "push to their own branch and to main",
    (scene) => pushing((w) => w.commit(aPost()), `HEAD:refs/heads/${scene.name}/y`, "HEAD:main")(scene),
    yes,
    main,
  ],
  [
    "push to a name that only starts like theirs",
    (scene) => pushing((w) => w.commit(aPost()), `HEAD:refs/heads/${scene.name}s/x`)(scene),
    yes,
    "s/x",
  ],
  ["delete their own branch", (scene) => pushing(() => {}, `:${scene.name}/x`)(scene), yes, yes],
  [
    "delete an unpublished branch",
    pushing((_, repo) => branchOf(repo, "theirs", aPost()), ":theirs"),
    '"theirs"',
    '"theirs"',
  ],
  ["push a tag", (scene) => pushing(() => {}, `HEAD:refs/tags/${scene.name}/v1`)(scene), "refs/tags/", "refs/tags/"],
  ["push a replacement", pushing(() => {}, `HEAD:refs/replace/${"1".repeat(40)}`), "refs/replace/", "refs/replace/"],

  ["save", api("save", async (scene) => ({ ...(await newFile(scene)), text: "New." })), yes, main],
  ["hide-history", api("hide-history", async (scene) => ({ ...(await newFile(scene)), text: "New." })), yes, main],
  ["restore", api("restore", newFile), yes, main],
  ["move", api("move", async (scene) => ({ ...(await newFile(scene)), to: `moved/m${count}` })), yes, main],
  ["delete", api("delete", newFile), yes, main],
  ["delete-files", api("delete-files", async (scene) => ({ ...(await newFile(scene)), files: [] })), yes, main],
  ["image", upload(undefined), yes, main],
  ["image on a shared branch", upload("shared"), yes, '"shared"'],
  ["image on their own branch", (scene) => upload(`${scene.name}/z`)(scene), yes, yes],
  [
    "save as a proposal",
    api("save", async (scene) => ({ ...(await newFile(scene)), text: "New.", propose: true })),
    yes,
    yes,
  ],
  ["new", form("new", () => ({ title: `New ${++count}` })), yes, yes],
  ["settings", api("settings", () => ({ changed: { title: `Tea ${++count}` } })), "config.yml", "config.yml"],
  ["proposal/publish", publishing(aPost), yes, main],
  ["proposal/publish with the config", publishing(aConfig), config, main],
  [
    "proposal/discard",
    form("proposal/discard", ({ repo }) => branchOf(repo, "shared", aPost()) && { branch: "shared" }),
    yes,
    '"shared"',
  ],
  [
    "proposal/undo",
    form("proposal/undo", ({ repo }) => {
      const id = `${Date.now()}-0/back-${++count}`;
      repo.git("update-ref", `refs/donabe/discarded/${id}`, "HEAD");
      return { id };
    }),
    yes,
    '"back-',
  ],
  [
    "trash/restore",
    form("trash/restore", async ({ repo, blog }) => {
      const file = `articles/gone-${++count}.md`;
      repo.commit({ [file]: "Gone." });
      const commit = repo.commit({ [file]: null });
      await blog.reload();
      return { file, commit, undo: "yes" };
    }),
    yes,
    yes,
  ],
  [
    "settle",
    async ({ repo, editor }) => {
      repo.git("branch", `theirs-${++count}`);
      const { body } = await editor.api("settle", { branch: `theirs-${count}`, commits: "", choices: [] });
      return body.error?.message ?? yes;
    },
    yes,
    '"theirs-',
  ],
  ...["renew", "role"].map((action) => [
    `people/${action}`,
    form(`people/${action}`, async ({ repo }) => {
      const token = await addTo(repo, action, "editor");
      return { name: action, role: "owner", id: holderOf(await findRepository(repo.dir), token).id };
    }),
    "who writes",
    "who writes",
  ]),
  ["people/invite", form("people/invite", () => ({ name: "Friend", role: "owner" })), "who writes", "who writes"],
  [
    "people/remove",
    form("people/remove", async ({ repo }) => (await addTo(repo, "Other", "editor")) && { name: "Other" }),
    "who writes",
    "who writes",
  ],
];

test.each(["editor", "contributor", "owner"])(
  "every write route and kind of push obeys the role %s",
  async (role) => {
    const repo = newRepo(files);
    const [name, blog] = ["sam", await serveWithToken(repo)];
    const token = await addTo(repo, name, role);
    const scene = {
      repo,
      blog,
      name,
      remote: blog.remote(token),
      writer: await cloneOf(blog.remote(token)),
      editor: await logIn(blog.url, { token }),
    };
    const [got, wanted] = [{}, {}];
    for (const [what, write, forEditor, forContributor] of writes) {
      const rule = { owner: yes, editor: forEditor, contributor: forContributor }[role];
      got[what] = await write(scene);
      wanted[what] = rule === yes || expect.stringMatching(new RegExp(`^An? ${role} may not .*${rule}`));
    }
    expect(got).toEqual(wanted);
    // Nothing that was refused has left a trace.
    if (role !== "owner")
      expect([repo.git("tag"), repo.git("ls-files", "themes", "*.txt", "*/.git*"), repo.status()]).toEqual([
        "",
        "themes/default/public/custom.css",
        "",
      ]);
  },
  180_000,
);

test("that table has every route that is not known to only read", async () => {
  const { routes } = await withAdminRoutes(files);
  const reads = [
    "login",
    "login/*",
    "logout",
    "invitation/:secret",
    ...["open", "preview", "detail", "version", "files", "posts", "share", "conflicts"].map((name) => `api/${name}`),
  ];
  const posts = routes.filter((route) => route.startsWith("POST")).map((route) => route.slice("POST /admin/".length));
  expect(
    posts.filter((path) => !reads.includes(path) && !writes.some(([what]) => what === path.replace("api/", ""))),
  ).toEqual([]);
});

test("under another engine an editor changes posts, pages and pictures, and nothing that the engine reads or runs", async () => {
  const repo = newRepo({
    "_config.yml": "title: Tea",
    "_posts/2020-01-01-a.md": post({ title: "A" }),
    "_includes/x.html": "x",
  });
  symlinkSync("../_posts/shared.txt", repo.write({ "_posts/shared.txt": "x" }).path("_includes/linked.html"));
  repo.commit();
  const loader = new SiteLoader({ dir: repo.dir, log: { info() {}, warn() {}, error() {} }, tryTheme: async () => [] });
  const isContent = contentFilter(await loader.load().finally(() => loader.close()));
  const allowed = [
    "_posts/2021-01-01-b.md",
    "_drafts/c.md",
    "about.md",
    "assets/img/a.jpg",
    "_posts/2020-01-01-a/notes.pdf",
  ];
  const refused = [
    "_config.yml",
    "donabe.yml",
    "config.yml",
    "_includes/x.html",
    "_includes/note.md",
    "_includes/a.svg",
    "_layouts/post.html",
  ].concat([
    "_data/navigation.yml",
    "_plugins/a.rb",
    "Gemfile",
    "assets/app.js",
    ".github/workflows/a.yml",
    "themes/default/templates/a.liquid",
    "_posts/shared.txt",
    "../a.png",
  ]);
  expect([...allowed, ...refused].filter(isContent)).toEqual(allowed);
});
