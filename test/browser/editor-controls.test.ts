// What the editor's small controls say and do.
import { expect, onTestFinished, vi } from "vitest";
import { browserTest } from "../support/browser.js";
import { loggedIn } from "../support/editor.js";
import { post } from "../support/repo.js";

const file = "articles/tea.md";
const edit = `/admin/edit?file=${file}`;
const draft = post({ title: "Tea", draft: true });

browserTest("History and Details give a time in the blog's zone, wherever the writer is", async () => {
  const { repo, blog, page, press } = await loggedIn({ "config.yml": "timezone: Asia/Tokyo" }, "/admin", {
    timezoneId: "America/Lima",
    locale: "en-GB",
  });
  const date = "2024-03-01T20:00:00Z";
  repo.commit({ [file]: post({ title: "Tea", date }) }, { date });
  await blog.reload();
  await page.goto(blog.url + edit);
  await press("Details");
  expect(await page.getByLabel("Date and time").inputValue()).toBe("2024-03-02T05:00");
  await press("More");
  await press("History");
  await page.getByText("Times are in Asia/Tokyo").waitFor();
  expect(await page.locator("#revisions b").innerText()).toBe("2 Mar 2024, 05:00");
});

browserTest("a move says that the address stays, only when it does", async () => {
  const { blog, page, press, status } = await loggedIn({ [file]: post({ title: "Tea", slug: "cha" }) }, edit);
  const moveTo = async (path) => {
    await press("More");
    await press("Move");
    await page.getByLabel("New path").fill(path);
    await page.keyboard.press("Enter");
    await status(`Moved to articles/${path}.md`);
    return [await page.getByRole("status").innerText(), await blog.status("/article/cha")];
  };
  expect(await moveTo("chai")).toEqual([expect.stringContaining("Its address stays"), 200]);
  expect(await moveTo("drinks/chai")).toEqual(["Moved to articles/drinks/chai.md", 301]);
});

browserTest("the editor of a deleted post offers nothing that needs the post", async () => {
  const { repo, blog, page, press, status } = await loggedIn({ [file]: post({ title: "Tea" }) }, edit);
  const actions = ["History", "Share a link", "Move", "Unpublish", "Delete"];
  const offered = async () => {
    await press("More");
    return (await page.getByRole("button").allInnerTexts()).filter((name) => [...actions, "Publish"].includes(name));
  };
  expect(await offered()).toEqual(actions);
  repo.commit({ [file]: null });
  await blog.reload();
  await page.reload();
  await status("There is no such post");
  expect(await offered()).toEqual([]);
});

browserTest.each(["HTTPS", "plain HTTP"])("a shared link is copied as over %s, and lasts seven days", async (way) => {
  const { page, press } = await loggedIn({ [file]: draft }, edit, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const clipboard = await page.evaluateHandle(() => navigator.clipboard);
  // Loopback counts as secure, so the page must be made to lack what an insecure one lacks.
  if (way === "plain HTTP") await page.evaluate(() => delete Navigator.prototype.clipboard);
  await press("More");
  await press("Share a link");
  await press("Copy the link");
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const link = await clipboard.evaluate((one) => one.readText());
  expect(link).toBe(await page.locator("#share-url").inputValue());

  const now = Date.now();
  onTestFinished(() => void vi.useRealTimers());
  const statusAfter = async (hours) => {
    vi.setSystemTime(now + hours * 3_600_000);
    return (await fetch(link)).status;
  };
  expect([await statusAfter(7 * 24 - 1), await statusAfter(7 * 24)]).toEqual([200, 404]);
});

browserTest("on a phone, the Undo button takes back the typing, and not an Unpublish", async () => {
  const { page, press, status, text, typeAtEnd } = await loggedIn({ [file]: post({ title: "Tea" }) }, edit, {
    viewport: { width: 390, height: 780 },
    hasTouch: true,
  });
  await typeAtEnd("Typed.");
  await press("More");
  await press("Unpublish");
  await status("Unpublished");
  for (let times = 0; times < 3; times++) await page.getByRole("button", { name: "Undo" }).tap();
  expect(await text()).toBe(post({ draft: true, title: "Tea" }));
});

browserTest("a draft opens with its header in sight on a phone that is held sideways", async () => {
  const { page } = await loggedIn({ [file]: draft }, edit, { viewport: { width: 667, height: 375 } });
  await page.locator(".cm-content").waitFor();
  expect(await page.locator(".tabs").isVisible()).toBe(true);
  expect(await page.locator("header").evaluate((header) => getComputedStyle(header).clipPath)).toBe("none");
});
