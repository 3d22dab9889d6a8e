// Which of these an engine refuses was found by running Hugo 0.111 and 0.162, Jekyll 4.3, Hexo 7, Pelican 4.8 and the
// config checks of Astro 5 and Docusaurus 3. Zola's is from its source.
import { expect, test } from "vitest";
import { serveWithToken } from "../support/blog.js";
import { problemsOf } from "../support/command.js";
import { cloneOf, newRepo, post, Repo } from "../support/repo.js";

const tea = post({ title: "Tea", date: "2020-01-02" });
const blogs = {
  hugo: ["hugo.toml", 'title = "T"\n', { "content/posts/tea.md": tea }],
  jekyll: ["_config.yml", "title: T\n", { "_posts/2020-01-02-tea.md": tea }],
  hexo: ["_config.yml", "title: T\n", { "source/_posts/tea.md": tea }],
  pelican: ["pelicanconf.py", 'SITENAME = "T"\n', { "content/tea.md": tea }],
  zola: ["zola.toml", 'title = "T"\n', { "content/tea.md": tea }],
  astro: ["astro.config.mjs", "// T\n", { "src/pages/tea.md": tea }],
  docusaurus: ["docusaurus.config.js", "// T\n", { "blog/tea.md": tea }],
  eleventy: ["_data/site.json", "\n", { "eleventy.config.js": "", "posts/tea.md": tea }],
  quartz: ["quartz.config.yaml", "configuration:\n", { "content/tea.md": tea }],
};

/** `setting` starts on the config's second line. */
async function faultsOf(engine, setting, more = {}, own = "") {
  const [file, start, files] = blogs[engine];
  const repo = new Repo().write({
    ...files,
    [file]: `${start}${setting}\n`,
    "donabe.yml": `engine: ${engine}\nhistory: false\n${own}`,
    ...more,
  });
  return (await problemsOf(repo)).map(
    (one) => `${one.severity} ${one.file === file ? "" : `${one.file}:`}${one.line} ${one.message}`,
  );
}

test.each([
  ["hugo", "[permalinks]\nposts = '/:yeer/:slug/'", /^error 3 ":yeer" .* did you mean :year\?/],
  ["hugo", "[permalinks.term]\ntags = '/:nothing/'", /^error 3 ":nothing" .* use :year, /],
  ["hugo", "[[permalinks]]\npattern = '/:Year/:slug/'", /^error 3 ":Year"/],
  ["hugo", "[permalinks.pge]\nposts = '/:slug/'", /^error 2 "pge"/],
  ["hugo", "[permalinks]\nposts = 5", /^warning 3 the permalink for "posts"/],
  ["hugo", "permalinks = '/:slug/'", /^warning 2 permalinks is ignored/],
  ["hugo", "timeZone = 'Mars/X'", /^error 2 the time zone cannot be "Mars\/X"; it must be a time zone such as/],
  ["hugo", "[languages.en]\n[languages.fr]\ntimeZone = 'Mars/X'", /^error 4 the time zone/],
  ["hugo", "[languages.en]\n[languages.fr]\nlocale = 'not a tag'", /^warning 4 the language/],
  ["hugo", "timeZone = 'Local'", /^warning 2 the time zone "Local" is ignored; .* or set timezone in donabe.yml/],
  ["hugo", "baseURL = 5", /^warning 2 the site's address "5" is ignored/],
  ["hugo", "baseURL = 'http://tea.example:x/'", /^error 2 the site's address/],
  ["hugo", "[pagination]\npagerSize = 'many'", /^error 3 the number of posts/],
  ["jekyll", "timezone: Mars/X", /^warning 2 the time zone "Mars\/X"/],
  ["jekyll", "timezone: 5", /^error 2 the time zone/],
  ["jekyll", "permalink: /:yeer/:title/", /^error 2 ":yeer"/],
  ["jekyll", "defaults:\n- values:\n    permalink: /:titel/", /^error 4 ":titel" .* did you mean :title\?/],
  ["jekyll", "collections:\n  unused:\n    permalink: /:nam/", /^warning 4 ":nam"/],
  ["jekyll", "permalink: prety", /^warning 2 the permalink "prety" gives every post the same URL/],
  ["jekyll", "url: tea.example", /^warning 2 the site's address/],
  ["jekyll", "paginate: many", /^warning 2 the number of posts/],
  ["hexo", "url: tea.example", /^error 2 the site's address/],
  ["hexo", "timezone: Mars/X", /^warning 2 the time zone/],
  ["hexo", "permalink: :yeer/:title/", /^warning 2 ":yeer"/],
  ["pelican", "TIMEZONE = 'Mars/X'", /^warning 2 the time zone/],
  ["pelican", "SITEURL = 5", /^error 2 the site's address/],
  ["pelican", "DEFAULT_PAGINATION = 'many'", /^error 2 the number of posts/],
  ["pelican", "ARTICLE_SAVE_AS = '{slgu}.html'", /^error 2 "{slgu}" .* did you mean {slug}\?/],
  ["pelican", "ARTICLE_URL = '{date.hour}/{slug}'", /^warning 2 "{date.hour}"/],
  ["zola", "base_url = 5", /^error 2 the site's address/],
  ["zola", "base_url = 'tea.example'", /^warning 2 the site's address/],
  ["astro", "export default { site: 'tea.example' }", /^error 2 the site's address/],
  ["docusaurus", "export default { url: 'tea.example', presets: ['classic'] }", /^error 2 the site's address/],
  ["eleventy", '{"language": "not a tag"}', /^warning 2 the language/],
  ["quartz", "  locale: not a tag", /^warning 2 the language/],
])("%s reports %j", async (engine, setting, fault) => {
  expect(await faultsOf(engine, setting)).toEqual([expect.stringMatching(fault)]);
});

test.each([
  ["hugo", "baseURL = '/'\npaginate = 0\n[permalinks]\nposts = '/:06/:Jan/:sections[1:]/:filename/a\\:b'"],
  ["hugo", "[languages.en]\n[languages.fr]\ndisabled = true\ntimeZone = 'Mars/X'"],
  ["jekyll", "url:\ntimezone:\npaginate: false\npermalink: /:year_:i_month/:title:output_ext"],
  ["hexo", "per_page: 0\nlanguage: default\npermalink: :lang/:date/:title/\npermalink_defaults: {lang: en}"],
  ["pelican", "SITEURL = ''\nDEFAULT_PAGINATION = False\nARTICLE_URL = '{date:%Y}/{date.month:02d}/{title}'"],
  ["zola", "base_url = '/'"],
  ["docusaurus", "export default { presets: [['classic', { blog: { postsPerPage: 'ALL' } }]] }"],
])("%s says nothing of %j", async (engine, setting) => {
  expect(await faultsOf(engine, setting)).toEqual([]);
});

test("the file is the one that holds the value, and donabe's own setting or a plugin lifts the error", async () => {
  const production = { "config/production/hugo.toml": "# timeZone\ntimeZone = 'Mars/X'" };
  expect(await faultsOf("hugo", "timeZone = 'UTC'", production)).toEqual([
    expect.stringMatching(/^error config\/production\/hugo.toml:2 /),
  ]);
  const both = "timeZone = 'Mars/X'\n[permalinks]\nposts = '/:yeer/'";
  expect(await faultsOf("hugo", both, {}, "timezone: UTC\npermalink: /:slug/")).toEqual([]);
  expect(await faultsOf("jekyll", "permalink: /:hash/", { "_plugins/hash.rb": "# A drop." })).toEqual([
    expect.stringMatching(/^warning 2 ":hash"/),
  ]);
  expect(await faultsOf("jekyll", "permalink: /:hash/\nplugins_dir: _ruby", { "_ruby/hash.rb": "# A drop." })).toEqual([
    expect.stringMatching(/^warning 2 ":hash"/),
  ]);
});

test("an unknown placeholder in an Astro theme's permalink gets a warning", async () => {
  const files = {
    "src/config.yaml": "post:\n  permalink: '/%yeer%/%slug%'",
    "src/content/post/cake.md": tea,
    "src/pages/[...blog].astro":
      "---\nexport const getStaticPaths = async () => (await getCollection('post')).map((post) => pattern.replace('%slug%', post.id));\nconst { Content } = await render(post);\n---\n<Content />",
  };
  expect(await faultsOf("astro", "", files)).toEqual([
    expect.stringMatching(/^warning src\/config.yaml:2 "%yeer%" .* did you mean %year%\?/),
  ]);
});

test("a push with a pattern that Hugo refuses is refused, and the posts keep their URLs", async () => {
  const blog = await serveWithToken(newRepo({ "hugo.toml": "", "content/posts/tea.md": tea }));
  const writer = await cloneOf(blog.remote());
  writer.commit({ "hugo.toml": "[permalinks]\nposts = '/:yeer/:slug/'\n" });
  expect(await writer.tryGit("push")).toMatchObject({
    ok: false,
    output: expect.stringContaining("error: hugo.toml:2: "),
  });
  expect(await blog.status("/posts/tea/")).toBe(200);
});

test("a blog that has such a mistake already is still served, and takes pushes", async () => {
  const blog = await serveWithToken(newRepo({ "hugo.toml": "timeZone = 'Mars/X'", "content/posts/tea.md": tea }));
  const writer = await cloneOf(blog.remote());
  writer.commit({ "content/posts/cake.md": tea });
  expect([(await writer.tryGit("push")).ok, await blog.status("/posts/cake/")]).toEqual([true, 200]);
});
