import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { serve, serveFiles, sharedBlog } from "../support/blog.js";
import { axeViolations, browserTest, openPage, sidewaysScroll } from "../support/browser.js";
import { copyOfDemo } from "../support/demo.js";
import { newRepo, post } from "../support/repo.js";

const demoIn = {
  default: sharedBlog(() => copyOfDemo()),
  folio: sharedBlog(() => copyOfDemo("theme: folio\n")),
  slate: sharedBlog(() => copyOfDemo("theme: slate\n")),
};

const heading = (page, name) => page.getByRole("heading", { level: 1, name }).waitFor({ state: "attached" });
const follow = (page, name) => page.getByRole("link", { name, exact: true }).first().click();

/** A reader's way through every kind of page. `look` is called at each. */
async function walk(page, url, look) {
  const arrive = async (title) => {
    await heading(page, title);
    await page.waitForLoadState();
    await look();
  };
  await page.goto(url);
  await arrive("donabe");
  await follow(page, "A blog is a folder and its history");
  await arrive("A blog is a folder");
  await page.getByText("2 revisions").click();
  await follow(page, "Change");
  await page.getByText("You are reading an old version").waitFor();
  await arrive("A blog is a folder");
  await page.locator(".revisions").getByRole("link", { name: "What changed" }).first().click();
  await page.locator(".revision-message", { hasText: "Say it plainly" }).waitFor();
  await arrive("A blog is a folder");
  expect(await page.locator(".diff ins").allInnerTexts()).toEqual(["database"]);
  await follow(page, "Recent changes");
  await page.locator(".change .correction", { hasText: "It is a database" }).waitFor();
  await arrive("Recent changes");
  for (const [link, title] of [["Tags"], ["git 4", "git"], ["Categories"], ["Writing"], ["Archives"], ["About"]]) {
    await follow(page, link);
    await arrive(title ?? link);
  }
  await page.getByRole("searchbox").fill("clay pot");
  await page.getByRole("searchbox").press("Enter");
  await page.locator("main mark").first().waitFor();
  await arrive("Search");
  for (const path of [
    "writing/a-post-with-pictures",
    "writing/markdown/maths",
    "writing/markdown/code",
    "writing/drafts-and-embargoes",
    "../nothing",
  ]) {
    await page.goto(`${url}/article/${path}`);
    await look();
  }
}

describe.each(["default", "folio", "slate"])("the %s theme", (theme) => {
  browserTest("has no error, no sideways scroll and nothing for axe, narrow and wide, light and dark", async () => {
    const blog = await demoIn[theme]();
    const { page, complaints, outside } = await openPage();
    const found = [];
    const looks = [
      ["light", 320],
      ["dark", 1400],
    ];
    await walk(page, blog.url, async () => {
      for (const [colorScheme, width] of looks.reverse()) {
        await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize({ width, height: 800 })]);
        if ((await sidewaysScroll(page)) > 0) found.push(`${page.url()} scrolls sideways at ${width} px`);
        found.push(...(await axeViolations(page)));
      }
    });
    expect({ found, complaints, outside }).toEqual({ found: [], complaints: [], outside: [] });
  });

  browserTest("does not scroll sideways for long words, code or tables", async () => {
    const long = "x".repeat(90);
    const body = `${long} \`${long}\`\n\n## ${long}\n\n|${long}|${long}|\n|-|-|\n|1|2|\n\n\`\`\`\n${long}\n\`\`\`\n\n$$${"a+".repeat(60)}b$$\n\n$${"a+".repeat(60)}b$`;
    const blog = await serveFiles({
      "config.yml": `theme: ${theme}\ntitle: ${long}`,
      [`articles/${long}/a.md`]: post({ title: long, tags: long, author: long }, body),
    });
    const { page } = await openPage({ viewport: { width: 320, height: 600 } });
    for (const path of ["/", `/article/${long}/a`, "/tags", "/categories", "/archives", `/search?q=${long}`]) {
      await page.goto(blog.url + path);
      expect(await sidewaysScroll(page), path).toBe(0);
    }
  });
});

browserTest("slate, which otherwise draws pages in the browser, works without JavaScript", async () => {
  const blog = await demoIn.slate();
  const { page } = await openPage({ javaScriptEnabled: false });
  const visited = new Set();
  await walk(page, blog.url, () => visited.add(page.url()));
  expect(visited.size).toBe(17);

  await follow(page, "Categories");
  await page.locator(".tree summary").last().click();
  expect(await page.getByRole("link", { name: "markdown" }).isVisible()).toBe(false);
});

browserTest("slate changes pages through JSON, with working history, and draws what the server would", async () => {
  const blog = await serve(copyOfDemo("theme: slate\nurl: https://example.com/blog/\n"));
  const { page } = await openPage();
  const { page: loaded } = await openPage({ javaScriptEnabled: false });
  const shown = async (page) => [
    await page.title(),
    // Only a page with scripts has buttons to copy code.
    (await page.locator("main").innerText()).replace(/^Copy$|\s/gm, ""),
    await page
      .locator("main img")
      .evaluateAll((images) =>
        images.map((image) => [...image.attributes].map(({ name, value }) => `${name}=${value}`).sort()),
      ),
  ];
  await page.goto(`${blog.url}/blog/`, { waitUntil: "networkidle" });
  const documents = [];
  page.on("request", (request) => request.isNavigationRequest() && documents.push(request.url()));

  const steps = [
    [() => follow(page, "Next"), "/blog/page/2"],
    [() => follow(page, "donabe"), "/blog/"],
    [() => follow(page, "Start here"), "/blog/article/welcome"],
    [() => follow(page, "how little a post needs"), "/blog/article/writing/the-smallest-post"],
    [() => follow(page, "Writing"), "/blog/category/writing"],
    [() => page.goBack(), "/blog/article/writing/the-smallest-post"],
    [() => follow(page, "basics"), "/blog/tag/basics"],
    [
      () =>
        page
          .getByRole("searchbox")
          .fill("git")
          .then(() => page.keyboard.press("Enter")),
      "/blog/search?q=git",
    ],
    [() => page.goBack(), "/blog/tag/basics"],
    [() => page.goForward(), "/blog/search?q=git"],
  ];
  for (const [act, path] of steps) {
    await act();
    await loaded.goto(blog.url + path);
    await expect.poll(() => shown(page)).toEqual(await shown(loaded));
    expect(page.url()).toBe(blog.url + path);
  }
  expect(documents).toEqual([]);
});

test("a default post page weighs under 20 KB compressed, CSS included", async () => {
  const blog = await demoIn.default();
  const page = await blog.text("/article/welcome");
  const styles = await Promise.all(page.match(/(?<=stylesheet" href=")[^"]+/g).map(blog.text));
  expect([page, ...styles].reduce((total, text) => total + gzipSync(text).length, 0)).toBeLessThan(20_000);
});

browserTest.each([
  ["disqus: my-site", "https://my-site.disqus.com/embed.js"],
  ["giscus: {repo: a/b, repoId: R, category: C, categoryId: D}", "https://giscus.app/client.js"],
])("with %s a thread survives a move, and a post can turn comments off", async (config, script) => {
  const repo = newRepo({
    "config.yml": config,
    "articles/a.md": "Text.",
    "articles/quiet.md": post({ comments: false }),
  });
  const blog = await serve(repo);
  const { page, outside, complaints } = await openPage();
  const threadAt = async (name) => {
    await page.goto(`${blog.url}/article/${name}`, { waitUntil: "networkidle" });
    return page.evaluate(() => {
      const disqus = { page: {} };
      window.disqus_config?.call(disqus);
      return disqus.page.identifier ?? document.querySelector("[data-term]")?.dataset.term;
    });
  };
  expect([await threadAt("quiet"), outside]).toEqual([undefined, []]);
  const thread = await threadAt("a");
  expect([thread, outside, complaints]).toEqual([expect.stringMatching(/^urn:uuid:/), [script], []]);

  repo.move("articles/a.md", "articles/x/b.md");
  await blog.reload();
  expect(await threadAt("x/b")).toBe(thread);
});

browserTest("--dev marks drafts, reloads on save and shows problems in the page", async () => {
  const blog = await serveFiles(
    { "articles/a.md": post({ draft: true }, "One."), "articles/b.md": post({ date: "2999-01-01" }) },
    { dev: true },
  );
  const { page, complaints } = await openPage();
  await page.goto(blog.url);
  expect(await page.locator(".badge").allInnerTexts()).toEqual(["Scheduled", "Draft"]);
  await follow(page, "a");
  blog.repo.write({ "articles/a.md": post({ draft: true }, "Two. [x](gone.md)") });
  await page.getByText('articles/a.md:5: the link "gone.md"').waitFor();
  blog.repo.write({ "config.yml": "perPage: ten" });
  await page.getByText("config.yml:1: perPage cannot be").waitFor();
  blog.repo.write({ "config.yml": null, "articles/a.md": "Three." });
  await page.getByText("Three.").waitFor();
  await page.locator("#donabe-problems").waitFor({ state: "detached" });
  expect(complaints).toEqual([]);
});

browserTest("slate keeps a list's scroll position, a post's direction and each page's own feeds", async () => {
  const posts = Array.from({ length: 30 }, (_, n) => [
    `articles/p${n}.md`,
    post({ tags: "t", date: `${1990 + n}-01-01`, lang: n ? "en" : "ar" }, "Line.\n\n".repeat(60)),
  ]);
  const blog = await serveFiles({ "config.yml": "theme: slate\nperPage: 30", ...Object.fromEntries(posts) });
  const { page, complaints } = await openPage({ viewport: { width: 1000, height: 400 } });
  const scrolled = () => page.evaluate(() => Math.round(scrollY));
  const feeds = () =>
    page
      .locator("link[type='application/rss+xml']")
      .evaluateAll((links) => links.map((link) => link.getAttribute("href")));
  await page.goto(`${blog.url}/tag/t`);
  expect(await feeds()).toEqual(["/tag/t/feed.xml", "/feed.xml"]);
  await page.getByRole("link", { name: "p0", exact: true }).scrollIntoViewIfNeeded();
  const inList = await scrolled();
  expect(inList).toBeGreaterThan(1000);
  await follow(page, "p0");
  await heading(page, "p0");
  expect([await page.locator(".post").evaluate((post) => getComputedStyle(post).direction), await feeds()]).toEqual([
    "rtl",
    ["/feed.xml"],
  ]);
  await page.mouse.wheel(0, 500);
  await page.waitForFunction(() => history.state?.scrollY === 500);
  await page.goBack();
  await heading(page, /^t$/);
  await expect.poll(scrolled).toBe(inList);
  expect(await feeds()).toEqual(["/tag/t/feed.xml", "/feed.xml"]);
  await page.goForward();
  await heading(page, "p0");
  await expect.poll(scrolled).toBe(500);
  expect(complaints).toEqual([]);
});
