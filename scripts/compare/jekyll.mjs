import { join } from "node:path";
import { stringify } from "yaml";
import { run, versionOf } from "./programs.mjs";
import { linkTo, post } from "./sites.mjs";

export const prepare = () => ({
  version: versionOf("jekyll", "--version"),
  build: (site, out) => run(site, "jekyll", "build", "--quiet", "--disable-disk-cache", "--destination", out),
});

export function whyHeldBack({ file, files }) {
  const isInScope = file.includes("assets/raw/") && files["_config.yml"].includes("assets/raw");
  return isInScope ? "Jekyll's pages overlook `published: false` in defaults" : undefined;
}

/** What every site has below its source folder. Like jekyll-paginate, the list leaves out the posts that are `hidden`. */
const templates = {
  "_layouts/plain.html": "{{ page.title }} {{ content }}",
  "listed.txt": `---\nlayout: null\npermalink: /listed.txt\n---
Listed: {% assign all = site.documents | concat: site.pages %}
{% for one in all %}{% if one.hidden != true and one.published != false %}{% assign collection = site.collections | where: "label", one.collection | first %}
{% if one.collection == nil or collection.output and one.date <= site.time %}{{ one.title }} {% endif %}{% endif %}{% endfor %}`,
};
const withLayout = { scope: { path: "" }, values: { layout: "plain" } };

const site = ({ defaults = [], ...config }, files) => ({
  "_config.yml": stringify({ url: "https://example.com", ...config, defaults: [withLayout, ...defaults] }),
  Gemfile: 'gem "jekyll"\n',
  ...Object.fromEntries(
    Object.entries({ ...templates, [join(config.collections_dir ?? "", "_posts/2020-01-02-a.md")]: post() }).map(
      ([file, text]) => [join(config.source ?? "", file), text],
    ),
  ),
  ...files,
});
const posts = (...metas) =>
  Object.fromEntries(metas.map((meta, index) => [`_posts/2020-01-02-p${index}.md`, post(meta)]));
const each = (text, ...files) => Object.fromEntries(files.map((file) => [file, text]));
const undated = (meta = "", body = "WORD") => `---\ntitle: TITLE\n${meta}\n---\n${body}\n`;
const unpublished = (scope, published = false) => ({ scope, values: { published } });
const recipes = { collections: { recipes: { output: true } } };
const plugin = (code, files = posts("wip: true")) => site({}, { "_plugins/hide.rb": code, ...files });
const afterReading = (code) => `Jekyll::Hooks.register :site, :post_read do |site|\n  ${code}\nend\n`;

export const ways = {
  "published: false": site(recipes, {
    ...posts("published: false", "published: no", "published: Off"),
    ...each(undated("published: false"), "page.md", "page.html", "notes.txt", "_recipes/a.md"),
  }),
  "published with no value": site(
    { ...recipes, defaults: [unpublished({ path: "files" }, null), unpublished({ path: "_posts/old" }, null)] },
    {
      ...posts("published:", "published: null", "published: ~"),
      ...each(undated("published:"), "page.md", "_recipes/a.md"),
      "_posts/old/2020-01-02-b.md": post(),
      "files/a.txt": "WORD",
    },
  ),
  "published: false in defaults": site(
    {
      ...recipes,
      defaults: [
        { path: "_posts/old" },
        { type: "recipes" },
        { path: "files" },
        { path: "*/inner" },
        { path: "_posts/2020-01-02-x*" },
        { path: "deep/*/b" },
      ].map((scope) => unpublished(scope)),
    },
    {
      ...each(
        post(),
        "_posts/old/2020-01-02-b.md",
        "_posts/older/2020-01-02-c.md",
        "_posts/2020-01-02-x.md",
        "_recipes/a.md",
      ),
      "_posts/old/2020-01-02-d.md": post("published: true"),
      ...each("WORD", "files/a.txt", "_recipes/a.txt", "docs/inner/a.txt", "docs/inner-too/a.txt", "deep/a/b/c.txt"),
      "files/page.md": undated("", "HELD"),
    },
  ),
  "later dates": site(
    { ...recipes, defaults: [{ scope: { path: "_posts/soon" }, values: { date: "2999-01-01 00:00:00" } }] },
    {
      ...each(undated(), "_posts/2999-01-01-b.md", "_recipes/2999-01-01-a.md", "_posts/soon/2020-01-02-c.md"),
      ...each(undated("date: 2999-01-01"), "_posts/2020-01-02-d.md", "_recipes/b.md"),
    },
  ),
  "a time in the config": site(
    { ...recipes, time: "2021-01-01 12:00:00" },
    { ...each(undated(), "_posts/2022-01-01-b.md"), "_recipes/a.md": undated("date: 2022-01-01") },
  ),
  limit_posts: site(
    { limit_posts: 2 },
    {
      ...each(
        undated(),
        "_posts/2021-01-01-b.md",
        "_posts/2021-01-01-c.md",
        "_posts/2021-01-01-d.md",
        "_posts/2999-01-01-e.md",
      ),
      "_posts/2022-01-01-f.md": undated("published: false"),
      "_posts/2023-01-01-g.md": undated("date: 2019-01-01"),
    },
  ),
  "drafts and posts without a date": site(
    {},
    {
      ...each(post(), "_drafts/b.md", "_drafts/2020-01-02-c.md", "travel/_drafts/d.md", "_posts/e.md"),
      "_posts/pot.txt": "WORD",
    },
  ),
  "future, unpublished, show_drafts and draft: true": site(
    { future: true, unpublished: true, show_drafts: true },
    {
      "_posts/2999-01-01-b.md": undated("", "HELD"),
      "_posts/2020-01-02-c.md": post("published: false", "HELD"),
      "_posts/2020-01-02-d.md": post("draft: true", "HELD"),
      "_drafts/e.md": post("", "HELD"),
    },
  ),
  "special names": site(recipes, {
    ...each(
      undated(),
      "_a.md",
      ".b.md",
      "#c.md",
      "~d.md",
      "e.md~",
      "_f/a.md",
      "~g/a.md",
      "h~/a.md",
      "i./a.md",
      "_recipes/_j.md",
      "_recipes/_k/a.md",
    ),
    ...each(post(), "_posts/_old/2020-01-02-b.md", "_posts/2020-01-02-c.md~", "_shelf/_posts/2020-01-02-d.md"),
    "notes.": "WORD",
  }),
  exclude: site(
    {
      ...recipes,
      exclude: [
        "private",
        "*.bak",
        "notes/",
        "/top.md",
        "_posts/old",
        "**/x*.md",
        "docs/[!a].md",
        "_recipes/deep",
        "a\\*b.txt",
      ],
    },
    {
      ...each(
        undated(),
        "private/a.md",
        "privateer.md",
        "notes/a.md",
        "top.md",
        "deep/er/x1.md",
        "docs/a.md",
        "docs/b.md",
        "_recipes/deep/a.md",
      ),
      ...each(
        "WORD",
        "deep/a.bak",
        "a*b.txt",
        "vendor/bundle/a.txt",
        "node_modules/a.txt",
        "gemfiles/a.txt",
        "Gemfile.lock",
      ),
      "_posts/old/2020-01-02-b.md": post(),
    },
  ),
  include: site(
    { include: ["_pages", "_kept.txt", "private/open.txt"], exclude: ["private"] },
    {
      ...each(undated(), "_pages/a.md", "_pages/_b.md", "_other/a.md"),
      ...each("WORD", "_kept.txt", "private/open.txt", "private/closed.txt"),
    },
  ),
  "collections without output": site(
    { collections: { staff: null, notes: { output: false } } },
    { ...each(undated(), "_staff/a.md", "_notes/a.md"), "_staff/a.txt": "WORD" },
  ),
  "source and collections_dir": site(
    { ...recipes, source: "site", collections_dir: "content" },
    each(post(), "page.md", "_posts/2020-01-02-b.md", "site/_posts/2020-01-02-c.md", "site/_recipes/a.md"),
  ),
  "data, includes and the config": site(
    { key: "WORD" },
    { "_data/keys.yml": "key: WORD", ...each("WORD", "_includes/a.html", "_sass/a.scss", "_plugins/a.txt") },
  ),
  "symbolic links in safe mode": site(
    { source: "site", safe: true },
    {
      "private/b.md": post(),
      "private/c.txt": "WORD",
      "site/linked": linkTo("../private"),
    },
  ),
  "hidden: true": site({}, posts("hidden: true")),
  "sitemap: false": site(
    { plugins: ["jekyll-sitemap"], defaults: [{ scope: { path: "notes" }, values: { sitemap: false } }] },
    {
      ...posts("sitemap: false"),
      "notes/a.md": undated(),
    },
  ),
  "the feed": site({ plugins: ["jekyll-feed"] }, { "_posts/2020-01-02-b.md": post("draft: true", "HELD") }),
  redirect_to: site(
    { plugins: ["jekyll-redirect-from"] },
    { ...posts("redirect_to: https://example.org/"), "page.md": undated("redirect_to: /") },
  ),
  "markdown without front matter": site(
    {
      plugins: ["jekyll-optional-front-matter", "jekyll-readme-index"],
      exclude: ["notes"],
      optional_front_matter: { remove_originals: true },
      readme_index: { remove_originals: true },
    },
    each("WORD", "guide.md", "notes/a.md", "_b.md"),
  ),
  "a hook that drops posts by a key": plugin(afterReading('site.posts.docs.reject! { |post| post.data["wip"] }')),
  "a hook that keeps posts by a key": plugin(
    afterReading("site.posts.docs.select! { |post| post.data['ready'] }"),
    posts("ready: true", "ready: false"),
  ),
  "a hook that drops posts by a tag": plugin(
    afterReading('site.posts.docs.delete_if { |post| post.data["tags"].include?("secret") }'),
    posts("tags: secret"),
  ),
  "a hook that drops pages and files by their paths": plugin(
    afterReading("[site.pages, site.static_files].each { |all| all.reject! { |one| one.path =~ /internal/ } }"),
    {
      "internal/a.md": undated(),
      "internal/b.txt": "WORD",
    },
  ),
  "a generator that drops posts": plugin(`class Hide < Jekyll::Generator
  def generate(site)
    site.posts.docs = site.posts.docs.reject { |post| post["wip"] }
  end
end`),
  "a plugin that changes what is published": plugin(`class Jekyll::Publisher
  def publish?(thing)
    !thing.data["wip"]
  end
end`),
  "a hook that cuts passages": plugin(
    'Jekyll::Hooks.register(:posts, :pre_render) { |post| post.content = post.content.gsub(/:::private.*?:::/m, "") }',
    { "_posts/2020-01-02-b.md": post("", "HELD\n\n:::private\nWORD\n:::") },
  ),
  "a block tag that prints nothing": plugin(
    'class Secret < Liquid::Block\n  def render(context)\n    ""\n  end\nend\nLiquid::Template.register_tag("secret", Secret)',
    { "_posts/2020-01-02-b.md": post("", "WORD {% secret %}WORD{% endsecret %}") },
  ),
  "comments and conditions": site(
    {},
    {
      "_includes/nothing.html": "{% comment %}{{ include.text }}{% endcomment %}",
      "_posts/2020-01-02-b.md": post(
        "",
        `WORD {% comment %}WORD{% endcomment %} {% # WORD %} {% if false %}WORD{% endif %} {% capture x %}WORD{% endcapture %}
{% if jekyll.environment == "development" %}WORD{% endif %} {% unless page.title %}WORD{% endunless %} {% assign y = "WORD" %}
{% include nothing.html text="WORD" %} {% comment %}{% comment %}WORD{% endcomment %}WORD{% endcomment %}

[//]: # (WORD)

[^unused]: WORD`,
      ),
    },
  ),
  "kramdown's comments and passages for other formats": site(
    {},
    {
      "_posts/2020-01-02-b.md": post("", 'WORD\n\n{::comment}\nHELD\n{:/}\n\n{::nomarkdown type="latex"}\nWORD\n{:/}'),
    },
  ),
};

const permalinks = [
  ...[undefined, "date", "pretty", "ordinal", "weekdate", "none", "/:title", "/blog/:year/:i_month/:i_day/:slug/"],
  ...["/:slugified_categories/:short_year-:short_month/:title.html", "/:year_:month/:long_day/:name:output_ext"],
  ...["/:collection/:long_month/:hour:minute:second/:title/", "/:categories/:w_year/:week/:w_day/:title/"],
];
const defaults = [
  unpublished({ path: "_posts/old" }),
  { scope: { path: "", type: "posts" }, values: { permalink: "/p/:categories/:title/" } },
  { scope: { path: "_posts/2019" }, values: { permalink: "/:year/:slug.html", categories: ["Then"] } },
  { scope: { path: "", type: "posts" }, values: { category: "General" } },
  { scope: { path: "docs", type: "pages" }, values: { permalink: "/manual/:basename/" } },
  { scope: { path: "*/inner" }, values: { permalink: "/in/:basename/" } },
  unpublished({ path: "assets/raw" }),
  unpublished({ type: "recipes" }),
];
const postFolders = [
  ...["_posts", "_posts", "_posts", "_posts/2019", "_posts/old", "_posts/_shelf", "_drafts"],
  ...["travel/_posts", "Food/Hot Drinks/_posts", "_hidden/_posts"],
];
const days = ["2019-12-30-", "2020-02-29-", "2021-1-3-", "2021-07-04-", "2999-01-01-", ""];
const postNames = ["tea", "Green Tea", "c++_notes", "café-crème", "v1.2", "a--b", "what's-new", "日本茶"];
const dates = ["2020-01-01 23:30:00", "2020-06-30 22:15:00 -0700", "2020-03-01T01:00:00+09:00", "2020-05-05 23:45"];
const otherFolders = [
  ...["", "docs", "docs/inner", "notes", "private", "privateer", "_pages", "_other", "assets/raw", "vendor/bundle"],
  ...["_recipes", "_recipes/deep", "_recipes/_shelf"],
];
const otherNames = [
  "page#.md",
  "Page #.html",
  "f#/index.md",
  "file#.txt",
  "plain#.html",
  "old#.bak",
  "_under#.md",
  "t#.txt~",
];

export function seededSite({ pick, oneIn }) {
  const sometimes = (...values) => oneIn(2, pick(values));
  const rarely = (...values) => oneIn(6, pick(values));
  const config = {
    source: rarely("site"),
    collections_dir: rarely("content"),
    timezone: sometimes("Asia/Tokyo", "America/Los_Angeles", "Europe/Berlin", "Pacific/Auckland"),
    permalink: pick(permalinks),
    collections: {
      recipes: {
        output: !oneIn(3),
        permalink: sometimes("/r/:name/", "/:collection/:name/:title:output_ext", "/cook/:path/"),
      },
    },
    exclude: ["private", "*.bak", "notes/", "_posts/old", "docs/*.md", "_recipes/deep", "travel"].filter(() =>
      oneIn(2),
    ),
    include: ["_pages", "_kept.txt"].filter(() => oneIn(2)),
    defaults: [...new Set([1, 2, 3, 4].flatMap(() => sometimes(...defaults) ?? []))],
  };
  const files = {};
  const add = (file, text) => {
    files[join(config.source ?? "", file)] = text;
  };
  const textOf = (meta, n) =>
    undated(
      Object.entries(meta)
        .flatMap(([key, value]) => (value ? `${key}: ${value.replace("#", n)}` : []))
        .join("\n"),
    );
  add("_kept.txt", "WORD");
  for (let n = 0; n < 28; n++) {
    const name = `${pick(days)}${pick(postNames)}-${n}${pick([".md", ".md", ".markdown", ".html"])}`;
    const meta = {
      date: sometimes(...dates),
      category: rarely("Food", "Two Words"),
      categories: sometimes("tea cake", "[Tea, Big Pots]", "[C++, tea]"),
      slug: rarely("Own Slug #"),
      permalink: rarely("/own/#/", "own/:year/#.html"),
      published: rarely("false", "true"),
      hidden: rarely("true"),
    };
    add(join(config.collections_dir ?? "", pick(postFolders), name), textOf(meta, n));
  }
  for (let n = 100; n < 133; n++) {
    const [folder, name] = [pick(otherFolders), pick(otherNames)];
    const top = folder.startsWith("_recipes") ? (config.collections_dir ?? "") : "";
    const meta = { permalink: rarely("/at/#/", "/at/#", "at/#.html"), published: rarely("false") };
    add(join(top, folder, name.replace("#", n)), /^plain|txt|bak/.test(name) ? "WORD\n" : textOf(meta, n));
  }
  return site(config, files);
}
