import { expect, test } from "vitest";
import { readDocument } from "../../../server/content/document.js";
import { astro } from "../../../server/engines/known/astro/astro.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { serveFolder } from "../../support/folder.js";

const post = (title, meta = "") => `---\ntitle: ${title}\npubDate: 2020-01-02\n${meta}\n---\nText\n`;
const metas = {
  plain: "",
  wip: "wip: true",
  ready: "wip: false",
  secret: "tags: [secret]",
  idea: "stage: idea",
  done: "stage: done",
};
const allBut = (...names) => Object.keys(metas).filter((name) => !names.includes(name));
const fileOf = (name) => `src/content/blog/${name}.md`;
const posts = Object.fromEntries(Object.entries(metas).map(([name, meta]) => [fileOf(name), post(name, meta)]));

const page = (script) =>
  `---\nimport { getCollection, getEntry, render } from "astro:content";\n${script}\n---\n<Content />`;
const listing = (body, top = "") =>
  page(`${top}\nexport async function getStaticPaths() {\n  const all = await getCollection("blog");\n  ${body}\n}`);
const path = "({ params: { id: post.id }, props: { post } })";
const paths = `.map((post) => ${path})`;
const filtering = (filter, top) => listing(`return (await getCollection("blog", ${filter}))${paths};`, top);

/** The posts that readers do not get, the reasons that are given for them, and the blog's other warnings. */
function outcome(route, others = {}) {
  const files = { "src/pages/[id].astro": route, ...posts, ...others };
  const blog = readInMemory(astro, files, fileOf("plain"));
  const documentOf = (name) => blog.describe(fileOf(name), readDocument(Buffer.from(files[fileOf(name)])))?.document;
  const hidden = Object.keys(metas).filter((name) => documentOf(name)?.draft ?? true);
  const reasons = hidden.map((name) => documentOf(name)?.heldBy?.message);
  return { hidden, reasons, warnings: blog.problems.map(({ message }) => message) };
}

function expectFollowed({ hidden, reasons, warnings }, expected) {
  expect({ hidden, warnings }).toEqual({ hidden: expected, warnings: [] });
  for (const reason of reasons) expect(reason).toContain('the route "[id]" leaves it out');
}

test.each([
  ["({ data: { wip } }) => !wip", ["wip"]],
  ["({ data: { wip: isRough = true } }) => !isRough", allBut("ready")],
  ["(post) => !post.data?.wip", ["wip"]],
  ['({ data }) => !data["wip"]', ["wip"]],
  ["(post) => { if (post.data.wip) return false; return true; }", ["wip"]],
  ["function (post) { const { wip } = post.data; let ok = true; if (wip) { ok = false; } return ok; }", ["wip"]],
  ["({ data }) => (import.meta.env.PROD ? data.wip !== true : true)", ["wip"]],
  ['({ data }) => import.meta.env.MODE === "development" || !data.wip', ["wip"]],
  ["({ data }) => import.meta.env.PROD || !data.wip", []],
  ['({ data }) => !data.tags?.includes("secret")', ["secret"]],
  ['({ data }) => !(data.tags ?? []).some((tag) => tag.toLowerCase() === "secret")', ["secret"]],
  ['({ data }) => data.stage === "done" || data.stage === undefined', ["idea"]],
  ['({ data }) => !new Set(["idea"]).has(data.stage)', ["idea"]],
  ['({ id }) => !id.startsWith("sec")', ["secret"]],
  ["({ slug }) => !/^(idea|wip)$/.test(slug)", ["wip", "idea"]],
  ["({ data }) => Date.now() > new Date(data.pubDate).getTime() && !data.wip", ["wip"]],
  ['({ data }) => data.stage !== "idea" && data.pubDate <= new Date()', ["idea"]],
  ['({ body, id }) => !(body.includes("Text") && id.startsWith("idea"))', ["idea"]],
  ["({ data }) => isDev || !data.draft", []],
])("the filter %s hides %j", (filter, hidden) => expectFollowed(outcome(filtering(filter)), hidden));

test.each([
  ["function isShown({ data }) { return !data.wip; }", "isShown"],
  ['const key = "wip"; const lacks = (name) => (post) => !post.data[name];', "lacks(key)"],
  ['import { isShown } from "../lib/shown";', "isShown"],
  ['import { isShown as ok } from "@/lib/shown.js";', "(post) => ok(post)"],
  ['import ok from "../lib/shown.ts";', "ok"],
  ['import { isPublic } from "../lib";', "isPublic"],
  ['import * as lib from "../lib";', "lib.isShown"],
])("after %s, the filter %s is followed", (top, filter) => {
  const files = {
    "src/consts.ts": "export const SITE = { showsRough: import.meta.env.DEV } as const;",
    "src/lib/index.ts":
      'export * from "./shown"; export * from "./index"; export { default as isPublic } from "./shown";',
    "src/lib/shown.ts": `import { SITE } from "../consts";
      export const isShown = ({ data }: Entry): boolean => SITE.showsRough || !data.wip;
      export default isShown;`,
  };
  const result = outcome(filtering(filter, top), files);
  expectFollowed(result, ["wip"]);
  expect(result.reasons[0]).toContain("for its wip");
});

test("a list that is filled in steps is followed", () => {
  const route = filtering("({ data }) => !stages.includes(data.stage)", 'const stages = []; stages.push("idea");');
  expectFollowed(outcome(route), ["idea"]);
});

test.each([
  `return all.sort(byDate).filter((post) => !post.data.wip)${paths};`,
  `let shown = all; if (import.meta.env.PROD) shown = shown.filter((post) => !post.data.wip); return shown${paths};`,
  `const shown = import.meta.env.DEV ? all : all.filter((post) => !post.data.wip); return shown${paths};`,
  `const shown = all.filter((post) => !post.data.wip); shown.sort(byDate); return [...shown]${paths};`,
  `const paths = []; for (const lang of languages) for (const post of all) if (!post.data.wip) paths.push(${path}); return paths;`,
  `return all.flatMap((post) => (post.data.wip ? [] : [${path}]));`,
  `return all.map((post) => (post.data.wip ? null : ${path})).filter(Boolean);`,
  `const paths = []; for (const post of all) { if (post.data.wip) continue; paths.push(${path}); } return paths;`,
  `const paths = []; all.forEach((post) => { if (!post.data.wip) paths.push(${path}); }); return paths;`,
  `const shown = all.filter((post) => !post.data.wip); for (let i = 1; i < shown.length; i++) shown[i].data.next = shown[i - 1].id; return shown${paths};`,
  `const keep = (list, test) => list.filter(test); return keep(all, (post) => !post.data.wip)${paths};`,
  `return getCollection("blog").then((list) => list.filter((post) => !post.data.wip)${paths});`,
  `return all.map(({ id, data }) => ({ id, isRough: data.wip })).filter((post) => !post.isRough)${paths};`,
  `return all.map(withReadingTime).filter((post) => !post.data.wip)${paths};`,
  `return languages.flatMap((lang) => all.filter(({ data }) => data.lang === lang && !data.wip)${paths});`,
  `const { shown } = { shown: all.filter((post) => !post.data.wip) }; return shown${paths};`,
  `const load = memoize(() => getCollection("blog", ({ data }) => !data.wip)); return (await load())${paths};`,
  `const others = all.filter((post) => post.data.stage === "done");
   return all.filter((post) => !post.data.wip).map((post) => ({ params: { id: post.id }, props: { others } }));`,
])("a route is followed to its paths in %s", (body) => expectFollowed(outcome(listing(body)), ["wip"]));

test.each([
  page(`const post = await getEntry("blog", Astro.params.id);
    if (!post || post.data.wip) return new Response(null, { status: 404 });
    const { Content } = await render(post);`),
  page(`const posts = await getCollection("blog", ({ data }) => !data.wip);
    const post = posts.find(({ id }) => id === Astro.params.id);
    if (!post) return Astro.redirect("/404");
    const { Content } = await post.render();`),
  listing(
    `return all${paths};`,
    'const { post } = Astro.props;\nif (post.data.wip) { return Astro.redirect("/404"); }',
  ),
  ...["{!post.data.wip && <Content />}", "{post.data?.wip ? <Locked /> : (<Content />)}"].map((template) =>
    listing(`return all${paths};`, "const { post } = Astro.props;").replace("<Content />", template),
  ),
])("a page that turns readers away is followed: %s", (route) => expectFollowed(outcome(route), ["wip"]));

test("a package's function of the time gets a warning", () => {
  expect(outcome(filtering("(post) => isLive(post, now)")).warnings).toEqual([
    expect.stringContaining("cannot be followed"),
  ]);
});

test.each([
  [filtering("({ data }) => isFit(data.wip)"), ["wip"]],
  [filtering("({ data }) => !hiddenStages.includes(data.stage)"), ["idea", "done"]],
  [filtering("({ data }) => (process.env.SHOW_ALL || !data.wip) && data.pubDate < new Date()"), ["wip"]],
  [filtering("(post) => { const { stage } = post.data; switch (stage) { default: return true; } }"), ["idea", "done"]],
  [filtering("again", "const again = (post) => again(post) && again(post) && isFit(post.data.wip);"), ["wip"]],
  [
    filtering("({ data }) => !stages.includes(data.stage)", 'const stages = []; onStart(() => stages.push("idea"));'),
    ["idea", "done"],
  ],
  [listing(`all.splice(all.findIndex((post) => post.data.wip), 1); return all${paths};`), ["wip"]],
  [filtering("({ data }) => { let ok = true; const check = () => { ok = !data.wip; }; check(); return ok; }"), ["wip"]],
  [
    listing(`const paths = []; let isPast = false;
    for (const post of all) { if (!isPast) paths.push(${path}); if (post.data.wip) isPast = true; } return paths;`),
    ["wip"],
  ],
  [
    listing(`const paths = [];
    for (const post of all) { switch (post.data.wip) { case true: continue; } paths.push(${path}); } return paths;`),
    ["wip"],
  ],
  [listing(`return partition(all, (post) => post.data.wip)[1]${paths};`), ["wip"]],
  [listing(`return Object.groupBy(all, (post) => (post.data.wip ? "no" : "yes")).yes${paths};`), ["wip"]],
  [listing(`return reject(all, "data.wip")${paths};`), ["wip"]],
  [listing(`return (showsAll ? all : all.filter((post) => !post.data.wip))${paths};`), ["wip"]],
])("code that cannot be read holds back the posts with a key that it mentions: %s", (route, held) => {
  const { hidden, reasons } = outcome(route);
  expect(hidden).toEqual(held);
  for (const reason of reasons) expect(reason).toMatch(/may leave it out for its (wip|stage)/);
});

test.each([
  filtering("({ data }) => check(data.title)"),
  filtering("({ id }) => /^(a+)+$/.test(id)"),
  listing(`for (const post of all) post.data.off = isOff(post); return all.filter((post) => !post.data.off)${paths};`),
])("code that tells no posts apart gets a warning: %s", (route) => {
  expect(outcome(route)).toMatchObject({ hidden: [], warnings: [expect.stringContaining("cannot be followed")] });
});

test.each([
  filtering("fromElsewhere"),
  filtering('({ data }) => data.pubDate >= new Date("2021")'),
  listing(`return all.slice(0, 3)${paths};`),
])("a route that leaves out posts which cannot be told holds all back, until articleDir is set: %s", async (route) => {
  expect(outcome(route)).toMatchObject({ hidden: allBut(), warnings: [] });
  expect(outcome(route).reasons[0]).toContain("set articleDir");
  const config = "engine: astro\narticleDir: src/content/blog";
  const blog = await serveFolder({ "donabe.yml": config, "src/pages/[id].astro": route, [fileOf("tea")]: post("Tea") });
  expect(await blog.titles()).toEqual(["Tea"]);
});

test("a static method is followed", () => {
  const top = "class Posts { static shown(list) { return list.filter((post) => !post.data.wip); } }";
  expectFollowed(outcome(listing(`return Posts.shown(all)${paths};`, top)), ["wip"]);
  expectFollowed(outcome(listing(`${top} return Posts.shown(all)${paths};`)), ["wip"]);
});

test("a filter in a class holds back the posts with a key that it mentions", () => {
  const route = page(`import { Posts } from "../posts";
    export async function getStaticPaths() { return (await new Posts().all())${paths}; }`);
  const code =
    'export class Posts { async all() { return (await getCollection("blog")).filter((post) => !post.data.wip); } }';
  expect(outcome(route, { "src/posts.ts": code }).hidden).toEqual(["wip"]);
});

test("a key that most posts have holds them back if the filter names one of its values", () => {
  const staged = Object.fromEntries(["plain", "ready"].map((name) => [fileOf(name), post(name, "stage: done")]));
  const route = filtering('({ data }) => { switch (data.stage) { case "idea": return false; default: return true; } }');
  expect(outcome(route, staged).hidden).toEqual(["plain", "ready", "idea", "done"]);
});

test("a component keeps a passage back however the post gets it", async () => {
  const blog = await serveFolder({
    "astro.config.mjs": "export default {};",
    "src/parts/index.ts":
      'export { default as Rough } from "./Dev.astro";\nexport { default as Box } from "./Box.astro";',
    "src/parts/Dev.astro": "{import.meta.env.DEV && <slot />}",
    "src/pages/[id].astro": '---\nimport Given from "../parts/Given.astro";\n---\n<Given />',
    "src/parts/Box.astro": "<div><slot /></div>",
    "src/parts/Given.astro": "<!-- <slot /> -->",
    "src/parts/Mend.astro": "{import.meta.env.DEV && Astro.props.title}",
    "src/pages/posts/tea.mdx": `${post("Tea")}\nimport { Rough, Box } from "../../parts";\n
<Rough>zebra</Rough>\n\n<Given>zebra</Given>\n\n<Mend title="zebra" />\n\n<Box>kettle</Box>`,
  });
  expect((await blog.json("/posts/tea/")).article.html.match(/zebra|kettle/g)).toEqual(["kettle"]);
});

test("entries that a callback brings in are published too", () => {
  const route = listing(`const parts = Map.groupBy(all.filter(({ data }) => data.stage), seriesOf);
    return all.filter(({ data }) => !data.stage && !data.wip).flatMap((top) => [top, ...parts.get(top.id)]${paths});`);
  expect(outcome(route).hidden).toEqual(["wip"]);
});

test("a list whose pages are made in another file does not publish what the posts' route hides", () => {
  const files = {
    "src/pages/[...page].astro": page(
      'import { pages } from "../pages";\nexport const getStaticPaths = (tools) => pages(tools);',
    ),
    "src/pages.ts": 'export const pages = async ({ paginate }) => paginate(await getCollection("blog"));',
  };
  expectFollowed(outcome(filtering("({ data }) => !data.wip"), files), ["wip"]);
});

const contentConfig = (definition, top = "") => ({
  "src/content.config.ts": `import { defineCollection, z } from "astro:content"; import { glob } from "astro/loaders";
    ${top}\nexport const collections = { blog: ${definition} };`,
  "src/shared.ts": `import { z } from "astro/zod";
    export const base = z.object({ wip: z.coerce.boolean().optional().default(true) });
    export const blog = defineCollection({ loader: glob({ base: "src/content/blog", pattern: ["*.md", "!secret.md"] }) });`,
});
const withSchema = (schema) =>
  contentConfig(`defineCollection({ schema: ${schema} })`, 'import { base } from "./shared";');

test.each([
  ["({ image }) => base.extend({ cover: image().optional() })", "!data.wip", allBut("ready")],
  ["z.object({ ...base.shape })", "!data.wip", allBut("ready")],
  ['z.object({ stage: z.string().default(() => "idea") })', 'data.stage !== "idea"', allBut("done")],
  ["z.object({}).transform((data) => ({ ...data, live: !data.wip }))", "data.live", ["wip"]],
  ["z.object({}).transform((data) => ({ ...data, draft: data.wip !== false }))", "!data.draft", allBut("ready")],
])("the schema %s, with the filter %s", (schema, filter, hidden) =>
  expectFollowed(outcome(filtering(`({ data }) => ${filter}`), withSchema(schema)), hidden),
);

test("a schema from a package may supply the key that a filter asks for", () => {
  const result = outcome(filtering("({ data }) => data.live"), withSchema("themeSchema()"));
  expect(result).toMatchObject({ hidden: [], warnings: [expect.stringContaining("cannot be followed")] });
});

test.each([
  ["blog", 'import { blog } from "./shared";'],
  [
    'defineCollection({ loader: glob({ base: "src/content/blog", pattern }) })',
    'const pattern = import.meta.env.PROD ? ["*.md", "!sec*"] : "*.md";',
  ],
])("the patterns of the collection %s are followed after %s", (definition, top) => {
  expect(outcome(filtering("() => true"), contentConfig(definition, top))).toMatchObject({
    hidden: ["secret"],
    warnings: [],
  });
});

test("a post is held back if a redirect takes its URL", () => {
  const files = { "astro.config.mjs": 'export default { redirects: { "/secret": "/plain" } }' };
  expect(outcome(listing(`return all${paths};`), files)).toMatchObject({
    hidden: ["secret"],
    reasons: [expect.stringContaining("redirects its URL")],
  });
});

test.each(["themeLoader()", "{ name, load() {} }"])("the loader %s cannot be read, and gets a warning", (loader) => {
  const { warnings } = outcome(filtering("() => true"), contentConfig(`defineCollection({ loader: ${loader} })`));
  expect(warnings).toEqual([expect.stringContaining('the loader of the collection "blog" is code')]);
});

test("a loader that takes entries out holds its collection back, until articleDir is set", async () => {
  const files = contentConfig("defineCollection({ loader: { load({ store }) { store.delete(chosen); } } })");
  const route = filtering("() => true");
  expect(outcome(route, files)).toMatchObject({ hidden: allBut(), warnings: [expect.stringContaining("articleDir")] });
  const config = "engine: astro\narticleDir: src/content/blog";
  const blog = await serveFolder({
    ...files,
    "donabe.yml": config,
    "src/pages/[id].astro": route,
    [fileOf("tea")]: post("Tea"),
  });
  expect(await blog.titles()).toEqual(["Tea"]);
});

test.each([
  ['import sitemap from "@astrojs/sitemap";', 404],
  ['import mdx from "@astrojs/mdx";', 200],
  ['import theme from "some-theme";', 200],
])("after `%s`, a page in MDX gets %i", async (line, status) => {
  const blog = await serveFolder({
    "astro.config.mjs": `${line}\nexport default {};`,
    "package.json": '{"dependencies": {"astro": "5.0.0"}}',
    "src/pages/posts/tea.md": post("Tea"),
    "src/pages/uses.mdx": "---\ntitle: Uses\n---\nText",
  });
  expect(await blog.status("/uses/")).toBe(status);
});

test("one route serves two collections, each with its own filter, and a post keeps to the dates that it compares", async () => {
  const blog = await serveFolder({
    "astro.config.mjs": "export default {}",
    "src/pages/[id].astro": listing(`
      const now = new Date();
      const shown = all.filter(({ data: { wip, opens, unpublishOn } }) => !wip && !(opens > now) && !(unpublishOn < now));
      const docs = await getCollection("docs", ({ data }) => !data.internal);
      return [...shown.map((post) => ({ params: { id: post.id.replace(/^\\d{8}-|\\.md$/g, "") } })), ...docs${paths}];`),
    [fileOf("20200102-tea")]: post("Tea", "internal: true\nopens: 2020-02-01"),
    [fileOf("rough")]: post("Rough", "wip: true"),
    [fileOf("later")]: post("Later", "opens: 2999-01-01"),
    [fileOf("over")]: post("Over", "unpublishOn: 2021-01-01"),
    "src/content/docs/guide.md": "---\ntitle: Guide\nwip: true\n---\n",
    "src/content/docs/keys.md": "---\ntitle: Keys\ninternal: true\n---\n",
  });
  const statuses = { tea: 200, guide: 200, rough: 404, later: 404, over: 404, keys: 404 };
  for (const [name, status] of Object.entries(statuses))
    expect([name, (await blog.get(`/${name}/`)).status]).toEqual([name, status]);
  expect(await blog.titles()).toEqual(["Tea"]);
});

const list = (script, template) => page(script).replace("<Content />", template);
const all = 'const all = await getCollection("blog");';
const loud = 'const loud = await getCollection("blog", ({ data }) => !data.wip);';
const paged = (filter) =>
  list(`export const getStaticPaths = async ({ paginate }) => paginate(await getCollection("blog", ${filter}));`, "");

test.each([
  [{ index: list(loud, "{loud.map(draw)}") }, ["wip"]],
  [{ index: list(all, "{all.length}: {all.filter((post) => !post.data.wip).sort(byDate).map(draw)}") }, ["wip"]],
  [{ index: list(`${all} ${loud}`, "<Posts posts={loud} />") }, ["wip"]],
  [{ index: list('import List from "./_List.astro";', "<List />"), _List: list(loud, "{loud.map(draw)}") }, ["wip"]],
  [{ "blog/[...page]": paged("({ data }) => !data.wip"), "tags/[tag]/[page]": paged("() => true") }, ["wip"]],
  [{ index: list(loud, "{loud.map(draw)}"), archive: list(all, "{all.map(draw)}") }, []],
  [{ index: list(all, "{all.filter((post) => post.data.wip).map(draw)}") }, []],
  [{ index: list(`${all} all.sort(byDate); const n = all.length; ${loud}`, "{n} {loud.map(draw)}") }, ["wip"]],
  ...[
    list(all, "{[...all].reverse().map(draw)}"),
    list("", '{(await getCollection("blog")).map(draw)}'),
    list(`${all} const first = all.filter((post) => post.data.wip)[0];`, "<Hero post={first} />"),
    list(`${all} const [first, ...rest] = all.sort(byDate);`, "{rest.map(draw)}"),
    list(`${all} const years = {}; for (const post of all) years[yearOf(post)].push(post);`, "<Years of={years} />"),
    list("const all = await getCollection(Astro.params.kind);", "{all.map(draw)}"),
  ].map((archive) => [{ index: list(loud, "{loud.map(draw)}"), archive }, []]),
])("with the lists %j, the unlisted posts are %j", (lists, unlisted) => {
  const pages = Object.entries(lists).map(([name, text]) => [`src/pages/${name}.astro`, text]);
  const files = { "src/pages/[id].astro": filtering("() => true"), ...posts, ...Object.fromEntries(pages) };
  const blog = readInMemory(astro, files, fileOf("plain"));
  const documentOf = (name) => blog.describe(fileOf(name), readDocument(Buffer.from(files[fileOf(name)]))).document;
  expect(Object.keys(metas).filter((name) => documentOf(name).unlisted)).toEqual(unlisted);
  expect(documentOf("wip").draft).toBe(false);
});
