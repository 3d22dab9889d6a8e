// A writer who leaves the plain path.
import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { loggedIn, pixel } from "../support/editor.js";
import { cloneOf, post } from "../support/repo.js";
import { pushBranch } from "../support/team.js";

const file = "articles/tea.md";
const edit = `/admin/edit?file=${file}`;
const tea = (...paragraphs) => post({ title: "Tea" }, paragraphs.join("\n\nBetween.\n\n"));
const phone = { viewport: { width: 390, height: 780 } };
const passage = (page, number) => page.getByRole("group", { name: `Passage ${number}` });

browserTest("on a phone and by keyboard, each passage of a conflict is settled by itself", async () => {
  const { repo, page, press, status, look, violations, complaints } = await loggedIn(
    { [file]: tea("A", "B", "C") },
    edit,
    phone,
  );
  await page.getByLabel("Text of the post").press("ControlOrMeta+a");
  await page.keyboard.insertText(tea("My A", "My B", "My C"));
  repo.commit({ [file]: tea("Their A", "Their B", "Their C") });
  await press("Save");
  await press("Save these choices");
  await page.getByText("Choose for every passage first").waitFor();
  await look();
  for (const key of ["Enter", "Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await passage(page, 3).getByRole("button", { name: "Both" }).press("Enter");
  await press("Save these choices");
  await status("Saved, and live");
  expect([repo.read(file), violations, complaints]).toEqual([tea("My A", "Their B", "My C\n\nTheir C"), [], []]);
});

browserTest("a proposal that conflicts is settled in the same way, and published", async () => {
  const { repo, blog, page, press, look, violations, complaints } = await loggedIn({ [file]: tea("A", "B") }, "/admin");
  await pushBranch(await cloneOf(blog.remote()), "p", { [file]: tea("Proposed A", "Proposed B") });
  repo.commit({ [file]: tea("Live A", "Live B") });
  await blog.reload();
  await page.goto(`${blog.url}/admin/proposal?branch=p`);
  await press("Settle the conflict");
  await passage(page, 1).getByRole("button", { name: "Live" }).click();
  await passage(page, 2).getByRole("button", { name: "Proposal" }).click();
  await look();
  await press("Save these choices");
  await page.getByRole("button", { name: "Publish" }).dblclick();
  await page.getByText("“Tea” is published").waitFor();
  await page.reload();
  await page.getByText("“Tea” is published").waitFor();
  expect([repo.read(file), violations, complaints]).toEqual([tea("Live A", "Proposed B"), [], []]);
});

browserTest("a save whose reply is lost is no conflict, even after a reload", async () => {
  const { repo, page, press, status, typeAtEnd } = await loggedIn({ [file]: "One." }, edit);
  page.on("dialog", (dialog) => dialog.accept());
  await page.route("**/api/save", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await typeAtEnd(" Two.");
  await press("Save");
  await status("cannot be reached");
  await typeAtEnd(" Three.");
  await page.reload();
  await press("Save");
  await status("Saved, and live");
  expect(repo.read(file)).toBe("One. Two. Three.");
});

browserTest("the writer sees a title and a text, and the metadata only when asking for it", async () => {
  const written = "---\ntitle:   'Tea'\ntags: [a]  # kept\n---\n\n| a | b |\n| - | - |\n";
  const { repo, page, press, status, text, look, violations } = await loggedIn({ [file]: written }, edit);
  const shown = () => page.locator("#text").innerText();
  const headline = page.getByLabel("Headline");
  expect([await headline.inputValue(), await shown()]).toEqual(["Tea", expect.not.stringContaining("tags")]);
  expect(
    await page.locator(".cm-line", { hasText: "| a |" }).evaluate((line) => getComputedStyle(line).fontFamily),
  ).toContain("monospace");
  await headline.fill("Green tea");
  await press("Save");
  await status("Saved, and live");
  expect([repo.read(file), await shown()]).toEqual([
    expect.stringMatching(/Green tea.?\ntags: \[a\] {2}# kept/),
    expect.not.stringContaining("tags"),
  ]);
  await look();
  await press("Metadata");
  expect(await shown()).toContain("# kept");
  await expect.poll(() => page.locator(".cm-scroller").evaluate(({ scrollTop }) => scrollTop)).toBeLessThan(10);
  await press("Metadata");
  expect(await shown()).not.toContain("# kept");
  for (const key of ["ControlOrMeta+a", "Backspace", "Backspace", "ControlOrMeta+Home", "Alt+ArrowUp"])
    await page.getByLabel("Text of the post").press(key);
  await page.keyboard.type("New.");
  expect([await text(), violations]).toEqual([expect.stringMatching(/^---\ntitle.*# kept\n---\nNew\.$/s), []]);
});

browserTest("Details is true before any preview, and what is typed there outlasts a reload while offline", async () => {
  const { repo, page, press, status, text } = await loggedIn({ [file]: tea("A") }, "/admin");
  const warnings = [];
  page.on("dialog", (dialog) => warnings.push(dialog.type()) && dialog.accept());
  await page.route("**/api/*", (route) => route.abort());
  await page.getByRole("link", { name: "Tea" }).click();
  await page.getByRole("textbox", { name: "Text of the post" }).waitFor();
  await press("Details");
  expect(await page.getByLabel("Visibility").inputValue()).toBe("published");
  await page.getByLabel("Description").fill("Kept");
  await page.reload();
  await page.unroute("**/api/*");
  await press("Save");
  await status("Saved, and live");
  expect([repo.read(file), await text(), warnings]).toEqual([
    expect.stringContaining("description: Kept"),
    repo.read(file),
    ["beforeunload"],
  ]);
});

browserTest("a deleted post has an Undo, and its unsaved text goes to no other post", async () => {
  const { repo, blog, page, press, text, typeAtEnd, look, violations } = await loggedIn(
    { [file]: tea("A") },
    edit,
    phone,
  );
  page.on("dialog", (dialog) => dialog.accept());
  await typeAtEnd("Unsaved. ");
  await press("More");
  await press("Delete");
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await page.getByRole("link", { name: "Trash" }).click();
  await look();
  await page.goBack();
  await press("Undo");
  await typeAtEnd("Typed.");
  await press("Undo");
  await press("Redo");
  expect([await text(), await blog.status("/article/tea")]).toEqual([`${tea("A")}Unsaved. Typed.`, 200]);
  repo.commit({ [file]: null });
  repo.commit({ [file]: "Quite another one." });
  await blog.reload();
  await page.reload();
  await page.getByText("an earlier post of this name").waitFor();
  expect([await text(), violations]).toEqual(["Quite another one.", []]);
});

browserTest("text that is typed into a proposal which has ended can be saved as a new one", async () => {
  const { repo, page, press, status, typeAtEnd } = await loggedIn({ [file]: "One." }, edit);
  await typeAtEnd(" Two.");
  await press("More");
  await press("Save as a proposal");
  await status("Saved in a proposal");
  repo.git("merge", "proposals/tea");
  repo.git("branch", "-d", "proposals/tea");
  await typeAtEnd(" Three.");
  await press("Save");
  await press("Save as a new proposal");
  await status("Saved in a proposal");
  expect([repo.read(file), repo.git("show", `proposals/tea:${file}`), page.url()]).toEqual([
    "One. Two.",
    "One. Two. Three.",
    expect.stringContaining("branch="),
  ]);
});

browserTest("a scheduled post that is open becomes published", async () => {
  const { repo, blog, page } = await loggedIn({ [file]: tea("A") }, "/admin");
  repo.commit({ [file]: post({ title: "Tea", date: new Date(Date.now() + 2000).toISOString() }) });
  await blog.reload();
  await page.goto(blog.url + edit);
  await page.locator("#state").getByText("published").waitFor();
  expect(await blog.status("/article/tea")).toBe(200);
});

browserTest("pasted rich text stays as it looked", async () => {
  const { page, paste, text } = await loggedIn({ [file]: "x" }, edit);
  const pasted = async (html) => {
    await page.getByLabel("Text of the post").press("ControlOrMeta+a");
    await paste({ "text/html": html });
    return text();
  };
  expect(await pasted("<p>A <b>&lt;div&gt;</b> &amp;amp;</p>")).toBe("A **\\<div>** \\&amp;");
  const nested = "- a\n  - b\n    - c\n- d";
  expect(await pasted("<ul><li>a</li><ul><li>b</li><ul><li>c</li></ul></ul><li>d</li></ul>")).toBe(nested);
  expect(
    await pasted(
      `<ul>${[1, 2, 3, 1].map((level, at) => `<li aria-level="${level}">${"abcd"[at]}</li>`).join("")}</ul>`,
    ),
  ).toBe(nested);
  expect(await pasted('<iframe src="https://www.youtube.com/embed/x" onload="x()"></iframe>')).toBe(
    '<iframe src="https://www.youtube.com/embed/x" title=""></iframe>',
  );
  expect(
    (await pasted("<table><tr><td><p>a</p></td><td>b</td></tr><tr><td>1</td><td>2</td></tr></table>")).replace(
      / +/g,
      "",
    ),
  ).toBe("|a|b|\n|---|---|\n|1|2|");
});

browserTest(
  "with a phone's keyboard up the text has most of the screen, and a Hugo post follows its first photo",
  async () => {
    const files = { "hugo.toml": "", "content/posts/a.md": post({ title: "A", date: "2020-01-01" }) };
    const { repo, page, press, paste, status, typeAtEnd } = await loggedIn(
      files,
      "/admin/edit?file=content/posts/a.md",
      { viewport: { width: 390, height: 400 } },
    );
    await typeAtEnd("Typed.\n");
    expect((await page.locator("#text").boundingBox()).height).toBeGreaterThan(280);
    await paste({}, [["pot.png", pixel]]);
    await page.getByLabel("Alt text").waitFor();
    await press("Save");
    await status("Saved, and live");
    expect(repo.read("content/posts/a/index.md")).toContain("Typed.\n\n![pot](pot.png)");
  },
);

browserTest(
  "a mistake in Settings or in a move is said beside its field, and unsaved settings are warned of",
  async () => {
    const { blog, page, press } = await loggedIn({ [file]: tea("A"), "articles/b.md": "B" }, "/admin/settings");
    const warnings = [];
    page.on("dialog", (dialog) => warnings.push(dialog.type()) && dialog.accept());
    await page.getByLabel("Language").fill("zz");
    await press("Save");
    await page.locator("[name=culture] + [role=alert]").getByText("is not known").waitFor();
    await page.goto(blog.url + edit);
    await press("More");
    await press("Move");
    await page.getByLabel("New path").fill("b");
    await page.keyboard.press("Enter");
    await page.getByRole("dialog").getByText("already exists").waitFor();
    expect([await page.getByLabel("New path").inputValue(), warnings]).toEqual(["b", ["beforeunload"]]);
  },
);
