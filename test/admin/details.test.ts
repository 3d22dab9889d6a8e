import fc from "fast-check";
import { expect, test } from "vitest";
import { withValue } from "../../server/admin/metadata/with-value.js";
import { readDocument } from "../../server/content/document.js";
import { logIn, serveWithToken } from "../support/blog.js";
import { newRepo } from "../support/repo.js";

const forms = {
  yaml: "---\n# Keep\ntitle:   'Tea'  # why\ntags:\n  - a\n  - b\n\ndescription: >\n  Two\n  lines\nzeta: 1.10\n---\n\nText.\n",
  toml: '+++\ntitle = "Tea" # why\ntags = [\n  "a", # one\n  "b",\n]\n\n[extra]\ntitle = "Other"\n+++\n\nText.\n',
  json: '{\n  "title": "Tea",\n  "tags": ["a", "b"],\n  "zeta": 1.10\n}\n\nText.\n',
  semicolons: ';;;\n"title": "Tea",\n"tags": ["a"]\n;;;\n\nText.\n',
  unopened: "title: Tea\ntags: [a, b]\n---\n\nText.\n",
  lines: "Title: Tea\nTags: a,\n    b\nZeta: 1\n\nText.\n",
  comments: '[//]: # "title: Tea"\n[//]: # "tags: a, b"\n\nText.\n',
  none: "Text.\n",
};

test.each([
  ["yaml", ["title"], "No", "title:   'Tea'  # why", 'title: "No"  # why'],
  ["yaml", ["tags"], ["c d"], "  - a\n  - b\n", "  - c d\n"],
  ["yaml", ["description"], undefined, "description: >\n  Two\n  lines\n", ""],
  ["yaml", ["series"], "One: two", "1.10\n", '1.10\nseries: "One: two"\n'],
  ["toml", ["title"], 'A "b"', '"Tea" #', '"A \\"b\\"" #'],
  ["toml", ["tags"], ["c"], '[\n  "a", # one\n  "b",\n]', '["c"]'],
  ["toml", ["lang"], "fr", "]\n\n[extra]", ']\nlang = "fr"\n\n[extra]'],
  ["toml", ["extra", "series"], "S", '"Other"\n', '"Other"\nseries = "S"\n'],
  ["json", ["tags"], undefined, '  "tags": ["a", "b"],\n', ""],
  ["json", ["zeta"], undefined, ',\n  "zeta": 1.10', ""],
  ["json", ["lang"], "fr", "1.10\n", '1.10,\n  "lang": "fr"\n'],
  ["semicolons", ["lang"], "fr", '["a"]', '["a"],\n"lang": "fr"'],
  ["unopened", ["tags"], ["c", "d"], "[a, b]", "[c, d]"],
  ["lines", ["Tags"], ["c", "d"], "a,\n    b", "c, d"],
  ["lines", ["series"], "S", "Zeta: 1\n", "Zeta: 1\nSeries: S\n"],
  ["comments", ["title"], "Pot", "title: Tea", "title: Pot"],
  ["none", ["title"], "Tea", "Text.", "---\ntitle: Tea\n---\n\nText."],
])("in %s, giving %j the value %j changes only its own lines", (form, path, value, before, after) => {
  expect(withValue(forms[form], path, value)).toBe(forms[form].replace(before, after));
});

test("any title reads back as it was typed, in every form, and the body stays", () => {
  const pieces = fc.array(fc.constantFrom(..."\"'#:[]{},-&*!|>%@`\\= éx1".split(""), "null", "true", "---"), {
    minLength: 1,
    maxLength: 8,
  });
  const property = fc.property(
    fc.constantFrom("yaml", "toml", "json", "semicolons", "unopened", "none"),
    pieces,
    (form, parts) => {
      const title = parts.join("").trim() || "x";
      const { title: read, bodyBytes } = readDocument(Buffer.from(withValue(forms[form], ["title"], title)));
      expect([read, bodyBytes.toString().trim()]).toEqual([title, "Text."]);
    },
  );
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
});

test("each field of the panel is written under the key that the file uses, and reads back", async () => {
  const file = "articles/a.md";
  let text =
    "---\npubDate: 2020-01-01\ncover:\n  image: a/old.png\n  alt: A pot\nexcerpt: Old\nhidden: true\n---\n\n# Tea\n\nText.\n";
  const { api } = await logIn(
    (await serveWithToken(newRepo({ [file]: text, "config.yml": "timezone: Europe/Paris" }))).url,
  );
  const values = {
    title: "Pots",
    date: "2999-07-01T09:30",
    tags: "green tea, no",
    description: "New",
    cover: "a/new.png",
    series: "Clay",
    language: "fr",
    visibility: "published",
  };
  for (const [name, value] of Object.entries(values))
    ({ text } = (await api("detail", { file, text, name, value }).expect(200)).body);
  expect(text).toBe(
    '---\npubDate: 2999-07-01T09:30:00+02:00\ncover:\n  image: a/new.png\n  alt: A pot\nexcerpt: New\ntags: [green tea, "no"]\nseries: Clay\nlang: fr\n---\n\n# Pots\n\nText.\n',
  );
  expect((await api("preview", { file, text })).body).toMatchObject({
    words: 1,
    details: { values, when: "Goes live on 1 July 2999 at 09:30 (Europe/Paris)." },
  });
  await api("detail", { file, text, name: "language", value: "French" }).expect(400, /write it like fr/);
  await api("detail", { file, text: "---\ntitle: Torn\n", name: "title", value: "x" }).expect(
    400,
    /set title in the text/,
  );
});
