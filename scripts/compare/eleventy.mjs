import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { fromNpm } from "./programs.mjs";
import { post } from "./sites.mjs";

export function prepare(folder) {
  const { version, run } = fromNpm(folder, "@11ty/eleventy");
  return { version, build: (site, out) => run(site, "--quiet", `--output=${out}`, ...flagsIn(site)) };
}

/** Those of the site's own build script. */
function flagsIn(site) {
  const { scripts } = JSON.parse(readFileSync(join(site, "package.json"), "utf8"));
  return scripts?.build.split(" ").slice(1) ?? [];
}

const config = (body, top = "") => ({ "eleventy.config.mjs": `${top}\nexport default function (c) {\n${body}\n}\n` });

/** These sites have no layout, so each text prints its own title. */
const titled = (meta = "", body = "WORD") => post(meta, `TITLE ${body}`);

const list = (collection) => `---
title: List
date: 2020-01-02
permalink: /listed.txt
eleventyExcludeFromCollections: true
eleventyComputed: {permalink: /listed.txt}
---
Listed: {% for one in collections.${collection} %}{{ one.data.title }} {% endfor %}`;

const site = (files, input = "") => ({
  ...config(""),
  "package.json": "{}",
  [join(input, "listed.njk")]: list("all"),
  [join(input, "posts/a.md")]: titled(),
  ...files,
});

// The sites of donabe's own tests, so that the real Eleventy confirms what they expect.
const { code } = transformSync(readFileSync(new URL("../../test/engines/known/eleventy-sites.ts", import.meta.url)), {
  loader: "ts",
});
const { siteWith, hiding, publishing, doubtful, unlisting } = await import(
  `data:text/javascript,${encodeURIComponent(code)}`
);

function fromTests(files) {
  const withWords = (text) => text.replace("Green Tea", "TITLE").replace(/\n---\n(Words\.|TODO)/, "$& TITLE WORD");
  const all = Object.entries(siteWith(files)).map(([file, text]) => [file, withWords(text)]);
  const collection = files["posts/b.md"]?.includes("[posts]") && {
    "listed.njk": list("posts"),
    "posts/a.md": titled("tags: posts"),
  };
  return site({ ...Object.fromEntries(all), ...collection });
}

const b = (meta, body) => ({ "posts/b.md": titled(meta, body) });
const skipping = (callback) => config(`c.addPreprocessor("skip", "*", ${callback});`);
const copying = (code) => ({ ...config(code), "files/open.txt": "WORD", "files/closed.psd": "WORD" });
const picture = "<svg><!-- WORD --></svg>";

const more = {
  "permalink: false": b("permalink: false"),
  "permalink: false in a folder's data": {
    "posts/old/old.json": '{"permalink": false}',
    "posts/old/deep/b.md": titled(),
  },
  "permalink: false in a post's data file": { "posts/b.json": '{"permalink": false}', ...b() },
  "permalink: false in JSON front matter": {
    "posts/b.md": '---json\n{"title": "TITLE", "permalink": false}\n---\nWORD',
  },
  "a computed permalink that is empty": b(
    'wip: true\neleventyComputed: {permalink: "{% unless wip %}/b/{% endunless %}"}',
  ),
  eleventyExcludeFromCollections: b("eleventyExcludeFromCollections: true"),
  "eleventyExcludeFromCollections in a folder's data": {
    "posts/old/old.json": '{"eleventyExcludeFromCollections": true}',
    "posts/old/b.md": titled(),
  },
  "a collection that filters": {
    ...config('c.addCollection("shown", (all) => all.getAll().filter((one) => !one.data.quiet));'),
    "listed.njk": list("shown"),
    ...b("quiet: true"),
  },
  "a collection that filters, beside one that does not": {
    ...config('c.addCollection("featured", (all) => all.getAll().filter((one) => one.data.featured));'),
    "listed.njk": `${list("all")} {{ collections.featured.length }}`,
    ...b("featured: true"),
  },
  "the documented preprocessor for drafts": {
    ...skipping('(data) => { if (data.draft && process.env.ELEVENTY_RUN_MODE === "build") return false; }'),
    ...b("draft: true"),
  },
  "draft: true and a drafts folder, which Eleventy builds": {
    ...b("draft: true", "HELD"),
    "posts/drafts/c.md": titled("", "HELD"),
  },
  "a later date, which Eleventy builds": { "posts/b.md": titled("", "HELD").replace("2020", "2999") },
  ".eleventyignore": {
    ".eleventyignore": "# A note\nposts/b.md\n./notes/\n**/*.wip.md\nposts/[!abc].md",
    ...b(),
    "notes/a.md": titled(),
    "posts/c.wip.md": titled(),
    "posts/d.md": titled(),
  },
  ".gitignore": { ".gitignore": "posts/b.md\n/notes", ...b(), "notes/a.md": titled() },
  ".gitignore, turned off": { ...config("c.setUseGitIgnore(false);"), ".gitignore": "posts/b.md", ...b() },
  "ignores.add": { ...config('c.ignores.add("**/b.md");'), ...b() },
  "ignores from the environment": { ...config('c.ignores.add(process.env.SKIP ?? "posts/b.md");'), ...b() },
  "ignores for a production build": {
    ...config('if (process.env.ELEVENTY_RUN_MODE === "build") c.ignores.add("posts/b.md");'),
    ...b(),
  },
  "a preprocessor from a package": {
    ...config('c.addPreprocessor("skip", "*", skip);', 'import skip from "skip";'),
    "node_modules/skip/index.js": "module.exports = (data) => (data.wip ? false : undefined);",
    ...b("wip: true"),
  },
  "a plugin from a package": {
    ...config("c.addPlugin(skip);", 'import skip from "skip";'),
    "node_modules/skip/index.js":
      'module.exports = (c) => c.addPreprocessor("skip", "*", (data) => (data.wip ? false : undefined));',
    ...b("wip: true"),
  },
  "a preprocessor that assigns a condition to the permalink": {
    ...skipping("(data) => { data.permalink = data.wip ? false : data.permalink; }"),
    ...b("wip: true"),
  },
  "a preprocessor that uses Object.assign": {
    ...skipping("(data) => { if (data.wip) Object.assign(data, { permalink: false }); }"),
    ...b("wip: true"),
  },
  "a preprocessor that cuts the text": {
    ...skipping('(data, text) => text.split("PRIVATE")[0]'),
    ...b("", "WORD PRIVATE WORD"),
  },
  "an extension that compiles to nothing": {
    ...config('c.addExtension("md", { compile: (text) => (data) => (data.wip ? undefined : data.title + text) });'),
    ...b("wip: true"),
  },
  "template formats in the config": {
    ...config('c.setTemplateFormats("md,njk");'),
    "posts/b.html": titled(),
    "posts/c.liquid": titled(),
  },
  "template formats from a function": {
    ...config('const formats = () => ["md", "njk"]; c.setTemplateFormats(formats());'),
    "posts/b.html": titled(),
  },
  "includes, data and files that are not copied": {
    "_includes/part.md": titled(),
    "_data/metadata.json": '{"title": "Pots", "key": "WORD"}',
    "posts/notes.txt": "WORD",
    "posts/spare.svg": picture,
    "posts/.hidden.md": titled("", "HELD"),
  },
  "a picture that a post names and nothing copies": { ...b("", "WORD ![](pot.svg)"), "posts/pot.svg": picture },
  "a hidden post's picture": {
    "posts/b/index.md": titled("permalink: false", "![](pot.svg)"),
    "posts/b/pot.svg": picture,
  },
  "a passthrough copy by a glob": copying('c.addPassthroughCopy("files/*.txt");'),
  "a passthrough copy with a filter": copying('c.addPassthroughCopy("files", { filter: ["**/*", "!**/*.psd"] });'),
  "a passthrough copy with a function as its filter": copying(
    'c.addPassthroughCopy("files", { filter: (path) => !path.endsWith(".psd") });',
  ),
  "a passthrough copy for the preview alone": copying(
    'if (process.env.ELEVENTY_RUN_MODE === "serve") c.addPassthroughCopy("files");',
  ),
  "a passthrough copy of what pages name": copying('c.addPassthroughCopy("files/*", { mode: "html-relative" });'),
  "a passthrough copy in a function that is never called": copying(
    'const unused = () => c.addPassthroughCopy("files");',
  ),
  "comments and conditions in Liquid": b(
    "",
    "WORD {% comment %}WORD{% endcomment %} {% # WORD %} {% if false %}WORD{% endif %} {% capture x %}WORD{% endcapture %}",
  ),
  "comments and conditions in Nunjucks": b(
    "templateEngineOverride: njk,md",
    "WORD {# WORD #} {% if false %}WORD{% endif %} {% set x %}WORD{% endset %}",
  ),
  "a condition on the run mode": b("", 'WORD {% if eleventy.env.runMode != "build" %}WORD{% endif %}'),
  "a paired shortcode that prints nothing": {
    ...config('c.addPairedShortcode("secret", () => "");'),
    ...b("", "WORD {% secret %}WORD{% endsecret %}"),
  },
  "silent shortcodes that a loop adds": {
    ...config(
      `for (const [name, draw] of Object.entries(notes)) c.addPairedShortcode(name, draw);
      Object.keys(notes).forEach((name) => c.addPairedShortcode(name + "2", notes[name]));`,
      'import * as notes from "./notes.mjs";',
    ),
    "notes.mjs": 'export const aside = () => "";',
    ...b("", "WORD {% aside %}WORD{% endaside %} {% aside2 %}WORD{% endaside2 %}"),
  },
  "a silent shortcode that prints a comment": {
    ...config('c.addPairedShortcode("memo", (text) => "<!-- " + text + " -->");'),
    ...b("", "WORD {% memo %}HELD{% endmemo %}"),
  },
  "a silent filter": {
    ...config('c.addFilter("hide", () => "");'),
    ...b("templateEngineOverride: njk,md", "{% filter hide %}WORD{% endfilter %} {% filter trim %}WORD{% endfilter %}"),
    "posts/c.md": titled("", 'WORD {{ "WORD" | hide }}'),
  },
  "a transform that cuts the text": {
    ...config('c.addTransform("cut", (html) => html.replace(/<div class="private">.*?<.div>/gs, ""));'),
    ...b("", 'WORD <div class="private">WORD</div>'),
  },
  "pagination over nothing": b("none: []\npagination: {data: none, size: 1}"),
};

const inSrc = (files) => site({ "notes/a.md": titled(), "src/posts/b.md": titled(), ...files }, "src");

export const ways = {
  ...Object.fromEntries(
    Object.entries({ hiding, publishing, doubtful, unlisting }).flatMap(([group, sites]) =>
      Object.entries(sites).map(([name, files]) => [`${group}: ${name}`, fromTests(files)]),
    ),
  ),
  ...Object.fromEntries(Object.entries(more).map(([name, files]) => [name, site(files)])),
  "an input folder that the config returns": inSrc({
    ...config('return { dir: { input: "src" } };'),
    "src/.eleventyignore": "posts/b.md",
  }),
  "an input folder from a setter": inSrc(config('c.setInputDirectory("src");')),
  "an input folder on the command line": inSrc({ "package.json": '{"scripts": {"build": "eleventy --input=src"}}' }),
  "folders of the site's own for includes and layouts": inSrc({
    ...config("", 'export const config = { dir: { input: "src", includes: "parts", layouts: "frames" } };'),
    "src/parts/a.md": titled(),
    "src/frames/a.md": titled(),
  }),
};

const names = ["tea", "Big Pot", "2020-01-01-rice", "crème", "v1.2", "_under", "土鍋"];
const permalinks = [
  "/b/{{ page.fileSlug }}/",
  "/{{ title | slugify }}.html",
  "{{ page.filePathStem }}/",
  "/{{ page.date | date: '%Y/%m' }}/{{ page.fileSlug | slugify }}/",
];
const marks = ["permalink: false", "eleventyExcludeFromCollections: true", "wip: true", "layout: quiet"];

export function seededSite({ pick, oneIn }) {
  const input = pick(["", "src"]);
  const files = {
    "_includes/quiet.njk": "---\neleventyComputed: {permalink: false}\n---\n{{ content | safe }}",
    ".eleventyignore": pick(["posts/old", "**/tea-*", "notes/*.md"]),
    "img/pot.txt": "WORD",
  };
  for (const folder of ["posts", "notes"])
    if (oneIn(2)) files[`${folder}/${folder}.json`] = JSON.stringify({ permalink: pick(permalinks) });
  for (let index = 0; index < 20; index++) {
    const path = join(pick(["posts", "posts", "posts/old", "posts/Deep/er", "notes", ""]), `${pick(names)}-${index}`);
    const meta = oneIn(3, pick(marks)) ?? oneIn(6, `permalink: ${pick([`/own/${index}/`, `own/${index}.html`])}`);
    files[path + pick([".md", ".md", "/index.md", ".html", ".liquid"])] = titled(meta);
  }
  const setup = `c.addPreprocessor("wip", "*", (data) => (data.wip ? false : undefined));
    ${oneIn(2, `c.addPassthroughCopy("${join(input, "img")}");`) ?? ""}
    return { dir: { input: "${input || "."}" } };`;
  const placed = Object.entries(files).map(([file, text]) => [join(input, file), text]);
  return site({ ...config(setup), ...Object.fromEntries(placed) }, input);
}

/** The manual promises this, since the image plugins that would publish the picture are never run. */
export const publishedOnPurpose = /^a picture that a post names and nothing/;

export const whyHeldBack = ({ file, files }) =>
  file.startsWith("files/") && files["eleventy.config.mjs"].includes("filter") ? "its copy has a filter" : undefined;
