import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { commandLog } from "../../server/base/log.js";
import { build } from "../../server/cli/build.js";
import { PageRecords } from "../../server/export/page-records.js";
import * as jobs from "../../server/markdown/jobs.js";
import { applyEdit, filesIn, linkedBlog, randomEdits } from "../support/random-edits.js";
import { newRepo, png, post, Repo } from "../support/repo.js";
import { changesOf, startBlog } from "./small-changes.js";

/** Quietens the command, and gives the names of the pages whose models were made and of those that were not. */
function watchPages() {
  const pages = { made: [], skipped: [] };
  const { outline } = PageRecords.prototype;
  const spies = [
    vi.spyOn(console, "log").mockImplementation(() => {}),
    vi.spyOn(commandLog, "info").mockImplementation(() => {}),
    vi.spyOn(PageRecords.prototype, "outline").mockImplementation(async function (name, make) {
      let wasMade = false;
      const page = await outline.call(this, name, (context) => {
        wasMade = true;
        return make(context);
      });
      pages[wasMade ? "made" : "skipped"].push(name.split(" ")[0]);
      return page;
    }),
  ];
  onTestFinished(() => spies.map((spy) => spy.mockRestore()));
  return pages;
}

/** With no cache at all, which is put back afterwards. */
async function freshExport(repo, search) {
  const [cache, aside, fresh] = [repo.path(".git/donabe/cache"), repo.path(".git/aside"), new Repo()];
  renameSync(cache, aside);
  await build(repo.dir, { out: fresh.dir, search });
  rmSync(cache, { recursive: true });
  renameSync(aside, cache);
  return filesIn(fresh);
}

test("after any edit, an incremental export equals a fresh one byte for byte", async () => {
  watchPages();
  const property = fc.asyncProperty(randomEdits, async (edits) => {
    const [repo, kept] = [linkedBlog(), new Repo()];
    await build(repo.dir, { out: kept.dir });
    for (const edit of edits) {
      await applyEdit(repo, edit);
      await build(repo.dir, { out: kept.dir });
      expect(filesIn(kept), edit.join()).toEqual(await freshExport(repo));
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2), endOnFailure: true });
});

test.for(["own", "jekyll"])(
  "after each small change to a blog in the %s format, an export that skips pages equals a fresh one",
  { timeout: 240_000 * Number(process.env.RUNS ?? 1) },
  async (format) => {
    // A search makes each export far slower, so one of the two has it.
    const [pages, search] = [watchPages(), format === "jekyll"];
    const property = fc.asyncProperty(changesOf(format), async (changes) => {
      const [blog, kept] = [await startBlog(format), new Repo()];
      await build(blog.repo.dir, { out: kept.dir, search });
      for (const change of changes) {
        await blog.apply(change);
        await build(blog.repo.dir, { out: kept.dir, search });
        expect(filesIn(kept), change.join()).toEqual(await freshExport(blog.repo, search));
      }
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1), endOnFailure: true });
    // Half of all pages belong to the fresh exports, which skip none.
    expect(pages.skipped.length).toBeGreaterThan(pages.made.length / 4);
  },
);

const dated = (day, body) => post({ title: `Day ${day}`, date: `2020-01-${day}`, tags: `t${day}` }, body);
const threePosts = () =>
  newRepo({
    "config.yml": "url: https://example.com\nhistory: false\nperPage: 1\nfeed: {limit: 1}",
    "articles/a.md": dated(10, "First. ![](cat.png)"),
    "articles/b.md": dated(11, "Second."),
    "articles/c.md": dated(12, "Third."),
    "articles/cat.png": png(2, 1),
  });

test("only the pages that show a changed text or picture are made again", async () => {
  const [repo, out, pages] = [threePosts(), new Repo(), watchPages()];
  const madeAfter = async (files) => {
    repo.write(files);
    pages.made.length = 0;
    await build(repo.dir, { out: out.dir, search: false });
    return pages.made.filter((path) => !/^\/(archives|author)|(atom\.xml|feed\.json)$/.test(path)).sort();
  };
  await madeAfter({});
  expect(await madeAfter({})).toEqual([]);
  const pagesOf = (name, day, page) => [`/article/${name}`, page, `/tag/t${day}`, `/tag/t${day}/feed.xml`];
  expect(await madeAfter({ "articles/b.md": dated(11, "Again.") })).toEqual(pagesOf("b", 11, "/page/2"));
  expect(await madeAfter({ "articles/cat.png": png(3, 1) })).toEqual(pagesOf("a", 10, "/page/3"));
  expect(out.read("article/a/index.html")).toContain('width="3"');
});

test("a skipped page is still written to a folder that lacks it, or where it was changed to the same length", async () => {
  const [repo, first, second] = [threePosts(), new Repo(), new Repo()];
  watchPages();
  await build(repo.dir, { out: first.dir });
  await build(repo.dir, { out: second.dir });
  const whole = filesIn(first);
  expect(filesIn(second)).toEqual(whole);

  second.write({ "article/b/index.html": second.read("article/b/index.html").replaceAll("Second", "Sekond") });
  rmSync(second.path(`search-index/${readdirSync(second.path("search-index")).at(-1)}/head.json`));
  await build(repo.dir, { out: second.dir });
  expect(filesIn(second)).toEqual(whole);
  expect(existsSync(repo.path(".git/donabe/cache/exported-pages"))).toBe(true);
});

test("a skipped page that has to be made after all, and runs out of time, is made again by the next export", async () => {
  const repo = newRepo({ "config.yml": "url: https://example.com", "articles/a.md": "Green tea." });
  const sha = repo.commit({ "articles/a.md": "Black tea." });
  const [first, second] = [new Repo(), new Repo()];
  watchPages();
  await build(repo.dir, { out: first.dir, search: false });
  const slow = vi.spyOn(jobs, "diffInPool").mockResolvedValue({ html: "Stand-in", changed: true, wasCutShort: true });
  await build(repo.dir, { out: second.dir, search: false }).finally(() => slow.mockRestore());
  expect(second.read(`diff/${sha}/a/index.html`)).toContain("Stand-in");
  await build(repo.dir, { out: second.dir, search: false });
  expect(filesIn(second)).toEqual(filesIn(first));
});
