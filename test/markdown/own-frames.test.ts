import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

test("a frame of the site itself leaves a link", async () => {
  const { html } = await render('<iframe src="/demo/" title="A <b>demo"></iframe>\n\n<iframe src="map.html"></iframe>');
  expect(html).toMatch(/^<a href="\/demo\/">A &lt;b&gt;demo<\/a>\s*<a href="map.html">map.html<\/a>/);
});

test("a frame cannot pass for such a link", async () => {
  expect((await render('<iframe href="/a" src="/a b"></iframe>')).html).toBe("");
});

test("a frame without https leaves a link", async () => {
  expect((await render('<iframe src="http://slides.example/1"></iframe>')).html).toContain(
    '<a href="http://slides.example/1"',
  );
});
