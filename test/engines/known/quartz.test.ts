import { expect, test } from "vitest";
import { serveFolder } from "../../support/folder.js";

const config = ({
  ignored = '["private", "**/*.secret.*"]',
  filters = "Plugin.RemoveDrafts()",
  links = "shortest",
} = {}) => `
import * as Plugin from "./quartz/plugins"
const config: QuartzConfig = {
  configuration: {
    pageTitle: "Garden", baseUrl: "garden.example", locale: "en-GB",
    ignorePatterns: ${ignored},
  },
  plugins: {
    transformers: [Plugin.ObsidianFlavoredMarkdown(), Plugin.CrawlLinks({ markdownLinkResolution: "${links}" })],
    // Plugin.ExplicitPublish()
    filters: [${filters}],
  },
}
export default config`;

const statusAfterRedirects = async (blog, path) => (await blog.get(path).redirects(3)).status;

test("a garden keeps its URLs, and what it ignores stays private", async () => {
  const blog = await serveFolder({
    "quartz.config.ts": config(),
    "quartz/static/icon.svg": "<svg/>",
    "README.md": "About Quartz",
    "content/index.md": "---\ntitle: Welcome\n---\nCome in.",
    "content/Hot drinks/index.md": "All that steams.",
    "content/Hot drinks/Tea & cake?.md":
      "---\naliases: [Old tea]\ncreated: 03-01-2020\npermalink: t\ntags: [green tea]\n---\n# Afternoon\nOne\ntwo #food/sweet ![[my pot.svg]] [pots](Pots#Red%20clay) ![[Pots#^red]] ![[Diary]] ![[Draft]] %%zebra%%",
    "content/Ware/Pots.md": "## Red clay\n\nFrom Yixing. ^red",
    "content/Alone/index.md": "Nothing else is here.",
    "content/Draft.md": "---\ndraft: true\n---\nUnfinished",
    "content/files/my pot.svg": "<svg/>",
    "content/files/key.secret.txt": "key",
    "content/private/Diary.md": "Confidential",
    "content/private/scan.svg": "<svg/>",
  });
  expect((await blog.titles()).sort()).toEqual(["Alone", "Pots", "Tea & cake?"]);
  const url = "/Hot-drinks/Tea--and--cake";
  const { html, date } = (await blog.json(url)).article;
  expect(date).toMatch(/^2020-03-01/);
  for (const part of ["Afternoon", 'src="/files/my-pot.svg"', 'href="/Ware/Pots#red-clay"', "From Yixing."])
    expect(html).toContain(part);
  expect(html).not.toMatch(/<br|Confidential|Unfinished|zebra/);
  expect((await blog.json("/Ware/Pots")).article.html).toContain('id="^red"');
  expect(await blog.text("/")).toMatch(/Garden[\s\S]*Come in\./);
  expect((await blog.get("/Hot-drinks/").redirects(3)).text).toContain("All that steams.");
  expect([await blog.location("/Old-tea"), await blog.location("/t")]).toEqual([url, url]);
  for (const path of [
    "/Alone/",
    "/Ware/",
    "/tags/",
    "/tags/green-tea",
    "/tags/food/sweet",
    "/tags/food",
    "/index.xml",
    "/static/icon.svg",
  ])
    expect([path, await statusAfterRedirects(blog, path)]).toEqual([path, 200]);
  for (const path of [
    "/private/Diary",
    "/private/scan.svg",
    "/files/key.secret.txt",
    "/Draft",
    "/README",
    "/quartz.config.ts",
  ])
    expect([path, await statusAfterRedirects(blog, path)]).toEqual([path, 404]);
});

test.each([
  ["absolute", "/Pots"],
  ["relative", "/a/Pots"],
])("with %s links, a name that two notes share leads to %s", async (links, url) => {
  const notes = { "content/a/Tea.md": "[[Pots]]", "content/a/Pots.md": "Near", "content/Pots.md": "Far" };
  const blog = await serveFolder({ "quartz.config.ts": config({ links }), ...notes });
  expect((await blog.json("/a/Tea")).article.html).toContain(`href="${url}"`);
});

test.each(["Plugin.ExplicitPublish()", "Plugin.RemoveDrafts(), OwnFilter()"])(
  "with the filters %s, only marked notes and their files are published",
  async (filters) => {
    const blog = await serveFolder({
      "quartz.config.ts": config({ filters }),
      "content/Tea.md": "---\npublish: true\n---\n![[pot.svg]]",
      "content/Diary.md": "![[scan.svg]]",
      "content/pot.svg": "<svg/>",
      "content/scan.svg": "<svg/>",
    });
    expect(await blog.titles()).toEqual(["Tea"]);
    expect(await Promise.all(["/pot.svg", "/scan.svg", "/Diary"].map(blog.status))).toEqual([200, 404, 404]);
  },
);

test("ignorePatterns that are code stop the start, with their line", async () => {
  const files = { "quartz.config.ts": config({ ignored: '["a", ...imported]' }), "content/Tea.md": "Tea" };
  await expect(serveFolder(files)).rejects.toThrow("quartz.config.ts:6: ignorePatterns is not a plain list");
});

test("Quartz 5 has its config in YAML, URLs in lower case, and notes named as their folder", async () => {
  const blog = await serveFolder({
    "quartz.config.yaml": `configuration: { pageTitle: Garden, ignorePatterns: [own] }
plugins:
  - { source: "github:quartz-community/hard-line-breaks", enabled: true }
  - { source: "@quartz-community/explicit-publish", enabled: false }`,
    "content/Green Tea.md": "One\ntwo [[Pots]]",
    "content/Pots/Pots.md": "Clay",
    "content/own/Diary.md": "Confidential",
  });
  expect((await blog.titles()).sort()).toEqual(["Green Tea", "Pots"]);
  expect((await blog.json("/green-tea")).article.html).toMatch(/One<br[ /]*>\s*two <a href="\/pots\/">/);
});
