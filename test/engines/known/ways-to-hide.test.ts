// Each way in which an engine keeps something from readers. The word "zebra" stands for what it hides.
import { expect, test } from "vitest";
import { serve } from "../../support/blog.js";
import { problemsOf } from "../../support/command.js";
import { crawl } from "../../support/crawl.js";
import { Repo } from "../../support/repo.js";

const note = (meta = "", body = "zebra", title = "A") =>
  `---\ntitle: ${title}\ndate: 2020-01-02\n${meta}\n---\n${body}\n`;
const open = note("publish: true\nsecret: false", "Open words.", "Open");
const article = (header = "", body = "zebra") => `Title: A\nDate: 2020-01-02\n${header}\n\n${body}\n`;

const hexo = (files, config = "") => ({
  "_config.yml": `source_dir: source\npermalink: :title/\n${config}`,
  "source/_posts/open.md": open,
  ...files,
});
const hexoScript = (code, post, name = "a") => hexo({ "scripts/own.js": code, [`source/_posts/${name}.md`]: post });
const pelican = (config, files) => ({
  "pelicanconf.py": `PATH = "content"\n${config}\n`,
  "content/open.md": "Title: Open\nDate: 2020-01-02\nStatus: published\n\nOpen words.\n",
  ...files,
});
const docusaurus = (options, files, { rest = "", before = "" } = {}) => ({
  "docusaurus.config.js": `${before}\nexport default { presets: [["classic", { ${options} }]], ${rest} };`,
  "blog/open.md": open,
  ...files,
});
const quartz4 = (files, ignored = "", transformers = "") => ({
  "quartz.config.ts": `export default { configuration: { ignorePatterns: [${ignored}] },
    plugins: { transformers: [${transformers}], filters: [Plugin.RemoveDrafts()] } };`,
  "content/open.md": open,
  ...files,
});
const quartz5 = (config, files) => ({ "quartz.config.yaml": config, "content/open.md": open, ...files });
const vault = (files) => ({ ".obsidian/publish.json": '{"excluded": ["Blog/Own"]}', "Blog/open.md": open, ...files });

const passage = "{% aside2 %}\nzebra\n{% endaside2 %}";
const mayKeep = /may keep posts or passages from readers|a passage that it cuts may be published/;
const mentioned = /held back, because ".*" is mentioned by the code at/;
const withheld = /this passage is held back/;
const onlyMarked = /only notes with publish: true/;

/** The blog, the warning that it must give if any, and addresses to try besides those that are linked. */
const hidden = {
  "Hexo: published: false": [hexo({ "source/_posts/a.md": note("published: false") })],
  "Hexo: a page's date": [hexo({ "source/a.md": "---\ndate: 2999-01-01\n---\nzebra" }), undefined, "/a.html"],
  "Hexo: skip_render": [hexo({ "source/_posts/a.md": note() }, "skip_render: _posts/a.md")],
  "Hexo: a negated exclude": [hexo({ "source/a.txt": "zebra" }, 'exclude: ["!img/**"]'), undefined, "/a.txt"],
  "Hexo: hexo-encrypt": [hexo({ "source/_posts/a.md": note("encrypt: true") }), /held back/],
  "Hexo: a password by title": [
    hexo({ "source/_posts/a.md": note() }, "encrypt: {blogs: [{title: A, password: x}]}"),
    /gives its title a password/,
  ],
  "Hexo: a script that reads a key": [
    hexoScript("hexo.locals.set('posts', () => all.filter((post) => !post.secret));", note("secret: true")),
    mentioned,
  ],
  "Hexo: a script that names a tag": [
    hexoScript(
      "if (data.tags.some((tag) => tag.name === 'My diary')) data.published = false;",
      note("tags: [My diary]"),
    ),
    mentioned,
  ],
  "Hexo: a script that names a folder": [
    hexoScript("if (path.startsWith('family/')) hexo.route.remove(path);", note(), "family/a"),
    mentioned,
  ],
  "Hexo: a script that asks for a key which the post lacks": [
    hexo({
      "scripts/own.js": "hexo.locals.set('posts', () => all.filter((post) => post.ready));",
      "source/_posts/open.md": "---\ntitle: Open\ndate: 2020-01-02\nready: true\n---\nOpen words.\n",
      "source/_posts/a.md": note(),
    }),
    mentioned,
  ],
  "Hexo: a script that cuts a passage": [
    hexoScript(
      "const mine = /%%[\\s\\S]*?%%/g;\ndata.content = data.content.replace(mine, '');",
      note("", "A %%zebra%%"),
    ),
    /may cut a passage from it at "%%"/,
  ],
  "Hexo: a package that is named for hiding": [
    hexo({
      "package.json": '{"dependencies": {"hexo-secret-posts": "1"}}',
      "source/_posts/a.md": note("secret: true"),
    }),
    /"secret" may be read by the code at package.json/,
  ],
  "Hexo: a theme's script": [
    hexo({
      "themes/landscape/scripts/a.js": "if (post.secret) post.hide = true;",
      "source/_posts/a.md": note("secret: 1"),
    }),
    mentioned,
  ],
  "Hexo: a tag that takes no arguments": [
    hexoScript("hexo.extend.tag.register('todo', () => '');", note("", "A {% todo ask zebra https://example.com/a %}")),
    withheld,
  ],
  "Hexo: a tag that is named for redacting": [
    hexo({ "source/_posts/a.md": note("", 'A {% redact "a zebra" %}') }),
    withheld,
  ],
  "Hexo: a tag that prints nothing": [
    hexoScript("hexo.extend.tag.register('aside2', (args, content) => '', { ends: true });", note("", passage)),
    withheld,
  ],
  "Hexo: a tag that prints only on the writer's machine": [
    hexoScript(
      "function aside(args, body) { return hexo.env.cmd === 'server' ? body : ''; }\nhexo.extend.tag.register('aside2', aside, true);",
      note("", passage),
    ),
    withheld,
  ],
  "Hexo: a tag with a password": [
    hexo({ "source/_posts/a.md": note("", "{% encrypt zebra %}\nzebra\n{% endencrypt %}") }),
    withheld,
  ],

  "Pelican: Status: skip": [pelican("", { "content/a.md": article("Status: skip") })],
  "Pelican: a default status": [pelican('DEFAULT_METADATA = {"status": "draft"}', { "content/a.md": article() })],
  "Pelican: a default status beside code": [
    pelican('DEFAULT_METADATA = {"status": "draft", "year": year()}', { "content/a.md": article() }),
  ],
  "Pelican: a password": [pelican("", { "content/a.md": article("Password: x") }), /held back/],
  "Pelican: a folder's password": [
    pelican('EXTRA_PATH_METADATA = {"own": {"password": "x"}}', { "content/own/a.md": article() }),
    /it has a password/,
  ],
  "Pelican: a status in the name, in any letter case": [
    pelican('FILENAME_METADATA = r"(?i)(?P<status>draft)-.*"', { "content/DRAFT-a.md": article() }),
  ],
  "Pelican: brackets in IGNORE_FILES": [
    pelican('IGNORE_FILES = ["*(wip)*.md", "(old)*"]', { "content/(old) a.md": article() }),
  ],
  "Pelican: a setting in a package": [
    pelican("from conf.live import *", {
      "conf/live.py": "from .base import *\n",
      "conf/base.py": 'ARTICLE_EXCLUDES = ["own"]\n',
      "content/own/a.md": article(),
    }),
  ],
  "Pelican: a file that only a comment links to": [
    pelican("", { "content/a.md": article("", "<!-- [a]({static}/a.txt) -->"), "content/a.txt": "zebra" }),
    undefined,
    "/a.txt",
  ],
  "Pelican: a plugin of the blog's own": [
    pelican('PLUGIN_PATHS = ["plugins"]\nPLUGINS = ["own"]', {
      "plugins/own/__init__.py":
        'def hide(article):\n    if hasattr(article, "members"):\n        article.status = "draft"\n',
      "content/a.md": article("Members: yes"),
    }),
    mentioned,
  ],
  "Pelican: a plugin that cuts a passage": [
    pelican('PLUGIN_PATHS = ["plugins"]\nPLUGINS = ["own"]', {
      "plugins/own.py":
        'MINE = re.compile(r"(?s)\\[mine\\].*?\\[/mine\\]")\none._content = MINE.sub("", one._content)\n',
      "content/a.md": article("", "A [mine]zebra[/mine]"),
    }),
    /may cut a passage/,
  ],
  "Pelican: a file that only a private passage links to": [
    pelican('PLUGINS = ["liquid_tags"]', {
      "content/a.md": article("", "A {% private %}[plan]({static}/plan.txt){% endprivate %}"),
      "content/plan.txt": "zebra",
    }),
    withheld,
    ["/plan.txt"],
  ],
  "Pelican: jinja2content": [
    pelican('PLUGINS = ["jinja2content"]', {
      "content/a.md": article("", "A {# zebra #}{% if False %}zebra{% endif %}"),
    }),
  ],
  "Pelican: a file that only a comment or a false condition of jinja2content links to": [
    pelican('PLUGINS = ["jinja2content"]', {
      "content/a.md": article("", "A {# [b]({static}b.txt) #}{% if False %}[c]({static}c.txt){% endif %}"),
      "content/b.txt": "zebra",
      "content/c.txt": "zebra",
    }),
    undefined,
    "/b.txt",
    "/c.txt",
  ],

  "Docusaurus: an excluded folder": [docusaurus('blog: { exclude: ["own"] }', { "blog/own/a.md": note() })],
  "Docusaurus: a negated include": [
    docusaurus('blog: { include: ["**/*.md", "!own/**"] }', { "blog/own/a.md": note() }),
  ],
  "Docusaurus: options that are code": [
    docusaurus("docs: isLive ? false : {}", { "docs/a.md": note() }),
    /the docs plugin's texts are held back/,
    "/docs/a",
  ],
  "Docusaurus: a path that is code": [
    docusaurus('docs: { path: join("docs", "open") }', { "docs/a.md": note() }),
    /because path is code/,
    "/docs/a",
  ],
  "Docusaurus: includeCurrentVersion that is code": [
    docusaurus("docs: { includeCurrentVersion: isLocal() }", { "docs/a.md": note(), "versions.json": '["1"]' }),
    /the current docs are held back/,
    "/docs/next/a",
  ],
  "Docusaurus: processBlogPosts": [
    docusaurus(
      "blog: { processBlogPosts: async ({ blogPosts }) => blogPosts.filter(isOpen) }",
      { "blog/a.md": note("secret: true") },
      {
        before: "const isOpen = (post) => !post.metadata.frontMatter.secret;",
      },
    ),
    mentioned,
  ],
  "Docusaurus: a preprocessor that cuts a passage": [
    docusaurus(
      "",
      { "blog/a.md": note("", "A %%zebra%%") },
      { rest: 'markdown: { preprocessor: ({ fileContent }) => fileContent.replace(/%%.*?%%/g, "") }' },
    ),
    /may cut a passage/,
  ],
  "Docusaurus: parseFrontMatter": [
    docusaurus(
      "",
      { "blog/wip/a.md": note() },
      {
        rest: 'markdown: { async parseFrontMatter(given) { return { frontMatter: { draft: given.filePath.includes("/wip/") } }; } }',
      },
    ),
    mentioned,
  ],
  "Docusaurus: a component in the post that shows nothing": [
    docusaurus("", { "blog/a.mdx": note("", "export const Note = () => null;\n\nA <Note>zebra</Note>") }),
    withheld,
  ],
  "Docusaurus: a component for the writer's machine": [
    docusaurus("", {
      "blog/a.mdx": note("", "import Todo from '@site/src/Todo';\n\nA <Todo>zebra</Todo>"),
      "src/Todo/index.tsx": 'export default ({ children }) => process.env.NODE_ENV === "development" && children;',
    }),
    withheld,
  ],

  "Quartz: a pattern with a leading !": [quartz4({ "content/own/a.md": note() }, '"!own/**"')],
  "Quartz: a changed RemoveDrafts": [
    quartz4({ "quartz/plugins/filters/draft.ts": "return !vfile.data?.frontmatter?.secret", "content/a.md": note() }),
    onlyMarked,
  ],
  "Quartz: a passwordField": [
    quartz5('plugins: [{source: "@quartz-community/encrypted-pages", options: {passwordField: lock}}]', {
      "content/a.md": note("lock: x", "zebra [[b.canvas]]"),
      "content/b.canvas": "zebra",
    }),
    /its lock is a password/,
    "/b.canvas",
  ],
  "Quartz: a local filter": [
    quartz5("plugins: [{source: ./own}]", { "own/src/index.ts": "shouldPublish() {}", "content/a.md": note() }),
    onlyMarked,
  ],
  "Quartz: a filter from elsewhere": [
    quartz5('plugins: [{source: {repo: "github:ann/tag-filter"}}]', { "content/a.md": note() }),
    onlyMarked,
  ],
  "Quartz: a filter in quartz.ts": [
    quartz5("plugins: []", { "quartz.ts": "config.plugins.filters.push(own())", "content/a.md": note() }),
    onlyMarked,
  ],
  "Quartz: a config that extends another": [quartz5("extends: base.yaml", { "content/a.md": note() }), onlyMarked],
  "Quartz: quartz.plugins.json": [
    {
      "quartz.config.default.yaml": "plugins: []",
      "quartz.plugins.json": '{"configuration": {"ignorePatterns": ["own"]}}',
      "content/open.md": open,
      "content/own/a.md": note(),
    },
  ],

  "Obsidian: Publish's excluded folders": [
    vault({ "donabe.yml": "engine: obsidian\narticleDir: Blog", "Blog/Own/a.md": note(), "Blog/Own/a.txt": "zebra" }),
    undefined,
    "/Blog/Own/a.txt",
  ],
};

const messagesOf = async (repo) => (await problemsOf(repo)).map(({ message }) => message).join("\n");

test.each(Object.entries(hidden))("%s", async (_way, [files, warning, ...guesses]) => {
  const repo = new Repo().write(files);
  const blog = await serve(repo);
  const pages = [...(await crawl(blog.url, ["/", "/sitemap.xml", ...guesses]))];
  expect(pages.filter(([, { text }]) => text.includes("zebra")).map(([path]) => path)).toEqual([]);
  expect(await blog.titles()).toContain("Open");
  if (warning) expect(await messagesOf(repo)).toMatch(warning);
});

test.each(
  Object.entries({
    "a Hexo script that cuts passages": hexoScript("data.content = data.content.replace(passages, '');", open),
    "a Hexo plugin": hexo({ "package.json": '{"dependencies": {"hexo-private-notes": "1"}}' }),
    "a second Hexo config": hexo({ "package.json": '{"scripts": {"build": "hexo g --config a.yml,b.yml"}}' }),
    "Hexo's hide_categories": hexo({}, "hide_categories: [a]"),
    "an exclude for Hexo's home page": hexo({}, "index_generator:\n  per_page: 5\n  exclude: [tag a]"),
    "exec in Pelican's config": pelican('exec(open("more.py").read())', {}),
    "a setting of a Pelican subsite": pelican('I18N_SUBSITES = {"fr": {"IGNORE_FILES": ["a*"]}}', {}),
    "a Docusaurus hook from another file": docusaurus("blog: { processBlogPosts }", {}),
    "Docusaurus options from another file": docusaurus("blog: { ...shared }", {}),
    "a remark plugin of the site's own": docusaurus("", {}, { before: 'import cut from "./src/remark/cut.js";' }),
    "a login round a Docusaurus site": docusaurus("", { "src/theme/Root.js": "const password = ask();" }),
    "a Quartz transformer": quartz4({}, "", "Plugin.RemovePrivateCallouts()"),
  }),
)("%s, which names no post, is a warning", async (_way, files) => {
  expect(await messagesOf(new Repo().write(files))).toMatch(mayKeep);
});

test.each(
  Object.entries({
    "a Hexo tag that prints its body": hexoScript(
      "hexo.extend.tag.register('aside2', (args, content) => wrap(content), { ends: true });",
      note("", passage),
    ),
    "a Hexo script that hides nothing": hexoScript(
      "hexo.extend.helper.register('a', (post) => post.secret);",
      note("secret: 1"),
    ),
    "a key that a theme's script reads for the look": hexo({
      "themes/landscape/scripts/a.js":
        "if (post.banner) draw();\nhexo.locals.set('posts', all.filter((post) => !post.secret));",
      "source/_posts/a.md": note("banner: wide"),
    }),
    "a Pelican plugin that is not in use": pelican('PLUGIN_PATHS = ["plugins"]\nPLUGINS = []', {
      "plugins/own.py": "article.status = article.members\n",
      "content/a.md": article("Members: yes"),
    }),
    "a component that shows its children": docusaurus("", {
      "blog/a.mdx": note("", "export const Box = ({ children }) => <b>{children}</b>;\n\nA <Box>zebra</Box>"),
    }),
    "Docusaurus options that are spread from a constant": docusaurus(
      "blog: { ...shared }",
      { "blog/a.md": note() },
      { before: "const shared = { postsPerPage: 5 };" },
    ),
    "Quartz's own RemoveDrafts": quartz4({
      "quartz/plugins/filters/draft.ts": "return !vfile.data?.frontmatter?.draft",
      "content/a.md": note(),
    }),
    "publish: true in an excluded folder": vault({ "Blog/Own/a.md": note("publish: true") }),
  }),
)("%s holds nothing back", async (_way, files) => {
  const repo = new Repo().write(files);
  expect(await (await serve(repo)).search("zebra")).toHaveLength(1);
  expect(await messagesOf(repo)).not.toMatch(/held back|^"(?!locals).*" may keep/m);
});

test.each([
  [
    pelican('EXTRA_PATH_METADATA = {}\nfor one in own:\n    EXTRA_PATH_METADATA[one] = {"status": "draft"}', {}),
    /py:4: .* can keep files private/,
  ],
  [
    pelican('EXTRA_PATH_METADATA = {"a": {}}\nEXTRA_PATH_METADATA["a"]["status"] = "draft"', {}),
    /py:3: .* can keep files private/,
  ],
  [pelican('PATH_METADATA = r"(?x) (?P<status> draft ) / .*"', {}), /py:2: .* cannot read/],
  [quartz4({}, "", 'Plugin.FrontMatter({ delimiters: "~~~" })'), /ts:2: .* what is a draft/],
])("a setting that may hide any post, and cannot be followed, stops the start (%#)", async (files, message) => {
  await expect(serve(new Repo().write(files))).rejects.toThrow(message);
});

test("a comment in a note's title or description is not shown", async () => {
  const blog = await serve(
    new Repo().write(quartz4({ "content/a.md": note("description: Hot %%zebra%%", "Text.", "Tea %%zebra%%") })),
  );
  expect(await blog.titles()).toContain("Tea");
  expect(await blog.text("/a")).not.toContain("zebra");
});
