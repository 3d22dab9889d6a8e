import fc from "fast-check";
import { expect, test } from "vitest";
import { docusaurus } from "../../../server/engines/known/docusaurus/docusaurus.js";
import { rewriterOf } from "../../support/rewriter.js";

const rewrite = rewriterOf(
  docusaurus,
  {
    "docusaurus.config.js": "export default { presets: ['classic'] }",
    "blog/tea.mdx": "---\ntitle: Tea\n---\n",
    "blog/pot.png": "",
    "blog/brew.py": "def brew():\n    pass",
    "blog/_parts/hello.mdx": "---\nkey: hidden\n---\nHello {props.name} ![c](./cup.png){/* no */}",
    "blog/_parts/cup.png": "",
    "blog/_loop.mdx": "import Loop from './_loop.mdx'\n\nRound <Loop />",
    "blog/draft.mdx": "---\ndraft: true\n---\nUnfinished",
  },
  "blog/tea.mdx",
);
const squeezed = (text) =>
  rewrite(text)
    .markdown.trim()
    .replace(/\n{3,}/g, "\n\n");

test.each([
  ["import A from 'a';\nimport {\n  B\n} from 'b'\n\nexport const C = () => {\n\n  return <b/>\n}\n\nText", "Text"],
  ["import taxes rose.", "import taxes rose."],
  ["a{/* it's `x */}b {/* y */}`c` <!-- d -->", "ab `c`"],
  ["$5 {/* x */} 6$ {/* open", "$5  6$"],
  ["a\n\n{/* truncate */}\n\nb", "a\n\n<!-- more -->\n\nb"],
  ["export const n = 2\n\n{frontMatter.title}{' '}{n} {'*'}", "Tea 2 \\*"],
  ["`{a}` $x^{2}$ \\{b} a < b <https://a.example>", "`{a}` $x^{2}$ \\{b} a < b <https://a.example>"],
  ["```jsx\nimport A from 'a'\n{/* kept */}<A/>\n```", "```jsx\nimport A from 'a'\n{/* kept */}<A/>\n```"],
  ["## Pots {#pots}\n## Cups {/* #cups */}", "## Pots {#pots}\n## Cups {#cups}"],
  [
    "a <span className=\"x\" style={{fontSize: 12, color: 'red'}} onClick={() => {}}>b</span>",
    'a <span class="x" style="font-size:12px;color:red">b</span>',
  ],
  ["<div>\n      **a**\n</div>\nb", "<div>\n\n**a**\n\n</div>\n\nb"],
  ["a <img src={require('./pot.png').default} />", 'a <img src="./pot.png">'],
  [
    "import pot from '@site/blog/pot.png'\n\n<Image src={pot} alt='Pot' /> <img src={pot.src}/>",
    '![Pot](<./pot.png>) <img src="./pot.png">',
  ],
  ["<ThemedImage alt='Pot' sources={{light: useBaseUrl('/a.png'), dark: x}} />", "![Pot](</a.png>)"],
  ["<CodeBlock language='py'>{`def a():\n    b = {}`}</CodeBlock>", "```py\ndef a():\n    b = {}\n```"],
  ["import s from '!!raw-loader!./brew.py'\n\n<CodeBlock>\n  {s}\n</CodeBlock>", "```\ndef brew():\n    pass\n```"],
  ["<Link to='/a'>**b**</Link> <Own colour='red'>c</Own>", "[**b**](</a>) c"],
  ["import Hello from './_parts/hello.mdx'\n\n<Hello name='Ann' />", "Hello Ann ![c](./_parts/cup.png)"],
  ["import Loop from './_loop.mdx'\nimport Draft from './draft.mdx'\n\n<Loop /><Draft />", "Round"],
  [
    "````mdx-code-block\n<Admonition type='tip'>\n````\nHot\n```mdx-code-block\n</Admonition>\n```",
    "> [!tip] \n>\n> Hot",
  ],
  ["```js\na\n// highlight-next-line\nb\n```", "```js {2}\na\nb\n```"],
  [
    "<Tabs>\n  <TabItem value='a' label={<b>A</b>}>\n    - one\n  </TabItem>\n</Tabs>",
    '<div class="tabs">\n\n<details open><summary>A</summary>\n\n- one\n\n</details>\n\n</div>',
  ],
])("%j", (text, expected) => {
  expect(squeezed(text)).toBe(expected);
});

test("code that would have to be run is left out, with its line", () => {
  expect(rewrite("a\n\nb {list.map((x) => <li>it's {x}</li>)} c")).toEqual({
    markdown: "a\n\nb  c",
    warnings: [[3, expect.stringContaining("donabe does not run")]],
  });
});

test("any text gives a text", () => {
  const pieces = [
    ...[
      "{",
      "}",
      "{/*",
      "*/}",
      "<",
      ">",
      "/>",
      "</",
      "<A",
      "<div",
      "<Tabs>",
      "</Tabs>",
      "<CodeBlock>",
      "<pre>",
      " a=",
      "<!--",
    ],
    ...[
      "'",
      '"',
      "`",
      "```",
      "$",
      "\\",
      "\n",
      "\n\n",
      "import A from './_loop.mdx'",
      "export const a = ",
      "mdx-code-block",
    ],
  ];
  const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 2 })), { maxLength: 40 });
  const property = fc.property(text, (parts) => typeof rewrite(parts.join("")).markdown === "string");
  expect(() => fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) })).not.toThrow();
});
