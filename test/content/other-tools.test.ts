import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readConfig } from "../../server/content/config.js";
import { parseDate } from "../../server/content/dates.js";
import { bodyOf, readDocument } from "../../server/content/document.js";
import { serveFiles } from "../support/blog.js";
import { png, post } from "../support/repo.js";

const read = (front) => readDocument(Buffer.from(`---\n${front}\n---\n\nText.\n`));

test("entities in a title are decoded once, and it is still text", async () => {
  const blog = await serveFiles({
    "articles/a.md": post({
      title: '"Salt &amp; rice&#8217;s &lt;b&gt;pot &amp;amp; R&D &copy"',
      description: "A &amp; B",
    }),
  });
  expect(await blog.article("a")).toMatchObject({
    title: "Salt & rice’s <b>pot &amp; R&D &copy",
    description: "A & B",
  });
  expect(await blog.text("/article/a")).toContain(
    '<h1 class="p-name">Salt &amp; rice’s &lt;b&gt;pot &amp;amp; R&amp;D &amp;copy</h1>',
  );
});

test.each([
  ['title: "Tea and\ncake"', { title: "Tea and cake" }],
  ["title: 'Tea''s\nand\ncake'\ndraft: true", { title: "Tea's and cake", draft: true }],
  ["tags: [tea,\ncake]", { tags: ["tea", "cake"] }],
  ["summary: Short.", { description: "Short." }],
  ["summary: false", { description: undefined }],
])("%j is read without a fault", (front, fields) => {
  expect(read(front)).toMatchObject({ ...fields, faults: [] });
});

test("a quote that never closes does not swallow the mark of a draft", () => {
  expect(read('title: "Tea\ndraft: true\nnote: six"').draft).toBe(true);
});

test.each([
  ["2021-10-8 0:0:0", "2021-10-08T00:00:00"],
  ["2021-1-5 9.00", "2021-01-05T09:00:00"],
  ["2021-1-5T9:5:7Z", "2021-01-05T09:05:07"],
  ["5.1.2021 9.30.15", "2021-01-05T09:30:15"],
  ["5. 1. 2021", "2021-01-05T00:00:00"],
  ["2021. 1.5", "2021-01-05T00:00:00"],
  ["5 Jan 2021 9h30", "2021-01-05T09:30:00"],
  ["Jan 5, 2021 9.30 pm +0100", "2021-01-05T20:30:00"],
])("%s is a date", (written, instant) => {
  expect(parseDate(written, { timezone: "UTC", culture: "en", dateOrder: undefined })).toBe(Date.parse(`${instant}Z`));
});

test("other tools' keys give the date, the update and the picture", async () => {
  const dates = ["pubDatetime", "created"];
  const updates = ["last_modified_at", "updatedDate", "modDatetime", "modified"];
  const images = [
    ...[{ images: "[pot.png]" }, { cover: "{image: pot.png, alt: Pot}" }, { image: "{path: pot.png}" }],
    ...[{ heroImage: "./pot.png" }, { featured_image: "pot.png" }, { image: "gone.png", header: "{teaser: pot.png}" }],
  ];
  const files = images.map((image, i) => [
    `articles/p${i}.md`,
    post({ [dates[i % 2]]: "2019-03-01", [updates[i % 4]]: "2020-04-02", ...image }),
  ]);
  const blog = await serveFiles({ ...Object.fromEntries(files), "articles/pot.png": png(2, 1) });
  for (const i of images.keys()) {
    expect(await blog.article(`p${i}`)).toMatchObject({
      date: "2019-03-01T00:00:00.000Z",
      updated: "2020-04-02T00:00:00.000Z",
      image: `${blog.url}/article/pot.png`,
    });
  }
});

test.each([
  ["ru", "windows-1251", "Чай готов."],
  ["ru", "KOI8-R", "Чай готов."],
  ["zh-CN", "GBK", "喝茶。"],
  ["zh-TW", "Big5", "喝茶時間。"],
  ["ja", "Shift_JIS", "お茶です。"],
  ["ja", "EUC-JP", "お茶です。"],
  ["ko", "EUC-KR", "차 한 잔."],
  ["pl", "windows-1250", "Świeża herbata."],
  ["ru", "windows-1252", "Un café crème."],
  ["zh-CN", "windows-1252", "Un café crème."],
])("culture %s settles a short text in %s", (culture, encoding, text) => {
  expect(bodyOf(readDocument(iconv.encode(text, encoding), culture))).toBe(text);
  expect(readConfig(iconv.encode(`title: ${text}\nculture: ${culture}`, encoding), "").config.title).toBe(text);
});

test("a post and its past versions are read by the blog's culture", async () => {
  const blog = await serveFiles({ "config.yml": "culture: zh-CN", "articles/a.md": iconv.encode("喝茶。", "GBK") });
  const { html, revisions } = await blog.article("a");
  expect([html, (await blog.json(revisions[0].url)).article.html]).toEqual(["<p>喝茶。</p>\n", "<p>喝茶。</p>\n"]);
});

test.each([
  [
    "---\nparams:\n  password: kettle\n---\n",
    { draft: true, heldBy: { message: expect.stringMatching(/^held back/) } },
  ],
  ['+++\n[extra]\npassword = "kettle"\n+++\n', { draft: true }],
  ['{"title": "Tea",\n"params": {"private": true}}\n', { draft: true }],
  ["+++\nparams.hidden = true\n+++\n", { draft: false, unlisted: true }],
  ["---\nextra: {private: false, status: draft}\n---\n", { draft: false, unlisted: false }],
])("a theme's mark counts where Hugo and Zola keep it: %j", (text, audience) => {
  expect(readDocument(Buffer.from(text))).toMatchObject(audience);
});

test.each([
  ["\u200b---", "---"],
  ["\n\u200e\u2060---", "---"],
  ["\0---", "---"],
  ["—", "—"],
  ["—-", "—-"],
  ["–", "---"],
])("front matter between %j and %j is read, and its draft stays one", (opening, closing) => {
  const document = readDocument(Buffer.from(`${opening}\ntitle: Tea\ndraft: true\n${closing}\nHot.\n`));
  expect(document).toMatchObject({ title: "Tea", draft: true, unreadable: false });
  expect(document.faults).toMatchObject([{ message: expect.stringMatching(/^held back/) }]);
  expect(bodyOf(document)).toBe("Hot.\n");
});

test("prose between long dashes stays prose", () => {
  const text = "—\nMary: is it hot?\n—\nYes.\n";
  expect(bodyOf(readDocument(Buffer.from(text)))).toBe(text);
});
