import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { withLoader } from "../../../server/cli/with-loader.js";
import { candidatesAmong } from "../../../server/site/search/candidates.js";
import { matcherFor } from "../../../server/site/search/matching/matcher.js";
import { parseQuery } from "../../../server/site/search/matching/query.js";
import { search } from "../../../server/site/search/search.js";
import { searchLanguageOf } from "../../../server/site/search/stemmers.js";
import { newRepo, post } from "../../support/repo.js";

const words =
  `cafe café CAFÉS Straße strasse straßen İstanbul ıstanbul ｗｉｄｅ wide oﬃce office 𝐨𝐟𝐟𝐢𝐜𝐞 œuvre oeuvres city
  cities art Montmartre cheval chevaux Häuser haus Teekanne kanne книга КНИ́ГИ ёлка елка λόγος ΛΟΓΟΣ الكتاب كِتَاب 日本語 日本
  ガイド ｶﾞｲﾄﾞ 서울에서 서울 ชาเขียว C++ C# .NET node.js don’t don't R&D H₂O h2o`.split(/\s+/);
const word = fc.constantFrom(...words);

/** Each is given a word in two pieces. */
const markups = [
  (a, b) => a + b,
  (a, b) => `${a}**${b}**`,
  (a, b) => `~~${a}~~${b}`,
  (a, b) => `\`${a}\`${b}`,
  (a, b) => `[${a}](/x_(y) "z")${b}`,
  (a, b) => `[${a}](/x\n"z")${b}`,
  (a, b) => `${a}[${b}][label]`,
  (a, b) => `[${a}][label]${b}`,
  (a, b) => `<b class="x">${a}</b>${b}`,
  (a, b) => `${a}<i title="a > b">${b}</i>`,
  (a, b) => `${a}\u00ad${b}`,
  (a, b) => `${a}<!-- ${b} -->`,
  (a, b) => `![x](${a}${b}.png)`,
  (a, b) => `\n\n\`\`\`${a}\n${a}${b}\n\`\`\`\n\n`,
];
const withEntities = (a, b) => a + [...b].map((letter) => `&#${letter.codePointAt(0)};`).join("");
const markup = fc.oneof({ arbitrary: fc.constantFrom(...markups), weight: 30 }, fc.constant(withEntities));
const piece = fc.tuple(word, fc.nat(4), markup).map(([text, cut, mark]) => {
  const letters = [...text];
  return mark(letters.slice(0, cut).join(""), letters.slice(cut).join(""));
});

const encodings = [
  (text) => text.normalize("NFD"),
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => iconv.encode(text, "utf16le", { addBOM: true }),
  (text) => iconv.encode(text, "windows-1252"),
];
const file = fc
  .record({
    lang: fc.constantFrom("en", "fr", "de", "ru", "ar", "tr"),
    pieces: fc.array(piece, { minLength: 3, maxLength: 8 }),
    encode: fc.oneof({ arbitrary: fc.constant((text) => text), weight: 4 }, fc.constantFrom(...encodings)),
  })
  .map(({ lang, pieces, encode }) => encode(post({ lang }, `Lead ${pieces.join(" ")}\n\n[label]: /x\n`)));

const query = fc.oneof(
  word,
  word.map((text) => `"${text}"`),
  word.map((text) => [...text].slice(0, 3).join("")),
  fc.tuple(word, word).map((both) => both.join(" ")),
);

test("the hits and their order are the same without git", async () => {
  const files = fc
    .sample(file, 120)
    .map((bytes, at) => [`articles/${at % 20 ? at : `${words[at / 20]} ${at}`}.md`, bytes]);
  await withLoader(newRepo(Object.fromEntries(files)).dir, undefined, async (loader) => {
    const site = await loader.load();
    const { articles } = site.catalog;
    const hits = async (text, usesGit) =>
      (await search(site, articles, parseQuery(text), () => usesGit)).posts.map(({ name }) => name);
    let withHits = 0;
    const isSame = async (text) => {
      const expected = await hits(text, false);
      expect(await hits(text, true)).toEqual(expected);
      if (expected.length > 0) withHits++;
    };
    await fc.assert(fc.asyncProperty(query, isSame), { numRuns: Number(process.env.RUNS ?? 60) });
    expect(withHits).toBeGreaterThan(30);

    // A pattern that git refused would give the same results too.
    const english = await searchLanguageOf("en");
    for (const text of ["office", "Straße", "книга", "日本語", "a".repeat(30)]) {
      const terms = parseQuery(text).map((term) => [matcherFor(term, english)]);
      expect((await candidatesAmong(site, articles, terms, () => true)).size, text).toBeLessThan(articles.length / 2);
    }
  });
});
