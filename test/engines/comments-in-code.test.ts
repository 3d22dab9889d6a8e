// A private comment is hidden wherever readers would see it as prose, and is as typed in code.
import { expect, test } from "vitest";
import { serveFolder } from "../support/folder.js";
import { post } from "../support/repo.js";

const blogs = {
  Obsidian: [(text) => ({ ".obsidian/app.json": "{}", "Tea.md": post({ publish: true }, text) }), "%%zebra%%"],
  MDX: [
    (text) => ({ "docusaurus.config.js": "export default {};", "blog/tea.mdx": post({ title: "Tea" }, text) }),
    "{/* zebra */}",
  ],
};

async function shown(engine, text) {
  const [files, comment] = blogs[engine];
  const blog = await serveFolder(files(`Start.\n\n${text.replaceAll("COMMENT", comment)}`));
  const { html } = (await blog.json((await blog.json("/")).articles[0].url)).article;
  return { isOnPage: html.includes("zebra"), isFound: (await blog.search("zebra")).length > 0 };
}

const anywhere = [
  "> ```\n> code\n\nCOMMENT",
  "- item\n  ```\n  code\n\nCOMMENT",
  "- press the ` key\n- COMMENT then run `ls`",
  "# The ` key\nCOMMENT then run `ls`",
];
const inObsidian = [
  '<b title="`">a</b> COMMENT <b title="`">b</b>',
  "    ```\n\nCOMMENT",
  "A note.[^1]\n\n[^1]: First.\n\n    COMMENT",
  "| a | b |\n| - | - |\n| ` | c |\n| COMMENT | ` |",
  "> [!note] The ` key\n> COMMENT then `ls`",
  "- item\n\n%%gone%%\n\n    COMMENT",
];

test.each([
  ...anywhere.flatMap((text) => [
    ["Obsidian", text],
    ["MDX", text],
  ]),
  ["MDX", "<Tabs>\n  <TabItem>\n    ```js\n    a\n\n    ```\n  </TabItem>\n</Tabs>\n\nCOMMENT"],
  ["MDX", "<Box text={`a\n\nb`} /> COMMENT then `ls`"],
  ...inObsidian.map((text) => ["Obsidian", text]),
])("%s hides the comment in %j", async (engine, text) => {
  expect(await shown(engine, text)).toEqual({ isOnPage: false, isFound: false });
});

test.each([
  ["Obsidian", "    COMMENT"],
  ["Obsidian", "> ```\n> COMMENT\n> ```"],
  ["Obsidian", "`COMMENT`"],
  ["MDX", "- ```\n  COMMENT\n  ```"],
  ["MDX", "<Box text={`a`} /> `COMMENT`"],
  ["MDX", "<Box text={`a\n\nb`} /> `COMMENT`"],
  ["MDX", `<Box>\n    ~~~js\n${"    a\n\n".repeat(200)}    COMMENT\n    ~~~\n</Box>`],
])("%s shows it in the code of %j", async (engine, text) => {
  expect(await shown(engine, text)).toMatchObject({ isOnPage: true });
});

test.each([{ ".obsidian/app.json": "{}" }, { "quartz.config.yaml": "configuration: {}" }])(
  "a comment in a note's metadata is in no JSON, beside %j",
  async (config) => {
    const note = '---\ntitle: Tea\npublish: true\nmood: ["calm %%zebra%%"]\n---\nText';
    const blog = await serveFolder({ ...config, "content/tea.md": note });
    const [{ url }] = (await blog.json("/archives")).articles;
    expect((await blog.json(url)).article.meta.mood).toEqual(["calm "]);
  },
);
