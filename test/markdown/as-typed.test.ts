import { expect, test } from "vitest";
import { readingMinutes } from "../../server/markdown/reading-time.js";
import { serveFiles } from "../support/blog.js";
import { render } from "../support/markdown.js";

const html = async (text, options) => (await render(text, options)).html.trim();

test.each([
  ["**小心：**水很烫。", "<strong>小心：</strong>水很烫。"],
  ["これは**「熱い」**です", "これは<strong>「熱い」</strong>です"],
  ["**차(tea)**는 ~~좋다.~~요", "<strong>차(tea)</strong>는 <del>좋다.</del>요"],
  [
    "用**`npm`**装，**好**，*a，**b**，c*",
    "用<strong><code>npm</code></strong>装，<strong>好</strong>，<em>a，<strong>b</strong>，c</em>",
  ],
  ["今天煮了\n一锅**汤**\n很好。\ntea\n차를\n마셔", "今天煮了一锅<strong>汤</strong>很好。\ntea\n차를\n마셔"],
  ["煮了  \n一锅", "煮了<br>一锅"],
  ["https://example.com/tea，然后烧水。", '<a href="https://example.com/tea">https://example.com/tea</a>，然后烧水。'],
  ["2~3 min at 70~80, 5%~6% or 7%~8%, ~/a and ~/b", "2~3 min at 70~80, 5%~6% or 7%~8%, ~/a and ~/b"],
  ["~gone~ and ~~gone~~", "<del>gone</del> and <del>gone</del>"],
  ["\\[sic\\] \\(see below\\) \\[1\\] \\(2020\\)", "[sic] (see below) [1] (2020)"],
  ["\\[sic\\]", "[sic]"],
  ["$(A)/lib/$(B) and $HOME/$(C)", "$(A)/lib/$(B) and $HOME/$(C)"],
  ["Match ^[a-z]+ or /^[abc]/ or 2^[n]", "Match ^[a-z]+ or /^[abc]/ or 2^[n]"],
  ["a\0b `c\0`", "a\ufffdb <code>c\ufffd</code>"],
])("%j reads as meant", async (text, expected) => {
  expect(await html(text)).toBe(`<p>${expected}</p>`);
});

test.each(["\\(a_1 + b_1\\)", "So\n\\[ x^2 \\]\nis", "\\[\na \\\\[2pt] b\n\\]", "$$\\mbox{# of a}$$", "$(a+b)$ (so)"])(
  "%j is maths",
  async (text) => {
    const rendered = await render(text);
    expect(rendered.html).toContain("<math");
    expect(rendered.faults).toEqual([]);
  },
);

test.each(["script", "textarea", "title", "style", "iframe", "noscript", "xmp"])(
  "an unclosed <%s> is text, with a warning",
  async (name) => {
    for (const mode of ["sanitize", "allow"]) {
      for (const text of [`Use a <${name}> tag.`, `<${name}> is a tag.`, `<div>\nA <${name}> tag.\n</div>`]) {
        const rendered = await render(`${text}\n\n*More* \`</${name}>\`.`, { html: mode });
        expect(rendered.html).toContain(`&lt;${name}&gt;`);
        expect(rendered.html).toContain("<em>More</em>");
        expect(rendered.faults).toMatchObject([{ message: expect.stringContaining("never closed") }]);
      }
    }
  },
);

test("a closed script is left alone", async () => {
  const script = "<div>\n<script>\nwrite('<script src=a><\\/script>', '<title>')\n</script>\n</div>";
  expect(await html(script, { html: "allow" })).toBe(script);
});

test("a pipe in a cell's code or maths loses nothing, and a cell too many is a warning", async () => {
  const rendered = await render(
    "| a | b |\n|---|---|\n| `x|y` | one |\n| $|x|+1$ | two |\n| $P(a|b)$ | three |\n| 1 | 2 | 3 |",
  );
  expect(rendered.html).toContain("<code>x|y</code>");
  expect(rendered.text).toMatch(/one.*two.*three/s);
  expect(rendered.faults).toMatchObject([{ line: 6 }]);
});

test("a heading may start with a no-break space", async () => {
  expect((await render("Text\n##\u00a0Tea\n#tag")).toc).toEqual([{ level: 2, id: "tea", text: "Tea" }]);
});

test("a footnote can be written in place", async () => {
  expect(await html("Tea^[Green, [mostly](https://a.example).] and[^1]\n\n[^1]: Cake")).toMatch(
    /Tea<sup.*<li id="fn-1"><p>Green, <a href="https:\/\/a.example">mostly<\/a>\..*<li id="fn-2"><p>Cake/s,
  );
});

test.each(["วันนี้ฉันต้มน้ำชา", "ມື້ນີ້ຂ້ອຍດື່ມຊາ", "ថ្ងៃនេះខ្ញុំផឹកតែ", "ဒီနေ့လက်ဖက်ရည်သောက်တယ်"])("%s is counted by words", (words) => {
  const minutes = readingMinutes(words.repeat(9000 / words.length));
  expect(minutes).toBeGreaterThan(5);
  expect(minutes).toBeLessThan(16);
});

test.each([
  ["zh-CN", "zh-CN"],
  ["zh-Hant", "zh-TW"],
  ["zh-Hant-HK", "zh-HK"],
  ["pt-BR", "pt"],
])("giscus speaks %s", async (culture, language) => {
  const blog = await serveFiles({
    "config.yml": `culture: ${culture}\ngiscus: {repo: a/b, repoId: r, category: c, categoryId: i}\n`,
    "articles/tea.md": "# Tea\n\nHot.",
  });
  expect(await blog.text("/article/tea")).toContain(`data-lang="${language}"`);
});
