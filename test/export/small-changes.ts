// Changes that each touch one thing, so that a page which fails to note that it has read that thing goes stale.
import fc from "fast-check";
import sharp from "sharp";
import { newRepo, png, post } from "../support/repo.js";

const formats = {
  own: {
    files: {
      "config.yml": "url: https://example.com\nperPage: 2\nlanguages: [en, fr]\nimages: {cards: 2}\nfeed: {limit: 2}",
    },
    names: ["a", "b", "x/c", "x/d", "a.fr", "_pages/about", "_sidebar", "x/_index"],
    fileOf: (name) => `articles/${name}.md`,
    folder: "articles",
    bodies: [
      "[[b]] and [[Title 1]]",
      "[c](x/c.md) [a](/article/a) [old](/old)",
      "[tag](/tag/u) [list](/page/2)",
      "```file=/article/code.txt\n```",
    ],
  },
  jekyll: {
    files: { "_config.yml": "url: https://example.com\npaginate: 2\npermalink: /:title/", "_includes/note.md": "Note" },
    names: ["a", "b", "c", "d"],
    fileOf: (name) => `_posts/2020-01-02-${name}.md`,
    folder: "assets",
    bodies: ["{% for p in site.posts %}{{ p.title }} {% endfor %}", "{% include note.md %} [b](/b/)"],
  },
};

const values = {
  title: ["Title 1", "Title 2"],
  date: ["2019-05-01", "2021-03-04", "2999-01-01"],
  tags: ["[t]", "[t, u]", "[U]"],
  series: ["Tea", "tea"],
  author: ["Ann", "Bo"],
  description: ["About tea"],
  updated: ["2022-02-02"],
  pinned: ["true"],
  draft: ["true"],
  unlisted: ["true"],
  slug: ["b", "other"],
  aliases: ["[/old]"],
  lang: ["ar"],
  history: ["false"],
  cover: ["/FOLDER/cat.png", "/FOLDER/photo.jpg"],
  audio: ["/FOLDER/talk.mp3"],
  canonical: ["https://example.org/x"],
  feed: ["false"],
  feedId: ["mine"],
  noindex: ["true"],
};

const photo = (red) =>
  sharp({ create: { width: 500, height: 8, channels: 3, background: { r: red, g: 0, b: 0 } } })
    .jpeg()
    .toBuffer();

const others = ["body", "body", "body", "move", "remove", "picture", "photo", "recording", "include", "code", "reword"];

/** Each key is set once and then, somewhere, taken away; every other kind of change comes once too. */
export function changesOf(format) {
  const keys = Object.keys(values);
  const kinds = [...keys, ...others, ...(format === "own" ? keys.map(() => "unset") : [])];
  return fc
    .tuple(...kinds.map((kind) => fc.noBias(fc.tuple(fc.constant(kind), fc.nat(999), fc.nat(999)))))
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));
}

export async function startBlog(format) {
  const { files, names, fileOf, folder, bodies: linking } = formats[format];
  const pick = (list, n) => list[n % list.length];
  const bodies = [...linking, `![](/${folder}/cat.png) ![](/${folder}/photo.jpg)`, "Plain.\n\nMore."];
  const meta = { tags: "[t]", series: "Tea", cover: `/${folder}/cat.png`, audio: `/${folder}/talk.mp3` };
  const posts = names.map((name, n) => ({ name, meta: n % 2 ? { tags: "[u]" } : { ...meta }, body: pick(bodies, n) }));
  const textOf = ({ name, meta, body }) => ({ [fileOf(name)]: post({ title: name, ...meta }, body) });
  const repo = newRepo({
    ...files,
    ...Object.assign({}, ...posts.map(textOf)),
    [`${folder}/cat.png`]: png(1, 1),
    [`${folder}/photo.jpg`]: await photo(0),
    [`${folder}/talk.mp3`]: "sound",
    [`${folder}/code.txt`]: "code",
  });
  const set = [];

  async function apply([kind, i, j]) {
    let one = pick(posts, i);
    if (kind in values) {
      one.meta[kind] = pick(values[kind], j).replace("FOLDER", folder);
      set.push([one, kind]);
    } else if (kind === "unset" && set.length > 0) {
      const [[other, key]] = set.splice(j % set.length, 1);
      one = other;
      delete one.meta[key];
    } else if (kind === "body") one.body = `${pick(bodies, j)}\n\n${j}`;
    else if (kind === "move") {
      repo.write({ [fileOf(one.name)]: null });
      one.name = `moved${j}`;
    } else if (kind === "remove") posts.splice(posts.indexOf(one), 1);
    else if (kind === "picture") repo.write({ [`${folder}/cat.png`]: j % 3 ? png(2 + j, 1) : null });
    else if (kind === "photo") repo.write({ [`${folder}/photo.jpg`]: await photo(50 + (j % 200)) });
    else if (kind === "recording") repo.write({ [`${folder}/talk.mp3`]: "a longer sound" });
    else if (kind === "code") repo.write({ [`${folder}/code.txt`]: `code ${j}` });
    else if (kind === "include") repo.write({ "_includes/note.md": `Note ${j}` });
    repo.write(kind === "remove" ? { [fileOf(one.name)]: null } : textOf(one));
    // A change that is not committed moves no date, and so tells apart what else a page has read.
    if (kind === "reword") repo.git("commit", "--amend", "--allow-empty", "-m", `Reworded ${j}`);
    else if (i % 3 === 0) repo.commit({}, { message: j % 2 ? "Change" : `Fix\n\nCorrection: ${j}` });
  }
  return { repo, apply };
}
