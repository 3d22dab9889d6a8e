import { expect, test } from "vitest";
import { logIn, serveWithToken } from "../support/blog.js";
import { newRepo, png, post } from "../support/repo.js";

async function editing(files) {
  const blog = await serveWithToken(newRepo(files));
  const { api } = await logIn(blog.url);
  return { blog, repo: blog.repo, change: (changed, logo, base) => api("settings", { changed, logo, base }) };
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
  await change({ culture: "not a tag" }).expect(400, /the language .* is not known/);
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

const link = (title, url = `/${title.toLowerCase()}`) => ({ title, url });
const menu = `menu: # on top
  # Food first
  - title: 'Tea' # short
    url: /tea
    icon: pot
    # colour: green

  - {title: Rice, url: /rice, icon: bowl}
# The end
odd: 1
`;

test("renaming a link changes only its name, also for a request that does not say what it started from", async () => {
  const { repo, change } = await editing({ "config.yml": menu });
  await change({ menu: [link("Ann's tea", "/tea"), link("Rice, plain", "/rice")] }).expect(200);
  expect(repo.read("config.yml")).toBe(menu.replace("'Tea'", "'Ann''s tea'").replace("Rice", '"Rice, plain"'));
});

test("links that were pushed, changed or removed since the screen was opened stay so", async () => {
  const { blog, repo, change } = await editing({
    "config.yml":
      "menu:\n- {title: Tea, url: /teas}\n- {title: Pushed, url: /pushed}\nsocial:\n- https://a.example # main\n- https://pushed.example\n",
  });
  const base = { menu: [link("Tea"), link("Gone")], social: ["https://a.example", "https://gone.example"] };
  const changed = {
    menu: [link("Green tea", "/tea"), link("Gone"), link("New")],
    social: ["https://b.example", "https://gone.example", "https://new.example"],
  };
  const merged =
    "menu:\n- {title: Green tea, url: /teas}\n- {title: Pushed, url: /pushed}\n- {title: New, url: /new}\nsocial:\n- https://b.example # main\n- https://pushed.example\n- https://new.example\n";
  await change(changed, undefined, base).expect(200);
  expect(repo.read("config.yml")).toBe(merged);
  await change({ social: changed.social }, undefined, base).expect(200);
  expect(repo.read("config.yml")).toBe(merged);
  await change({ menu: [] }, undefined, { menu: [link("Green tea", "/teas"), link("New")] }).expect(200);
  expect((await blog.json("/")).config.menu).toEqual([link("Pushed")]);
});

test("an emptied field keeps its comments, and can be filled again", async () => {
  const config =
    "description: Old  # for feeds\nmenu: # few\n  - {title: A, url: /a} # first\nlogo: '/a # b.png'\ntitle: >- # long\n  # Tea\n";
  const { blog, repo, change } = await editing({ "config.yml": config });
  await change({ description: "", menu: [], logo: "", title: "Tea" }).expect(200);
  expect(repo.read("config.yml")).toBe("description:  # for feeds\nmenu: # few\n  # first\ntitle: Tea # long\n");
  expect((await blog.json("/")).config.description).toBeUndefined();
  await change({ description: "New", menu: [link("B")] }).expect(200);
  expect(repo.read("config.yml")).toBe(
    "description: New  # for feeds\nmenu: # few\n  - title: B\n    url: /b\n  # first\ntitle: Tea # long\n",
  );
});

test.each([
  ["a theme's own form", "menu:\n  - {name: Tea, href: /tea}\n", /would be lost/],
  ["a list that is written elsewhere", "links: &links [{title: Tea, url: /tea, icon: pot}]\nmenu: *links\n", /by hand/],
])("a menu in %s is not replaced", async (_what, config, message) => {
  const { repo, change } = await editing({ "config.yml": config });
  await change({ menu: [link("Green tea", "/tea")] }).expect(400, message);
  expect(repo.read("config.yml")).toBe(config);
});
