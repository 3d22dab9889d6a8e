import { serveWithToken, token } from "./blog.js";
import { axeViolations, openPage, sidewaysScroll } from "./browser.js";
import { newRepo } from "./repo.js";

export const pixel = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";

/** A blog of `files`, and a browser that has logged in at `path`. `look` gathers what axe finds into `violations`. */
export async function loggedIn(files, path, options) {
  const repo = newRepo(files);
  const blog = await serveWithToken(repo);
  const { page, complaints } = await openPage(options);
  const violations = [];
  const look = async () =>
    violations.push(
      ...(await axeViolations(page)),
      ...((await sidewaysScroll(page)) > 0 ? [`${page.url()} scrolls`] : []),
    );
  await page.goto(blog.url + path);
  await page.getByLabel("Token", { exact: true }).fill(token);
  await page.getByLabel("Your name").fill("A Writer");
  await page.getByRole("button", { name: "Log in" }).click();
  await page.waitForURL(blog.url + path);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const status = (text) => page.getByRole("status").getByText(text).waitFor();
  // The page shows no folded metadata, so this asks CodeMirror.
  const text = () =>
    page.locator("#text .cm-content").evaluate((content) => content.cmTile.root.view.state.doc.toString());
  const typeAtEnd = async (words) => {
    await page.getByRole("textbox", { name: "Text of the post" }).press("ControlOrMeta+End");
    await page.keyboard.insertText(words);
  };
  const paste = (data, files = []) =>
    page.locator("#text .cm-content").evaluate(
      (content, { data, files }) => {
        const clipboardData = new DataTransfer();
        for (const [type, text] of Object.entries(data)) clipboardData.setData(type, text);
        for (const [name, base64] of files)
          clipboardData.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
        content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
      },
      { data, files },
    );
  return { paste, repo, blog, page, complaints, violations, look, press, status, text, typeAtEnd };
}
