import { expect, test } from "vitest";
import { searchLanguageOf } from "../../../server/site/search/stemmers.js";
import { serveFiles } from "../../support/blog.js";
import { post } from "../../support/repo.js";

/** Serves one post for each text, the last one newest. A pair is metadata and text. */
async function serveTexts(texts, others = {}) {
  const files = Object.entries(texts).map(([name, given], at) => {
    const [meta, text] = Array.isArray(given) ? given : [{}, given];
    return [`articles/${name}.md`, post({ title: "Untitled", date: `${1980 + at}-01-01`, ...meta }, text)];
  });
  const blog = await serveFiles({ ...Object.fromEntries(files), ...others });
  await blog.reload();
  return blog;
}

async function expectHits(blog, expected) {
  for (const [words, names] of Object.entries(expected)) expect.soft(await blog.search(words), words).toEqual(names);
}

test("accents and variants are ignored both ways, and the spelling as typed comes first", async () => {
  const blog = await serveTexts({
    plain: "cafe strasse istanbul wide office oeuvre",
    fancy: "café Straße İstanbul ｗｉｄｅ oﬃce œuvre",
    kana: "ｶﾞｲﾄﾞ",
  });
  for (const word of ["cafe", "STRASSE", "istanbul", "wide", "office", "oeuvre", '"cafe strasse"'])
    expect(await blog.search(word), word).toEqual(["plain", "fancy"]);
  for (const word of ["café", "café".normalize("NFD"), "straße", "İstanbul", "ｗｉｄｅ", "oﬃce", "œuvre"])
    expect(await blog.search(word), word).toEqual(["fancy", "plain"]);
  await expectHits(blog, { ガイド: ["kana"], カ: [] });
});

test("a word is found whole, in the forms of the post's language, and last as a prefix", async () => {
  const blog = await serveTexts({
    city: "A city of art, and the news.",
    cities: "Two cities near Montmartre.",
    artist: [{ title: "Artichokes" }, "Green."],
    fr: [{ lang: "fr" }, "Les chevaux des écoles."],
    english: "Les chevaux.",
    de: [{ lang: "de-AT" }, "Die Häuser und die Teekanne."],
    ru: [{ lang: "ru" }, "Красные книги."],
    ko: "서울에서 차를 마셨다.",
    zh: "我喜欢绿茶和API文档。",
    th: "ฉันชอบดื่มชาเขียว",
    code: "C++ and C# on .NET, or node.js.",
    letters: "C, net and node js.",
  });
  await expectHits(blog, {
    city: ["city", "cities"],
    "cities?": ["cities", "city"],
    '"city"': ["city"],
    '"two city"': [],
    '"two citi': ["cities"],
    art: ["city", "artist"],
    "art green": [],
    "new art": [],
    "cheval les": ["fr"],
    "ecole les": ["fr"],
    "haus kanne": ["de"],
    "красный книга": ["ru"],
    서울: ["ko"],
    "api 绿茶": ["zh"],
    ชาเขียว: ["th"],
    "C++": ["code"],
    "c#": ["code"],
    ".NET": ["code"],
    "node.js": ["code"],
    "node.j": ["code"],
  });
});

test("a rare word counts for more than a common one", async () => {
  const filler = Object.fromEntries(["a", "b", "c", "d"].map((name) => [name, "tea"]));
  const blog = await serveTexts({ rare: "oolong oolong oolong tea", common: "oolong tea tea tea", ...filler });
  await expectHits(blog, { "tea oolong": ["rare", "common"], "oolong tea": ["rare", "common"] });
});

test("beside the word itself, a longer one neither ranks nor is marked", async () => {
  const blog = await serveTexts({ once: [{ title: "Theatre" }, "Then the end."], twice: "The start, the end." });
  const { articles } = await blog.json("/search?q=the");
  expect(articles.map(({ name }) => name)).toEqual(["twice", "once"]);
  expect(articles[1]).toMatchObject({ markedTitle: "Theatre", snippet: "Then <mark>the</mark> end." });
});

test("snippets and titles mark the forms that matched", async () => {
  const blog = await serveTexts({ a: [{ title: "Cafés & <Cities>" }, "The Straße of a ci**ty** in Montmartre: art."] });
  const [{ snippet, markedTitle }] = (await blog.json("/search?q=city+strasse+art+caf")).articles;
  expect(markedTitle).toBe("<mark>Cafés</mark> &amp; &lt;<mark>Cities</mark>&gt;");
  expect(snippet).toBe("The <mark>Straße</mark> of a <mark>city</mark> in Montmartre: <mark>art</mark>.");
});

test("with no hit, a spelling is suggested from what the edition's listed posts show", async () => {
  const blog = await serveTexts(
    {
      open: "The oolong of the cities. Café. <!-- gunpowder --> [a](/bergamot)\n\n[^unused]: Jasmine.",
      other: "Sencha.",
      draft: [{ draft: true }, "Darjeeling."],
      unlisted: [{ unlisted: true }, "Lapsang."],
      "open.fr": "Une tisane.",
    },
    { "config.yml": "languages: [en, fr]" },
  );
  const suggestion = async (words, prefix = "") =>
    (await blog.json(`${prefix}/search?q=${encodeURIComponent(words)}`)).suggestion;
  expect(await suggestion("city oolnog")).toEqual({ query: "city oolong", url: "/search?q=city+oolong" });
  expect((await suggestion('"teh oolong" cafw')).query).toBe('"the oolong" café');
  expect(await suggestion("tisame", "/fr")).toEqual({ query: "tisane", url: "/fr/search?q=tisane" });
  const hopeless = ["gunpowdre", "bergamto", "jasmien", "darjeelnig", "lapsnag", "tisame", "sencha oolnog", "zzzzz"];
  for (const words of [...hopeless, "oolong", ""]) expect(await suggestion(words), words).toBeNull();
  expect(await blog.search("jasmine")).toEqual([]);
});

test("the oddest and longest queries get an answer", async () => {
  const blog = await serveTexts({ a: `Maßstab ﷺ Ⅲ ${"a".repeat(256)}`, b: [{ lang: "de" }, "Text."] });
  const odd = ["ﷺ", "s", "i", "𝐛", "\u0301", "\\", "(?", '"', "ab ", "😀", "日", "x-", "\u200d"];
  for (const words of odd.map((sign) => sign.repeat(Math.floor(256 / sign.length))))
    expect(await blog.search(words), words).toEqual([]);
  expect(await blog.search("ﷺ".repeat(28))).toEqual([]);
  expect(await blog.search("a".repeat(256))).toEqual(["a"]);
});

test("every language that the manual names has its stemmer", async () => {
  const codes = "ar hy bg da nl en fi fr de el hi hu id ga it lt ne nb pt ro ru sr es sv ta tr uk".split(" ");
  const stemmers = await Promise.all(codes.map(async (code) => (await searchLanguageOf(code)).stem));
  const { stem: none } = await searchLanguageOf("xx");
  expect(codes.filter((_, at) => String(stemmers[at]) === String(none))).toEqual([]);
});
