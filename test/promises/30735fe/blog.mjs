// A blog that uses what 30735fe added, with the same commit ids every time. The record holds them, so never edit it.
import { makeRepository } from "../commits.mjs";
import { theme as firstTheme } from "../theme.mjs";

/** A PNG of one colour, 1200 by 630 pixels. */
export const photo = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAABLAAAAJ2AQMAAAB1jukfAAAAA1BMVEWgUi2zUAMZAAAACXBIWXMAAAPoAAAD6AG1e1JrAAAAc0lEQVR42u3BAQ0AAADCoPdPbQ43oAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAXg1zqQAB6RqMPAAAAABJRU5ErkJggg==",
  "base64",
);

const config = `title: Kiln notes
url: https://kiln.example/blog/
articleDir: posts
theme: kiln
perPage: 3
languages: [en, fr]
logo: /logo.svg
social: ["mailto:potter@kiln.example"]
menu: [{title: About, url: /about}]
authors: {Bo: {bio: Mixes the glazes., image: /logo.svg, url: "https://bo.example/"}}
markdown: {breaks: true, typographer: true}
images: {resize: true, cards: 2, metadata: strip}
`;

const modelFields = `subscribeUrl image logo social hasOwnMenu lang languages alternates author series formats sections
  suggestion`.split(/\s+/);
const shownFields = modelFields.map(
  (name) => `<script type="application/json" data-name="${name}">{{ ${name} | json | raw }}</script>\n`,
);
const layout = "themes/kiln/templates/layout.liquid";

/** The first release's theme, which here also prints the newer variables and uses the documented partials. */
const theme = {
  ...firstTheme,
  [layout]: firstTheme[layout].replace("{{ content", `${shownFields.join("")}{{ content`),
  "themes/kiln/templates/article.liquid": `<h1>{{ article.title }}</h1>
{% render "partials/look/logo" %}{% render "partials/look/social" %}{% render "partials/look/cover", post: article %}
{% render "partials/look/audio" %}{% render "partials/series" %}{% render "partials/further-reading" %}
{% if article.cover %}{% render "partials/look/picture", picture: article.cover, sizes: "20rem", loading: "lazy" %}{% endif %}
{{ article.html | raw }}\n`,
};

export const post = (meta, body) => `---\n${meta}\n---\n\n${body}\n`;

const commits = [
  [
    "2021-03-01T10:00:00Z",
    "Begin",
    {
      "donabe.yml": config,
      ...theme,
      "static/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>\n',
      "posts/_pages/about.md": "# About\n\nTwo wheels now.\n",
      // Without an engine, a guid is not the post's id.
      "posts/centring.md": post("title: Centring\nguid: tag:old.example,2019:7", "Brace your elbows."),
    },
  ],
  // The release writes its caches only once it has read 200 commits and 200 versions.
  ...Array.from({ length: 200 }, (_, tile) => [
    new Date(Date.UTC(2021, 3, 1, tile)).toISOString(),
    "Sketch tenmoku",
    { "posts/tenmoku.md": post(`title: Tenmoku\ndraft: true\ntile: ${tile}`, "Black, and rust at the rim.") },
  ]),
  [
    "2021-05-01T10:00:00Z",
    "Write about the jug",
    {
      "posts/jug/index.md": post(
        "title: A jug\nauthors: [Bo]\nseries: Pouring\nseries_order: 1\ntags: [wheel]\npinned: true\n" +
          "cover: {image: jug.png, alt: A brown jug}\naudio: pour.mp3",
        "Begin with [[centring]].\n\n![Its side](jug.png)",
      ),
      "posts/jug/jug.png": photo,
      "posts/jug/pour.mp3": "Glug.\n",
    },
  ],
  [
    "2021-06-01T10:00:00Z",
    "Write about spouts",
    {
      "posts/spout.md": post("title: Spouts\nseries: Pouring\nseries_order: 2\ntags: [wheel]", "A sharp lip is dry."),
      "posts/spout.fr.md": post("title: Becs", "Un bord net ne goutte pas."),
    },
  ],
  [
    "2021-07-01T10:00:00Z",
    "Begin raku",
    {
      "posts/raku.md": post("title: Raku\ndraft: true", "Lift it out glowing.\n\n![Smoke](raku/smoke.png)"),
      "posts/raku/smoke.png": photo,
    },
  ],
];

/** The pages whose JSON and template variables are recorded. Of those that they link to, only the answer is. */
export const pagePaths = `/ /article/jug /article/centring /fr/article/spout /about /author/bo /series/pouring
  /subscribe /search?q=elbovs`.split(/\s+/);

/** Addresses below the base path that none of those pages links to. */
export const unlinkedPaths = `/sitemap.xml /fr/feed.xml /author/bo/feed.xml /series/pouring/atom.xml /article/tenmoku
  /article/raku /article/raku/smoke.png /article/jug/jug.png.000000000000.800.webp /donabe.yml`.split(/\s+/);

/** Gives the last commit's id. */
export const makeBlog = (dir) => makeRepository(dir, commits);
