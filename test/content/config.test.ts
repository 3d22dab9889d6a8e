import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readConfig } from "../../server/content/config.js";

const read = (text) => readConfig(Buffer.from(text), "folder");

test.each(["", "# nothing\n", "---\n", "title:\ndisqus: ''\ngithub:\n"])("%j gives the defaults", (text) => {
  const { config, faults } = read(text);
  expect(faults).toEqual([]);
  expect(config).toEqual({
    ...{
      title: "folder",
      port: 5678,
      articleDir: "articles",
      themeDir: "themes",
      theme: "default",
      static: { "/": "static" },
    },
    ...{
      permalink: "/article/:name",
      culture: "en",
      timezone: "UTC",
      format: "D",
      summary: {},
      perPage: 10,
      feed: { limit: 20 },
    },
    ...{ html: "sanitize", history: true, trustProxy: false, github: { projects: [], api: "https://api.github.com" } },
  });
});

test.each([
  ["perPage: ten", 2, 'perPage cannot be "ten"; it must be a whole number from 1 to 1000'],
  ["html: trust", 2, 'html cannot be "trust"; it must be one of sanitize, allow, escape'],
  ["feed:\n  limit: 0", 3, "feed.limit cannot be"],
  ["timezone: Mars/Olympus", 2, "a time zone such as Europe/Paris"],
  ["culture: not a tag", 2, "a language tag"],
  ["url: example.com", 2, "an http or https address"],
  ["articleDir: ../elsewhere", 2, "a folder inside the blog"],
  ["static:\n  /x: .git", 3, "a folder inside the blog"],
  ["permalink: /:year/:month", 2, ":name or :slug"],
  ["summary:\n  delim: '('", 3, "a regular expression"],
  ["giscus:\n  repo: a/b\n  repoId: x", 2, "giscus.categoryId is missing"],
  ["github:\n  projects: [tool]", 2, "github.user is missing"],
  ["title: Again", 2, "not valid YAML"],
])("%j is an error with its line and what is allowed", (setting, line, message) => {
  expect(read(`title: T\n${setting}\n`).faults).toEqual([
    { severity: "error", line, message: expect.stringContaining(message) },
  ]);
});

test("values are read as their author meant them", () => {
  const { config, faults } = read(
    'title: 1.10\nperPage: "5"\nhistory: no\nculture: pt_BR\narticleDir: .\\posts\\\nfeed:\n\tlimit: 3',
  );
  expect(faults).toEqual([]);
  expect(config).toMatchObject({
    title: "1.10",
    perPage: 5,
    history: false,
    culture: "pt-BR",
    articleDir: "posts",
    feed: { limit: 3 },
  });
  expect(readConfig(iconv.encode("title: Café\r\n", "utf16le", { addBOM: true }), "").config.title).toBe("Café");
});

test("an unknown key is kept, and a near miss gets a warning", () => {
  const { config, faults } = read("mastodon: here\ntitel: T\nper_page: 3\nfeed:\n  limt: 2");
  expect(config.mastodon).toBe("here");
  expect(faults.map(({ severity, line, message }) => `${severity} ${line} ${message}`)).toEqual([
    'warning 2 "titel" is not a setting; did you mean title?',
    'warning 3 "per_page" is not a setting; did you mean perPage?',
    'warning 5 "limt" is not a setting; did you mean limit?',
  ]);
});

test("a setting that came later is not taken for a misspelt earlier one", () => {
  expect(
    readConfig(Buffer.from("authors: {Ann: {bio: Cooks.}}\nimages: {cards: 3}\nimage: /a.png"), "blog").faults,
  ).toEqual([]);
});

test("a config pasted with the fences of its code block says so", () => {
  expect(read("```yaml\ntitle: Tea\n```\n").faults).toEqual([
    { severity: "error", line: 1, message: "the ``` lines of a code block are not YAML; delete them" },
  ]);
});
