import fc from "fast-check";
import { expect, test } from "vitest";
import { readScript } from "../../../server/engines/kit/javascript/literals.js";
import { expandTags } from "../../../server/engines/syntax/shortcodes/tags.js";
import { render } from "../../support/markdown.js";

const context = { themeShortcode: () => undefined, warn() {}, noteUnknown() {} };

/** A syntax of the test's own: `«name|positional|key=value»`, closed by `«/name»`. */
function expand(source) {
  const tags = [...source.matchAll(/«(\/?)([^«»]*)»/g)].map(({ 0: all, 1: slash, 2: inner, index: start }) => {
    const [name, ...values] = inner.split("|");
    const named = Object.fromEntries(values.filter((one) => /^\w+=/.test(one)).map((one) => one.split(/=(.*)/s, 2)));
    const positional = values.filter((one) => !/^\w+=/.test(one));
    return { type: slash ? "close" : "open", name, positional, named, start, end: start + all.length };
  });
  return expandTags(source, tags, context, new Map());
}

const htmlOf = async (source) => (await render(expand(source))).html.replace(/\n/g, "");

test.each([
  ["- One\n  «note»\n  Two\n  «/note»\n- Three", /^<ul><li>.*One.*alert-note.*Two.*<\/li><li>.*Three.*<\/li><\/ul>$/],
  [
    "> «details|More»\n> Two\n> «/details»",
    /^<blockquote><details><summary>More<\/summary><p>Two<\/p><\/details><\/blockquote>$/,
  ],
  ["«figure|src=a b.png|caption=A *pot*»\n*After*", /<figcaption>A <em>pot<\/em><\/figcaption><\/figure><p><em>After/],
  ['<div id="x">\n«img|a.png»\n</div>', /^<div id="x"><img src="a.png"/],
  ["| a |\n| - |\n| «figure|src=a.png» |", /<td><figure><img/],
  [
    "«youtube|https://youtu.be/abc_1?t=9»",
    /src="https:\/\/www.youtube-nocookie.com\/embed\/abc_1\?start=9"[^>]* loading="lazy"/,
  ],
  ["«tabs»\n«tab|A»\nOne\n«/tab»\n«tab|B»\nTwo\n«/tab»\n«/tabs»", /<details open><summary>A.*<details><summary>B/],
  [
    "See «odd|url=https://example.com/|title=a friend|align=left».",
    /^<p>See <a href="https:\/\/example.com\/">a friend<\/a>\.<\/p>$/,
  ],
  ["«odd|a.png|A *fine* pot»", /^<p><img src="a.png" alt=""> A \*fine\* pot<\/p>$/],
  [
    '«figure|src=a.png" onerror="x|caption=<script>x</script>Pot»',
    /^<figure><img src="a.png&quot; onerror=&quot;x" alt=""[^>]*><figcaption>Pot</,
  ],
  ["«odd|href=javascript:alert(1)»Tea«/odd»", /^<p><a>Tea<\/a><\/p>$/],
])("%j", async (source, expected) => {
  expect(await htmlOf(source)).toMatch(expected);
});

const numRuns = Number(process.env.RUNS ?? 100);

test("however tags are nested or left open, no word is lost and no tag shows", () => {
  const names = ["note", "quote", "details", "tabs", "odd", "figure"];
  const piece = fc.constantFrom(
    "WORD",
    "\n",
    "\n\n",
    "> ",
    "- ",
    "| ",
    "    ",
    ...names.flatMap((name) => [`«${name}»`, `«/${name}»`]),
  );
  const property = fc.property(fc.array(piece, { maxLength: 120 }), (pieces) => {
    const result = expand(pieces.join(""));
    expect(result.split("WORD").length - 1).toBe(pieces.filter((one) => one === "WORD").length);
    expect(result).not.toContain("«");
  });
  fc.assert(property, { numRuns });
});

test("a config that is code gives its literals, and is never run", () => {
  const code = `const host = "tea.example"; const loop = { a: loop }; process.exit(1);
    export default defineConfig({ site: \`https://\${host}\`, title: process.env.T || "Tea", when: new Date(), ...loop } satisfies X);`;
  expect(readScript("a.config.ts", code).exported).toMatchObject({
    site: "https://tea.example",
    title: "Tea",
    when: null,
  });
  expect(readScript("a.js", "\nexport default {{").problems).toMatchObject([
    { severity: "error", file: "a.js", line: 2 },
  ]);
});
