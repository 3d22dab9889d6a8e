import { once } from "node:events";
import express from "express";
import { describe, expect, onTestFinished, vi } from "vitest";
import { build } from "../../server/cli/build.js";
import { sharedBlog } from "../support/blog.js";
import { axeViolations, browserTest, openPage, sidewaysScroll } from "../support/browser.js";
import { newRepo, post, Repo } from "../support/repo.js";

// So that a small blog's index has several parts for the browser to merge.
vi.mock("../../server/export/search/parts.js", async (original) => {
  const real = await original();
  return { ...real, cutIntoParts: (posts) => real.cutIntoParts(posts, 3) };
});

const markup = "<img src=x onerror=alert(1)> &copy;";
const teaBlog = (theme) =>
  newRepo({
    "config.yml": `theme: ${theme}\nurl: https://example.com/my blog/\nlanguages: [en, fr]\nperPage: 2\nimages: {cards: false}`,
    "articles/green/sencha.md": post({ title: "Sencha", date: "2020-01-01", tags: "steamed" }, "A tea of the cities."),
    "articles/green/powder/matcha.md": post({ title: "Matcha", date: "2020-01-02" }, "A tea for C++ cafés."),
    "articles/oolong.md": post({ title: "Oolong", date: "2020-01-03" }, "A rolled tea. 我喜欢绿茶。"),
    "articles/oolong.fr.md": post({ title: "Thé bleu", date: "2020-01-03" }, "Des feuilles roulées."),
    "articles/odd.md": post({ title: "Odd <img src=x>", date: "2020-01-04" }, `Strange \`${markup}\` in C.`),
    "articles/draft.md": post({ draft: true }, "A tea, draftword."),
    "articles/unlisted.md": post({ unlisted: true }, "A tea, unlistedword."),
  });
const teaBlogIn = {
  default: sharedBlog(() => teaBlog("default")),
  slate: sharedBlog(() => teaBlog("slate")),
  folio: sharedBlog(() => teaBlog("folio")),
};

const field = (page) => page.getByRole("searchbox");
const hits = (page) => page.locator(".search-hits:popover-open strong").allInnerTexts();
const told = (page, text) => page.locator("form [role=status]", { hasText: text }).waitFor({ state: "attached" });
const focused = (page) => page.evaluate(() => document.activeElement.name || document.activeElement.textContent);

async function type(page, words, announcement = `“${words}”`) {
  await field(page).fill(words);
  await told(page, announcement);
  return (await hits(page)).sort();
}

async function expectTextStaysText(page) {
  expect(await type(page, "strange")).toEqual(["Odd <img src=x>"]);
  expect(await page.locator(".search-hits span").innerText()).toContain(markup);
  expect(await type(page, "<img src=qqq> zzz")).toEqual([]);
  expect(await page.locator("form img").count()).toBe(0);
}

describe.each([
  ["default", 320, "light"],
  ["slate", 1200, "dark"],
  ["folio", 1200, "light"],
])("in the %s theme", (theme, width, colorScheme) => {
  const open = () => openPage({ colorScheme, viewport: { width, height: 700 } });

  browserTest("results appear while typing, for the keyboard alone", async () => {
    const { url } = await teaBlogIn[theme]();
    const { page, complaints } = await open();
    const asked = [];
    page.on("request", (request) => /\/search|search\.css/.test(request.url()) && asked.push(request.url()));
    await page.goto(`${url}/my%20blog/article/oolong`);
    expect(asked).toEqual([]);

    for (let presses = 0; presses < 40 && (await focused(page)) !== "q"; presses++) await page.keyboard.press("Tab");
    await page.keyboard.type("tea");
    await told(page, "3 posts match “tea”");
    expect(await axeViolations(page)).toEqual([]);
    expect(await sidewaysScroll(page)).toBe(0);
    const box = await page.locator(".search-hits").boundingBox();
    expect([box.x, box.y, width - box.x - box.width, 700 - box.y - box.height].filter((gap) => gap < 0)).toEqual([]);
    await page.keyboard.press("ArrowUp");
    expect(await focused(page)).toBe("3 posts match “tea”");
    await page.keyboard.press("Escape");
    expect([await focused(page), await field(page).inputValue(), await hits(page)]).toEqual(["q", "tea", []]);

    await page.keyboard.type(" sen");
    await told(page, "1 post matches “tea sen”");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { level: 1, name: "Sencha" }).waitFor();
    expect(await hits(page)).toEqual([]);

    await expectTextStaysText(page);
    await type(page, "oolnog", "Did you mean “oolong”?");
    await field(page).press("Enter");
    await page.locator("main .suggestion").getByRole("link", { name: "Did you mean “oolong”?" }).click();
    await page.locator("main h2 mark", { hasText: "Oolong" }).waitFor();
    expect(complaints).toEqual([]);
  });

  browserTest("an export is searched behind a plain file server", async () => {
    const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => quiet.mockRestore());
    const out = new Repo();
    await build(teaBlog(theme).dir, { out: out.dir });
    expect(JSON.parse(out.read("search/parts.json")).articles.length).toBeGreaterThan(1);
    const host = express().use("/my%20blog", express.static(out.dir)).listen(0, "127.0.0.1");
    onTestFinished(() => host.close().closeAllConnections());
    await once(host, "listening");
    const home = `http://127.0.0.1:${host.address().port}/my%20blog`;
    const { page, complaints } = await open();
    const results = () => page.locator("#search-results h2").allInnerTexts();

    await page.goto(`${home}/article/oolong/`);
    expect(await type(page, "tea")).toEqual(["Matcha", "Oolong", "Sencha"]);
    await field(page).press("Enter");
    await page.locator("#search-results mark").first().waitFor();
    expect(page.url()).toBe(`${home}/search/?q=tea`);
    expect(await axeViolations(page)).toEqual([]);
    const first = await results();
    await page.getByRole("link", { name: "Next" }).click();
    await page.getByText("Page 2 of 2").waitFor();
    expect([...first, ...(await results())].sort()).toEqual(["Matcha", "Oolong", "Sencha"]);

    if (theme === "default") {
      const found = {
        draftword: [],
        unlistedword: [],
        2020: [],
        city: ["Sencha"],
        steamed: ["Sencha"],
        theory: [],
        "tea zzz": [],
        roll: ["Oolong"],
      };
      Object.assign(found, {
        "oolong rolled": ["Oolong"],
        喜欢绿茶: ["Oolong"],
        cafe: ["Matcha"],
        "C++": ["Matcha"],
      });
      for (const [words, titles] of Object.entries(found)) expect(await type(page, words), words).toEqual(titles);
      await expectTextStaysText(page);
      await page.goto(`${home}/search/?q=tea&in=green`);
      await page.getByText("2 posts match “tea”").waitFor();
      expect(await type(page, "tea a")).toEqual(["Matcha", "Sencha"]);
    }

    await page.goto(`${home}/fr/search/?q=feuille`);
    await page.getByText("1 résultat").waitFor();
    await page.getByRole("link", { name: "Thé bleu" }).click();
    await page.getByRole("heading", { level: 1, name: "Thé bleu" }).waitFor();
    expect(complaints).toEqual([]);
  });
});

browserTest("typing waits for a pause and for a composed word, drops a stale answer and outlasts a 503", async () => {
  const { url } = await teaBlogIn.default();
  const { page } = await openPage();
  const asked = [];
  let release = () => {};
  await page.route(/\/fr\/search\.json/, async (route) => {
    const words = new URL(route.request().url()).searchParams.get("q");
    asked.push(words);
    if (words === "lent") await new Promise((resolve) => (release = resolve));
    const isBusy = words === "jamais" || (words === "bleu" && !asked.slice(0, -1).includes(words));
    await (isBusy ? route.fulfill({ status: 503, headers: { "Retry-After": "0.01" } }) : route.continue());
  });
  await page.goto(`${url}/my%20blog/fr/`);
  await field(page).focus();

  await field(page).evaluate((input) => {
    for (const value of ["l", "le", "len", "lent"])
      Object.assign(input, { value }).dispatchEvent(new InputEvent("input"));
  });
  await expect.poll(() => asked, { timeout: 20_000 }).toEqual(["lent"]);
  expect(await type(page, "bleu", "1 résultat")).toEqual(["Thé bleu"]);
  release();
  await type(page, "jamais", "ne répond pas");

  await field(page).fill("");
  const browser = await page.context().newCDPSession(page);
  await browser.send("Input.imeSetComposition", { text: "roul´", selectionStart: 5, selectionEnd: 5 });
  // Longer than the pause that starts a search.
  await page.waitForTimeout(400);
  await browser.send("Input.insertText", { text: "roulé" });
  await told(page, "1 résultat");
  expect(asked).toEqual(["lent", "bleu", "bleu", "jamais", "jamais", "jamais", "roulé"]);
});
