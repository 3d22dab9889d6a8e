import { expect } from "vitest";
import { browserTest, openPage } from "../support/browser.js";
import { loggedIn } from "../support/editor.js";
import { cloneOf, post } from "../support/repo.js";
import { pushBranch } from "../support/team.js";

const files = { "articles/tea.md": post({ title: "Tea" }, "Boil the water.") };

browserTest(
  "an owner invites a contributor, reviews their proposal, discards it, brings it back and publishes it",
  async () => {
    const phone = { viewport: { width: 390, height: 780 } };
    const { blog, page, press, look, violations, complaints } = await loggedIn(files, "/admin/people", phone);
    const follow = (name, on = page) => on.getByRole("link", { name, exact: true }).click();
    await page.getByRole("textbox", { name: "Name" }).fill("ada");
    await press("Make an invitation");
    await look();

    const { page: ada } = await openPage();
    await ada.goto(await page.getByLabel("Send this link").inputValue());
    await ada.getByRole("button", { name: "Accept and log in" }).click();
    await follow("Go to the posts", ada);
    await follow("Tea", ada);
    await ada.getByRole("textbox", { name: "Text of the post" }).press("ControlOrMeta+End");
    await ada.keyboard.insertText("Then wait.");
    await ada.getByRole("button", { name: "Save as a proposal" }).click();
    await ada.getByText("Readers do not see it").waitFor();
    expect(await blog.search("wait")).toEqual([]);

    await follow("Proposals");
    await follow("Tea");
    await follow("Changes Tea");
    expect(await page.locator(".diff p:not(.banner) ins").innerText()).toContain("Then wait.");
    await page.getByText("1 changed post").click();
    await look();
    await page.goBack();
    await press("Discard");
    await look();
    await page.getByRole("alertdialog").getByRole("button", { name: "Discard" }).click();
    await press("Bring back Tea");
    await press("Publish");
    await page.getByText("“Tea” is published.").waitFor();

    await ada.getByRole("textbox", { name: "Text of the post" }).press("ControlOrMeta+End");
    await ada.keyboard.insertText(" Typed late.");
    ada.on("dialog", (dialog) => dialog.accept());
    await ada.reload();
    await ada.getByText("this is the live post. Your unsaved text was brought back").waitFor();
    expect(await ada.locator(".cm-content").innerText()).toContain("Then wait. Typed late.");
    expect([await blog.search("wait"), violations, complaints]).toEqual([["tea"], [], []]);
  },
);

browserTest("a contributor's file waits for a proposal if the save that makes one meets a conflict", async () => {
  const { repo, blog, page, press } = await loggedIn(files, "/admin/people");
  await page.getByRole("textbox", { name: "Name" }).fill("ada");
  await press("Make an invitation");
  const { page: ada } = await openPage();
  await ada.goto(await page.getByLabel("Send this link").inputValue());
  await ada.getByRole("button", { name: "Accept and log in" }).click();
  await ada.getByRole("link", { name: "Go to the posts" }).click();
  await ada.getByRole("link", { name: "Tea", exact: true }).click();
  await ada.getByRole("textbox", { name: "Text of the post" }).fill(post({ title: "Tea" }, "Heat the water."));
  repo.commit({ "articles/tea.md": post({ title: "Tea" }, "Chill the water.") });
  await blog.reload();

  const addFile = async (answer) => {
    const file = { name: "menu.pdf", mimeType: "application/pdf", buffer: Buffer.from("%PDF-1.4\n%%EOF\n") };
    const chooser = ada.waitForEvent("filechooser");
    await ada.getByRole("button", { name: "Add images or files" }).click();
    await (await chooser).setFiles(file);
    await ada.getByRole("dialog").getByRole("button", { name: answer }).click();
  };
  await addFile("Cancel");
  expect(await ada.locator("#uploads").getByRole("alert").innerText()).toBe(
    "menu.pdf was not added. Save the post as a proposal first, then add it again.",
  );
  await addFile("Save mine over theirs");
  await ada.locator(".cm-content").getByText("tea/menu.pdf").waitFor();
  expect(repo.git("show", "ada/tea:articles/tea.md")).toContain("Heat the water.");
});

browserTest("a preview's script runs, and cannot act as the logged-in editor", async () => {
  const { repo, blog, page } = await loggedIn(files, "/admin");
  // Each way in which a page of the blog's own origin could read the editor's page, and so its token for writing.
  const script = `<script>
const attempt = (way) => way().then((text) => (text.includes("csrf") ? "stolen" : "empty"), () => "blocked");
const loaded = (view) => new Promise((resolve) => setTimeout(resolve, 500)).then(() => view.document.body.innerHTML);
Promise.all([
  attempt(() => fetch("/admin", { credentials: "include" }).then((answer) => answer.text())),
  attempt(() => loaded(open("/admin"))),
  attempt(async () => localStorage.setItem("x", "csrf") ?? localStorage.x),
]).then((results) => { window.results = results; });
</script>`;
  const brings = { "config.yml": "html: allow", "articles/tea.md": script, "articles/page.html": script };
  const { preview } = await pushBranch(await cloneOf(blog.remote()), "script", brings);
  const resultsAt = async (path) => {
    await page.goto(blog.url + path);
    return (await page.waitForFunction(() => window.results)).jsonValue();
  };
  for (const name of ["tea", "page.html"])
    expect(await resultsAt(`${preview}/article/${name}`)).toEqual(["blocked", "blocked", "blocked"]);

  repo.git("merge", "script");
  await blog.reload();
  expect(await resultsAt("/article/tea")).toEqual(["stolen", expect.any(String), "stolen"]);
});
