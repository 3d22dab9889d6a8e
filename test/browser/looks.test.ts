// What a reader sees, where only a drawn page can tell.
import sharp from "sharp";
import { expect } from "vitest";
import { serveFiles } from "../support/blog.js";
import { browserTest, openPage } from "../support/browser.js";

/** The brightness of each pixel of an element, from 0 to 255, row by row. */
async function pixelsOf(element) {
  const { data, info } = await sharp(await element.screenshot())
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return Array.from({ length: info.height }, (_, row) => [...data.subarray(row * info.width, (row + 1) * info.width)]);
}

browserTest("a wide hat is drawn above its letters, and spans them", async () => {
  const blog = await serveFiles({ "articles/a.md": "$$\\widehat{abc}$$" });
  const { page } = await openPage({ deviceScaleFactor: 2 });
  await page.goto(`${blog.url}/article/a`);
  await page.evaluate(() => document.fonts.ready);
  const inkOf = async (element) => {
    const rows = await pixelsOf(element);
    const columns = rows.flatMap((row) => row.flatMap((pixel, at) => (pixel < 160 ? [at] : [])));
    return Math.max(...columns) - Math.min(...columns);
  };
  const [hat, letters] = [page.locator("mover > mo"), page.locator("mover > mrow")];
  expect((await hat.boundingBox()).y).toBeLessThan((await letters.boundingBox()).y);
  expect(await inkOf(hat)).toBeGreaterThan(0.8 * (await inkOf(letters)));
});

browserTest.each(["default", "folio", "slate"])("in %s, a black logo can be seen in the dark", async (theme) => {
  const blog = await serveFiles({
    "config.yml": `theme: ${theme}\nlogo: /logo.svg`,
    "static/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M2 2h5v5H2z"/></svg>',
    "articles/a.md": "Text.",
  });
  const { page } = await openPage({ colorScheme: "dark" });
  await page.goto(blog.url);
  const pixels = (await pixelsOf(page.locator(".look-logo"))).flat();
  expect(pixels[0]).toBeLessThan(60);
  expect(pixels.filter((pixel) => pixel > 150).length).toBeGreaterThan(40);
});

browserTest("slate's search field has room for its hint at every width", async () => {
  const blog = await serveFiles({ "config.yml": "theme: slate", "articles/a.md": "Text." });
  const { page } = await openPage();
  await page.goto(blog.url);
  const field = page.getByRole("searchbox");
  await field.fill(await field.getAttribute("placeholder"));
  for (const width of [320, 800, 1280]) {
    await page.setViewportSize({ width, height: 700 });
    expect(await field.evaluate((one) => one.scrollWidth - one.clientWidth), `${width} px`).toBe(0);
  }
});
