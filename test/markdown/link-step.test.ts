import { expect, test } from "vitest";
import { githubDialect } from "../../server/markdown/dialect.js";
import { serveFiles } from "../support/blog.js";
import { render } from "../support/markdown.js";
import { png, post } from "../support/repo.js";

test("a path with spaces is an image or link only where the file exists and is public", async () => {
  const typed = ["![x](no such.png)", "[x](my draft.md)", "f[i](a b.c)"];
  const made = ['A ![pot](my pot.png "Title")', "[*text*](my file.md#part)", "[![](my pot.png)](my file.md)"];
  const blog = await serveFiles({
    "articles/a.md": [...made, ...typed].join("\n\n"),
    "articles/my pot.png": png(3, 2),
    "articles/my file.md": post({ slug: "file" }),
    "articles/my draft.md": post({ draft: true }),
  });
  const size = 'width="3" height="2" loading="lazy"';
  expect((await blog.article("a")).html.match(/(?<=<p>).*(?=<\/p>)/g)).toEqual([
    'A <img src="/article/my%20pot.png" alt="pot" title="Title" width="3" height="2" loading="eager" fetchpriority="high">',
    '<a href="/article/file#part"><em>text</em></a>',
    `<a href="/article/file"><img src="/article/my%20pot.png" alt="" ${size}></a>`,
    ...typed,
  ]);
});

test("in Obsidian's dialect a wiki link keeps its block, and one to nothing is plain text", async () => {
  const links = {
    self: "/post",
    findByName: (name) => (name === "note" ? "./note.md" : undefined),
    resolve: async (address) => ({ url: address.replace("./note.md", "/note") }),
  };
  const text = "`code`\n[[note#^block]] [[gone]] [[gone#Part]]";
  const obsidian = await render(text, { links, firstLine: 5, dialect: { ...githubDialect, parser: "obsidian" } });
  expect(obsidian.html).toContain('<a href="/note#^block">note › ^block</a> gone gone › Part</p>');
  expect(obsidian.faults.map(({ line }) => line)).toEqual([6, 6]);
  expect((await render(text, { links })).html).toContain('<a href="/note">note › ^block</a> [[gone]] [[gone#Part]]');
});
