import { expect, onTestFinished, test, vi } from "vitest";
import * as syntaxJob from "../../../server/site/rendering/syntax-job.js";
import { serveFiles } from "../../support/blog.js";
import { post } from "../../support/repo.js";

function watchPool() {
  const spy = vi.spyOn(syntaxJob, "rewriteInPool");
  onTestFinished(() => spy.mockRestore());
  return spy;
}

const url = "/2020/01/01/a.html";

const body = `{% for p in site.posts %}{{ p.title }} {{ p.date | date: "%Y" }} {{ p.content | strip_html | slice: 0, 4 }};{% endfor %}
{% include note.md word=site.data.words.first %} {% include_relative 2020-01-03-draft.md %} [B]({% post_url 2020-01-02-b %})
{% comment %}SECRET{% endcomment %} {% badge "new" %}`;

const jekyllWith = (text) =>
  serveFiles({
    "_config.yml": "title: Tea",
    "_data/words.yml": "[quince]",
    "_includes/note.md": "Note: {{ include.word }}",
    "themes/default/templates/shortcodes/badge.liquid": "Badge {{ args[0] }}",
    "_posts/2020-01-01-a.md": post({ title: "A" }, `Lead.\n\n${text}`),
    "_posts/2020-01-02-b.md": post({ title: "B" }, "Bowl."),
    "_posts/2020-01-03-draft.md": post({ title: "SECRET", published: false }, "SECRET"),
  });

test.each([
  ["slow", "{% for i in (1..30000) %}{% assign n = i %}{% endfor %}"],
  ["long", `{% comment %}${"Filler. ".repeat(30_000)}{% endcomment %}`],
])(
  "a text that is %s is rewritten in the pool, and comes out as it does on the server's thread",
  async (_how, more) => {
    const { html } = (await (await jekyllWith(body)).json(url)).article;
    expect(html).toMatch(/B 2020 Bowl;A 2020 Lead;\s+Note: quince.*href="\/2020\/01\/02\/b.html".*Badge/s);
    expect(html).not.toContain("SECRET");
    const pool = watchPool();
    expect((await (await jekyllWith(body + more)).json(url)).article.html).toBe(html);
    expect(pool).toHaveBeenCalled();
  },
);

test("other pages are served while a loop without end is under way", async () => {
  const pool = watchPool();
  const blog = await jekyllWith(
    "{% for i in (1..9999) %}{% for j in (1..999) %}{% assign n = j %}{% endfor %}{% endfor %}",
  );
  await blog.text("/robots.txt");
  const slow = blog.json(url);
  await expect.poll(() => pool.mock.calls.length).toBe(1);
  expect(await Promise.race([slow, blog.text("/robots.txt")])).toContain("User-agent");
  expect((await slow).article.html).toContain("Lead.");
});

test("another post's page does not wait for a slow text's links, and shows them once they are known", async () => {
  const { rewriteInPool } = syntaxJob;
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  watchPool().mockImplementation((...job) => released.then(() => rewriteInPool(...job)));
  const blog = await jekyllWith("");
  const long = `[B]({% post_url 2020-01-02-b %}){% comment %}${"Filler. ".repeat(30_000)}{% endcomment %}`;
  blog.repo.write({ "_posts/2020-01-01-a.md": post({ title: "A" }, long) });
  await blog.reload();
  const linkers = async () => (await blog.json("/2020/01/02/b.html")).article.backlinks.map(({ title }) => title);
  expect(await linkers()).toEqual([]);
  release();
  await expect.poll(linkers).toEqual(["A"]);
});
