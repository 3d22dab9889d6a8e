import { expect, test } from "vitest";
import { logIn, serveWithToken } from "../support/blog.js";
import { newRepo, png, post } from "../support/repo.js";

async function editing(files) {
  const blog = await serveWithToken(newRepo(files));
  const { api } = await logIn(blog.url);
  return { blog, repo: blog.repo, change: (changed, logo) => api("settings", { changed, logo }) };
}
const logo = { name: "me.png", base64: png(40, 40).toString("base64") };

test("settings are one commit that keeps the config's comments, order and line ends", async () => {
  const config =
    "# Mine\r\ntitle:  Old # shown on top\r\ndescription: Gone\r\n\r\nmenu: # few\r\n- title: A\r\n  url: /a\r\nodd: [1,2]\r\n";
  const { blog, repo, change } = await editing({ "config.yml": config, "articles/a.md": "Text." });
  const head = repo.head();
  const changed = {
    title: "Tea: notes",
    description: "",
    menu: [{ title: "B", url: "/b" }],
    social: ["https://example.com/me"],
    theme: "folio",
    timezone: "Asia/Tokyo",
  };
  await change(changed, logo).expect(200);
  expect(repo.read("config.yml").split("\r\n")).toEqual([
    ...["# Mine", 'title: "Tea: notes" # shown on top', "", "menu: # few", "- title: B", "  url: /b", "odd: [1,2]"],
    ...["theme: folio", "timezone: Asia/Tokyo", "social: [https://example.com/me]", "logo: /logo.png", ""],
  ]);
  expect([repo.git("rev-parse", "HEAD~"), repo.status()]).toEqual([head, ""]);
  expect(await blog.json("/")).toMatchObject({
    config: { title: "Tea: notes" },
    logo: { url: "/logo.png", width: 40 },
  });
});

test("a setting that would be refused or ignored changes nothing, and says what it must be", async () => {
  const { repo, change } = await editing({ "articles/a.md": "Text." });
  const head = repo.head();
  await change({ culture: "not a tag" }).expect(400, /the language cannot be/);
  await change({ social: ["@me"] }).expect(400, /social must be a list of addresses/);
  await change({ theme: "absent" }).expect(422, /theme cannot be/);
  expect([repo.head(), repo.status()]).toEqual([head, ""]);
});

test("on a recognised blog they go to donabe.yml, and the engine's files are left alone", async () => {
  const { blog, repo, change } = await editing({
    "_config.yml": "title: Old\ndescription: Kept",
    "_posts/2020-01-01-a.md": post({ title: "A" }),
  });
  await change({ title: "New" }, logo).expect(200);
  expect(repo.git("show", "--name-only", "--format=")).toBe("donabe.yml\ndonabe/logo.png");
  expect(repo.read("donabe.yml")).toBe(
    "engine: jekyll\ntitle: New\nstatic:\n  /donabe: donabe\nlogo: /donabe/logo.png\n",
  );
  expect(await blog.json("/")).toMatchObject({
    config: { title: "New", description: "Kept" },
    articles: [{ title: "A" }],
    logo: { width: 40 },
  });
});
