import { expect } from "vitest";
import { token } from "../support/blog.js";
import { browserTest } from "../support/browser.js";
import { loggedIn, pixel } from "../support/editor.js";
import { cloneOf, post, Repo } from "../support/repo.js";

browserTest(
  "an author writes a post with an image, publishes it, meets a conflict and restores a version",
  async () => {
    const { repo, blog, page, complaints, violations, look, press, status, text, typeAtEnd, paste } = await loggedIn(
      { "articles/old.md": "Old." },
      "/admin",
    );
    const lastCommit = () => repo.git("show", "--name-only", "--format=%an: %s").replace("\n\n", " | ");
    const preview = page.frameLocator("#preview");
    await look();

    await page.getByLabel("Title").fill("Tea");
    await press("New post");
    await typeAtEnd("Boil the **water**.\n\n");
    expect(lastCommit()).toBe("A Writer: Start tea.md | articles/tea.md");
    await paste({}, [["pot.png", pixel]]);
    await expect.poll(() => preview.getByAltText("pot").evaluate((image) => image.naturalWidth)).toBe(1);
    expect(await preview.locator(".prose strong").innerText()).toBe("water");
    expect(lastCommit()).toBe("A Writer: Add an image to tea.md | articles/tea/pot.png");
    const [left, right] = [await page.locator("#text").boundingBox(), await page.locator("#preview").boundingBox()];
    expect([left.y < right.y + right.height / 2, left.x + left.width <= right.x]).toEqual([true, true]);
    await look();

    await page.getByRole("textbox", { name: "What changed" }).fill("Write about tea");
    await page.keyboard.press("ControlOrMeta+s");
    await status("Saved as a draft");
    expect([lastCommit(), await blog.status("/article/tea/pot.png")]).toEqual([
      "A Writer: Write about tea | articles/tea.md",
      404,
    ]);
    await press("Publish");
    await status("Published");
    expect([lastCommit(), await blog.status("/article/tea/pot.png")]).toEqual([
      "A Writer: Publish tea.md | articles/tea.md",
      200,
    ]);
    const published = repo.read("articles/tea.md");

    const writer = await cloneOf(blog.remote());
    writer.commit({ "articles/tea.md": `${published}Their ending.` });
    await writer.tryGit("push");
    await typeAtEnd("My ending.");
    await press("Save");
    await page.getByRole("dialog").waitFor();
    expect(await page.locator("#conflict .cm-line").allInnerTexts()).toEqual(["Their ending.", "My ending."]);
    expect([await text(), repo.head()]).toEqual([`${published}My ending.`, writer.head()]);
    await look();
    await page.getByRole("textbox", { name: "To be saved" }).press("ControlOrMeta+a");
    await page.keyboard.press("Backspace");
    await page.keyboard.insertText("Our ending.");
    await press("Save these choices");
    await status("Saved, and live");
    expect([repo.read("articles/tea.md"), repo.git("rev-parse", "HEAD~")]).toEqual([
      `${published}Our ending.`,
      writer.head(),
    ]);

    const head = repo.head();
    await press("More");
    await press("History");
    const version = page.frameLocator("#version-frame");
    await version.locator("ins").getByText("Our").waitFor();
    expect(await page.locator("#revisions .badge").allInnerTexts()).toEqual([
      "public",
      "public",
      "public",
      "draft",
      "draft",
    ]);
    await page.getByRole("button", { name: "Start tea.md" }).click();
    await version.getByText("This is the first version").waitFor();
    await look();
    await press("Restore into the editor");
    await status("Readers cannot see that text");
    expect([await text(), repo.head()]).toEqual(["---\ntitle: Tea\n---\n\n", head]);

    await press("More");
    await press("History");
    await page.getByRole("button", { name: "Publish tea.md" }).click();
    await press("The whole post");
    await version.getByAltText("pot").waitFor();
    await press("Restore into the editor");
    await status("is in the editor");
    await press("Save");
    await status("Saved, and live");
    expect([await text(), repo.read("articles/tea.md"), repo.status()]).toEqual([published, published, ""]);
    expect({ violations, complaints }).toEqual({ violations: [], complaints: [] });
  },
);

browserTest("on a phone, typed text survives a reload and an ended login, and problems show by line", async () => {
  const phone = { viewport: { width: 320, height: 640 }, colorScheme: "dark" };
  const { repo, blog, page, complaints, violations, look, press, status, text, typeAtEnd } = await loggedIn(
    { "articles/a.md": "One.\n" },
    "/admin/edit?file=articles/a.md",
    phone,
  );
  await typeAtEnd("Two [x](gone.md).");
  await page.getByRole("listitem").filter({ hasText: 'Line 2 the link "gone.md"' }).waitFor();
  await look();

  const warnings = [];
  page.on("dialog", (dialog) => warnings.push(dialog.type()) && dialog.accept());
  await page.reload();
  await status("brought back");
  expect([await text(), warnings]).toEqual(["One.\nTwo [x](gone.md).", ["beforeunload"]]);
  await press("Preview");
  await page.frameLocator("#preview").getByText("Two x.").waitFor();

  await page.context().clearCookies();
  await press("Save");
  await page.getByLabel("Token", { exact: true }).fill(token);
  await look();
  await press("Log in");
  await status("Saved, and live");
  expect(repo.read("articles/a.md")).toBe("One.\nTwo [x](gone.md).");

  await press("More");
  await press("Move");
  await page.getByLabel("New path").fill("x/b");
  await page.keyboard.press("Enter");
  await status("Moved to articles/x/b.md");
  expect(await blog.location("/article/a")).toBe("/article/x/b");
  await press("More");
  await press("Delete");
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await page.getByText("No post matches.").waitFor();
  await look();
  expect({ violations, complaints, warnings }).toEqual({ violations: [], complaints: [], warnings: ["beforeunload"] });
});

browserTest("neither a file beside a post nor a preview runs script with the editor's rights", async () => {
  const script = `<script>fetch("/admin", { credentials: "include" }).then((r) => r.text()).then(() => "stolen", () => "blocked").then((result) => { window.result = result; });</script>`;
  const files = {
    "articles/a.html": script,
    "articles/a.svg": `<svg xmlns="http://www.w3.org/2000/svg">${script.replaceAll("=>", "=&gt;")}</svg>`,
  };
  const { repo, blog, page } = await loggedIn(
    { ...files, "articles/a.md": post({}, 'Shown <img src="x" onerror="parent.result = 1">') },
    "/admin",
  );
  const resultOf = async (name) => {
    await page.goto(`${blog.url}/article/${name}`);
    return (await page.waitForFunction(() => window.result)).jsonValue();
  };
  expect([await resultOf("a.html"), await resultOf("a.svg")]).toEqual(["blocked", "blocked"]);

  repo.write({ "config.yml": "html: allow" });
  await blog.reload();
  expect(await resultOf("a.html?uncached")).toBe("stolen");
  await page.goto(`${blog.url}/admin/edit?file=articles/a.md`);
  await expect
    .poll(() =>
      page
        .frameLocator("#preview")
        .locator("img[onerror]")
        .evaluate((image) => image.complete),
    )
    .toBe(true);
  expect(await page.evaluate(() => window.result)).toBeUndefined();
});

browserTest("unsaved text follows a moved post, and an unpublish that meets a conflict still unpublishes", async () => {
  const { repo, blog, page, press, status, text, typeAtEnd } = await loggedIn(
    { "articles/a.md": "One.\n" },
    "/admin/edit?file=articles/a.md",
  );
  page.on("dialog", (dialog) => dialog.accept());
  await typeAtEnd("Mine.");
  repo.move("articles/a.md", "articles/b.md");
  await blog.reload();
  await page.reload();
  await status("brought back");
  expect([await text(), page.url()]).toEqual(["One.\nMine.", expect.stringContaining("b.md")]);

  repo.commit({ "articles/b.md": "One.\nTheirs." });
  await press("More");
  await press("Unpublish");
  await press("Save mine over theirs");
  await status("Unpublished");
  expect([repo.read("articles/b.md"), await blog.status("/article/b")]).toEqual([expect.stringMatching(/Mine.$/), 404]);
});

browserTest("an image can be dropped on the text, or picked from a file", async () => {
  const { repo, page, press, text } = await loggedIn({ "articles/a.md": "One.\n" }, "/admin/edit?file=articles/a.md");
  const desktop = new Repo().write({
    "pot.png": Buffer.from(pixel, "base64"),
    "cup.png": Buffer.from(pixel, "base64"),
  });
  await page.frameLocator("#preview").getByText("One.").waitFor();
  const { x, y } = await page.locator(".cm-line").last().boundingBox();
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [desktop.path("pot.png")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await browser.send("Input.dispatchDragEvent", { type, x: x + 20, y: y + 5, data });
  await expect.poll(text).toBe("One.\n\n![pot](a/pot.png)\n");

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Add images or files")]);
  await chooser.setFiles(desktop.path("cup.png"));
  await expect.poll(text).toBe("One.\n\n![pot](a/pot.png)\n![cup](a/cup.png)\n");
  expect(repo.git("ls-files", "articles/a")).toBe("articles/a/cup.png\narticles/a/pot.png");
});

browserTest("a problem leads to its line, and a post's file can be inserted, made the cover or deleted", async () => {
  const picture = Buffer.from(pixel, "base64");
  const { repo, page, press, status, text } = await loggedIn(
    { "articles/a.md": "One.\n[x](gone.md)\n", "articles/a/pot.png": picture, "articles/a/<b>.png": picture },
    "/admin/edit?file=articles/a.md",
  );
  await press("Line 2");
  await page.keyboard.insertText("See ");
  expect(await text()).toBe("One.\nSee [x](gone.md)\n");

  await page.keyboard.press("ControlOrMeta+End");
  await press("This post's files");
  await press("pot.png (unused)");
  await expect.poll(text).toContain("![pot](a/pot.png)");
  await press("Details");
  await press("Choose a cover");
  await press("pot.png");
  await expect.poll(text).toContain("image: a/pot.png");

  await press("This post's files");
  await page.getByRole("button", { name: "<b>.png (unused)" }).waitFor();
  await press("Delete the unused");
  await status("Deleted <b>.png");
  expect(repo.git("ls-files", "articles/a")).toBe("articles/a/pot.png");
});
