import { expect, test } from "vitest";
import { hostedVideoAt } from "../../server/markdown/video-sites.js";
import { render } from "../support/markdown.js";

const links = {
  self: "/post",
  host: "blog.test",
  resolve: async (url) => ({ url: `/f/${url}` }),
  findByName: (name) => name,
};
const htmlOf = async (text) => {
  const { html, faults } = await render(text, { links });
  expect(faults).toEqual([]);
  return html.replace(/ loading="lazy"|=""|\n|<\/?p>/g, "").replaceAll(" />", ">");
};
const sandbox = 'sandbox="allow-scripts allow-forms allow-popups"';

test.each([
  ["![Pot](pot.png =300x200).", '<img src="/f/pot.png" alt="Pot" width="300" height="200">.'],
  ['![Pot](my pot.png =300x "T").', '<img src="/f/my%20pot.png" alt="Pot" title="T" width="300">.'],
  ['![Pot](pot.png "T" =x200).', '<img src="/f/pot.png" alt="Pot" title="T" height="200">.'],
  ['![Pot](pot.png "a =3x2").', '<img src="/f/pot.png" alt="Pot" title="a =3x2">.'],
  ['<image src="a.png"/> and more', '<img src="/f/a.png"> and more'],
  ["![](clip.MP4)", '<video src="/f/clip.MP4" controls preload="metadata"></video>'],
  [
    '![A *film*](clip.webm =320x "Said")',
    '<figure><video src="/f/clip.webm" controls preload="metadata" aria-label="A film" width="320"></video><figcaption>Said</figcaption></figure>',
  ],
  [
    "![](https://x.test/song.mp3?a=1&b=2)",
    '<audio src="https://x.test/song.mp3?a=1&amp;b=2" controls preload="metadata"></audio>',
  ],
  ["![[clip.webm]]", '<video src="/f/clip.webm" controls preload="metadata"></video>'],
  ["![](my%20care.pdf)", '<a class="document" href="/f/my%20care.pdf">my care.pdf</a>'],
  ["[![Care](care.pdf)](x)", '<a href="/f/x">Care</a>'],
  ['<embed src="care.pdf" type="application/pdf" width="100%">', '<a class="document" href="/f/care.pdf">care.pdf</a>'],
  [
    '<object data="care.pdf" title="Care"><a href="x">No viewer</a></object>',
    '<a class="document" href="/f/care.pdf">Care</a>',
  ],
  ['<object data="plan.svg" title="Plan"></object>', '<img src="/f/plan.svg" alt="Plan">'],
  ['<iframe src="care.pdf"></iframe>', '<a class="document" href="/f/care.pdf">care.pdf</a>'],
  ['<iframe src="demo.html"></iframe>', `<iframe src="/f/demo.html" title="demo.html" ${sandbox}></iframe>`],
  [
    '<iframe src="demo.html" title="T" sandbox="allow-scripts allow-same-origin"></iframe>',
    `<iframe src="/f/demo.html" title="T" ${sandbox}></iframe>`,
  ],
  ['<iframe src="//BLOG.test/demo.html"></iframe>', `<iframe src="https://BLOG.test/demo.html" ${sandbox}></iframe>`],
  [
    "![<Tea>](https://youtu.be/abc)".replace("<Tea>", "A & B"),
    '<a class="video-link" href="https://youtu.be/abc"><span class="player-title">A &amp; B</span> <span class="player-site">YouTube</span></a>',
  ],
  ["https://youtu.be/abc", '<a href="https://youtu.be/abc">https://youtu.be/abc</a>'],
])("%s", async (text, html) => {
  expect(await htmlOf(text)).toBe(html);
});

test.each([
  ["https://www.youtube.com/watch?v=a-b_c&t=1m5s", "https://www.youtube-nocookie.com/embed/a-b_c?start=65"],
  ["https://youtu.be/abc?t=9", "https://www.youtube-nocookie.com/embed/abc?start=9"],
  ["https://m.youtube.com/shorts/abc", "https://www.youtube-nocookie.com/embed/abc"],
  ["https://youtube.com/playlist?list=PL1", "https://www.youtube-nocookie.com/embed/videoseries?list=PL1"],
  ["https://vimeo.com/12345/ab12#t=7s", "https://player.vimeo.com/video/12345?dnt=1&h=ab12#t=7s"],
  ["https://vimeo.com/channels/pots/12345", "https://player.vimeo.com/video/12345?dnt=1"],
  ["https://img.youtube.com/vi/abc/0.jpg", undefined],
  ["https://youtube.com.example.org/watch?v=abc", undefined],
  ["https://www.youtube.com/@potter", undefined],
])("the player for %s is %s", (address, frame) => {
  expect(hostedVideoAt(address)?.frame).toBe(frame);
});

test("a frame without https leaves a link, and no other frame can pass for one", async () => {
  const { html } = await render('<iframe src="http://slides.example/1" title="A <b>"></iframe>');
  expect(html).toContain('<a href="http://slides.example/1">A &lt;b&gt;</a>');
  expect((await render('<iframe href="/a" sandbox="allow-scripts" src="data:text/html,a"></iframe>')).html).toBe("");
});

test("a first picture with attributes is no summary", async () => {
  expect((await render("![](a.png){.wide}\n\nText.", { links })).summaryText).toBe("Text.");
});
