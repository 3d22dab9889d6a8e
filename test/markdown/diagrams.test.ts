import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

const mermaid = (text) => `\`\`\`mermaid\n${text}\n\`\`\`\n\n`;

test.each([
  "graph LR\né[Tea] --> b",
  "graph TD;\n A--Tea-->B; B--oC",
  "---\ntitle: Tea\n---\nflowchart TD\na-->b",
  "---\nconfig:\n  layout: elk\n  look: handDrawn\n  theme: forest\n---\nflowchart TD\nTea-->b",
  "---\nconfig:\n  layout: tidy-tree\n  theme: neutral\n---\nmindmap\n Tea\n  b",
  "%%{init: {'theme': 'base', 'themeVariables': {'primaryColor': '#fdd'}}}%%\ngraph LR\nTea-->b",
  "sequenceDiagram\nautonumber\nA->>B: Tea",
  'pie\n"Tea": 3',
  "gantt\ndateFormat YYYY-MM-DD\nTea :2024-01-01, 3d",
  "mindmap\n Tea\n  b",
  'gitGraph\ncommit id: "Tea"',
  "xychart-beta\nx-axis [Tea, b]\nbar [1, 2]",
  "classDiagram\nTea <|-- B",
  "stateDiagram-v2\n[*] --> Tea",
  "erDiagram\nTea ||--o{ B : has",
  "journey\nsection S\nTea: 5: Me",
  "timeline\n2002 : Tea",
  "quadrantChart\nTea: [0.3, 0.6]",
  "sankey-beta\nTea,b,3",
  "block-beta\nTea b",
  'packet-beta\n0-7: "Tea"',
  "kanban\n Todo\n  [Tea]",
  "architecture-beta\nservice a(database)[Tea]",
  'C4Context\nPerson(a, "Tea")',
  "requirementDiagram\nelement Tea {\ntype: x\n}",
  "radar-beta\naxis Tea, b, c\ncurve x{1, 2, 3}",
  'treemap-beta\n"Tea": 3',
  "swimlane-beta LR\nsubgraph One\nTea\nend\nsubgraph Two\nb\nend\nTea-->b",
])("Mermaid's %j is drawn", async (text) => {
  const { html, faults } = await render(mermaid(text));
  expect(faults).toEqual([]);
  expect(html).toMatch(/^<figure class="diagram"><svg [^>]*aria-label.*>[^<]*Tea/s);
});

test.each(["aasvg", "markdeep"])("a fence marked %s is drawn, and styles only itself", async (language) => {
  const { html } = await render(`<b>Raw</b>\n\n\`\`\`${language}\nStart --> Stop\n\`\`\``);
  expect(html).toMatch(/<figure class="diagram"><svg .*Start/s);
  const selectors = /<style>(.*?)<\/style>/s.exec(html)[1].match(/[^{}]+(?=\{)/g);
  for (const selector of selectors.join().split(",")) expect(selector).toMatch(/^\[data-drawing=\w+\] /);
});

test("a diagram that cannot be drawn is code, with a warning on the line of the trouble", async () => {
  const { html, faults } = await render(
    mermaid("graph LR\na-->b") + mermaid("graph LR\na-->b\nb -->") + mermaid("wibble"),
  );
  expect(html.match(/<svg|<pre/g)).toEqual(["<svg", "<pre", "<pre"]);
  expect(faults.map(({ line, message }) => [line, message.slice(0, 18)])).toEqual([
    [9, "donabe cannot draw"],
    [13, "donabe cannot draw"],
  ]);
});

test("what is left out of a diagram is named", async () => {
  const { html, faults } = await render(mermaid('graph LR\na["$$x^2$$"] --> b[fa:fa-car Car]'));
  expect(html).toMatch(/<svg.*>Car</s);
  expect(faults.map(({ message }) => /formula|icons/.exec(message)[0])).toEqual(["formula", "icons"]);
});

test("a diagram's links are kept only if they are safe", async () => {
  const { html } = await render(
    mermaid('graph LR\na-->b\nclick a "https://example.com/"\nclick b "javascript:alert(1)"'),
  );
  expect(html).toContain('href="https://example.com/"');
  expect(html).not.toContain("javascript");
});

const drawn = async (inside, root = "") => {
  const { html, faults } = await render(`<svg viewBox="0 0 9 9"${root}>${inside}</svg>`);
  return { inside: html.replace(/d[\da-f]{8}/g, "D").replace(/^<svg[^>]*>|<\/svg>\n$/g, ""), html, faults };
};

test.each([
  ['<path d="M0 0"/>\n\n    <text>*a* &amp; b</text>', '<path d="M0 0"/>\n<text>*a* &amp; b</text>'],
  [
    '<linearGradient id="g"/><rect fill="url(#g)"/><use xlink:href="#g"/><symbol id="shared"/>',
    '<linearGradient id="D-g"/><rect fill="url(#D-g)"/><use href="#D-g"/><symbol id="shared"/>',
  ],
  [
    "<style>@import url(//x.test/a);p, .a > b { fill: red; position: fixed } @media print { p { fill: blue } } ~ p { color: red } svg { color: blue }</style>",
    "<style>[data-drawing=D] p,[data-drawing=D] .a > b{fill: red}[data-drawing=D]{color: blue}</style>",
  ],
  [
    "<style>a { background: u&rl(x); transform: scale(2) } /&* b { fill: red } *&/</style>",
    "<style>[data-drawing=D] a{background: u rl(x);transform: scale(2)}</style>",
  ],
  ['<sodipodi:namedview/><metadata>me</metadata><g inkscape:label="x"/>', "<g/>"],
])("the drawing %j is kept", async (inside, kept) => {
  expect(await drawn(inside)).toMatchObject({ inside: kept, faults: [] });
});

test.each([
  "<script>bad()</script>",
  '<g onclick="bad()"/>',
  '<a href="javascript:bad()">x</a>',
  '<a XLINK:HREF="java\tscript:bad()">x</a>',
  '<a><set attributeName="href" to="javascript:bad()"/></a>',
  '<a><animate ATTRIBUTENAME="xlink:href" values="javascript:bad()"/></a>',
  '<use href="data:image/svg+xml,bad"/>',
  '<rect fill="url(https://bad.test/a#b)"/>',
  '<foreignObject><img src="x" onerror="bad()"></foreignObject>',
  '<desc><image href="x" alt="bad"/></desc>',
])("%j is taken out of a drawing, with a warning", async (inside) => {
  const { html, faults } = await drawn(inside);
  expect(html).toMatch(/^<svg /);
  expect(html).not.toContain("bad");
  expect(faults[0].message).toContain("add the line html: allow to the blog's config file");
});

test("a drawing that is never closed does not take the text along", async () => {
  expect((await render("An <svg> holds shapes.\n\nMore.")).text).toBe("An holds shapes.\nMore.");
});

test("a drawing inside a figure keeps its shapes after a blank line", async () => {
  const { html, faults } = await render("<figure>\n<svg>\n    <circle/>\n\n    <rect/>\n</svg>\n</figure>");
  expect([html.match(/<\w+/g), faults]).toEqual([["<figure", "<svg", "<circle", "<rect"], []]);
});

test("a diagram's words are searched, and only its settings make it dark", async () => {
  const { text, summaryText, html } = await render(`${mermaid("graph TD\nA[theme: dark]")}Text.`);
  expect([text, summaryText, html.includes('data-diagram="light"')]).toEqual(["theme: dark\nText.", "Text.", true]);
});
