import { expect, test } from "vitest";
import { engines } from "../../server/engines/engine-list.js";
import { readInMemory } from "../support/engine-in-memory.js";

function faultsOf(name, file, text) {
  const engine = engines.find((one) => one.name === name);
  const others = { docusaurus: { "docusaurus.config.js": "export default { presets: ['classic'] };" } }[name];
  const { problems } = readInMemory(engine, { ...others, [file]: text }, "tea.md");
  return problems.filter((one) => one.file === file).map(({ severity }) => severity);
}

// The text is cut at every place from « up to ».
test.each([
  ["hugo", "hugo.toml", 'title = "T"\ni«gnoreFiles = ["private", \'x\'»]\n'],
  ["hugo", "config/_default/hugo.json", '{«"ignoreFiles": ["private"], "a": true»}'],
  ["zola", "zola.toml", 'base_url = "/"\ni«gnored_content = ["""private"""»]\n[«extra»]\n'],
  ["jekyll", "_config.yml", 'title: "«T»"\ne«xclude»: [«private, {a: b}»]\n'],
  ["hexo", "_config.yml", "title: T\ns«kip_render»: '«private»'\n"],
  ["hexo", "package.json", '{«"dependencies": {"hexo-sage-posts": "1"}»}'],
  ["obsidian", ".obsidian/app.json", '{«"userIgnoreFilters": ["private"]»}'],
  ["quartz", "quartz.config.yaml", "configuration:\n  ignorePatterns: [«private»]\n"],
  [
    "quartz",
    "quartz.config.ts",
    "const config: C = {« configuration: { ignorePatterns: [] } »}\ne«xport default confi»g\n",
  ],
  ["astro", "astro.config.mjs", "import { defineConfig } from 'a';\ne«xport default defineConfig({ site: `/` }»);\n"],
  ["astro", "src/content.config.ts", "const blog = {};\ne«xport const collections = { blog »};\n"],
  ["docusaurus", "docusaurus.config.js", "c«onst config = { presets: ['classic'] »};\nm«odule.exports = confi»g;\n"],
  ["docusaurus", "versions.json", '[«"1.0"»]'],
  ["eleventy", "eleventy.config.js", "e«xport default async function (config) { config.ignores.add('private'); »}\n"],
  ["eleventy", "package.json", '{«"scripts": {"build": "eleventy --input=site"}»}'],
  [
    "pelican",
    "pelicanconf.py",
    "A = 'x'\nP«ATH = 'content/blog»'\nI«GNORE_FILES = ['a'»]\nI«GNORE_FILES.append('b'»)\n",
  ],
  ["pelican", "publishconf.py", "A = 'x'\nB« = f'{A}/it\\'s»'\nif A:\n    C« = Tru»e\nD = r'«a»'\n"],
])("%s refuses %s cut inside a statement", (engine, file, marked) => {
  const plain = (text) => text.replace(/[«»]/g, "");
  expect(faultsOf(engine, file, plain(marked))).not.toContain("error");
  const cuts = [...marked.matchAll(/«([^»]*)»/g)].flatMap(({ index, 1: inner }) =>
    Array.from({ length: inner.length + 1 }, (_, offset) => plain(marked.slice(0, index + 1 + offset))),
  );
  const texts = cuts.flatMap((text) => [text, `${text}\n`]);
  expect(texts.filter((text) => !faultsOf(engine, file, text).includes("error"))).toEqual([]);
});

test.each([
  ["hexo", "_config.landscape.yml", "menu: {Home: /"],
  ["astro", "src/consts.ts", "export const SITE_TITLE = 'Te"],
  ["eleventy", "_data/site.json", '{"title": "Te'],
])("%s warns of a cut in %s, on which nothing private depends", (engine, file, text) => {
  expect(faultsOf(engine, file, text)).toEqual(["warning"]);
});

test.each([
  ["astro", "astro.config.mjs", "import config from './shared.js'\nexport default config"],
  ["eleventy", "eleventy.config.js", "if (process.env.OFF) return\nmodule.exports.top = __dirname"],
  ["pelican", "publishconf.py", "from theme.settings import *\nFEED_DOMAIN = SITEURL"],
  ["pelican", "pelicanconf.py", "A = ''\nB = '''a\n'b' '''\nC = f\"{A!r}\" '\\\\'\nD = A\n'''The end.'''"],
])("%s takes %s for whole with %j", (engine, file, text) => {
  expect(faultsOf(engine, file, text)).toEqual([]);
});
