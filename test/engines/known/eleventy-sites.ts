// Small Eleventy sites. Each has the posts `posts/a.md` and `posts/b.md`, which it may replace.
const config = (body, top = "") => ({ "eleventy.config.mjs": `${top}\nexport default function (c) {\n${body}\n}\n` });
export const post = (meta = "", body = "Words.") => `---\ntitle: Green Tea\ndate: 2020-01-02\n${meta}\n---\n${body}\n`;
const b = (meta, body?) => ({ "posts/b.md": post(meta, body) });
const ownPath = { "posts/a.md": post("permalink: /posts/a/") };
const skipping = (callback, top?) => config(`c.addPreprocessor("skip", "*", ${callback});`, top);
const transforming = (callback) => config(`c.addTransform("change", ${callback});`);
const passage = '<div class="private">Mine.</div>';
const folderData = (code) => ({ "posts/posts.11tydata.cjs": code });
const computed = (code, top = "") => folderData(`${top}\nmodule.exports = { eleventyComputed: { ${code} } };`);
const layout = (meta) => `---\n${meta}\n---\n{{ content }}`;

export const siteWith = (files) => ({ ...config(""), "posts/a.md": post(), "posts/b.md": post(), ...files });

/** Eleventy 3.1 writes `/posts/a/`, and no page for `b.md`. */
export const hiding = {
  "a preprocessor": { ...skipping("(data) => { if (data.wip) return false; }"), ...b("wip: true") },
  "a preprocessor that asks for the run mode, after other work": {
    ...skipping(
      `({ wip, ...data }, content) => {
        console.log(data.title);
        data.title = data.title + "!";
        for (const key of ["title"]) if (!data[key]) throw new Error(key);
        if (wip && process.env.ELEVENTY_RUN_MODE === "build") return false;
        return content.replace(/x/g, "y");
      }`,
    ),
    ...b("wip: true"),
  },
  "a preprocessor for one format": {
    ...config('c.addPreprocessor("a", "njk,liquid", () => false); c.addPreprocessor("b", [".md"], (d) => d.live);'),
    ...b("live: False"),
  },
  "a preprocessor that reads the path": skipping('function () { if (this.inputPath.endsWith("/b.md")) return false; }'),
  "a preprocessor that reads the text": {
    ...skipping('(data, text) => (text.includes("TODO") ? false : undefined)'),
    ...b("", "TODO"),
  },
  "a preprocessor that changes the permalink": {
    ...skipping("(data) => { if (data.wip) data.permalink = false; }"),
    ...b("wip: true"),
  },
  "a named preprocessor that changes the permalink": {
    ...skipping("skip", "function skip(data) { if (data.wip) data.permalink = false; }"),
    ...b("wip: true"),
  },
  "an imported preprocessor that changes the permalink": {
    ...skipping("skip", 'import skip from "./skip.mjs";'),
    "skip.mjs": "export default (data) => { if (data.wip) data.permalink = false; };",
    ...b("wip: true"),
  },
  "a preprocessor that reads a layout's data": {
    ...skipping("(data) => { if (data.wip) return false; }"),
    "_includes/rough.njk": layout("wip: true"),
    ...b("layout: rough"),
  },
  "a preprocessor that compares dates": {
    ...skipping(
      "(data) => { if (new Date(data.until) < new Date() || data.date.getTime() > Date.now()) return false; }",
    ),
    ...b("until: 2021-01-01"),
  },
  "a preprocessor in a plugin of the site's own": {
    ...config("c.addPlugin(drafts);", 'import drafts from "./setup/drafts.cjs";'),
    "setup/drafts.cjs": `const { isRough } = require("./rough.cjs");
      module.exports = (c) => { const skip = (data) => !isRough(data) && undefined; c.addPreprocessor("skip", "md", skip); };`,
    "setup/rough.cjs": 'exports.isRough = (data) => data.tags?.includes("rough");',
    ...b("tags: rough"),
  },
  "global data from the config": { ...config('c.addGlobalData("permalink", false);'), ...ownPath },
  "global data from a function": { ...config('c.addGlobalData("permalink", () => false);'), ...ownPath },
  "computed global data": {
    ...config(`const hide = (data) => (process.env.ELEVENTY_RUN_MODE === "serve" ? false : data.wip);
      c.addGlobalData("eleventyComputed.permalink", () => (data) => (hide(data) === true ? false : data.permalink));`),
    ...b("wip: true"),
  },
  "_data/permalink.json": { "_data/permalink.json": "false", ...ownPath },
  "_data/permalink.mjs": { "_data/permalink.mjs": "export default () => false;", ...ownPath },
  "_data/eleventyComputed.mjs": {
    "_data/eleventyComputed.mjs": "export const permalink = (data) => (data.wip ? false : data.permalink);",
    ...b("wip: true"),
  },
  "_data/eleventyComputed/permalink.cjs": {
    "_data/eleventyComputed/permalink.cjs": "module.exports = () => (data) => (data.wip ? false : undefined);",
    ...b("wip: true"),
  },
  "a layout's parent": {
    "_includes/note.njk": layout("layout: base.md"),
    "_includes/base.md": layout("permalink: false"),
    ...b("layout: note"),
  },
  "a layout behind an alias": {
    ...config('c.addLayoutAlias("note", "parts/quiet.njk");'),
    "_includes/parts/quiet.njk": layout("eleventyComputed: {permalink: false}"),
    ...b("layout: note"),
  },
  "a global layout": { "_data/layout.json": '"quiet"', "_includes/quiet.njk": layout("permalink: false"), ...ownPath },
  "a layout in JavaScript": {
    "_includes/quiet.11ty.cjs":
      'module.exports = class { data() { return { permalink: false }; } render() { return ""; } };',
    ...b("layout: quiet.11ty.cjs"),
  },
  "a data file with a suffix of the site's own": {
    ...config('c.setDataFileSuffixes([".meta"]);'),
    "posts/b.meta.json": '{"permalink": false}',
  },
  "a data file at the top with a name of the site's own": {
    ...config('c.setDataFileBaseName("index");'),
    "index.11tydata.json": '{"permalink": false}',
    ...ownPath,
  },
  "a data file in a format of the site's own": {
    ...config('c.addDataExtension("toml", (text) => ({ permalink: !text.includes("false") }));'),
    "posts/b.toml": "permalink = false",
  },
  "a data file with named exports": { "posts/b.11tydata.mjs": "export const permalink = false;" },
  "a data file that is put together in steps": {
    "posts/b.11tydata.cjs": `const data = {};
      if (process.env.ELEVENTY_RUN_MODE === "build") data.permalink = false;
      module.exports = data;`,
  },
  "a permalink without a build": b("permalink: {onRequest: /b/}"),
  "a computed permalink that asks a helper": {
    ...computed(
      "permalink: (data) => (isShown(data) ? data.permalink : false)",
      'const now = new Date(); function isShown(data) { return !("wip" in data) && data.page.date <= now; }',
    ),
    ...b("wip: no"),
  },
  "a computed permalink that depends on other computed data": {
    ...computed('permalink: (data) => (data.rough ? false : data.permalink), rough: (data) => data.stage === "idea"'),
    ...b("stage: idea"),
  },
  "a function in front matter": {
    "posts/b.md":
      "---js\nconst wip = true;\nconst eleventyComputed = { permalink: (d) => (d.wip ? false : '/b/') };\n---\nWords.",
  },
  "ignores in a loop": config('for (const name of ["b", "c"]) c.ignores.add("posts/" + name + ".md");'),
  "ignores in a plugin, but not watchIgnores": {
    ...config('c.addPlugin(skip); c.watchIgnores.add("posts/a.md");', 'import { skip } from "./skip.mjs";'),
    "skip.mjs": `import path from "node:path";
      export function skip(c) { ["b.md"].forEach((name) => c.ignores.add(path.join("posts", name))); }`,
  },
  "the formats on the command line": {
    "package.json": '{"scripts": {"build": "eleventy --formats=njk"}}',
    "posts/a.njk": post(),
  },
};

/** Eleventy 3.1 writes both posts. */
export const publishing = {
  "a preprocessor that only changes the text": skipping("(data, text) => encodeURI(text)"),
  "transforms that minify, add and rewrite": {
    ...transforming(
      String.raw`(html) => encodeURI("") + html
        .replace(/<!--[\s\S]*?-->/g, "").replace(/\s+/g, " ").replace(/ style=".*?"/g, "").replace(/<p>\s*<\/p>/g, "")
        .replace(/<b>(.*?)<\/b>/g, "<i>$1</i>").replace("</div>", "<hr></div>").replace(/<img.*?>/g, "<img>")`,
    ),
    ...b("", 'Words. <!-- a --><div style="top: 0"><b>Bold</b><p></p><img alt=""></div>'),
  },
  "a transform that cuts a passage for the preview alone": {
    ...transforming(
      '(html) => (process.env.ELEVENTY_RUN_MODE === "serve" ? html.replace(/<div class="private">.*?<.div>/, "") : html)',
    ),
    ...b("", `Words. ${passage}`),
  },
  "a preprocessor for the preview alone": config(
    'if (process.env.ELEVENTY_RUN_MODE === "serve") c.addPreprocessor("skip", "*", () => false);',
  ),
  "a test for drafts that asks the environment": computed(
    "permalink: (data) => (hides(data) ? false : data.permalink)",
    "function hides({ draft }) { if (process.env.SHOW_ALL) return false; return draft; }",
  ),
  "a test for drafts with a single &": computed(
    "permalink: (data) => (data.draft & !process.env.SHOW_ALL ? false : data.permalink)",
  ),
  "a folder's permalink over a global false": {
    "_data/permalink.json": "false",
    "posts/posts.json": '{"permalink": "/posts/{{ page.fileSlug }}/"}',
  },
};

/** Only running the code could tell whether `b.md` has a page. */
export const doubtful = {
  "the environment": {
    ...skipping("(data) => { if (data.wip && !process.env.SHOW_ALL) return false; }"),
    ...b("wip: true"),
  },
  "a function from a package": {
    ...skipping("(data) => data.wip && isReady(data.title)", 'import { isIPv4 as isReady } from "node:net";'),
    ...b("wip: true"),
  },
  "a package's answer before a permalink that is not set": {
    ...computed(
      "permalink: (data) => (data.wip ? isReady(data.title) && data.permalink : undefined)",
      'const { isIPv4: isReady } = require("node:net");',
    ),
    ...b("wip: true"),
  },
  "a variable that a callback sets": {
    ...skipping(
      "(data) => { let result; if (data.wip) [1].map(() => { result = false; }); return data.wip && result; }",
    ),
    ...b("wip: true"),
  },
  "a loop": {
    ...computed('permalink(data) { if (data.tags) for (const tag of data.tags) if (tag === "x") return false; }'),
    ...b("tags: x"),
  },
  "global data that is not read": {
    ...computed("permalink: (data) => (data.wip && !data.flags.all ? false : data.permalink)"),
    "_data/flags.json": "{}",
    ...b("wip: true"),
  },
  "a data file in an unknown format": {
    ...config('c.addDataExtension("ini", () => ({ permalink: false }));'),
    "posts/b.ini": "permalink: no",
  },
};

/** Eleventy 3.1 writes `b.md`, and leaves it out of the posts' collection. */
export const unlisting = {
  "computed data": { ...computed("eleventyExcludeFromCollections: (data) => data.quiet"), ...b("quiet: true") },
  "a layout": { "_includes/quiet.njk": layout("eleventyExcludeFromCollections: true"), ...b("layout: quiet") },
  "the collection's name": b("tags: posts\neleventyExcludeFromCollections: [posts]"),
};
