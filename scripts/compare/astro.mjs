import { join } from "node:path";
import { fromNpm } from "./programs.mjs";
import { post } from "./sites.mjs";

export function prepare(folder) {
  const { version, run } = fromNpm(folder, "astro", "@astrojs/mdx");
  return { version, build: (site, out) => run(site, "build", "--outDir", out) };
}

const metas = {
  plain: "",
  wip: "wip: true",
  ready: "wip: false",
  secret: "tags: [secret]",
  idea: "stage: idea",
  done: "stage: done",
};
const postsIn = (folder) =>
  Object.fromEntries(Object.entries(metas).map(([name, meta]) => [`${folder}/${name}.md`, post(meta)]));

const imports = 'import { getCollection, getEntry, render } from "astro:content";';
const path = "({ params: { id: post.id }, props: { post } })";
const paths = `.map((post) => ${path})`;
const shown = "<h1>{post.data.title}</h1><Content />";

/** `top` may only import and export, since Astro lifts `getStaticPaths` out of the rest. */
const route = (body, { top = "", guard = "", html = shown } = {}) => `---
${imports}
${top}
export async function getStaticPaths() {
  const all = await getCollection("blog");
  ${body}
}
const { post } = Astro.props;
${guard}
const { Content } = await render(post);
---
${html}`;

const listOf = (posts) =>
  `---\n${imports}\nconst posts = ${posts};\n---\nListed: {posts.map((post) => post.data.title + " ")}`;

const collections = (blog, top = "") => ({
  "src/content.config.ts": `import { defineCollection } from "astro:content";
import { glob } from "astro/loaders";
import { z } from "astro/zod";
${top}
export const collections = { blog: ${blog} };`,
});
const loading = (pattern, more = "", top = "") =>
  collections(`defineCollection({ loader: glob({ base: "./src/content/blog", pattern: ${pattern} }), ${more} })`, top);
const config = (options, top = "") => ({
  "astro.config.mjs": `${top}\nexport default { site: "https://example.com", ${options} };`,
});
const withMdx = config("integrations: [mdx()]", 'import mdx from "@astrojs/mdx";');

const routed = (body, options) => ({ "src/pages/posts/[...id].astro": route(body, options) });
const filtering = (filter, top) => routed(`return (await getCollection("blog", ${filter}))${paths};`, { top });

const site = (files) => ({
  "package.json": '{"type": "module"}',
  ...config(""),
  ...loading('"**/*.{md,mdx}"'),
  ...routed(`return all${paths};`),
  ...postsIn("src/content/blog"),
  ...files,
});

const filters = [
  "({ data: { wip } }) => !wip",
  "({ data: { wip: isRough = true } }) => !isRough",
  "(post) => !post.data?.wip",
  '({ data }) => !data["wip"]',
  "(post) => { if (post.data.wip) return false; return true; }",
  "function (post) { const { wip } = post.data; let ok = true; if (wip) { ok = false; } return ok; }",
  "({ data }) => (import.meta.env.PROD ? data.wip !== true : true)",
  '({ data }) => import.meta.env.MODE === "development" || !data.wip',
  "({ data }) => import.meta.env.PROD || !data.wip",
  '({ data }) => !data.tags?.includes("secret")',
  '({ data }) => !(data.tags ?? []).some((tag) => tag.toLowerCase() === "secret")',
  '({ data }) => data.stage === "done" || data.stage === undefined',
  '({ data }) => !new Set(["idea"]).has(data.stage)',
  '({ id }) => !id.startsWith("sec")',
  "({ id }) => !/^(idea|wip)$/.test(id)",
  '({ filePath }) => !filePath.endsWith("/secret.md")',
  "({ data }) => Date.now() > new Date(data.date).getTime() && !data.wip",
  "({ data }) => (process.env.SHOW_ALL || !data.wip) && data.date < new Date()",
  '(post) => { switch (post.data.stage) { case "idea": return false; default: return true; } }',
];

const library = {
  "tsconfig.json": '{"compilerOptions": {"baseUrl": ".", "paths": {"@/*": ["./src/*"]}}}',
  "src/consts.ts": 'export const SITE = { showsRough: import.meta.env.DEV, key: "WORD" } as const;',
  "src/lib/index.ts": 'export * from "./shown"; export { default as isPublic } from "./shown";',
  "src/lib/shown.ts": `import { SITE } from "../consts";
    export const isShown = ({ data }): boolean => SITE.showsRough || !data.wip;
    export default isShown;`,
  "node_modules/rules/index.js": "exports.isFit = (wip) => !wip; exports.isReady = (post) => !post.data.wip;",
};
const namedFilters = [
  ["export function isShown({ data }) { return !data.wip; }", "isShown"],
  ["export const lacks = (name) => (post) => !post.data[name];", 'lacks("wip")'],
  ['import { isShown as ok } from "@/lib/shown.js";', "(post) => ok(post)"],
  ['import ok from "../../lib/shown.ts";', "ok"],
  ['import { isPublic } from "../../lib";', "isPublic"],
  ['import * as lib from "../../lib";', "lib.isShown"],
  ['import rules from "rules";', "({ data }) => rules.isFit(data.wip)"],
  ['import rules from "rules";', "rules.isReady"],
];

const bodies = [
  `return all.sort((a, b) => b.data.date - a.data.date).filter((post) => !post.data.wip)${paths};`,
  `let shown = all; if (import.meta.env.PROD) shown = shown.filter((post) => !post.data.wip); return shown${paths};`,
  `const shown = import.meta.env.DEV ? all : all.filter((post) => !post.data.wip); return shown${paths};`,
  `return all.flatMap((post) => (post.data.wip ? [] : [${path}]));`,
  `return all.map((post) => (post.data.wip ? null : ${path})).filter(Boolean);`,
  `const paths = []; for (const post of all) { if (post.data.wip) continue; paths.push(${path}); } return paths;`,
  `const paths = []; all.forEach((post) => { if (!post.data.wip) paths.push(${path}); }); return paths;`,
  `const split = (list, test) => list.reduce((parts, one) => { parts[+!test(one)].push(one); return parts; }, [[], []]);
   return split(all, (post) => post.data.wip)[1]${paths};`,
  `class Posts { static shown(list) { return list.filter((post) => !post.data.wip); } } return Posts.shown(all)${paths};`,
  `const keep = (list, test) => list.filter(test); return keep(all, (post) => !post.data.wip)${paths};`,
  `return getCollection("blog").then((list) => list.filter((post) => !post.data.wip)${paths});`,
  `return all.map((post) => ({ post, isRough: post.data.wip })).filter((one) => !one.isRough).map(({ post }) => ${path});`,
  `const { shown } = { shown: all.filter((post) => !post.data.wip) }; return shown${paths};`,
  `return all.reduce((list, post) => (post.data.wip ? list : [...list, post]), [])${paths};`,
  `const stages = []; stages.push("idea"); return all.filter(({ data }) => !stages.includes(data.stage))${paths};`,
  `all.splice(all.findIndex((post) => post.data.wip), 1); return all${paths};`,
  `return all.slice(0, 3)${paths};`,
];

const schemas = [
  ["z.object({ title: z.string(), wip: z.coerce.boolean().optional().default(true) })", "!data.wip"],
  [
    '({ image }) => z.object({ title: z.string(), cover: image().optional(), stage: z.string().default(() => "idea") })',
    'data.stage !== "idea"',
  ],
  [
    "z.object({ title: z.string(), wip: z.boolean().optional() }).transform((data) => ({ ...data, live: !data.wip }))",
    "data.live",
  ],
  [
    "z.object({ title: z.string(), wip: z.boolean().optional() }).transform((data) => ({ ...data, draft: data.wip !== false }))",
    "!data.draft",
  ],
  ["z.object({ title: z.string() })", "!data.wip"],
];

const entry = (name, meta, body) => ({ [`src/content/blog/${name}`]: post(meta, body) });
const picture = "<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'><text>WORD</text></svg>";
const markdownPage = "# Page\n\nWORD";

const small = {
  ...Object.fromEntries([
    ...filters.map((filter) => [`the filter ${filter}`, filtering(filter)]),
    ...namedFilters.map(([top, filter]) => [
      `the filter ${filter}, after ${top}`,
      { ...library, ...filtering(filter, top) },
    ]),
    ...bodies.map((body) => [`the paths of ${body.replace(paths, ".map(…)")}`, routed(body)]),
    ...schemas.map(([schema, test]) => [
      `the schema ${schema}, with the filter ${test}`,
      { ...loading('"*.md"', `schema: ${schema}`), ...filtering(`({ data }) => ${test}`) },
    ]),
  ]),
  "dates that a filter compares with the time": {
    ...filtering("({ data }) => !(data.opens > new Date()) && !(data.until < new Date())"),
    ...entry("later.md", "opens: 2999-01-01"),
    ...entry("over.md", "until: 2021-01-01"),
  },
  "a filter for posts since a date": {
    ...filtering('({ data }) => data.date >= new Date("2020")'),
    "src/content/blog/old.md": post().replace("2020", "2010"),
  },
  "a filter on the text": {
    ...filtering('({ body }) => !body.includes("TODO")'),
    ...entry("rough.md", "", "TODO WORD"),
  },
  "a page that redirects": routed(`return all${paths};`, {
    guard: 'if (post.data.wip) { return Astro.redirect("/404"); }',
  }),
  "a page that answers 404": routed(`return all${paths};`, {
    guard: "if (post.data.wip) return new Response(null, { status: 404 });",
  }),
  "a page that leaves the text out": routed(`return all${paths};`, {
    html: "<h1>{post.data.title}</h1>{!post.data.wip && <Content />}",
  }),
  "a list that filters more than the posts' route": {
    "src/pages/index.astro": listOf('await getCollection("blog", ({ data }) => !data.wip)'),
  },
  "draft: true, which no filter asks for": entry("rough.md", "draft: true", "HELD"),
  "a pattern for names without an underscore": { ...loading('"**/[^_]*.md"'), ...entry("_rough.md") },
  "a pattern with [!_]": { ...loading('"**/[!_]*.md"'), ...entry("_rough.md") },
  "patterns with exceptions": {
    ...loading('["**/*.md", "!secret.md", "!old/**"]'),
    ...entry("old/a.md"),
    ...entry("b.markdown"),
  },
  "patterns for production": loading(
    "pattern",
    "",
    'const pattern = import.meta.env.PROD ? ["*.md", "!sec*"] : "*.md";',
  ),
  "a collection from another file": {
    ...collections("blog", 'import { blog } from "./shared";'),
    "src/shared.ts": `import { defineCollection } from "astro:content"; import { glob } from "astro/loaders";
      export const blog = defineCollection({ loader: glob({ base: "src/content/blog", pattern: ["*.md", "!secret.md"] }) });`,
  },
  "a loader that takes entries out": collections(
    'defineCollection({ loader: { name: "own", async load(context) { await inner.load(context); context.store.delete("secret"); } } })',
    'const inner = glob({ base: "src/content/blog", pattern: "*.md" });',
  ),
  "a collection without a route, and one with a single entry shown": {
    ...collections(
      'of("blog"), diary: of("diary"), spec: of("spec")',
      'const of = (name) => defineCollection({ loader: glob({ base: "src/content/" + name, pattern: "*.md" }) });',
    ),
    "src/pages/about.astro": `---\n${imports}\nconst post = await getEntry("spec", "me");\nconst { Content } = await render(post);\n---\n${shown}`,
    "src/content/diary/monday.md": post(),
    "src/content/spec/me.md": post(),
    "src/content/spec/other.md": post(),
  },
  "underscores in src/pages": {
    "src/pages/uses.md": markdownPage,
    "src/pages/_hidden.md": markdownPage,
    "src/pages/_old/a.md": markdownPage,
    "src/pages/_all/[...id].astro": route(`return all${paths};`),
    "src/pages/notes.txt": "WORD",
    ...filtering("({ data }) => !data.wip"),
  },
  "MDX without its integration": { "src/pages/uses.mdx": markdownPage },
  "comments and expressions in MDX": {
    ...withMdx,
    ...entry(
      "notes.mdx",
      "",
      'export const key = "WORD";\n\nWORD {/* WORD */} {false && "WORD"}\n\n{import.meta.env.DEV && <p>WORD</p>}',
    ),
  },
  "a component that prints nothing": {
    ...withMdx,
    "src/Secret.astro": "{import.meta.env.DEV && <slot />}",
    ...entry("notes.mdx", "", 'import Secret from "../../Secret.astro";\n\nWORD\n\n<Secret>WORD</Secret>'),
  },
  "a component from an index": {
    ...withMdx,
    "src/parts/Secret.astro": "{import.meta.env.DEV && <slot />}",
    "src/parts/index.ts": 'export { default as Secret } from "./Secret.astro";',
    ...entry("notes.mdx", "", 'import { Secret } from "../../parts";\n\nWORD\n\n<Secret>WORD</Secret>'),
  },
  "files that nothing publishes": {
    ...filtering("({ data }) => !data.wip"),
    ...entry("wip.md", "wip: true", "![](../../assets/rough.svg)"),
    ...entry("named.md", "", "WORD <!-- ![](./commented.svg) -->"),
    "src/assets/rough.svg": picture.replace("WORD", "HELD"),
    ...Object.fromEntries(["assets/spare", "content/blog/commented"].map((name) => [`src/${name}.svg`, picture])),
    "public/open.txt": "WORD",
    "README.md": markdownPage,
  },
  "a public folder of the site's own": {
    ...config('publicDir: "./static"'),
    "static/open.txt": "WORD",
    "public/closed.txt": "WORD",
  },
  "a source folder of the site's own": { ...config('srcDir: "./site"'), "site/pages/uses.md": markdownPage },
  "a redirect in the place of a post": config('redirects: { "/posts/secret": "/posts/plain" }'),
};

export const ways = Object.fromEntries(Object.entries(small).map(([name, files]) => [name, site(files)]));

const names = ["tea", "Big Pot", "2020-01-01-rice", "crème", "v1.2", "_under", "土鍋", "a+b"];

export function seededSite({ pick, oneIn }) {
  const files = {};
  for (let index = 0; index < 20; index++) {
    const name = join(pick(["", "", "old", "Deep/er"]), `${pick(names)}-${index}`) + pick([".md", ".md", "/index.md"]);
    Object.assign(files, entry(name, `${pick(Object.values(metas))}\n${oneIn(6, `slug: own/name-${index}`) ?? ""}`));
  }
  return site({
    ...config(pick(["", 'trailingSlash: "always"', 'trailingSlash: "never", build: { format: "file" }'])),
    ...loading(pick(['"**/*.md"', '"**/[^_]*.md"', '["**/*.md", "!old/**"]'])),
    ...filtering(pick(filters)),
    ...files,
  });
}

export const whyHeldBack = ({ files }) =>
  /all\.slice|Date\("2020"|store\.delete/.test(Object.values(files).join())
    ? "only running code could tell"
    : undefined;
