import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { loggedIn, pixel } from "../support/editor.js";
import { post } from "../support/repo.js";

const edit = "/admin/edit?file=articles/a.md";

browserTest("by keyboard alone: lists, formatting, links, pasting, completion, and find and replace", async () => {
  const files = {
    "articles/a.md": "Start.\n",
    "articles/food/cake.md": post({ title: "Crème cake", tags: "[baking]" }),
  };
  const { page, text, typeAtEnd, paste, look, violations, complaints } = await loggedIn(files, edit);
  const { keyboard } = page;
  /** What some keys make of an empty text. A string is typed, and a list is pressed. */
  const after = async (...steps) => {
    await keyboard.press("ControlOrMeta+a");
    await keyboard.press("Backspace");
    for (const step of steps) {
      if (typeof step === "string") await keyboard.type(step);
      else if (Array.isArray(step)) for (const key of step) await keyboard.press(key.replace("Mod", "ControlOrMeta"));
      else await step();
    }
    return text();
  };
  const accept = (name) => async () => {
    await page.getByRole("option", { name }).waitFor();
    // The list ignores keys for its first moments.
    await page.waitForTimeout(100);
    await keyboard.press("Enter");
  };
  await typeAtEnd("");

  expect(await after("- one\ntwo\n\nAfter")).toBe("- one\n- two\n\nAfter");
  expect(await after("1. one\n\n> quote\n\nAfter")).toBe("1. one\n\n> quote\n\nAfter");
  expect(await after("A ", ["Mod+b"], "bold", ["Mod+b"], " word", ["Mod+i"])).toBe("A **bold** *word*");
  expect(await after("**bold**", ["Mod+a", "Mod+b", "Mod+Alt+2"])).toBe("## bold");
  expect(await after("a\nb", ["Mod+a", "Mod+Shift+Digit8", "Mod+Shift+Digit7"])).toBe("1. a\n2. b");
  expect(await after("tea", ["Mod+a", "Shift+Tab", "Shift+Tab", "ArrowRight", "Enter"])).toBe("*tea*");
  expect(await after("tea", ["Mod+a"], () => paste({ "text/plain": "https://example.com/t" }))).toBe(
    "[tea](https://example.com/t)",
  );
  const docs =
    '<b style="font-weight:normal" id="docs"><h2><span style="font-weight:700">Tea</span></h2><p><span style="font-weight:700">Hot</span> <a href="https://example.com/">pot</a></p><ul><li><p>one</p></li><li><p>two</p></li></ul></b>';
  expect(await after(() => paste({ "text/html": docs, "text/plain": "Tea" }))).toBe(
    "## Tea\n\n**Hot** [pot](https://example.com/)\n\n- one\n- two",
  );
  expect(await after(() => paste({ "text/html": "<div><span>a_b * c</span></div>", "text/plain": "a_b * c" }))).toBe(
    "a_b * c",
  );
  expect(await after("See [[creme", accept("Crème cake"))).toBe("See [[Crème cake]]");
  expect(await after("this", ["Mod+k"], "cak", accept("Crème cake"), ".")).toBe("[this](food/cake.md).");
  expect(await after("---\ntags: [ba", accept("baking"))).toBe("---\ntags: [baking");

  expect(
    await after(
      "tea for tea",
      ["Mod+f"],
      "tea",
      ["Tab"],
      look,
      () => page.getByRole("textbox", { name: "Replace" }).pressSequentially("two"),
      () => page.getByRole("button", { name: "replace all" }).press("Enter"),
    ),
  ).toBe("two for two");
  await page.getByText("3 words").waitFor();
  expect({ violations, complaints }).toEqual({ violations: [], complaints: [] });
});

browserTest(
  "files land where they were put while the writer types on, and the preview follows the cursor",
  async () => {
    const long = Array.from({ length: 80 }, (_, index) => `Paragraph number ${index}.`).join("\n\n");
    const { page, text, typeAtEnd, paste, press } = await loggedIn({ "articles/a.md": `${long}\n\nFirst.` }, edit);
    let release = () => {};
    const released = new Promise((resolve) => {
      release = resolve;
    });
    await page.route("**/api/image?*", (route) => released.then(() => route.continue()));
    await typeAtEnd("");
    await paste({}, [
      ["IMG_2041.png", pixel],
      ["a.heic", btoa("\0\0\0\x18ftypheic")],
      ["cup.png", pixel],
      ["menu.pdf", btoa("%PDF-1.4")],
    ]);
    await page.getByRole("progressbar", { name: "Uploading cup.png" }).waitFor();
    await page.keyboard.type("Typing on mean");
    release();
    await expect.poll(text).toContain("menu.pdf)");
    await page.keyboard.type("while.");
    await page.getByRole("alert").getByText("HEIC photo").waitFor();
    await page.getByLabel("Alt text for IMG_2041.png").fill("A [clay] pot");
    expect((await text()).split("First.")[1]).toBe(
      "\n\n![A \\[clay\\] pot](a/img_2041.png)\n![cup](a/cup.png)\n\n[menu.pdf](a/menu.pdf)\n\nTyping on meanwhile.",
    );

    const isInSight = (words) =>
      page
        .frameLocator("#preview")
        .getByText(words)
        .evaluate((block) => block.getBoundingClientRect().top >= 0 && block.getBoundingClientRect().top < innerHeight);
    await expect.poll(() => isInSight("Typing on meanwhile.")).toBe(true);
    await page.locator(".cm-content").press("ControlOrMeta+Home");
    await expect.poll(() => isInSight("Paragraph number 0.")).toBe(true);
    await press("This post's files");
    await page.getByRole("dialog").getByRole("button", { name: "cup.png" }).click();
    await expect.poll(text).toMatch(/^!\[cup\]\(a\/cup.png\)\n\nParagraph number 0/);
  },
);

browserTest("on a phone, the panel schedules a post, and the settings screen changes the blog", async () => {
  const files = {
    "config.yml": "# Mine\ntimezone: Europe/Paris\n",
    "articles/a.md": '+++\ntitle = "Tea" # short\ndraft = true\n+++\n\nText.\n',
  };
  const { repo, blog, page, press, status, look, violations, complaints } = await loggedIn(files, edit, {
    viewport: { width: 390, height: 780 },
  });
  await page.getByText("1 word").waitFor();
  await press("Details");
  await page.getByLabel("Title").fill("Green tea");
  await page.getByLabel("Date and time").fill("2999-01-05T08:00");
  await page.getByText("Once published, it goes live on 5 January 2999 at 08:00 (Europe/Paris).").waitFor();
  await page.getByLabel("Tags").fill("tea, green");
  await look();
  await press("Schedule");
  await status("Goes live on 5 January 2999 at 08:00 (Europe/Paris)");
  expect(repo.read("articles/a.md")).toBe(
    '+++\ntitle = "Green tea" # short\ndate = 2999-01-05T08:00:00+01:00\ntags = ["tea", "green"]\n+++\n\nText.\n',
  );

  await page.goto(`${blog.url}/admin/settings`);
  await page.getByLabel("Title").fill("Tea notes");
  await press("Add a link");
  await page.keyboard.type("Tags");
  await page.keyboard.press("Tab");
  await page.keyboard.type("/tags");
  await look();
  await press("Save");
  await status("Saved, and live");
  expect(repo.read("config.yml")).toBe(
    "# Mine\ntimezone: Europe/Paris\ntitle: Tea notes\nmenu:\n  - title: Archives\n    url: /archives\n  - title: Tags\n    url: /tags\n",
  );
  expect({ violations, complaints }).toEqual({ violations: [], complaints: [] });
});
