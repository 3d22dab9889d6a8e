import fc from "fast-check";
import { expect, test } from "vitest";
import { obsidian } from "../../../server/engines/known/obsidian/obsidian.js";
import { serveFiles } from "../../support/blog.js";
import { problemsOf } from "../../support/command.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";
import { rewriterOf } from "../../support/rewriter.js";

const published = (body, meta = "") => `---\npublish: true\n${meta}---\n${body}\n`;

test("a vault publishes the notes marked so, and only the files that they use", async () => {
  const blog = await serveFolder({
    ".obsidian/app.json": '{"userIgnoreFilters": ["Archive/", "/\\\\.bak/"]}',
    ".obsidian/templates.json": '{"folder": "Templates"}',
    "Tea/Green tea.md": published(
      "One\ntwo #brewing ![[pot.svg|Pot|200]] [[Diary]] ![[Diary]] [d](Diary.md) [[Cups|cups]] [[Plan.canvas]]\n\n%% ![[hidden.svg]] %% `![[code.svg]]`",
      'cover: "[[cover.svg]]"\n',
    ),
    "Cups.md": published("Porcelain.", "permalink: ware/cups\naliases: [Old/My cups, Mugs]\n"),
    "Diary.md": "Confidential ![[scan.svg]]",
    "Plan.canvas": "{}",
    "Templates/Post.md": published("Template"),
    "Archive/Old.md": published("Old"),
    "Cups.bak.md": published("Copy"),
    ...Object.fromEntries(["pot", "cover", "scan", "hidden", "code"].map((name) => [`files/${name}.svg`, "<svg/>"])),
  });
  expect((await blog.titles()).sort()).toEqual(["Cups", "Green tea"]);
  const { html, cover } = (await blog.json("/Tea/Green+tea")).article;
  expect(html).toMatch(/One<br[ /]*>\s*two/);
  expect(html).toMatch(/<img src="\/files\/pot.svg" alt="Pot" width="200"/);
  expect(html).toContain('<a href="/ware/cups">cups</a>');
  expect(html).not.toMatch(/Confidential|href="[^"]*(Diary|Plan)|\[\[Diary/);
  expect(cover.url).toContain("/files/cover.svg");
  expect(await blog.location("/Old/My+cups")).toBe("/ware/cups");
  expect(await blog.location("/Cups")).toBe("/ware/cups");
  expect(await blog.status("/files/pot.svg")).toBe(200);
  for (const path of ["/Diary", "/Diary.md", "/Plan.canvas", "/files/scan.svg", "/files/hidden.svg", "/files/code.svg"])
    expect([path, await blog.status(path)]).toEqual([path, 404]);
  expect(await blog.titles("/tag/brewing")).toEqual(["Green tea"]);
});

test("with articleDir, that folder is public, with the files that lie in it or that it uses", async () => {
  const blog = await serveFolder({
    "donabe.yml": "engine: obsidian\narticleDir: Blog\n",
    ".obsidian/app.json": '{"strictLineBreaks": true}',
    "Blog/Tea.md": "One\ntwo ![[pot.svg]] ![[Outside]]",
    "Blog/Held.md": "---\npublish: false\n---\nNot yet",
    "Blog/spare.svg": "<svg/>",
    "Outside.md": published("Elsewhere"),
    "pot.svg": "<svg/>",
    "scan.svg": "<svg/>",
  });
  expect(await blog.titles()).toEqual(["Tea"]);
  expect((await blog.json("/Blog/Tea")).article.html).not.toMatch(/<br|Elsewhere/);
  expect(await Promise.all(["/Blog/spare.svg", "/pot.svg", "/scan.svg"].map(blog.status))).toEqual([200, 200, 404]);
});

test("a comment is in no page, feed, diff, JSON or search", async () => {
  const blog = await serveFiles({
    "donabe.yml": "engine: obsidian\nhistory: true\n",
    "Tea.md": published("# Pots %%zebra%%\nFirst %%zebra #zebra%% words."),
    "Host.md": published("![[Tea]]"),
  });
  blog.repo.commit({ "Tea.md": published("# Pots %%zebra%%\nSecond %%zebra\n\nzebra%% words. `%%kept%%` %% zebra") });
  await blog.reload();
  const { article } = await blog.json("/Tea");
  expect(article.html).toContain("<code>%%kept%%</code>");
  expect(article.revisions).toHaveLength(2);
  const pasts = article.revisions.flatMap(({ url, diffUrl }) => [url, diffUrl].filter(Boolean));
  for (const path of ["/", "/Tea", "/Host", "/feed.xml", "/tags", ...pasts]) {
    expect(await blog.status(path)).toBe(200);
    expect(await blog.text(path)).not.toContain("zebra");
    expect((await blog.get(path).accept("json")).text).not.toContain("zebra");
  }
  expect(await blog.search("zebra")).toEqual([]);
});

const notes = {
  "Tea.md": published(""),
  "Ware/Pots.md": published(
    "Intro[^1] ![a](clay.png)\n\n## Clay\nRed %%no%%\n### Fired\nHard\n## Iron\nHeavy\nblack ^iron\n\n- one\n- two ^two\n\n[^1]: Note",
  ),
  "Ware/clay.png": "",
  "Loop.md": published("Round ![[Loop]] ![[Tea]]"),
  "Wide.md": published("![[Wider]] ".repeat(300)),
  "Wider.md": published("![[Pots]] ".repeat(300)),
};
const rewrite = rewriterOf(obsidian, notes, "Tea.md");

test.each([
  ["![[Pots#Clay]]", /^\n?> ## Clay\n> Red \n> ### Fired\n> Hard\n>\n> <footer>/],
  ["![[Pots#^iron]]", /^\n?> Heavy\n> black\n>\n/],
  ["![[Pots#^two]]", /^\n?> - two\n>\n/],
  ["![[pots]]", /Intro\[\^1-1\] !\[a\]\(\.\/Ware\/clay\.png\)/],
  ["![[Loop]]", /^\n?> Round \[Loop\]\(<\.\/Loop\.md>\) \[Tea\]/],
  ["[[Pots#Red Clay|see]] [[#Top]]", /^\[see\]\(<\.\/Ware\/Pots\.md#red-clay>\) \[Top\]\(<#top>\)$/],
  ["| [[Pots\\|see]] |", /^\| \[see\]\(<\.\/Ware\/Pots\.md>\) \|$/],
  ["a %% it`s %% b %%c%% `d`", /^a {2}b {2}`d`$/],
  ["%%\n```\n%% a %%b%%", /^ a $/],
  ["```dataview\nLIST [[Pots]] %% #a\n```", /^```dataview\nLIST \[\[Pots\]\] %% #a\n```$/],
  ["$R[[x]]$ #12 a#b <i style='color: #fff'>", /^\$R\[\[x\]\]\$ #12 a#b <i style='color: #fff'>$/],
])("%j", (text, expected) => {
  expect(rewrite(text).markdown).toMatch(expected);
});

test("embeds are limited in size, and a link to nothing is a warning with its line", () => {
  expect(rewrite("![[Wide]]").markdown.length).toBeLessThan(1_000_000);
  expect(rewrite("%%\n%%\n[[Nowhere|there]]")).toEqual({
    markdown: "\nthere",
    warnings: [[3, expect.stringContaining("leads to nothing")]],
  });
});

test("any text gives a text", () => {
  const pieces = [
    "%%",
    "[[",
    "]]",
    "![[",
    "Pots",
    "Loop",
    "Tea",
    "#",
    "^",
    "|",
    "`",
    "```",
    "\n",
    "$",
    "](",
    ")",
    "> ",
    "../",
  ];
  const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 2 })), { maxLength: 40 });
  const property = fc.property(text, (parts) => typeof rewrite(parts.join("")).markdown === "string");
  expect(() => fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) })).not.toThrow();
});

test("a private note's faults are nobody's business, and a public one's are", async () => {
  const blog = await serveFolder({
    ".obsidian/app.json": "{}",
    "Diary.md": "---\ndate: soon\n---\n[[Nowhere]]",
    "Torn.md": "---\ntitle: Never closed\n",
    "Tea.md": "---\npublish: true\n",
    "Pot.md": "---\npublish: true\n---\nText.",
  });
  const problems = await problemsOf(blog.repo);
  expect(problems.map(({ file }) => file)).toEqual(["donabe.yml", "Tea.md"]);
});

test("a vault in which no note is public says how to publish one", () => {
  const problemsWith = (note) => readInMemory(obsidian, { "Tea.md": note }, "Tea.md").problems;
  expect(problemsWith("Text")).toMatchObject([
    { severity: "warning", message: expect.stringContaining("publish: true") },
  ]);
  expect(problemsWith("---\npublish: true\n---\n")).toEqual([]);
});

test.each([
  ["daily-notes", "Meta/Form"],
  ["zk-prefixer", "/meta/form"],
  ["note-composer", "Meta/Form.md"],
])("the template that %s.json names as %s is not published", async (name, template) => {
  const blog = await serveFolder({
    [`.obsidian/${name}.json`]: JSON.stringify({ template }),
    "Meta/Form.md": published("Blank"),
    "Meta/Form two.md": published("Filled in"),
  });
  expect(await blog.titles()).toEqual(["Form two"]);
});

test("publish: false gets no warning, though another tool's mark does", async () => {
  const blog = await serveFolder({
    ".obsidian/app.json": "{}",
    "Tea.md": published("Tea"),
    "Diary.md": "---\npublish: false\n---\nMine",
    "Locked.md": published("Mine", "private: true\n"),
  });
  expect(await blog.titles()).toEqual(["Tea"]);
  expect(blog.logged.join("\n").match(/\w+\.md(?=.*held back)/g)).toEqual(["Locked.md"]);
});
