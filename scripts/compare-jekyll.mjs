// Compares donabe with Jekyll, which must be on PATH, on generated sites: both must publish the same files at the same
// URLs. After `npm run build`:
//   node scripts/compare-jekyll.mjs [SITES] [FIRST_SEED]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import fc from "fast-check";
import { stringify } from "yaml";
import { createBlog } from "../dist/index.js";

const oneOf = fc.constantFrom;
const sometimes = (...values) => fc.option(oneOf(...values), { nil: undefined, freq: 2 });
const rarely = (...values) => oneOf(...values, ...Array(values.length * 5).fill(undefined));

const config = fc.record({
  source: rarely("site"),
  collections_dir: rarely("content"),
  timezone: sometimes("Asia/Tokyo", "America/Los_Angeles", "Europe/Berlin", "Pacific/Auckland"),
  permalink: oneOf(
    ...[undefined, "date", "pretty", "ordinal", "weekdate", "none", "/:title", "/blog/:year/:i_month/:i_day/:slug/"],
    ...["/:slugified_categories/:short_year-:short_month/:title.html", "/:year_:month/:long_day/:name:output_ext"],
    ...["/:collection/:long_month/:hour:minute:second/:title/", "/:categories/:w_year/:week/:w_day/:title/"],
  ),
  collections: fc.record({
    recipes: fc.record({
      output: oneOf(true, true, false),
      permalink: sometimes("/r/:name/", "/:collection/:name/:title:output_ext", "/cook/:path/"),
    }),
  }),
  exclude: fc.subarray(["private", "*.bak", "notes/", "_posts/old", "docs/*.md", "_recipes/deep", "travel"]),
  include: fc.subarray(["_pages", "_kept.txt"]),
  defaults: fc.shuffledSubarray(
    [
      { scope: { path: "_posts/old" }, values: { published: false } },
      { scope: { path: "", type: "posts" }, values: { permalink: "/p/:categories/:title/" } },
      { scope: { path: "_posts/2019" }, values: { permalink: "/:year/:slug.html", categories: ["Then"] } },
      { scope: { path: "", type: "posts" }, values: { category: "General" } },
      { scope: { path: "docs", type: "pages" }, values: { permalink: "/manual/:basename/" } },
      { scope: { path: "*/inner" }, values: { permalink: "/in/:basename/" } },
      { scope: { path: "assets/raw" }, values: { published: false } },
      { scope: { type: "recipes" }, values: { published: false } },
    ],
    { maxLength: 4 },
  ),
});

const post = fc.record({
  folder: oneOf(
    ...["_posts", "_posts", "_posts", "_posts/2019", "_posts/old", "_posts/_shelf", "_drafts"],
    ...["travel/_posts", "Food/Hot Drinks/_posts", "_hidden/_posts"],
  ),
  day: oneOf("2019-12-30-", "2020-02-29-", "2021-1-3-", "2021-07-04-", "2999-01-01-", ""),
  name: oneOf("tea", "Green Tea", "c++_notes", "café-crème", "v1.2", "a--b", "what's-new", "日本茶"),
  extension: oneOf(".md", ".md", ".markdown", ".html"),
  meta: fc.record({
    date: sometimes(
      "2020-01-01 23:30:00",
      "2020-06-30 22:15:00 -0700",
      "2020-03-01T01:00:00+09:00",
      "2020-05-05 23:45",
    ),
    category: rarely("Food", "Two Words"),
    categories: sometimes("tea cake", "[Tea, Big Pots]", "[C++, tea]"),
    slug: rarely("Own Slug #"),
    permalink: rarely("/own/#/", "own/:year/#.html"),
    published: rarely("false", "true"),
  }),
});

const other = fc.record({
  folder: oneOf(
    ...["", "docs", "docs/inner", "notes", "private", "privateer", "_pages", "_other", "assets/raw", "vendor/bundle"],
    ...["_recipes", "_recipes/deep", "_recipes/_shelf"],
  ),
  name: oneOf(
    "page#.md",
    "Page #.html",
    "f#/index.md",
    "file#.txt",
    "plain#.html",
    "old#.bak",
    "_under#.md",
    "t#.txt~",
  ),
  meta: fc.record({ permalink: rarely("/at/#/", "/at/#", "at/#.html"), published: rarely("false") }),
});

const site = fc.record({
  config,
  posts: fc.array(post, { minLength: 25, maxLength: 30 }),
  others: fc.array(other, { minLength: 30, maxLength: 35 }),
});

/** Each file holds a word of its own, by which it is known in whatever is published. */
function filesOf({ config, posts, others }) {
  const files = new Map([["_kept.txt", "mark999x"]]);
  const textOf = (meta, n) => {
    const lines = Object.entries(meta).flatMap(([key, value]) => (value ? `${key}: ${value.replace("#", n)}\n` : []));
    return `---\ntitle: Number ${n}\n${lines.join("")}---\nmark${n}x\n`;
  };
  for (const [n, { folder, day, name, extension, meta }] of posts.entries())
    files.set(join(config.collections_dir ?? "", folder, `${day}${name}-${n}${extension}`), textOf(meta, n));
  for (const [index, { folder, name, meta }] of others.entries()) {
    const n = 100 + index;
    const top = folder.startsWith("_recipes") ? (config.collections_dir ?? "") : "";
    files.set(join(top, folder, name.replace("#", n)), /^plain|txt|bak/.test(name) ? `mark${n}x\n` : textOf(meta, n));
  }
  const placed = [...files].map(([file, text]) => [join(config.source ?? "", file), text]);
  return new Map([["_config.yml", stringify(config)], ["Gemfile", 'gem "jekyll"\n'], ...placed]);
}

const marksIn = (text) => text.match(/mark\d+x/g) ?? [];

/** The marks in each file of a built site, by its path. */
function published(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => join(entry.parentPath, entry.name));
  return files.map((file) => [`/${relative(folder, file)}`, marksIn(readFileSync(file, "utf8"))]);
}

async function compare(seed, scratch) {
  const dir = join(scratch, "blog");
  const files = filesOf(fc.sample(site, { seed, numRuns: 1, unbiased: true })[0]);
  for (const [file, text] of files) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), text);
  }
  const options = {
    cwd: dir,
    stdio: "pipe",
    env: { ...process.env, TZ: "UTC", LC_ALL: "C.UTF-8", JEKYLL_NO_BUNDLER_REQUIRE: "1" },
  };
  execFileSync("jekyll", ["build", "--quiet", "--disable-disk-cache", "-d", join(scratch, "jekyll")], options);
  const command = join(import.meta.dirname, "../dist/cli/main.js");
  execFileSync(process.execPath, [command, "build", dir, "--out", join(scratch, "donabe")], options);

  const sourceOf = (mark) => [...files].find(([, text]) => text.includes(mark))?.[0];
  const expected = published(join(scratch, "jekyll")).filter(([, marks]) => marks.length > 0);
  const differences = [];
  const blog = await createBlog({ dir, log: { info() {}, warn() {}, error() {} } });
  const { url } = await blog.listen(0);
  for (const [file, [mark]] of expected) {
    // Jekyll writes the page whose URL is `/tea` to tea.html.
    const paths = [file.replace(/index\.html$/, ""), file.replace(/\.html$/, "")];
    const answers = [];
    for (const path of paths) {
      const response = await fetch(url + encodeURI(path), { redirect: "manual" });
      answers.push(response.status === 200 && (await response.text()).includes(mark));
    }
    // Jekyll's pages overlook `published: false` in `defaults`. donabe holds them back, as their writer asked.
    const isHeldBack = files.get("_config.yml").includes("assets/raw") && sourceOf(mark).includes("assets/raw/");
    if (!answers.includes(true) && !isHeldBack) differences.push(`${sourceOf(mark)} is not at ${paths[0]}`);
  }
  await blog.close();
  const allowed = new Set(expected.flatMap(([, marks]) => marks));
  for (const mark of new Set(published(join(scratch, "donabe")).flatMap(([, marks]) => marks)))
    if (!allowed.has(mark)) differences.push(`${sourceOf(mark)} is published by donabe alone`);
  return { differences, sources: files.size, urls: expected.length };
}

const [count = 25, first = 1] = process.argv.slice(2).map(Number);
const total = { sites: count, sources: 0, urls: 0, differences: 0 };
for (let seed = first; seed < first + count; seed++) {
  const scratch = mkdtempSync(join(tmpdir(), "compare-jekyll-"));
  const { differences, sources, urls } = await compare(seed, scratch);
  total.sources += sources;
  total.urls += urls;
  total.differences += differences.length;
  if (differences.length === 0) rmSync(scratch, { recursive: true });
  else console.log(`Seed ${seed}, kept in ${scratch}:\n  ${differences.join("\n  ")}`);
}
console.log(total);
process.exitCode = total.differences > 0 ? 1 : 0;
