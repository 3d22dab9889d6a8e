// What a push says that it changed for readers, and what the gate refuses.
import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { preparePushes } from "../../server/cli/setup-push.js";
import { serve, serveWithToken } from "../support/blog.js";
import { cloneOf, newRepo, png, post, Repo } from "../support/repo.js";
import { newUpstream } from "../support/upstream.js";

const confirmed = { message: "Change\n\nDonabe-Confirm: yes" };
const linesOf = ({ output }) =>
  (output.match(/(?<=^remote: ).*/gm) ?? []).map((line) => line.replace(/http:\/\/[\w.:]+/g, ""));
const posts = (count, folder = "articles") =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`${folder}/2020-01-01-p${i}.md`, post({ title: `P${i}` })]),
  );

async function pushing(files, options) {
  const served = newRepo(files);
  const blog = await serveWithToken(served, options);
  const writer = await cloneOf(blog.remote());
  const push = (changes, options) => {
    writer.commit(changes, options);
    return writer.tryGit("push");
  };
  return { served, blog, writer, push };
}

test.each(["a server", "no server"])(
  "a push names a post's earlier versions and its old date, with %s",
  async (how) => {
    const served = newRepo({ "articles/a.md": "One." });
    await preparePushes(served.dir);
    if (how === "a server") await serve(served);
    const writer = await cloneOf(served.dir);
    writer.commit(
      { "articles/tea.md": "Rough." },
      { date: "2025-11-03T10:00Z", message: "rough notes\n\nA private body." },
    );
    writer.commit({ "articles/tea.md": "Fine." }, { date: "2026-03-01T10:00Z" });
    expect(linesOf(await writer.tryGit("push"))).toEqual([
      'Published /article/tea, dated 3 November 2025 (its first commit), with 1 earlier version: "rough notes"',
      expect.stringContaining('"date: '),
      expect.stringContaining('"history: false"'),
    ]);
  },
);

test("it names no version that readers cannot open", async () => {
  const { writer, push } = await pushing({ "articles/a.md": "One." });
  writer.commit({ "articles/tea.md": post({ draft: true }), "articles/b.md": "Rough." });
  const lines = linesOf(
    await push(
      { "articles/tea.md": "Fine.", "articles/b.md": post({ history: false, date: "2020-05-06" }) },
      { date: Date.now() },
    ),
  );
  expect(lines).toEqual(["Published /article/b, dated 6 May 2020", "Published /article/tea"]);
});

test.each([false, true])("it names fields, files, drafts, ended URLs and settings; with --dev: %s", async (dev) => {
  const { push } = await pushing(
    {
      "articles/a.md": post({ title: "A", tags: "[old]", aliases: "[/was]", mood: "calm" }, "![](gone.png)"),
      "articles/gone.png": png(1, 1),
      "articles/b.md": "B.",
      "articles/c.md": "C.",
      "articles/d.md": post({ draft: true }),
      "articles/d/secret.txt": "Secret.",
    },
    { dev },
  );
  const lines = linesOf(
    await push({
      "articles/a.md": post({ title: "A2", mood: "glad" }, "![](gone.png)"),
      "articles/gone.png": null,
      "articles/b.md": post({ unlisted: true }, "B."),
      "articles/c.md": post({ draft: true }, "C."),
      "articles/d.md": null,
      "config.yml": "perPage: 3",
    }),
  );
  expect(lines.filter((line) => !line.startsWith("warning"))).toEqual([
    "Updated   /article/a",
    '          title: "A" → "A2"',
    '          tags: "old" → nothing',
    '          aliases: "["/was"]" → nothing',
    '          mood: "calm" → "glad"',
    "Unlisted  /article/b",
    "Removed   /article/c (now a draft)",
    "Deleted   articles/d.md (draft)",
    'Missing   articles/gone.png, which "A2" still uses',
    "Public    /article/d/secret.txt",
    "Gone      /tag/old",
    "Gone      /was",
    "Changed   config.yml",
    'Setting   perPage: "10" → "3"',
  ]);
});

test("a push that changes nothing for readers says so", async () => {
  const { push } = await pushing({ "articles/a.md": "One." });
  expect(linesOf(await push({ "README.md": "Notes." }))).toEqual(["Nothing changes for readers"]);
});

describe("a push that changes posts without touching their files", () => {
  const jekyll = {
    "_config.yml": "title: T\nexclude:\n  - README.md\n  - notes\n",
    "notes/plan.txt": "Secret.",
    ...posts(2, "_posts"),
  };
  const dated = { "config.yml": "permalink: /:year/:slug", ...posts(3) };

  test.each([
    [
      "mistypes articleDir",
      posts(2),
      { "config.yml": "title: T\narticleDir: artcles" },
      "config.yml:2: this takes every post off",
    ],
    [
      "mistypes it while editing a post",
      posts(2),
      { "config.yml": "articleDir: x", "articles/2020-01-01-p0.md": "New." },
      "every post",
    ],
    ["gives a Jekyll blog a donabe.yml without engine", jekyll, { "donabe.yml": "title: T" }, "set engine: jekyll"],
    [
      "ends every URL",
      dated,
      { "config.yml": "permalink: /posts/:slug" },
      "every post off the site or off its URL, such as",
    ],
    [
      "hides over half",
      { ...posts(4), ...posts(6, "articles/old") },
      { "config.yml": "static: {/x: articles/old}" },
      "6 of 10 posts",
    ],
    [
      "empties an engine's config",
      jekyll,
      { "_config.yml": "# Nothing\n" },
      '_config.yml:1: this config is emptied, which publishes "notes/plan.txt"',
    ],
    ["cuts it short", jekyll, { "_config.yml": "title: T\nexclude:\n  - README.md\n" }, "this config is cut short"],
  ])("is refused if it %s, unless its last commit confirms that", async (_what, files, changes, message) => {
    const { served, blog, writer, push } = await pushing(files);
    const [head, titles] = [served.head(), await blog.titles()];
    const refused = await push(changes);
    expect(refused).toEqual({ ok: false, output: expect.stringContaining(message) });
    expect([served.head(), await blog.titles(), await blog.status("/notes/plan.txt")]).toEqual([head, titles, 404]);

    // The command that the message gives.
    const [, trailer] = /git commit --allow-empty -m Confirm --trailer "(.*)"/.exec(refused.output);
    writer.git("commit", "--allow-empty", "-m", "Confirm", "--trailer", trailer);
    expect([(await writer.tryGit("push")).ok, served.head()]).toEqual([true, writer.head()]);
  });

  test.each([
    ["hides half", { ...posts(5), ...posts(5, "articles/old") }, { "config.yml": "static: {/x: articles/old}" }],
    ["leaves redirects", posts(3), { "config.yml": "permalink: /:year/:slug" }],
    [
      "moves the posts along",
      posts(2),
      {
        "config.yml": "articleDir: posts",
        ...posts(2, "posts"),
        "articles/2020-01-01-p0.md": null,
        "articles/2020-01-01-p1.md": null,
      },
    ],
    ["empties a config that hid nothing", { "_config.yml": "title: T", ...posts(2, "_posts") }, { "_config.yml": "" }],
    [
      "takes a name out of the middle of a list",
      { ...jekyll, "_config.yml": "exclude: [notes, README.md]" },
      { "_config.yml": "exclude: [README.md]" },
    ],
  ])("goes through if it only %s", async (_what, files, changes) => {
    expect(await (await pushing(files)).push(changes)).toMatchObject({ ok: true });
  });

  test("is refused if it deletes a .gitignore that hides a post on the server's disk", async () => {
    const { served, blog, push } = await pushing({ ".gitignore": "*.log\nprivate.md\n*.tmp\n", ...posts(2) });
    served.write({ "articles/private.md": "Private.", "notes.tmp": "Not in the blog." });
    expect(await push({ ".gitignore": "*.log\nprivate.md\n" })).toMatchObject({ ok: true });
    expect(await push({ ".gitignore": null })).toEqual({
      ok: false,
      output: expect.stringContaining('publishes "articles/private.md"'),
    });
    expect(await blog.status("/article/private")).toBe(404);
  });

  test("is not confirmed by an earlier commit", async () => {
    const { writer, push } = await pushing(posts(2));
    writer.commit({ "README.md": "Notes." }, confirmed);
    expect(await push({ "config.yml": "articleDir: x" })).toMatchObject({ ok: false });
  });

  test("is not followed by a fetch either", async () => {
    const { upstream, writer, publish } = await newUpstream(posts(2));
    const blog = await serve(new Repo(), { follow: { remote: upstream.dir, interval: 0.1 } });
    publish({ "config.yml": "articleDir: x" });
    await expect.poll(() => blog.logged.join()).toContain("this takes every post off");
    expect([await blog.titles(), (await blog.json("/healthz")).status]).toEqual([["P1", "P0"], "degraded"]);
    writer.commit({}, confirmed);
    writer.git("push");
    await expect.poll(() => blog.titles()).toEqual([]);
  });
});

describe("the markers of a conflict", () => {
  const conflict = "<<<<<<< HEAD\nHot.\n=======\nCold.\n>>>>>>> main";

  test.each([
    ["the text", post({ title: "Tea" }, `One.\n\n${conflict}`), 7],
    ["a file with Windows line ends", `One.\n\n${conflict}\n`.replaceAll("\n", "\r\n"), 3],
    ["a scheduled post", post({ date: "2999-01-01" }, conflict), 5],
    ["the metadata", "---\n<<<<<<< HEAD\ntitle: A\n=======\ntitle: B\n>>>>>>> main\n---\n", 2],
  ])("in %s refuse a push, with their line", async (_where, text, line) => {
    const { push } = await pushing({ "articles/a.md": "One." });
    expect(await push({ "articles/tea.md": text })).toEqual({
      ok: false,
      output: expect.stringContaining(`error: articles/tea.md:${line}: `),
    });
  });

  test("pass in code, in a draft with a warning, and where they were already", async () => {
    const { push } = await pushing({ "articles/old.md": conflict });
    const pushed = await push({
      "articles/code.md": `\`\`\`\n${conflict}\n\`\`\`\n`,
      "articles/draft.md": post({ draft: true }, conflict),
      "articles/old.md": `${conflict}\n\nMore.`,
    });
    expect([pushed.ok, pushed.output.match(/\w+(?=\.md:\d+: a merge was left)/g).sort()]).toEqual([
      true,
      ["draft", "old"],
    ]);
  });
});

test("a push is refused if the check cannot run", async () => {
  const { served, push } = await pushing({ "articles/a.md": "One." });
  const head = served.head();
  // A config that git cannot read makes every git command of the check fail, but not the one that has begun.
  served.write({ ".git/hooks/pre-receive": "#!/bin/sh\necho '[broken' >> config\n" });
  chmodSync(served.path(".git/hooks/pre-receive"), 0o755);
  const pushed = await push({ "articles/a.md": "Two." });
  served.write({ ".git/config": served.read(".git/config").replace("[broken", "") });
  expect([pushed.output.includes("The push was refused"), served.head()]).toEqual([true, head]);
});

test("a push is served and reported although donabe's folder is deleted between its hooks", async () => {
  const { served, blog, push } = await pushing({ "articles/a.md": "One." });
  served.write({ ".git/hooks/update": "#!/bin/sh\nrm -rf donabe\n" });
  chmodSync(served.path(".git/hooks/update"), 0o755);
  expect(linesOf(await push({ "articles/a.md": "Two." }))).toEqual(["Updated   /article/a"]);
  expect(await blog.text("/article/a")).toContain("Two.");
});

describe("a push of a few posts to a large blog", () => {
  test("is checked and reported like any other", async () => {
    const { writer, push } = await pushing(posts(30));
    for (const [text, message] of [
      ["---\ntitle: Open\n", "never closes"],
      ["<<<<<<< a\n=======\n>>>>>>> b\n", "a merge was left"],
    ])
      expect(await push({ "articles/tea.md": text })).toEqual({ ok: false, output: expect.stringContaining(message) });
    writer.git("reset", "--hard", "origin/main");
    writer.commit({ "articles/tea.md": "Rough." }, { date: Date.now(), message: "rough notes" });
    expect(linesOf(await push({ "articles/tea.md": "Fine." }))[0]).toBe(
      'Published /article/tea, with 1 earlier version: "rough notes"',
    );
  });

  test("is refused if it changes how the others' dates are read, and so their URLs", async () => {
    const dated = Array.from({ length: 30 }, (_, i) => [`articles/p${i}.md`, post({ date: "3/4/2020" })]);
    const { push } = await pushing({
      "config.yml": "permalink: /:month/:slug",
      "articles/proof.md": post({ date: "13/4/2020" }),
      ...Object.fromEntries(dated),
    });
    expect((await push({ "articles/proof.md": post({ date: "4/13/2020" }) })).output).toContain("30 of 31 posts");
  });
});

test.each([
  ["empties it", "", false, "this config is emptied"],
  ["mends it, but takes the posts down", "permalink: /:title\nexclude: [secret.md, _posts]\n", false, "every post"],
  ["restores it", "permalink: /:title\nexclude: [secret.md]\n", true, "Nothing changes for readers"],
])(
  "while the served config is broken, a push that %s is compared with what readers have",
  async (_what, config, ok, said) => {
    const { served, blog, writer, push } = await pushing({
      "_config.yml": "permalink: /:title\nexclude: [secret.md]\n",
      "secret.md": post({ title: "S" }),
      ...posts(2, "_posts"),
    });
    served.commit({ "_config.yml": "title: [J" });
    await blog.reload();
    await writer.tryGit("pull");
    expect(await push({ "_config.yml": config })).toEqual({ ok, output: expect.stringContaining(said) });
    expect([await blog.status("/secret"), await blog.status("/p0")]).toEqual([404, 200]);
  },
);

test.each([
  ["HTML", { "articles/a.md": "A." }, "articles/b.md", ["<pre>", "</pre>"]],
  [
    "Jekyll's tag",
    { "_config.yml": "title: T", ...posts(1, "_posts") },
    "_posts/2020-01-02-b.md",
    ["{% highlight text %}", "{% endhighlight %}"],
  ],
  [
    "Hugo's shortcode",
    { "hugo.toml": "", ...posts(1, "content/posts") },
    "content/posts/b.md",
    ["{{< highlight text >}}", "{{< /highlight >}}"],
  ],
])("a conflict that is shown as code in %s passes", async (_how, files, file, [opening, closing]) => {
  const text = post({ title: "B" }, `${opening}\n<<<<<<< HEAD\nA\n=======\nB\n>>>>>>> main\n${closing}`);
  expect(await (await pushing(files)).push({ [file]: text })).toEqual({
    ok: true,
    output: expect.not.stringContaining("unfinished"),
  });
});

test("a post that is deleted, and another at its path, are reported as two", async () => {
  const { writer, push } = await pushing({ "articles/holiday.md": "We went to the sea in the rain." });
  writer.commit({ "articles/holiday.md": null });
  expect(
    linesOf(await push({ "articles/holiday.md": "Mountains, this year, with friends." }, { date: Date.now() })),
  ).toEqual(["Published /article/holiday", "Removed   /article/holiday (the post that was there before)"]);
});
