import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

const links = {
  self: "/post",
  resolve: async (url) => ({ url, isMissing: url === "gone.png" }),
  findByName: (name) => name,
};
const htmlOf = async (text) =>
  (await render(text, { links })).html.replace(/ loading="lazy"| style="--ratio[^"]*"|\n/g, "");
const opened = (name) => `<a class="enlarge" href="${name}.png"><img src="${name}.png" alt="${name}"></a>`;

test.each([
  ["![a](a.png)", `<p>${opened("a")}</p>`],
  ["![[a.png]]", `<p>${opened("a")}</p>`],
  ['![a](a.png "<b> & $1")', `<figure>${opened("a")}<figcaption>&lt;b&gt; &amp; $1</figcaption></figure>`],
  [
    '![a](a.png)\n![b](b.png "B")',
    `<div class="gallery"><figure>${opened("a")}</figure><figure>${opened("b")}<figcaption>B</figcaption></figure></div>`,
  ],
  ["![a](a.png)\n\n![b](b.png)", `<p>${opened("a")}</p><p>${opened("b")}</p>`],
  ['[![a](a.png "A")](/x)', '<figure><a href="/x"><img src="a.png" alt="a"></a><figcaption>A</figcaption></figure>'],
  [
    "![](a.png)",
    '<p><a class="enlarge" href="a.png" aria-hidden="true" tabindex="-1"><img src="a.png" alt=""></a></p>',
  ],
  ["![a](a.png){width=30}", '<p><a class="enlarge" href="a.png"><img src="a.png" alt="a" width="30"></a></p>'],
])("%j is a picture", async (text, html) => {
  expect(await htmlOf(text)).toBe(html);
});

test.each([
  'Press ![a](a.png "A") now',
  "[![a](a.png)](/x) [![b](b.png)](/y)",
  "![a](gone.png)",
  "![a](data:image/png;base64,AAAA)",
  "![a](javascript:x)",
])("%j gets no figure and no link of ours", async (text) => {
  expect(await htmlOf(text)).not.toMatch(/figure|enlarge/);
});

test("a caption is part of the text, but not of the description", async () => {
  const { text, summaryText } = await render('![a](a.png "Caption")\n\nWords.', { links });
  expect([text.includes("Caption"), summaryText]).toEqual([true, "Words."]);
});
