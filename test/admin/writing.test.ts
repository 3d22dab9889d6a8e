import { expect, test } from "vitest";
import { logIn, serveWithToken } from "../support/blog.js";
import { newRepo, png, post } from "../support/repo.js";

async function editing(files) {
  const blog = await serveWithToken(newRepo(files));
  const editor = await logIn(blog.url);
  const upload = (file, name, bytes) =>
    editor.send("api/image").query({ file, name }).type(name.split(".").at(-1)).send(Buffer.from(bytes, "latin1"));
  return { blog, repo: blog.repo, upload, ...editor };
}
const paris = (words) =>
  post(
    { title: "Paris", cover: "paris/tower.png" },
    `${words} of a text that git can follow. ![Tower](paris/tower.png)`,
  );

test("after a move to travel/paris, every version shows its photo, and the photo's old URL redirects", async () => {
  const { blog, repo, api } = await editing({
    "articles/paris.md": paris("One"),
    "articles/paris/tower.png": png(4, 3),
  });
  const first = repo.head();
  await api("save", { file: "articles/paris.md", base: paris("One"), text: paris("Two") }).expect(200);
  const { file } = (await api("move", { file: "articles/paris.md", to: "travel/city" }).expect(200)).body.post;
  const photo = "/article/travel/city/tower.png";
  expect([file, await blog.location("/article/paris/tower.png")]).toEqual(["articles/travel/city.md", photo]);
  expect(repo.read(file)).toBe(paris("Two").replaceAll("paris/", "city/"));
  expect(await blog.text(`/${first}/travel/city`)).toContain(`src="${photo}"`);

  const { body } = await api("version", { file, sha: first }).expect(200);
  expect(body).toMatchObject({
    text: paris("One").replaceAll("paris/", "city/"),
    audience: "public",
    html: expect.stringContaining(`src="${photo}"`),
  });
  const second = (await blog.article("travel/city")).revisions.at(-2).sha;
  expect((await api("version", { file, sha: second })).body.changesHtml).toContain("<del>One</del><ins>Two</ins>");
});

test.each([
  ["_posts/2020-01-02-a.md", "travel/paris", "_posts/travel/2020-01-02-paris.md", { "_config.yml": "" }],
  ["articles/a/index.md", "/travel/paris", "articles/travel/paris/index.md", {}],
  ["articles/travel/a.md", "travel/paris.md", "articles/travel/paris.md", {}],
  ["articles/_pages/a.md", "about", "articles/_pages/about.md", {}],
  ["articles/a.fr.md", "articles/travel/", "articles/travel/a.fr.md", { "config.yml": "languages: [en, fr]" }],
])("%s moved to %s keeps its form", async (file, to, moved, more) => {
  const { api } = await editing({ [file]: post({ title: "A" }), ...more });
  expect((await api("move", { file, to }).expect(200)).body.post.file).toBe(moved);
});

test("under a theme that reads every address from the top, a moved post still shows its own pictures", async () => {
  const file = "_posts/2020-01-02-a.md";
  const { blog, api } = await editing({
    "_config.yml": "theme: jekyll-theme-chirpy",
    [file]: post({ title: "A" }, "![Pot](2020-01-02-a/pot.png)"),
    "_posts/2020-01-02-a/pot.png": png(4, 3),
  });
  const { url } = (await api("move", { file, to: "travel/b" }).expect(200)).body.post;
  expect((await blog.json(url)).article.html).toContain('src="/article/travel/2020-01-02-b/pot.png"');
});

test("a wiki link outlives a new title and a move, and a post that has the name now wins", async () => {
  const text = (title) => post({ title }, "Enough words for git to follow this post when it moves.");
  const { blog, repo, api } = await editing({
    "articles/tea.md": text("Green tea"),
    "articles/b.md": "[[Green tea]] [[tea]]",
  });
  await api("save", { file: "articles/tea.md", base: text("Green tea"), text: text("Sencha") }).expect(200);
  await api("move", { file: "articles/tea.md", to: "drinks/sencha" }).expect(200);
  const targets = async () => (await blog.article("b")).html.match(/(?<=href=")[^"]+/g);
  expect(await targets()).toEqual(["/article/drinks/sencha", "/article/drinks/sencha"]);
  expect((await blog.article("drinks/sencha")).backlinks).toMatchObject([{ url: "/article/b" }]);
  repo.commit({ "articles/new.md": post({ title: "Green tea" }) });
  await blog.reload();
  expect(await targets()).toEqual(["/article/new", "/article/drinks/sencha"]);
});

test("in a vault too, a link outlives a move", async () => {
  const { blog, api } = await editing({
    ".obsidian/app.json": "{}",
    "Tea.md": post({ publish: true }, "Hot."),
    "B.md": post({ publish: true }, "[[Tea]]"),
  });
  const { url } = (await api("move", { file: "Tea.md", to: "Drinks/Sencha" }).expect(200)).body.post;
  expect(await blog.text("/B")).toContain(`<a href="${url}">Tea</a>`);
});

test("hiding earlier versions leaves only the present one public, and restoring one does not undo that", async () => {
  const file = "articles/a.md";
  const { blog, repo, api } = await editing({ [file]: post({ title: "A" }, "A zebra.") });
  const first = repo.head();
  const saved = (await api("save", { file, base: repo.read(file), text: post({ title: "A" }, "Two zebras.") })).body;
  const { body } = await api("hide-history", {
    file,
    base: saved.post.text,
    text: post({ title: "A" }, "A horse."),
  }).expect(200);
  expect(body.post.revisions.map(({ audience }) => audience)).toEqual(["public", "hidden", "hidden"]);
  expect([await blog.status(`/${first}/a`), await blog.status(`/${saved.commit}/a`)]).toEqual([404, 404]);

  const { text } = (await api("version", { file, sha: first })).body;
  await api("save", { file, base: body.post.text, text }).expect(200);
  expect(await blog.status(`/${saved.commit}/a`)).toBe(404);
});

test.each([
  ["articles", {}],
  ["content/posts", { "hugo.toml": 'title = "Blog"' }],
])("a version restored below a cascade of drafts in %s leaves the post public", async (folder, config) => {
  const file = `${folder}/notes/a.md`;
  const { blog, repo, api } = await editing({
    ...config,
    [`${folder}/notes/_index.md`]: "---\ncascade: {draft: true}\n---\n",
    [file]: post({ title: "A" }, "One."),
  });
  const sha = repo.head();
  repo.commit({ [file]: post({ title: "A", draft: false }, "Two.") });
  await blog.reload();
  const { text } = (await api("version", { file, sha }).expect(200)).body;
  const { body } = await api("save", { file, base: repo.read(file), text, restores: true }).expect(200);
  expect([text, body.post.state]).toEqual([post({ title: "A", draft: false }, "One."), "published"]);
});

test("earlier versions are hidden too when a restored text replaces a post that has changed meanwhile", async () => {
  const file = "articles/a.md";
  const [base, text] = ["A horse.", "A pony."].map((body) => post({ title: "A" }, body));
  const { blog, repo, api } = await editing({ [file]: base });
  const zebra = repo.commit({ [file]: post({ title: "A" }, "A zebra.") });
  await blog.reload();
  const { body } = await api("hide-history", { file, base, text, restores: true }).expect(200);
  expect(body.post.revisions.map(({ audience }) => audience)).toEqual(["public", "hidden", "hidden"]);
  expect(await blog.status(`/${zebra}/a`)).toBe(404);
});

test("hiding earlier versions checks and merges the text as it was typed", async () => {
  const file = "articles/a.md";
  const [base, text, theirs] = ["A horse.", "A pony.", "A zebra."].map((body) => post({ title: "A" }, body));
  const { api } = await editing({ [file]: theirs });
  // The browser settles a conflict only if `yours` is what its editor holds.
  expect((await api("hide-history", { file, base, text }).expect(409)).body.conflict.yours).toBe(text);
  await api("hide-history", { file, base: theirs, text: "" }).expect(400, /The text is empty/);
});

test("a PDF and audio are attached, on a recognised blog too, and HEIC gets its own message", async () => {
  const file = "_posts/2020-01-02-a.md";
  const { blog, repo, api, upload } = await editing({ "_config.yml": "", [file]: post({ title: "A" }) });
  const [pdf, mp3] = [await upload(file, "My notes.pdf", "%PDF-1.4 x"), await upload(file, "talk.mp3", "ID3 x")];
  expect([pdf.body, mp3.body]).toMatchObject([
    { kind: "file", address: "/assets/posts/2020-01-02-a/my-notes.pdf" },
    { kind: "audio", address: "/assets/posts/2020-01-02-a/talk.mp3" },
  ]);
  await upload(file, "IMG_1.heic", "\0\0\0\x18ftypheic\0\0\0\0mif1heic").expect(415, /HEIC photo.*JPEG/);
  await upload(file, "page.pdf", "<html>").expect(415, /not a PNG.*a PDF/);
  expect((await api("files", { file })).body.files.map(({ address }) => address)).toEqual([
    pdf.body.address,
    mp3.body.address,
  ]);
  expect(await blog.status("/article/2020-01-02-a/talk.mp3")).toBe(404);
  expect((await api("preview", { file, text: post({}, `[Notes](${pdf.body.address})`) })).body.problems).toEqual([]);

  const text = post(
    { title: "A" },
    `[Notes](${pdf.body.address})\n\n<audio controls src="${mp3.body.address}"></audio>`,
  );
  const { url } = (await api("save", { file, base: repo.read(file), text })).body.post;
  const addresses = (await blog.json(url)).article.html.match(/(?<=(href|src)=")[^"]+/g);
  expect(await Promise.all(addresses.map(async (address) => (await blog.get(address)).type))).toEqual([
    "application/pdf",
    "audio/mpeg",
  ]);
});

test("a post that is being typed is not among its own related posts", async () => {
  const text = post({ title: "A", tags: "tea" });
  const { api } = await editing({ "articles/a.md": text, "articles/b.md": post({ title: "B", tags: "tea" }) });
  const { html } = (await api("preview", { file: "articles/a.md", text })).body;
  expect(
    html
      .split("Related posts")[1]
      .split("</ul>")[0]
      .match(/\/article\/\w/g),
  ).toEqual(["/article/b"]);
});

test("the problems filter includes a broken link", async () => {
  const { get } = await editing({ "articles/a.md": "[x](gone.md)", "articles/b.md": "[x](a.md)" });
  expect((await get("?state=problems")).text.match(/articles\/\w\.md(?=<)/g)).toEqual(["articles/a.md"]);
});

test.each([
  ["donabe", { "articles/a.md": "Text." }, "articles/_pages/now.md"],
  ["Jekyll", { "_config.yml": "" }, "now.md"],
  [
    "Hugo",
    { "hugo.toml": 'baseURL = "https://example.com/"', "content/posts/a.md": post({ title: "A" }) },
    "content/now.md",
  ],
  [
    "Zola",
    {
      "config.toml": 'base_url = "https://example.com"',
      "content/blog/_index.md": '+++\nsort_by = "date"\n+++',
      "content/blog/a.md": "+++\ndate = 2020-01-01\n+++",
    },
    "content/now.md",
  ],
  [
    "Hexo",
    { "_config.yml": "title: A", "package.json": '{"hexo": {}}', "source/_posts/a.md": post({ title: "A" }) },
    "source/now.md",
  ],
  ["Pelican", { "pelicanconf.py": 'PATH = "content"' }, "content/pages/now.md"],
  [
    "Astro",
    {
      "astro.config.mjs": "export default {}",
      "src/pages/blog/[slug].astro": '---\nconst posts = await getCollection("blog");\n---',
      "src/content/blog/a.md": post({ title: "A" }),
    },
    "src/pages/now.md",
  ],
  [
    "Docusaurus",
    { "docusaurus.config.js": "export default {}", "blog/2020-01-01-a.md": post({ title: "A" }) },
    "src/pages/now.md",
  ],
])("a new page on a %s blog is a draft, and then a page", async (_engine, files, file) => {
  const { blog, repo, api, form } = await editing(files);
  await form("new", { title: "Now", kind: "page" }).expect("Location", `/admin/edit?${new URLSearchParams({ file })}`);
  expect(await blog.text("/sitemap.xml")).not.toContain("now");
  const { url } = (
    await api("save", { file, base: repo.read(file), text: `${repo.read(file)}Text.`, draft: false }).expect(200)
  ).body.post;
  expect(await blog.json(url)).toMatchObject({ view: "page", title: "Now" });
});
