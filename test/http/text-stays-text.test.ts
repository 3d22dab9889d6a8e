import { existsSync } from "node:fs";
import { Parser } from "htmlparser2";
import { expect, test } from "vitest";
import { logIn, token } from "../support/blog.js";
import { startServer } from "../support/command.js";
import { crawl } from "../support/crawl.js";
import { cloneOf, newRepo, post } from "../support/repo.js";
import { elementsOf } from "../support/xml.js";

const inName = `"'><xss xss=1>]]>&{{7|times:7}}$(touch pwned)\u001b[31m\r\nxss: 1`;
const nasty = `${inName}</script></title>`;
const quoted = JSON.stringify(nasty);

test.each(["default", "slate", "folio"])(
  "markup, quotes and line breaks stay text everywhere, with the %s theme",
  async (theme) => {
    const served = newRepo({
      "config.yml": `theme: ${theme}\ntitle: ${quoted}\ndescription: ${quoted}\nauthor: ${quoted}\ndisqus: site`,
    });
    const blog = await startServer(served.dir, { env: { DONABE_TOKEN: token } });
    const writer = await cloneOf(blog.remote());
    const fields = Object.fromEntries(
      ["title", "description", "author", "date", "image", "lastmod"].map((key) => [key, quoted]),
    );
    const body = `## ${nasty.replace(/[<\r\n]/g, "\\<")}\n\nWord [a](<${inName.replace(/[<>\r\n]/g, "")}.md>)\n\n\`\`\`${nasty.split("\r")[0]} title='<xss>'\n${nasty}\n\`\`\``;
    const file = `articles/--${inName}/${inName}.md`;
    writer.commit(
      {
        [file]: post({ ...fields, tags: `[${quoted}]`, aliases: `[${quoted}]` }, body),
        "articles/_pages/p.md": post({ title: quoted, slug: quoted }),
      },
      { message: nasty },
    );
    writer.commit(
      { [file]: `${writer.read(file)}\nMore.`, "articles/b.md": "Text." },
      { message: nasty, author: `${nasty.replace(/[<>\r\n]/g, "")} <a@example.com>` },
    );
    const push = await writer.tryGit("push");
    expect(push.ok).toBe(true);
    const editor = await logIn(blog.url, { name: nasty, email: nasty });
    await editor.api("save", { file: "articles/b.md", base: "Text.", text: "New.", message: nasty }).expect(200);

    const query = encodeURIComponent(nasty);
    const starts = [
      "/",
      "/sitemap.xml",
      `/search?q=${query}&in=${query}`,
      "/search?q=word",
      `/${query}`,
      `/b?${query}`,
      `/admin/login?next=${query}`,
    ];
    const pages = await crawl(blog.url, starts);
    for (const path of ["", `?q=${query}`, "/edit?file=articles/b.md", `/edit?file=${query}`])
      pages.set(`/admin${path}`, { ...(await editor.get(path)), headers: "" });
    expect([...pages.values()].filter(({ text }) => text.includes("&lt;xss")).length).toBeGreaterThan(20);
    for (const [path, { status, type, text, headers }] of pages) {
      const names = [];
      if (type?.includes("html"))
        new Parser({ onopentag: (tag, attributes) => names.push(tag, ...Object.keys(attributes)) }).end(text);
      if (type?.includes("xml"))
        names.push(...elementsOf(text).flatMap(({ name, attributes }) => [name, ...Object.keys(attributes)]));
      expect(names, path).not.toContain("xss");
      expect(`${headers}\n${text}`, path).not.toMatch(/^xss,|&49|&amp;49/m);
      expect(status, path).toBeLessThan(500);
      expect(text, path).not.toContain(served.dir);
    }
    for (const output of [push.output, blog.output()]) {
      expect(output).toContain("\\u001b[31m");
      expect([output.includes("\u001b"), /^(remote: )?xss/m.test(output)]).toEqual([false, false]);
    }
    expect(["pwned", ".git/pwned"].some((name) => existsSync(served.path(name)))).toBe(false);
  },
);
