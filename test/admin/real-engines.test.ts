// What the editor writes in another engine's blog is built by that engine.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { editing } from "../support/editing.js";
import { hugoPath, jekyllPath } from "../support/programs.js";
import { post, tempDir } from "../support/repo.js";

const jekyll = (base) => ({
  program: jekyllPath,
  args: ["build", "--disable-disk-cache", "--destination"],
  base,
  files: { "_config.yml": `title: T\nbaseurl: "${base}"\n`, "_layouts/post.html": "{{ content }}" },
  other: "_posts/2020-01-01-old.md",
  reference: (file) => `{% post_url ${file.replace(/^_posts\/|\.md$/g, "")} %}`,
});
const hugo = {
  program: hugoPath,
  args: ["--noBuildLock", "--destination"],
  base: "",
  files: { "hugo.toml": 'title = "T"\n', "layouts/_default/single.html": "{{ .Content }}" },
  other: "content/posts/old.md",
  reference: (file) => `{{< relref "${file.split("/").slice(1, 3).join("/")}" >}}`,
};

test.for([
  ["Jekyll", jekyll("")],
  ["Jekyll with a baseurl", jekyll("/blog")],
  ["Hugo", hugo],
])(
  "%s builds a post that is written, published and moved in the editor, with its picture",
  async ([, engine], { skip }) => {
    const { program, args, base, files, other, reference } = engine;
    if (!program) skip();
    const old = (body) => post({ title: "Old", date: "2020-01-01" }, body);
    const { repo, blog, create, upload, done, open } = await editing({ ...files, [other]: old("Old.") });
    const begun = await create("Green tea");
    const { address } = await upload(begun, "SECRET");
    const { post: draft } = await done("save", begun, { text: `${begun.text}![A pot](${address})\n` });
    const pictureIn = (html, url) => new URL(/<img[^>]* src="([^"]+)"/.exec(html)[1], blog.url + url).pathname;
    const guess = address.includes("assets") ? address.replace(/^\{.*\}/, "") : `/posts/green-tea/${address}`;
    expect(await blog.status(guess)).toBe(404);
    const { post: published } = await done("save", draft, { draft: false });
    expect(await blog.status(guess)).toBe(200);
    await done("save", await open(other), { text: old(`[Tea](${reference(published.file)})`) });
    const { url } = (await done("move", published, { to: other.startsWith("_") ? "Sencha" : "posts/Sencha" })).post;
    expect(url).toContain("sencha");

    const out = tempDir();
    await promisify(execFile)(program, [...args, out], {
      cwd: repo.dir,
      env: { ...process.env, TZ: "UTC", LC_ALL: "C.UTF-8" },
    });
    const built = (path) => readFileSync(out + path.replace(/\/$/, "/index.html"), "utf8");
    const picture = pictureIn(built(url), base + url).slice(base.length);
    expect([existsSync(out + picture), picture]).toEqual([true, pictureIn((await blog.json(url)).article.html, url)]);
    const { url: oldUrl } = await open(other);
    expect([built(oldUrl), await blog.text(oldUrl)]).toEqual([
      expect.stringContaining(`href="${base}${url}"`),
      expect.stringContaining(`href="${url}">Tea`),
    ]);
  },
);
