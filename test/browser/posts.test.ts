import { expect } from "vitest";
import { serve, serveFiles } from "../support/blog.js";
import { axeViolations, browserTest, openPage, sidewaysScroll } from "../support/browser.js";
import { problemsOf } from "../support/command.js";
import { longPostRepo } from "../support/long-post.js";
import { newRepo } from "../support/repo.js";

const [phone, desk] = [390, 1280].map((width) => ({ viewport: { width, height: 900 } }));
const boxes = (page, selector) =>
  page.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));

async function openPost(options, config) {
  const blog = await serve(await longPostRepo(config));
  const opened = await openPage(options);
  await opened.page.goto(`${blog.url}/article/pot`);
  await opened.page.evaluate(() => document.fonts.ready);
  return { ...opened, blog };
}

browserTest.each(["default", "folio", "slate"])(
  "a post with everything fits and is accessible in %s",
  async (theme) => {
    const { page, outside, complaints, blog } = await openPost(phone, `theme: ${theme}\n`);
    expect(await problemsOf(blog.repo)).toEqual([]);
    expect([await sidewaysScroll(page), await axeViolations(page)]).toEqual([0, []]);
    await page.setViewportSize(desk.viewport);
    await page.emulateMedia({ colorScheme: "dark" });
    expect([await sidewaysScroll(page), await axeViolations(page)]).toEqual([0, []]);
    const [[wide], [text]] = [await boxes(page, "img.wide"), await boxes(page, ".e-content")];
    expect(wide.width).toBeGreaterThan(text.width + 100);
    expect([outside, complaints]).toEqual([[], []]);
  },
);

browserTest("on a phone without scripts, maths, diagrams, tabs, tables and the gallery are whole", async () => {
  const { page } = await openPost({ ...phone, javaScriptEnabled: false });
  const style = (selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((one, name) => getComputedStyle(one)[name], name);
  expect(await style(".tml-overline", "borderTopStyle")).toBe("solid");
  expect(await style(".tml-underline", "borderBottomStyle")).toBe("solid");
  expect((await boxes(page, ".tml-cancel"))[0].width).toBeGreaterThan(5);
  const [bracket] = await boxes(page, "mo:text-is('(')");
  expect(bracket.height).toBeGreaterThan(28);

  const scale = await page
    .locator(".diagram svg")
    .first()
    .evaluate((svg) => svg.getScreenCTM().a);
  expect(scale).toBeGreaterThan(0.6);
  expect((await boxes(page, "td.long"))[0].width).toBeGreaterThan(150);

  await page.locator("summary", { hasText: "main.tf" }).click();
  expect([await page.getByText("litres = 2").isVisible(), await page.getByText("npm install pot").isVisible()]).toEqual(
    [true, false],
  );

  for (const { viewport } of [phone, desk]) {
    await page.setViewportSize(viewport);
    const [[gallery], photos] = [await boxes(page, ".gallery"), await boxes(page, ".gallery img")];
    for (const top of new Set(photos.map((photo) => photo.top))) {
      const row = photos.filter((photo) => photo.top === top);
      expect(Math.abs(row.at(-1).right - gallery.right)).toBeLessThan(1);
      for (const { height } of row) expect(Math.abs(height - row[0].height)).toBeLessThan(1.5);
    }
  }
});

browserTest("on paper, a table of 18 columns fits and nothing is folded", async () => {
  const { page } = await openPost({ viewport: { width: 700, height: 900 } });
  await page.emulateMedia({ media: "print" });
  expect(await sidewaysScroll(page)).toBe(0);
  const isShown = (text) =>
    page
      .getByText(text)
      .first()
      .evaluate((one) => one.checkVisibility());
  expect([await isShown("and then wait"), await isShown("litres = 2")]).toEqual([true, true]);
});

browserTest("a pressed photo opens in a viewer with its caption and the next, which is loaded only then", async () => {
  // The viewer takes no press while it zooms in.
  const { page, complaints } = await openPost({ ...desk, reducedMotion: "reduce" }, "culture: de\n");
  const loaded = () =>
    page.evaluate(() => performance.getEntriesByType("resource").some(({ name }) => name.includes("open-viewer")));
  expect(await loaded()).toBe(false);
  await page.getByRole("link", { name: "A bowl" }).click();
  await page.locator(".pswp__caption", { hasText: "A bowl" }).waitFor();
  expect(await loaded()).toBe(true);
  await page.getByRole("button", { name: "Weiter" }).click();
  await page.locator(".pswp__caption", { hasText: "A jar" }).waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await page.goBack();
  await page.locator(".pswp").waitFor({ state: "detached" });
  expect([complaints, new URL(page.url()).pathname]).toEqual([[], "/article/pot"]);
});

browserTest(
  "badges stay small, a drawing stays in its box, and a formula in a paragraph scrolls by itself",
  async () => {
    const blog = await serveFiles({
      "articles/a.md": [
        "![a](b.svg) ![b](b.svg)",
        '<svg width="9" height="9" overflow="visible" transform="scale(500)"><rect x="-5000" y="-5000" width="9999" height="9999"/></svg>',
        `So $$${"a+".repeat(40)}b$$.`,
      ].join("\n\n"),
      "articles/b.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"/>',
    });
    const { page } = await openPage(phone);
    await page.goto(`${blog.url}/article/a`);
    const [one, other] = await boxes(page, ".gallery img");
    expect([one.width, other.top, await sidewaysScroll(page)]).toEqual([90, one.top, 0]);
    expect(await page.evaluate(() => document.elementFromPoint(30, 30).closest("svg"))).toBe(null);
  },
);

browserTest("a diff shows a change in any tab of a code group", async () => {
  const group = (word) => `::: code-group\n~~~sh [a]\nsame\n~~~\n~~~sh [b]\nadd ${word}\n~~~\n:::`;
  const repo = newRepo({ "articles/a.md": group("old") });
  const sha = repo.commit({ "articles/a.md": group("new") });
  const { page } = await openPage();
  await page.goto(`${(await serve(repo)).url}/diff/${sha}/a`);
  expect(await page.locator(".code-group ins").isVisible()).toBe(true);
});

browserTest(
  "slate brings a post's extras when it comes from another page, and a video's site is asked only when pressed",
  async () => {
    const blog = await serve(await longPostRepo("theme: slate\n"));
    const { page, outside } = await openPage(desk);
    await page.goto(blog.url);
    await page.getByRole("link", { name: "The clay pot, worked out" }).click();
    await page.locator("[data-extra=player]").waitFor({ state: "attached" });
    await page.waitForLoadState();
    expect(outside).toEqual([]);
    await page.getByRole("link", { name: "How a pot is fired" }).click();
    await expect
      .poll(() => outside)
      .toEqual(["https://www.youtube-nocookie.com/embed/abcdefghijk?start=65&autoplay=1"]);
  },
);

browserTest(
  "no script in a drawing or a frame gets the blog's rights, even where no header guards the page",
  async () => {
    const take = "top.document.title='Taken'";
    const blog = await serveFiles({
      "articles/a.md": [
        `<svg onload="${take}"><script>${take}</script><image href="x" onerror="${take}"/></svg>`,
        `<svg><style><img src=x onerror="${take}"></style><title><img src=x onerror="${take}"></title></svg>`,
        `<svg><foreignObject><iframe srcdoc="<script>${take}</script>"></iframe></foreignObject></svg>`,
        `<svg><a id="link" href="javascript:${take}"><set attributeName="href" to="javascript:${take}"/><text y="20">Press</text></a></svg>`,
        `<iframe src="https://a.test/"><svg><text>&lt;/iframe&gt;&lt;img src=x onerror="${take}"&gt;</text></svg></iframe>`,
        `<p title="<svg><g id='&quot; onfocus=&quot;${take}'/></svg>" tabindex="0">Text</p>`,
        `<object data="demo.html"></object> <embed src="demo.svg">`,
        `<iframe src="demo.html" sandbox="allow-scripts allow-same-origin"></iframe>`,
      ].join("\n\n"),
      "articles/demo.html": `<p id="out"></p><script>try { ${take} } catch { out.textContent = "Refused" }</script>`,
      "articles/demo.svg": `<svg xmlns="http://www.w3.org/2000/svg"><script>${take}</script></svg>`,
    });
    const { page } = await openPage();
    const inFeed = (await blog.json("/feed.json")).items[0].content_html;
    // As a plain file server or a careless feed reader would send them.
    await page.route(`${blog.url}/**`, async (route) => {
      const path = new URL(route.request().url()).pathname;
      const body = path === "/reader" ? `<title>Reader</title>${inFeed}` : await blog.text(path);
      await route.fulfill({ body, contentType: path.endsWith(".svg") ? "image/svg+xml" : "text/html" });
    });
    for (const path of ["/article/a", "/reader"]) {
      await page.goto(blog.url + path);
      await page.locator("iframe[sandbox]").scrollIntoViewIfNeeded();
      await page.frameLocator("iframe[sandbox]").getByText("Refused").waitFor();
      await page.getByText("Press").click();
      expect(await page.title()).not.toBe("Taken");
    }
  },
);
