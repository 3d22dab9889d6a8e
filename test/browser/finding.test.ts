import { expect } from "vitest";
import { serveFiles } from "../support/blog.js";
import { axeViolations, browserTest, openPage, sidewaysScroll } from "../support/browser.js";
import { post } from "../support/repo.js";

browserTest.each(["default", "slate", "folio"])(
  "in %s, a reader gets from a post to its series, its author and their feed",
  async (theme) => {
    const part = (number, body) =>
      post({ title: `Pot ${number}`, series: "Clay", series_order: number, authors: "[Ann, Bo]" }, body);
    const blog = await serveFiles({
      "config.yml": `theme: ${theme}\nauthors:\n  Ann: {bio: Cooks slowly., url: "https://example.com"}`,
      "articles/one.md": part(1),
      "articles/two.md": part(2),
      "articles/three.md": part(3, "[Before](two.md)"),
      "articles/nothing-much.md": post({ title: "Nothing much", tags: "x".repeat(90) }),
    });
    const { page, complaints } = await openPage({
      viewport: { width: 320, height: 700 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    const found = [];
    const follow = async (name, title = name, within = "main") => {
      await page.locator(within).getByRole("link", { name }).first().click();
      await page.getByRole("heading", { level: 1, name: title }).waitFor();
      await page.waitForLoadState();
      found.push(...(await axeViolations(page)));
      if ((await sidewaysScroll(page)) > 0) found.push(`${page.url()} scrolls sideways`);
    };

    await page.goto(`${blog.url}/article/one`);
    await follow("Next in", "Pot 2");
    const reached = await page.locator("main").innerText();
    expect(reached).toMatch(/Ann, Bo.*Part 2 of 3.*Related posts\s+Pot 3.*Linked from\s+Pot 3/is);
    await page.reload();
    expect(await page.locator("main").innerText()).toBe(reached);

    await page.getByText("Part 2 of 3").click();
    await follow("The whole series", "Clay");
    expect(await page.locator("main h2").allInnerTexts()).toEqual(["Pot 1", "Pot 2", "Pot 3"]);
    await follow("Pot 1");
    await follow("Ann");
    await page.getByText("Cooks slowly.").waitFor();
    await follow("Feed", "Subscribe");
    await page.locator(":target").getByRole("button", { name: "Copy" }).click();
    await page.getByText("Copied: Ann").waitFor({ state: "attached" });
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${blog.url}/author/ann/feed.xml`);

    await page.goto(`${blog.url}/nothing-mush`);
    found.push(...(await axeViolations(page)));
    await follow("Nothing much");
    expect({ found, complaints }).toEqual({ found: [], complaints: [] });
  },
);
