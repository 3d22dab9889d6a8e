// The blog of 30735fe, grown to use what b631fda added. The record holds its commit ids, so never edit it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { makeBlog as makeSecondBlog, post } from "../30735fe/blog.mjs";
import { addCommits } from "../commits.mjs";

const settings = `intro: Notes from a *small* workshop.
footer: Fired in [Kent](https://kent.example/).
accent: teal
editUrl: https://code.example/kiln/edit/main/:path
redirects: {/old-about: /about, /shop: "https://shop.example/", "/pots/:name": "/article/:name"}
holdBack: [posts/prices.md]
feed: {limit: 30, ids: url}
feedIds: {/article/jug: "tag:old.example,2019:jug"}
`;

const show = (name, expression = name) =>
  `<script type="application/json" data-name="${name}">{{ ${expression} | json | raw }}</script>\n`;
const newFields = "footer accent hasCategories hasTags fediverseCreator robots layout pages changes changesUrl";

const partials = `head look/styles scheme scheme-switch languages footer breadcrumbs article-header revisions comments
  look/icon:service:"github" menu:hasSearchForm:true search-form:isSmall:true entries:articles:site.articles
  note:entry:article tree:nodes:site.categories post-links:posts:article.related reading-time:post:article
  link:post:article updated:post:article look/thumbnail:entry:article contents:toc:article.toc corrections:post:article
  suggest-fix:post:article`.split(/\s+/);
const render = ([name, key, value]) => `{% render "partials/${name}"${key ? `, ${key}: ${value}` : ""} %}\n`;

const templates = {
  "partials/extra-head.liquid": show("extra-head", "config.title"),
  "partials/extra-footer.liquid": show("extra-footer", "config.title"),
  "partials/after-article.liquid": show("after-article", "article.title"),
  "layouts/review.liquid": `${show("in a layout", "article.title")}${show("host", "article.link | host")}
${partials.map((partial) => render(partial.split(":"))).join("")}{% render "partials/after-article" %}\n`,
  "shortcodes/box.liquid":
    "<p>{{ args.title }} in {{ page.title }}, cone {{ site.data.cones[0].name }}</p>\n{{ body | raw }}\n",
  "pages/shelves.liquid": `---\ntitle: Shelves\ndescription: All that is fired\nmenu: 1\n---\n${[
    show("site.articles", 'site.articles | map: "url"'),
    show("a post of site", "site.articles.last"),
    show("site.pages", 'site.pages | map: "url"'),
    show("site.tags", 'site.tags | map: "key"'),
    show("a tag's posts", 'site.tags.first.articles | map: "url"'),
    show("site.categories", 'site.categories | map: "path"'),
    ...["cones", "kiln", "clay.stoneware", "wheel"].map((name) => show(`site.data.${name}`)),
    '{% capture hot %}{{ "*Hot*" | markdownify }}{% endcapture %}',
    show("markdownify.html", "hot"),
  ].join("")}`,
  "pages/titles.txt.liquid": "{% for post in site.articles %}{{ post.title }}\n{% endfor %}",
  "pages/count.json.liquid": '{"posts": {{ site.articles.size }}}\n',
  "pages/count.xml.liquid": "<count><id>{{ site.articles.size }}</id></count>\n",
};

const firing = (degrees, more = "") =>
  post(
    "title: Firing\ntags: [kiln]\nfeedId: tag:kiln.example,2021:firing\ntoc: false",
    `Stop at ${degrees} degrees.${more}\n\n::: box title="Care"\nWear gloves.\n:::\n\n\`\`\`py file=ramp.py lines=2\n\`\`\``,
  );
const now = (words) => post("title: Now\nhistory: true", words);

const layout = "themes/kiln/templates/layout.liquid";

/** `read` gives a file of the blog that these commits are added to. */
const commitsAfter = (read) => [
  [
    "2021-08-01T10:00:00Z",
    "Make it ours",
    {
      "donabe.yml": read("donabe.yml").replace('"mailto:', '"https://mastodon.social/@potter", "mailto:') + settings,
      [layout]: read(layout).replace(
        "{{ content",
        `${newFields
          .split(" ")
          .map((name) => show(name))
          .join("")}{{ content`,
      ),
      ...Object.fromEntries(Object.entries(templates).map(([file, text]) => [`themes/kiln/templates/${file}`, text])),
      _redirects: "/sale /article/jug 302\n",
      "data/cones.csv": "name;degrees\n06;999\n6;1222\n",
      "data/kiln.yml": "volume: 1.10\nfuel: wood\n",
      "data/clay/stoneware.toml": "shrinks = 12\n",
      "data/wheel.json": '{"speeds": [1, 2]}\n',
      "posts/prices.md": post("title: Prices", "Not for readers."),
      "posts/books/_index.md": post("title: Books\ncascade:\n  layout: review\n  tags: [books]", "What we read."),
      "posts/books/glazes.md": post("title: On glazes\nlink: https://www.books.example/glazes\nhome: false", "Good."),
      "posts/notes/rain.md": post("type: note", "Nothing dries in this rain."),
      "posts/quiet.md": post("title: Quiet\nnoindex: true\nrobots: nofollow\nfeed: false", "Kept low."),
      "posts/firing/index.md": firing(1000),
      "posts/firing/ramp.py": "start = 20\nstep = 100\n",
      "posts/_pages/now.md": now("Throwing bowls."),
    },
  ],
  [
    "2021-09-01T10:00:00Z",
    "Fix the heat\n\nThis stays private.\n\nCorrection: It is 1220, not 1000.",
    { "posts/firing/index.md": firing(1220) },
  ],
  [
    "2021-10-01T10:00:00Z",
    "Say more",
    { "posts/firing/index.md": firing(1220, " Then wait."), "posts/_pages/now.md": now("Glazing bowls.") },
  ],
];

/** The pages whose JSON and template variables are recorded. Of those that they link to, only the answer is. */
export const pagePaths =
  `/ /article/firing /article/books/glazes /article/notes/rain /article/quiet /now /shelves /changes
  /subscribe /search?q=bowls /titles.txt /count.json /count.xml /old-about /shop /sale /pots/jug /feed.json /atom.xml
  /api/articles?tag=kiln&full=true /api/articles?limit=2&page=2&lang=en /api/articles?category=books&since=2021-01-01
  /api/articles?q=jug&author=bo /api/articles?colour=red`.split(/\s+/);

/** Addresses below the base path that none of those pages links to. */
export const unlinkedPaths = `/sitemap.xml /changes/atom.xml /changes/feed.json /api/openapi.json /article/prices
  /data/kiln.yml /_redirects`.split(/\s+/);

/** Gives the last commit's id. */
export function makeBlog(dir) {
  const start = makeSecondBlog(dir);
  return addCommits(
    dir,
    start,
    commitsAfter((file) => readFileSync(join(dir, file), "utf8")),
  );
}

/** The pages of past versions, whose addresses hold commit ids. */
export async function versionPaths(origin) {
  const { article } = await (await fetch(`${origin}/blog/article/firing.json`)).json();
  const [newest, middle, oldest] = article.revisions.map(({ sha }) => sha);
  return [`/${oldest}/firing`, `/${middle.slice(0, 7)}/firing`, `/diff/${oldest}..${newest}/firing`];
}

/** What its backup holds besides the commits: a draft that is not committed, and one that git ignores. */
export const filesOutsideGit = {
  "posts/ash.md": post("title: Ash\ndraft: true", "Sieve it twice."),
  "posts/diary.md": post("title: Diary", "Only for me."),
  ".git/info/exclude": "/posts/diary.md\n",
};
