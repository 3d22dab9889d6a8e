import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { bodyOf, readDocument as readBytes } from "../../server/content/document.js";
import { readFullYaml, readPlainYaml } from "../../server/content/metadata/yaml.js";
import { render } from "../support/markdown.js";

const readDocument = (bytes) => ({ ...readBytes(bytes), body: bodyOf(readBytes(bytes)) });
const read = (text) => readDocument(Buffer.from(text));
const yaml = (lines) => read(`---\n${lines}\n---\nBody.\n`);
const fault = (severity, line, pattern) => ({ severity, line, message: expect.stringMatching(pattern) });

describe("however a file was saved", () => {
  const clean = "---\ntitle: Café “noir”\ntags: [été]\n---\n\nUne école – 5 €.\n";
  const expected = { title: "Café “noir”", tags: ["été"], body: "\nUne école – 5 €.\n", unreadable: false };

  test.each([
    ["with a byte-order mark", Buffer.from(`\ufeff${clean}`)],
    ["as UTF-16LE", iconv.encode(clean, "utf16le", { addBOM: true })],
    ["as UTF-16BE", iconv.encode(clean, "utf16be", { addBOM: true })],
    ["as UTF-16 without a mark", iconv.encode(clean, "utf16le")],
    ["with CRLF", Buffer.from(clean.replaceAll("\n", "\r\n"))],
    ["with CR", Buffer.from(clean.replaceAll("\n", "\r"))],
    ["with blank lines first", Buffer.from(`\n \n${clean}`)],
    ["with spaces after the fences", Buffer.from(clean.replaceAll("---", "--- "))],
  ])("%s it reads the same", (_how, bytes) => {
    expect(readDocument(bytes)).toMatchObject({ ...expected, faults: [] });
  });

  test("as Windows-1252 it reads the same, and the guess is mentioned", () => {
    const faults = [fault("warning", 2, /encoding.*Windows-1252.*save it as UTF-8/)];
    expect(readDocument(iconv.encode(clean, "windows-1252"))).toMatchObject({ ...expected, faults });
  });

  test.each([
    ["windows-1251", "Это первая запись в моём блоге, и она рассказывает о том, как заваривать чай."],
    ["Shift_JIS", "これは私のブログの最初の記事で、お茶の入れ方について書いています。"],
    ["GB18030", "这是我的博客的第一篇文章，我们在这里讲一讲怎么泡茶，以及为什么要这样做。"],
  ])("as %s it is read correctly, with a warning", (encoding, body) => {
    expect(readDocument(iconv.encode(body, encoding))).toMatchObject({ body, faults: [fault("warning", 1, encoding)] });
  });

  test("in an encoding that looks like another it is never garbled in silence", () => {
    expect(readDocument(iconv.encode("Žluťoučký kůň", "iso-8859-2")).faults).toEqual([fault("warning", 1, /encoding/)]);
  });

  test("one stray byte leaves the rest of a UTF-8 file whole", () => {
    const bytes = Buffer.concat([Buffer.from("日本語 café "), Buffer.from([0x93]), Buffer.from("x")]);
    expect(readDocument(bytes).body).toBe("日本語 café “x");
  });
});

test.each([
  ["YAML", "---\nTITLE: Tea\nTags: [a, b]\ndraft: true\n---\nBody."],
  ["TOML", '+++\ntitle = "Tea"\ndraft = true\n[taxonomies]\ntags = ["a", "b"]\n+++\nBody.'],
  ["header lines", "Title: Tea\nCategories: a, b\nStatus: draft\n\nBody."],
  ["comments", '[//]: # "title: Tea"\n[//]: # (tags: a, b)\n\n[//]: # "isPublished: false"\nBody.'],
  ["JSON", '{\n  "title": "Tea",\n  "tags": ["a", "b"],\n  "draft": true\n}\nBody.'],
  ["YAML without its opening line", "title: Tea\ntags:\n- a\n- b\npublished: false\n---\nBody."],
  ["YAML closed by dots", "---\ntitle: Tea\ntags: a\ncategory: b\ndraft: yes\n...\nBody."],
  ["YAML closed by indented dashes", "---\ntitle: Tea\ntags: [a, b]\ndraft: true\n ---\nBody."],
  ["YAML between longer fences", "----- yml\ntitle: Tea\ntags: [a, b]\ndraft: true\n---- \nBody."],
  ["a long block", `---\ntitle: Tea\n${"# A comment\n".repeat(100)}tags: [a, b]\ndraft: true\n---\nBody.`],
])("metadata as %s", (_form, text) => {
  const document = read(text);
  expect(document).toMatchObject({ title: "Tea", tags: ["a", "b"], draft: true, faults: [] });
  expect(document.body.trim()).toBe("Body.");
});

test.each([
  ["title: Rust: a retrospective\ndraft: true", "Rust: a retrospective", 2],
  ["title: Tabs\ntags:\n\t- a\ndraft: true", "Tabs", 4],
  ["title: [WIP] Tea\ndraft: true # not yet", "[WIP] Tea", 2],
  ['title: "Tea" time\ndraft: true', '"Tea" time', 2],
  ["title: *Bold* claims\ndraft: true", "*Bold* claims", 2],
  ["draft:true\ntitle: No space", "No space", 2],
  ["title: Stray\n draft: true", "Stray", 2],
])("the invalid YAML %j is read as meant, with a warning", (lines, title, line) => {
  expect(yaml(lines)).toMatchObject({
    title,
    draft: true,
    unreadable: false,
    faults: [fault("warning", line, /line by line/)],
  });
});

test("invalid TOML is read as meant, with a warning", () => {
  const document = read("+++\ntitle = Tea time\ndraft = true\n+++\n");
  expect(document).toMatchObject({ title: "Tea time", draft: true, faults: [fault("warning", 2, /TOML/)] });
});

test.each(["1984", "1.10", "No", "true", "007", "1e3", "2024-03-01", "[WIP]"])("title: %s stays as typed", (title) => {
  expect(yaml(`title: ${title}`).title).toBe(title);
  expect(yaml(`# a comment\ntitle: ${title}`).title).toBe(title);
});

test("numbers are tags as typed, and metadata keeps its keys and types", () => {
  const document = yaml("tags: 2024\ncategories: [1.10]\nMyCount: 3\nextra: {wide: true}");
  expect(document.tags).toEqual(["2024", "1.10"]);
  expect(document.meta).toEqual({ tags: 2024, categories: ["1.10"], MyCount: 3, extra: { wide: true } });
  expect(read("+++\ntitle = 1.10\n+++\n").title).toBe("1.10");
});

test("authors are joined, and an excerpt is the description", () => {
  const document = yaml("authors: [First Author, {name: Second Author}]\nexcerpt: >\n  Two\n  lines");
  expect(document).toMatchObject({ author: "First Author, Second Author", description: "Two lines" });
});

test.each([
  ["---\ntitle: Tea\n\nBody.\n", 1, /never closes/],
  ["---\ntitle: Tea\n\nSome prose.\n\n---\n\nMore.\n", 4, /close the front matter/],
  ["+++\ntitle = 'Tea'\n", 1, /never closes/],
  ["---\ntitle: Tea\n--- draft: true\n---\n", 1, /never closes/],
  ["---js\n{title: globalThis.wasRun = true}\n---\n", 1, /"js" is never run/],
  [`---\ntitle: ${"x".repeat(70_000)}\n---\n`, 2, /limit of 64 KiB/],
  [
    `---\na: &a [x, x]\n${[..."bcdefghij"].map((key, i) => `${key}: &${key} [${Array(9).fill(`*${"abcdefghi"[i]}`)}]`).join("\n")}\n---\n`,
    2,
    /expand more than 100/,
  ],
  ["---\na: &a [*a]\n---\n", 2, /aliases/],
])("unreadable metadata withholds the post: %#", (text, line, message) => {
  expect(read(text)).toMatchObject({ unreadable: true, faults: [fault("error", line, message)] });
  expect(globalThis.wasRun).toBeUndefined();
});

test.each(["Note: this is prose.\n\nMore.", "https://example.com is a site", "---\n\nA rule came first.\n\n---\n"])(
  "%j is body, not metadata",
  (text) => {
    expect(read(text)).toMatchObject({ body: text, meta: {}, faults: [] });
  },
);

test.each([
  ["draft: maybe", /neither true nor false/],
  ["draft: true\ndraft: false", /given twice/],
  ["# comment\ndraft: true\ndraft: false", /given twice/],
])("in doubt a post is a draft: %j", (lines, message) => {
  expect(yaml(lines)).toMatchObject({ draft: true, faults: [{ message: expect.stringMatching(message) }] });
});

test("a leading heading is the title, and is not repeated", () => {
  expect(read("\n# The *first* `post` &amp; more\n\nBody.")).toMatchObject({
    title: "The first post & more",
    body: "\n\nBody.",
    bodyLine: 2,
  });
  expect(read("Tea\n===\nBody.").title).toBe("Tea");
  expect(read("Intro.\n\n# Later").title).toBeUndefined();
  expect(read("---\ntitle: Tea\n---\n# Another\n").body).toBe("# Another\n");
});

test("the quick way to read plain YAML agrees with the full parser", () => {
  const value = fc.string({ unit: fc.constantFrom(..."aZé1 0.,:-'\"[]!?/(+_", "true", "null", ", "), maxLength: 6 });
  const line = fc.tuple(
    fc.constantFrom("a", "title", "b-c"),
    fc.oneof(
      value,
      value.map((v) => `[${v}]`),
      value.map((v) => `"${v}"`),
    ),
  );
  let quick = 0;
  const property = fc.property(line, ([key, text]) => {
    const plain = readPlainYaml(`${key}: ${text}\n`, 2);
    if (plain) quick++;
    if (plain) expect(plain).toEqual(readFullYaml(`${key}: ${text}\n`, 2));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 4000) });
  expect(quick).toBeGreaterThan(500);
});

test("any bytes give a post or a problem", async () => {
  const pieces = [
    "---\n",
    "+++\n",
    "title: ",
    "draft",
    ": ",
    " = ",
    "\n",
    "\t",
    "- ",
    "[",
    "]",
    "{",
    "}",
    '"',
    "&a ",
    "*a",
    "? ",
    "<<: ",
    "!!binary ",
    "\\ud800",
    "\0",
    "\xff\xfe",
    "\xe9",
    "# ",
    "$",
    "```",
    "[^1]",
    "[[",
    "<",
    ">",
    "![",
    "](",
    "%",
    "__proto__",
    "|",
  ];
  const structured = fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((parts) => parts.join(""));
  const texts = fc.oneof(
    structured,
    structured.map((text) => `---\n${text}\n---\n${text}`),
  );
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    texts.map((text) => Buffer.from(text, "latin1")),
  );
  const property = fc.asyncProperty(bytes, async (bytes) => {
    const document = readDocument(Buffer.from(bytes));
    expect(document.unreadable).toBe(document.faults.some(({ severity }) => severity === "error"));
    expect(() => [JSON.stringify(document.meta), encodeURIComponent(document.tags.join())]).not.toThrow();
    expect((await render(document.body)).faults.filter(({ severity }) => severity === "error")).toEqual([]);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2000) });
});

test.each([
  "Title: Secret plan\nReading time: 5\nDraft: true\n\nBody.",
  "Title: Secret\nplan\nDraft: true\n\nBody.",
  "<!-- lint off -->\n---\ntitle: Secret plan\ndraft: true\n---\nBody.",
  "# Secret plan\n\n---\ndraft: true\n---\nBody.",
  '# Secret plan\n\n[//]: # "draft: true"\n\nBody.',
])("metadata out of its usual shape still holds a draft back: %j", (text) => {
  const { body, bodyLine, ...document } = read(text);
  expect(document).toMatchObject({ title: "Secret plan", draft: true });
  expect(body).not.toMatch(/draft/i);
  expect(bodyLine + body.split("\n").length - 1).toBe(text.split("\n").length);
});

test("a key inside a list's item is not the post's own, even in invalid YAML", () => {
  const document = yaml(
    "title: Rust: a retrospective\nlinks:\n  - name: Docs\n    url: /docs/\n    title: Other\n    date: 2001-01-01",
  );
  expect(document).toMatchObject({ title: "Rust: a retrospective", permalink: undefined, dates: [] });
});

test.each(["&str vs String", "!important is bad"])("the title %s keeps its first word", (title) => {
  expect(yaml(`title: ${title}`).title).toBe(title);
});

test.each(["title: Release #5", "title: Notes # 12", "description: My #1 tip", "tags: #css #web"])(
  "%s is mentioned, since YAML cuts it",
  (line) => {
    expect(yaml(line).faults).toEqual([fault("warning", 2, /drops everything/)]);
    expect(yaml(`${line.replace(": ", ': "')}" # a comment`).faults).toEqual([]);
  },
);

test.each([
  ["Title <span hidden>hidtitle</span> <ruby>湯<rt>ゆ</rt></ruby>[^1] $x^2$", "Title 湯 x²"],
  ['*One <i style="display: none">two</i>* <template>three</template><ruby>湯<rt>ゆ</ruby>', "One 湯"],
  [String.raw`Why $\pi < a_1 * b_2 * c$`, "Why π<a₁∗b₂∗c"],
  ["The <script> tag, `<b hidden>$x$[^1]` and [^a-z]", "The <script> tag, <b hidden>$x$[^1] and [^a-z]"],
  ["From $5 to $10", "From $5 to $10"],
  [String.raw`An escaped \$x$`, "An escaped $x$"],
  [String.raw`$\nosuch$ and $\def\a{b}\a$`, String.raw`$\nosuch$ and $\def\a{b}\a$`],
  ["<span hidden>All of it</span>", undefined],
])("the heading %j gives the title %j", (heading, title) => {
  expect(read(`# ${heading}\n\nText.\n\n[^1]: A note.`).title).toBe(title);
});

test("markup in a leading heading is no part of the title", () => {
  expect(read('<!-- toc -->\n# <img src="a.png"> Vec<T> <small>v2</small> <!-- omit -->\n').title).toBe("Vec<T> v2");
});

test.each([
  '{"title":"Tea }","draft":true}\nText.',
  '{ "title": "Tea }",\n  "draft": true }  \n\nText.',
  '{\n"params": {\n"a": 1\n},\n"title": "Tea }", "draft": true}\nText.',
])("JSON front matter is read in any layout: %j", (text) => {
  const document = readDocument(Buffer.from(text));
  expect(document).toMatchObject({ title: "Tea }", draft: true, faults: [] });
  expect(String(document.bodyBytes).trim()).toBe("Text.");
});

test("JSON that a post only starts with is text, and JSON metadata that never closes withholds the post", () => {
  expect(readDocument(Buffer.from('{"x": 1}\nText.'))).toMatchObject({ meta: {}, unreadable: false, bodyLine: 1 });
  expect(readDocument(Buffer.from('{"title": "Tea", "draft": true\n\nText.')).unreadable).toBe(true);
});

test.each([
  ["a rule", "---\nA rule came first.", "", { unreadable: false, draft: false }],
  ["two rules", "---\nA rule came first.", "\n---\n", { unreadable: false, draft: false }],
  ["front matter that never closes", "---\ntitle: Tea", "", { unreadable: true }],
  ["front matter that is too long", "+++\ndraft = true", "\n+++\n", { unreadable: true }],
])("a million blank lines after the start of %s do not stall the reading", (_name, above, below, expected) => {
  expect(read(`${above}${"\n \n".repeat(500_000)}The end.${below}`)).toMatchObject(expected);
});
