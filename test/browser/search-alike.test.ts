// One list of queries, put to a server and to the same blog's export.
import { once } from "node:events";
import express from "express";
import { expect, onTestFinished, vi } from "vitest";
import { build } from "../../server/cli/build.js";
import { serve } from "../support/blog.js";
import { browserTest, openPage } from "../support/browser.js";
import { newRepo, post, Repo } from "../support/repo.js";

vi.mock("../../server/export/search/parts.js", async (original) => {
  const real = await original();
  return { ...real, cutIntoParts: (posts) => real.cutIntoParts(posts, 12) };
});

// Enough different words that the index of this post's part takes several files.
const filler = Array.from({ length: 9000 }, (_, n) => `zq${(n * 7919).toString(36)}`).join(" ");

const texts = {
  quince: [{ description: "All about quinces" }, "A hard yellow fruit."],
  wifi: "The Wi-Fi is down, and the e-mail too. COVID-19, type-C, pages 1-5.",
  plain: "Free wifi, an email, 15 cups of the-art.",
  "tea/green": [{ title: "Green tea", tags: "[Loose leaf, 茶]" }, "One thing—gyokuro—and another. It's green tea."],
  "tea/teapot": [
    { title: "Teapots" },
    "A teapot is green.\n\nTea is not. It is a ceramic bowl[^2] at heart.\n\n[^2]: Of kombu.",
  ],
  "tea/oolong": "An oolong, long and long and long.",
  cities: "Two cities: Łódź and İstanbul. Die Straße. A café, ｗｉｄｅ, an oﬃce.",
  city: "A city of art near Montmartre, Lodz or strasse. Un**believ**able.",
  code: "C++ and C# on .NET, or node.js, `snake_case` and `a->b`.\n\n```go\nfunc brew() {}\n```\n\n```file=/w.go\n```",
  maths: "So $E = mc^2$ and $\\alpha$ hold in H<sub>2</sub>O, 10<sup>3</sup> times. :tea: $\\ell$",
  escaped: "An anti\\-hero will re&#45;enter.",
  table: "| Leaf | Grams |\n| - | - |\n| Sencha | 4,000 |\n\n## Steep\ngently",
  hidden: "Shown <!-- gunpowder --> <span hidden>bergamot</span> [link](/jasmine) ![lapsang](/a.png)",
  fr: [{ lang: "fr" }, "L’été, les chevaux des écoles. « Bonjour »"],
  de: [{ lang: "de" }, "Die Häuser und die Teekanne, eine Tee-Dose."],
  ru: [{ lang: "ru" }, "Красные книги и ёлка."],
  el: [{ lang: "el" }, "Ο λόγος των βιβλίων."],
  ar: [{ lang: "ar" }, "قرأت الكِتَاب والشاي."],
  he: [{ lang: "he" }, "שָׁלוֹם והתה."],
  hi: [{ lang: "hi" }, "मुझे चाय पसंद है।"],
  ko: "서울에서 차를 마셨다.",
  zh: "我喜欢绿茶和API文档。茶绿。",
  ja: "<ruby>米<rt>こめ</rt></ruby>を研ぐ。ｶﾞｲﾄﾞと第1章。",
  th: "ฉันชอบดื่มชาเขียว",
  filler,
  apart: [{ in_search_index: false }, "Darjeeling."],
  draft: [{ draft: true }, "Darjeeling."],
  "_pages/about": [{ title: "About" }, "I keep bees and a teapot."],
  "_pages/thanks": [{ noindex: true }, "Darjeeling."],
};

/** Each query with what it must find, best first. A `?` is followed by the suggestion. */
const expected = `
quinces: quince | quince: quince | "about quinces": quince | "quinces a hard": | fruit quinces: quince
wifi: plain wifi | Wi-Fi: wifi plain | wi-f: plain wifi | email: plain wifi | e-mail: wifi plain | covid19: wifi | typec: wifi
15 cups: plain | 1-5: wifi | thea: ?tea | "free wi-fi":
'green tea': green | "green tea": green | “green tea”: green | ‘green tea’: green | green tea: green teapot | #tea: green teapot about
tea: green teapot about | teap: teapot about | teapot: teapot about | "teapot": teapot about | loose: green | "loose leaf": green
gyokuro: green | "thing—gyokuro": green | it's: green | it’s: green | "ceramic bowl": teapot | "bowl at heart": teapot | kombu: teapot
"green. tea": | "is green": teapot | "steep gently": | "leaf grams": | sencha: table | 4,000: table | steep: table
olong: ?oolong | oolnog: ?oolong | gyokuor: ?gyokuro | beez: ?bees | zzzzzz: | long oolnog: ?long oolong | long: oolong
lodz: city cities | Łódź: cities city | strasse: city cities | Straße: cities city | istanbul: cities | cafe: cities | wide: cities
office: cities | city: city cities | cities: cities city | "city": city | art city: city | mont: city | martre: | unbelievable: city
C++: code | c#: code | .NET: code | node.js: code | node.j: code | snake_case: code | a->b: code | ++: code | brew(): code | medlar: code
E=mc^2: maths | mc²: maths | mc2: maths | α: maths | h2o: maths | H₂O: maths | 10³: maths | 10^3: maths | "ℓ": maths fr | antihero: escaped | reenter: escaped | 🍵: maths
gunpowder: | bergamot: | jasmine: | lapsang: | darjeeling: | shown: hidden | bees: about
L’été: fr | l'ete: fr | été: fr | cheval: fr | ecole: fr | bonjour: fr | haus: de | kanne: de | teedose: de | "die häuser": de
книга: ru | красный книга: ru | елка: ru | ЛОГОС: | ΛΟΓΟΣ: el | λογος: el | الكتاب: ar | كتاب: ar | شاي: ar | שלום: he | चाय: hi
서울: ko | 차를 마셨다: ko | 울서: | 绿茶: zh | 茶: green zh | 喜欢绿茶: zh | 欢茶: | api 文档: zh | API文档: zh | 米を研ぐ: ja | こめ: | ガイド: ja
カ: | 第1章: ja | ชาเขียว: th | ชอบ: th | "zq0": filler | ${filler.split(" ").at(-1)}: filler | "${filler.split(" ").slice(50, 53).join(" ")}": filler`
  .trim()
  .split(/\n| \| /)
  .map((entry) => /^(.*):(?: (.*))?$/.exec(entry).slice(1));

const summary = ({ articles, pages, suggestion }) =>
  [
    ...[...articles, ...pages].map(({ url }) => url.replace(/.*\//, "")),
    ...(suggestion ? [`?${suggestion.query}`] : []),
  ].join(" ");
const marks = ({ articles, pages }) =>
  [...articles, ...pages].map(({ markedTitle, snippet }) => [markedTitle, snippet]);

browserTest(
  "a server and its export find the same, in the same order, with the same snippets and suggestions",
  async () => {
    const files = Object.entries(texts).map(([name, given], at) => {
      const [meta, text] = Array.isArray(given) ? given : [{}, given];
      return [`articles/${name}.md`, post({ title: "Untitled", date: `${1980 + at}-01-01`, ...meta }, text)];
    });
    const config = "url: https://example.com\nperPage: 50\nimages: {cards: false}";
    const repo = newRepo({ ...Object.fromEntries(files), "static/w.go": "// medlar", "config.yml": config });
    const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => quiet.mockRestore());
    const [blog, out] = [await serve(repo), new Repo()];
    await build(repo.dir, { out: out.dir });
    const host = express().use(express.static(out.dir)).listen(0, "127.0.0.1");
    onTestFinished(() => host.close().closeAllConnections());
    await once(host, "listening");
    const { page, complaints } = await openPage();
    await page.goto(`http://127.0.0.1:${host.address().port}/search/`);
    await page.addScriptTag({
      type: "module",
      content: 'import { indexSearch } from "/donabe-search-export.js"; window.ask = indexSearch();',
    });
    await page.waitForFunction(() => window.ask);

    expect(expected.length).toBeGreaterThan(120);
    const parts = JSON.parse(out.read("search/parts.json")).articles;
    expect(Math.max(...parts.map((part) => JSON.parse(out.read(`${part}head.json`)).shelves.length))).toBeGreaterThan(
      3,
    );
    const queries = [
      ...expected.map(([q, found = ""]) => [{ q }, found]),
      [{ q: "green", in: "tea" }, "green teapot"],
      [{ q: "wifi", in: "tea" }, ""],
    ];
    for (const [query, found] of queries) {
      const search = `?${new URLSearchParams(query)}`;
      const served = await blog.json(`/search${search}`);
      const exported = await page.evaluate((search) => window.ask(new URL(search, location), undefined, 50), search);
      expect.soft([summary(served), summary(exported)], query.q).toEqual([found, found]);
      expect.soft(marks(exported), query.q).toEqual(marks(served));
    }

    await page.goto(new URL("?q=teapot", page.url()).href);
    await page.locator(".found-pages").getByRole("link", { name: "About" }).waitFor();
    await page.goto(new URL("?q=olong", page.url()).href);
    await page.locator(".suggestion").getByRole("link", { name: "Did you mean “oolong”?" }).click();
    await page.locator("#search-results mark", { hasText: "oolong" }).waitFor();
    expect(complaints).toEqual([]);
  },
);
