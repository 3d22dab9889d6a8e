// A blog of format 1, with the same commit ids every time. The record holds those ids, so never edit it.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { theme } from "./theme.mjs";

export const config = `title: Kiln notes
description: Clay & <fire>
author: The potter
url: https://kiln.example/blog/
port: 4321
articleDir: posts
themeDir: themes
theme: kiln
static: {/: static, /downloads: handouts}
ext: .mkd
permalink: /article/:name
culture: en-GB
timezone: Europe/Paris
format: long
dateOrder: dmy
summary: {delim: "^Read on"}
perPage: 3
feed: {limit: 5}
html: sanitize
history: true
disqus: kiln-notes
trustProxy: false
# Format 1 gives these no meaning, and passes them to the theme.
shelf: [bisque, glaze]
menu: top
logo: {a: 1}
image: [wide, tall]
social: {twitter: x}
languages: 3
markdown: kramdown
images: none
authors: me
engine: steam
`;

const post = (meta, body) => `---\n${meta}\n---\n\n${body}\n`;
const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>\n';
const wedging = post(
  "title: Wedging\ntags: [clay, Hand Work]\naliases: [/old/kneading]\nmood: patient",
  "Fold the clay until no air is left.\n\nRead on for the spiral.\n\n## The spiral\n\nTurn it a little with each push.",
);
const celadon = (meta) => post(`title: Celadon\ntags: [glaze]${meta}`, "Iron turns green when the kiln lacks air.");

/** Each is a date, a subject, and the files that change. Null deletes one. */
const commits = [
  [
    "2020-01-05T10:00:00Z",
    "Begin",
    {
      "config.yml": config,
      ...theme,
      "posts/wedging.md": wedging,
      "posts/_index.md": "Notes from a *small* workshop.\n",
      "posts/_sidebar.md": "Open on Saturdays.\n",
      "posts/_pages/about.md": "# About\n\nOne wheel and one kiln.\n\n## Visits\n\nKnock twice.\n",
      "static/humans.txt": "Made by hand.\n",
      "handouts/cones.txt": "Cone 6 is about 1220 degrees.\n",
      // At addresses that later releases may want for routes of their own.
      "posts/_pages/subscribe.md": "# Subscribe\n\nLeave your address at the door.\n",
      "static/author/the-potter/card.txt": "The potter's card.\n",
    },
  ],
  // The release writes its caches only once it has read 200 commits and 200 versions.
  ...Array.from({ length: 200 }, (_, tile) => [
    new Date(Date.UTC(2020, 1, 1, tile)).toISOString(),
    "Sketch celadon",
    { "posts/glazes/celadon.md": celadon(`\ndraft: true\ntile: ${tile}`) },
  ]),
  [
    "2020-03-10T12:00:00Z",
    "Write about bowls",
    {
      "posts/forms/_index.md": "# Thrown forms\n\nWhat the wheel can make.\n",
      "posts/forms/bowl/index.md": post(
        "title: A bowl\ndate: 3/2/2020\ntags: clay, wheel\ndescription: The first form to learn",
        "![Its profile](profile.svg)\n\nBegin by [wedging](/article/wedging).\n\n| Clay | Width |\n| - | - |\n| 500 | 14 |",
      ),
      "posts/forms/bowl/profile.svg": picture,
      "posts/2019-11-30-first-firing.markdown": "# First firing\n\nThe label said {{ x }} and {% y %} in pencil.\n",
    },
  ],
  ["2020-04-02T08:30:00Z", "Say when to stop", { "posts/wedging.md": `${wedging}\nStop after a hundred turns.\n` }],
  [
    "2020-05-20T16:00:00Z",
    "File wedging under clay",
    { "posts/wedging.md": null, "posts/clay/wedging.md": `${wedging}\nStop after a hundred turns.\n` },
  ],
  ["2020-06-30T22:30:00Z", "Publish celadon", { "posts/glazes/celadon.md": celadon("") }],
  [
    "2021-01-15T11:00:00Z",
    "Add the winter's notes",
    {
      "posts/glazes/ash.mkd":
        '+++\ntitle = "Ash"\nslug = "wood-ash"\ndate = 2021-01-02\ntags = ["glaze"]\n+++\n\nSieve it twice.\n',
      "posts/tools.md": "Title: Tools\nDate: 2021-01-03 14:00\nAuthor: A visitor\n\nA wire, a rib and a sponge.\n",
      "posts/théière.md": '{"title": "Théière", "date": "2021-01-04", "comments": false}\n\nThe spout comes last.\n',
      "posts/prices.md": post(
        "title: Prices\ndate: 2021-01-05\nupdated: 2021-01-09\npermalink: /shop/prices/\nredirect_from: /prices.html",
        "Seconds are half price.",
      ),
      "posts/notes.fr.md": post("title: Notes\ndate: 2021-01-06", "A suffix is only part of the name."),
      "posts/seconds.md": post("title: Seconds\nunlisted: true", "Ask for the box under the bench."),
      "posts/raku.md": post("title: Raku\ndraft: true\ntags: [secret]", "Not tried yet."),
      "posts/raku/smoke.svg": picture,
      "posts/_drafts/salt.md": "# Salt\n\nNot tried either.\n",
      "posts/centenary.md": post("title: Centenary\ndate: 2120-01-05", "Still firing."),
    },
  ],
  [
    "2021-02-01T10:00:00Z",
    "Move wedging again",
    { "posts/clay/wedging.md": null, "posts/clay/basics/wedging.md": `${wedging}\nStop after a hundred turns.\n` },
  ],
];

/** Addresses below the base path that no page links to. */
export const unlinkedPaths = `/ /index.json /page/1 /page/99 /article /wedging /article/wedging /article/clay/wedging
  /article/clay/basics/wedging/ /article/clay/basics/wedging.json /clay/basics/wedging /old/kneading /prices.html
  /shop/prices /article/prices /article/seconds /article/raku /article/raku/smoke.svg /article/salt /tag/secret
  /article/centenary /article/forms/bowl/profile.svg /categories /tags /tags.json /archives /archives/2020/02
  /search?q=kiln /search?q=clay&in=clay /search?q=the&page=2 /search?q=tried /colophon /plain /custom.css /style.css
  /prose.css /favicon.svg /humans.txt /downloads/cones.txt /author/the-potter/card.txt /sitemap.xml /robots.txt
  /healthz /index.xml /rss.xml /tags/glaze /admin /repo.git/info/refs /config.yml
  /nowhere`.split(/\s+/);

export function writeFiles(dir, files) {
  for (const [file, text] of Object.entries(files)) {
    const path = join(dir, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;

function asFastImport([date, subject, files]) {
  const changes = Object.entries(files).map(([path, text]) =>
    text === null ? `D ${path}\n` : `M 100644 inline ${path}\n${data(text)}`,
  );
  const committer = `The potter <potter@kiln.example> ${Date.parse(date) / 1000} +0000`;
  return `commit refs/heads/main\ncommitter ${committer}\n${data(`${subject}\n`)}${changes.join("")}`;
}

/** Gives the last commit's id. */
export function makeBlog(dir) {
  const git = (args, input) => execFileSync("git", args, { cwd: dir, input, encoding: "utf8" }).trim();
  git(["init", "-q", "-b", "main"]);
  git(["fast-import", "--quiet"], commits.map(asFastImport).join(""));
  git(["reset", "-q", "--hard"]);
  return git(["rev-parse", "HEAD"]);
}
