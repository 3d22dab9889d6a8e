// A writer who strays from the plain path loses nothing, and publishes only what they meant to.
import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { loggedIn } from "../support/editor.js";
import { png, post } from "../support/repo.js";

const file = "articles/tea.md";
const edit = `/admin/edit?file=${file}`;
const paragraphs = (...texts) => `${texts.join("\n\n")}\n`;

async function editingTea(text, more = {}, options = undefined) {
  const scene = await loggedIn({ [file]: text, ...more }, edit, options);
  const { page, press } = scene;
  page.on("dialog", (dialog) => dialog.accept());
  const area = page.getByRole("textbox", { name: "Text of the post" });
  return {
    ...scene,
    async typeAfter(line, words) {
      await page.locator(".cm-line").getByText(line).click();
      await page.keyboard.press("End");
      await page.keyboard.insertText(words);
    },
    undo: () => area.press("ControlOrMeta+z"),
    async choose(action) {
      await press("More");
      await press(action);
    },
    async showDetails() {
      await press("Details");
      await expect.poll(() => page.locator("#when").innerText()).not.toBe("");
    },
  };
}

browserTest.each([
  ["Save mine over theirs", "B. Mine."],
  ["Take theirs", "Their B."],
])("%s settles only the passage in conflict", async (choice, passage) => {
  const withText = (meta, ...texts) => post({ title: "Tea", ...meta }, texts.join("\n\n"));
  const { repo, blog, page, press, status, typeAfter, look, violations, complaints } = await editingTea(
    withText({}, "A.", "B.", "C."),
  );
  await typeAfter("A.", " Mine too.");
  await typeAfter("B.", " Mine.");
  repo.commit({ [file]: withText({ draft: true }, "A.", "Their B.", "Their C.") });
  await press("Save");
  await page.getByRole("dialog").waitFor();
  expect(await page.locator("#conflict .cm-line").allInnerTexts()).toEqual(["Their B.", "B. Mine."]);
  await look();
  await press(choice);
  if (choice === "Take theirs") {
    await status("now have the other version");
    await press("Save");
  }
  await status("Saved as a draft");
  expect([repo.read(file), await blog.status("/article/tea")]).toEqual([
    withText({ draft: true }, "A. Mine too.", passage, "Their C."),
    404,
  ]);
  expect({ violations, complaints }).toEqual({ violations: [], complaints: [] });
});

browserTest("Undo takes back the typing, and never a merge, a publication or a move's paths", async () => {
  const body = (...texts) => post({ title: "Tea" }, texts.join("\n\n"));
  const start = post({ title: "Tea", draft: true }, "![](tea/pot.png)\n\nA.\n\nB.\n\nC.");
  const { repo, page, press, choose, status, text, typeAfter, undo } = await editingTea(start, {
    "articles/tea/pot.png": png(1, 1),
  });
  await typeAfter("B.", " Typed.");
  repo.commit({ [file]: start.replace("A.", "Pushed A.").replace("C.", "Pushed C.") });
  await press("Save");
  await status("Merged");
  await press("Publish");
  await status("Published");
  await choose("Move");
  await page.getByLabel("New path").fill("chai");
  await page.keyboard.press("Enter");
  await status("Moved to");
  for (let times = 0; times < 4; times++) await undo();
  const wanted = body("![](chai/pot.png)", "Pushed A.", "B.", "Pushed C.");
  expect(await text()).toBe(wanted);
  await press("Save");
  await status("Saved, and live");
  expect(repo.read("articles/chai.md")).toBe(wanted);
});

browserTest("two tabs keep their own unsaved texts, and both come back once the tabs are closed", async () => {
  const { blog, page, status, text, typeAtEnd } = await editingTea("One.\n");
  const open = async () => {
    const tab = await page.context().newPage();
    tab.on("dialog", (dialog) => dialog.accept());
    await tab.goto(blog.url + edit);
    return { tab, text: async () => (await tab.locator(".cm-line").allTextContents()).join("\n") };
  };
  const second = await open();
  await typeAtEnd("First tab.");
  await second.tab.getByRole("textbox", { name: "Text of the post" }).press("ControlOrMeta+End");
  await second.tab.keyboard.insertText("Second tab.");
  await page.reload();
  await status("brought back");
  await second.tab.reload();
  await second.tab.getByText("brought back").waitFor();
  expect([await text(), await second.text()]).toEqual(["One.\nFirst tab.", "One.\nSecond tab."]);

  await Promise.all([page.close(), second.tab.close()]);
  const third = await open();
  const seen = [];
  for (let times = 0; times < 3; times++) {
    await third.tab.getByText("Another tab left").waitFor();
    seen.push(await third.text());
    await third.tab.getByRole("button", { name: "Show the other" }).click();
  }
  expect([[...new Set(seen)].sort(), seen[2]]).toEqual([["One.\nFirst tab.", "One.\nSecond tab."], seen[0]]);
});

browserTest("a scheduled post's date can be retyped key by key, and a half-typed one blocks the save", async () => {
  const { repo, blog, page, press, status, showDetails } = await editingTea(
    post({ title: "Tea", date: "2999-01-01T09:00:00Z" }),
    {},
    { locale: "en-US" },
  );
  await showDetails();
  const date = page.getByLabel("Date and time");
  await date.focus();
  for (const key of ["0", "3", "0", "4", "2", "8", "8", "8"]) await page.keyboard.press(key, { delay: 120 });
  await page.keyboard.press("ControlOrMeta+s");
  await status("Goes live on 4 March 2888");
  const head = repo.head();

  await page.getByLabel("Tags").focus();
  await date.focus();
  await page.keyboard.press("Backspace");
  await press("Save");
  await status("half typed");
  expect([repo.head(), repo.read(file), await blog.status("/article/tea")]).toEqual([
    head,
    expect.stringContaining("2888-03-04T09:00"),
    404,
  ]);
});

browserTest(
  "Publish stops at a change in Details that failed, and publishes once however often it is clicked",
  async () => {
    const { repo, blog, page, press, status, showDetails } = await editingTea(post({ title: "Tea", draft: true }));
    await showDetails();
    await page.getByLabel("Language").fill("French");
    await page.keyboard.press("Tab");
    await status("is not a language tag");
    await press("Publish");
    await status("Nothing was saved");
    expect([await blog.status("/article/tea"), await page.getByLabel("Language").inputValue()]).toEqual([
      404,
      "French",
    ]);

    await page.getByLabel("Language").fill("fr");
    const { x, y } = await page.locator("#publish").boundingBox();
    await page.mouse.dblclick(x + 10, y + 10);
    await page.getByRole("button", { name: "Published" }).waitFor();
    await page.mouse.click(x + 10, y + 10);
    await status(/^Published$/);
    expect([(await blog.article("tea")).lang, repo.git("log", "--format=%s")]).toEqual([
      "fr",
      "Publish tea.md\nChange",
    ]);
  },
);

browserTest("a save that would publish asks first, and says that its note is public", async () => {
  const { blog, page, press, status, showDetails, look, violations, complaints } = await editingTea(
    post({ title: "Tea", draft: true }),
  );
  await showDetails();
  await page.getByLabel("Visibility").selectOption("published");
  await press("Save");
  const question = page.getByRole("dialog");
  await question.getByText("Published Tea").waitFor();
  await look();
  await press("Cancel");
  await status("Nothing was changed");
  expect(await blog.status("/article/tea")).toBe(404);
  await press("Save");
  await question.getByRole("button", { name: "Publish" }).click();
  await status("Published");
  await page.getByRole("textbox", { name: "What changed" }).fill("A note");
  await page.getByText("Readers see this note").waitFor();
  await look();
  expect({ status: await blog.status("/article/tea"), violations, complaints }).toEqual({
    status: 200,
    violations: [],
    complaints: [],
  });
});

browserTest(
  "Move leaves half-typed text unsaved, and a save offers to delete a photo that it has taken out",
  async () => {
    const { repo, blog, page, press, choose, status, text, typeAtEnd } = await editingTea(
      "One.\n\n![](tea/pot.png)\n",
      { "articles/tea/pot.png": png(1, 1) },
    );
    await typeAtEnd("Half a sen");
    await choose("Move");
    await page.getByLabel("New path").fill("chai");
    await page.keyboard.press("Enter");
    await status("What you typed is not saved yet");
    expect([repo.read("articles/chai.md"), await text()]).toEqual([
      "One.\n\n![](chai/pot.png)\n",
      "One.\n\n![](chai/pot.png)\nHalf a sen",
    ]);

    await page.getByRole("textbox", { name: "Text of the post" }).fill("One.\n");
    await press("Save");
    await status("Nothing uses pot.png any more");
    await press("Delete the file");
    await status("Deleted pot.png");
    expect(await blog.status("/article/chai/pot.png")).toBe(404);
  },
);

browserTest("a restored version is exactly that text, whatever has been pushed since", async () => {
  const first = paragraphs("A.", "B.", "C.");
  const { repo, blog, page, press, choose, status } = await editingTea(first);
  repo.commit({ [file]: paragraphs("Second A.", "B.", "C.") }, { message: "Pushed unseen" });
  await blog.reload();
  await choose("History");
  await page.getByRole("button", { name: "Pushed unseen" }).waitFor();
  await page.getByRole("button", { name: /Change ·/ }).click();
  await page.frameLocator("#version-frame").getByText("This is the first version").waitFor();
  await press("Restore into the editor");
  await status("is in the editor");
  repo.commit({ [file]: paragraphs("Second A.", "B.", "Third C.") });
  await press("Save");
  await status("Saved, and live");
  expect(repo.read(file)).toBe(first);
});

browserTest("Undo after Take theirs brings the conflict back, and loses nothing of theirs", async () => {
  const { repo, page, press, text, typeAfter, undo } = await editingTea(paragraphs("A.", "B.", "C."));
  await typeAfter("B.", " Mine.");
  const head = repo.commit({ [file]: paragraphs("A.", "Their B.", "Their C.") });
  await press("Save");
  await press("Take theirs");
  await expect.poll(text).toContain("Their B.");
  await undo();
  expect(await text()).toBe(paragraphs("A.", "B. Mine.", "Their C."));
  await page.reload();
  await press("Save");
  await page.getByRole("dialog").waitFor();
  expect([await page.locator("#conflict .cm-line").allInnerTexts(), repo.head()]).toEqual([
    ["Their B.", "B. Mine."],
    head,
  ]);
});

browserTest("Undo after a move leaves no piece of a picture's line behind", async () => {
  const { page, choose, status, text, typeAtEnd, undo } = await editingTea("One.\n", {
    "articles/tea/pot.png": png(1, 1),
  });
  await typeAtEnd("\n![](tea/pot.png)\n");
  await choose("Move");
  await page.getByLabel("New path").fill("chai");
  await page.keyboard.press("Enter");
  await status("Moved to");
  await undo();
  expect((await text()).trim()).toBe("One.\n![](chai/pot.png)");
});

browserTest("a correction is typed beside the note, says that it is public, and is under the post", async () => {
  const { blog, page, press, typeAfter, look, violations } = await editingTea(
    "Use 4 g.\n",
    {},
    { viewport: { width: 390, height: 700 } },
  );
  await typeAfter("Use 4 g.", " Or 5.");
  await page.getByRole("textbox", { name: "Correction" }).fill("Five will do too.");
  await page.getByText("Readers see this under it").waitFor();
  await look();
  await page.reload();
  await page.getByText("Your unsaved text was brought back.").waitFor();
  await press("Save");
  await expect.poll(async () => (await blog.article("tea")).corrections).toMatchObject([{ text: "Five will do too." }]);
  await expect.poll(() => page.getByRole("textbox", { name: "Correction" }).inputValue()).toBe("");
  expect(violations).toEqual([]);
});
