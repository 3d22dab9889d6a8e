import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { commandLog } from "../../server/base/log.js";
import { build } from "../../server/cli/build.js";
import { cutIntoParts } from "../../server/export/search/parts.js";
import { filesIn } from "../support/random-edits.js";
import { newRepo, post, Repo } from "../support/repo.js";

const indexer = vi.hoisted(() => ({ indexed: [], failure: undefined }));
// The real indexer, watched.
vi.mock("../../server/export/search/word-index.js", async (original) => {
  const real = await original();
  const filesOfPart = (posts) => {
    indexer.indexed.push(posts.map(({ shown }) => shown.url));
    if (indexer.failure) throw indexer.failure;
    return real.filesOfPart(posts);
  };
  return { ...real, filesOfPart };
});

const config = "url: https://example.com\nimages: {cards: false}\n";
let warnings = [];
beforeEach(() => {
  Object.assign(indexer, { indexed: [], failure: undefined });
  warnings = [];
  const spies = [
    vi.spyOn(console, "log").mockImplementation(() => {}),
    vi.spyOn(commandLog, "warn").mockImplementation((line) => warnings.push(line)),
  ];
  return () => spies.map((spy) => spy.mockRestore());
});

async function exported(repo, options = {}, out = new Repo()) {
  await build(repo.dir, { out: out.dir, ...options });
  return out;
}

const hasSearch = (out) => [
  out.read("index.html").includes('action="/search/"'),
  existsSync(out.path("search/index.html")),
  existsSync(out.path("search-index")),
];

test("the index holds what listed articles show, and nothing else", async () => {
  const repo = newRepo({ "config.yml": config, "articles/a.md": "Formerword." });
  repo.commit({
    "articles/a.md": "Shownword <!-- commentword --> [a](https://example.com/addressword)\n\n[^1]: Footnoteword.",
    "articles/draft.md": post({ draft: true }, "Draftword."),
    "articles/unlisted.md": post({ unlisted: true }, "Unlistedword."),
    "articles/later.md": post({ date: "2999-01-01" }, "Laterword."),
    "articles/_pages/thanks.md": post({ noindex: true }, "Thanksword."),
    "articles/_pages/draft.md": post({ draft: true }, "Draftword."),
    "articles/empty.md": post({ title: "Picture" }, "!"),
  });
  const out = await exported(repo);
  const unpacked = readdirSync(out.path("search-index"), { recursive: true })
    .filter((file) => file.endsWith(".json"))
    .map((file) => out.read(`search-index/${file}`))
    .join("\n");
  expect(unpacked).toContain("Shownword");
  expect(unpacked).toContain("/article/empty");
  expect(unpacked).not.toMatch(/formerword|commentword|addressword|footnoteword|thanks|draft|unlisted|later/i);
  expect(out.read("article/unlisted/index.html")).toContain("Unlistedword");
});

test("only a part whose text changed or whose files were damaged is indexed again, and a failure changes nothing", async () => {
  const repo = newRepo({
    "config.yml": `${config}languages: [en, fr]`,
    "articles/a.md": "Tea.",
    "articles/a.fr.md": "Thé.",
  });
  const out = await exported(repo);
  const indexedAfter = async (files) => {
    indexer.indexed = [];
    await exported(repo.write(files), {}, out);
    return indexer.indexed;
  };
  expect(await indexedAfter({ "articles/a.md": "*Tea.*" })).toEqual([]);
  expect(await indexedAfter({ "articles/a.fr.md": "Café." })).toEqual([["/fr/article/a"]]);
  const whole = filesIn(out);
  rmSync(out.path(`${JSON.parse(out.read("fr/search/parts.json")).articles[0]}head.json`));
  expect(await indexedAfter({})).toEqual([["/fr/article/a"]]);
  expect(filesIn(out)).toEqual(whole);

  indexer.failure = new Error("No index.");
  await expect(indexedAfter({ "articles/a.md": "Coffee." })).rejects.toThrow("No index.");
  expect(filesIn(out)).toEqual(whole);
});

test("a theme's own script gets Pagefind's index, or else one warning and no search, as with --no-search", async () => {
  const repo = newRepo({ "config.yml": config, "articles/a.md": "Shownword." });
  const out = await exported(repo);
  expect(Object.keys(filesIn(out)).filter((file) => file.includes("pagefind"))).toEqual([]);
  const own = '{% render "partials/search-form" %}<p id="mine">{{ searchIndex | join: " " }}</p>';
  await exported(repo.write({ "themes/default/templates/search.liquid": own }), {}, out);
  const [, index] = /id="mine">([^<]*)/.exec(out.read("search/index.html"));
  const [fragment] = readdirSync(out.path(`${index}fragment`));
  expect(gunzipSync(readFileSync(out.path(`${index}fragment/${fragment}`))).toString()).toContain("Shownword");
  expect([...hasSearch(out), existsSync(out.path(`${index}pagefind.js`))]).toEqual([true, true, true, true]);
  await exported(repo, { search: false }, out);
  expect([hasSearch(out), warnings]).toEqual([[false, false, false], []]);

  vi.stubEnv("npm_config_arch", "no-such-processor");
  onTestFinished(() => vi.unstubAllEnvs());
  expect(filesIn(await exported(repo))).toEqual(filesIn(out));
  expect(warnings).toEqual([expect.stringContaining("the export has no search")]);
});

test("the blog's own files win over the search page, its index and its script", async () => {
  const own = { "search-index/a.txt": "Mine.", "search.json": "[]", "search.js": "// Mine." };
  const inStatic = Object.fromEntries(Object.entries(own).map(([file, text]) => [`static/${file}`, text]));
  const repo = newRepo({ "config.yml": config, "articles/a.md": "Tea.", ...inStatic });
  const out = await exported(repo);
  expect(readdirSync(out.path("search-index"))).toEqual(["a.txt"]);
  expect(out.read("search.js")).toBe("// Mine.");
  expect(out.read("search/parts.json")).toContain('"articles":["/search-index-2/');

  await exported(repo.write({ "static/search/index.html": "Mine." }), {}, out);
  expect([out.read("search/index.html"), existsSync(out.path("search-index-2"))]).toEqual(["Mine.", false]);
  expect(out.read("index.html")).not.toContain("<form");
  expect(warnings).toEqual([expect.stringContaining("has its own /search/")]);
});

test("a theme whose search page knows of no index gets no form that would find nothing", async () => {
  const template = '{% render "partials/search-form" %}{% render "partials/entries" %}';
  const repo = newRepo({
    "config.yml": config,
    "articles/a.md": "Tea.",
    "themes/default/templates/search.liquid": template,
  });
  expect([hasSearch(await exported(repo)), warnings]).toEqual([[false, false, false], []]);
});

test("parts hold every post once, and adding or removing one seldom touches another part", () => {
  const posts = Array.from({ length: 600 }, (_, n) => ({ path: `/article/${n}` }));
  const parts = cutIntoParts(posts, 100);
  expect(parts.flatMap((part) => part.posts)).toEqual(posts);
  expect(parts.filter((part) => part.posts.length > 100 || part.posts.length < 33)).toEqual([]);
  const before = new Set(parts.map((part) => JSON.stringify(part)));
  const changed = posts
    .filter((_, n) => n % 10 === 0)
    .map((gone) =>
      cutIntoParts(
        posts.filter((one) => one !== gone),
        100,
      ),
    )
    .map((after) => after.filter((part) => !before.has(JSON.stringify(part))).length);
  expect(changed.filter((count) => count === 1).length).toBeGreaterThan(45);
});
