import { tests } from "commonmark-spec";
import { Parser } from "htmlparser2";
import { Marked } from "marked";
import { expect, test } from "vitest";
import { bodyOf, readDocument } from "../../server/content/document.js";
import { render } from "../support/markdown.js";

/** The same markup however its entities, attributes and the space between tags are spelled. */
function normalised(html) {
  const parts = [];
  new Parser({
    onopentag: (tag, attributes) => parts.push(`<${tag} ${JSON.stringify(Object.entries(attributes).sort())}>`),
    ontext: (text) => parts.push(text.replaceAll("<", "&lt;")),
    oncomment: (text) => parts.push(`<!--${text}-->`),
    onprocessinginstruction: (_name, text) => parts.push(`<${text}>`),
    onclosetag: (tag) => parts.push(`</${tag}>`),
  }).end(html);
  return parts
    .join("")
    .replace(/\s+/g, " ")
    .replace(/ ?(<[^>]*>) ?/g, "$1")
    .trim();
}

const intendedAdditions = {
  "heading ids": (html) => html.replace(/<(h\d) id="[^"]*">/g, "<$1>"),
  "heading anchors": (html) => html.replace(/<a class="anchor"[^>]*><\/a>/g, ""),
  "a lone image's title as its caption": (html) =>
    html.replace(/<figure>(.*?<img [^>]*)>(.*?)<figcaption>(.*?)<\/figcaption><\/figure>/g, '<p>$1 title="$3">$2</p>'),
  "a link that opens a lone image": (html) => html.replace(/<a class="enlarge"[^>]*>(.*?)<\/a>/g, "$1"),
  highlighting: (html) =>
    html.replace(
      /<code class="hljs (.*?)<\/code>/gs,
      (_all, code) => `<code class="${code.replace(/<\/?span[^>]*>/g, "")}</code>`,
    ),
};

const intendedDifferences = {
  "an unclosed <style> is shown as text": '<style\n  type="text/css">\n\nfoo\n',
};

test("every CommonMark example that marked gets right survives the whole pipeline", async () => {
  const lost = [];
  let matchedByMarked = 0;
  for (const { number, ...example } of tests) {
    const [markdown, html] = [example.markdown, example.html].map((text) => text.replaceAll("→", "\t"));
    if (normalised(new Marked().parse(markdown)) !== normalised(html)) continue;
    matchedByMarked++;
    // With a title, so that a leading heading stays in the body.
    const body = bodyOf(readDocument(Buffer.from(`---\ntitle: Example\n---\n${markdown}`)));
    const ours = Object.values(intendedAdditions).reduce(
      (text, remove) => remove(text),
      (await render(body, { html: "allow" })).html,
    );
    if (normalised(ours) !== normalised(html)) lost.push({ number, markdown, ours });
  }
  expect(lost.map(({ markdown }) => markdown)).toEqual(Object.values(intendedDifferences));
  expect(matchedByMarked).toBeGreaterThanOrEqual(640);
});
