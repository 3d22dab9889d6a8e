import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import fc from "fast-check";
import { newRepo, png, post } from "./repo.js";

const names = ["a", "b", "x/c", "my notes", "_sidebar"];
const linking = "## See [[b]]\n\nTea [[c|label]] [b](b.md) [n](my notes.md) ![](cat.png) ![](my cat.png) `code`";
const texts = [linking, "Other text", post({ tags: "t, u" }, linking), post({ slug: "s", aliases: "[/old]" })];
const configs = ["", "perPage: 1", "permalink: /:year/:slug/", "culture: fr", "theme: slate", "html: escape"];
const fileOf = (i) => `articles/${names[i % names.length]}.md`;

const edits = {
  write: (repo, i, j) => repo.write({ [fileOf(i)]: texts[j % texts.length] }),
  unpublish: (repo, i) => repo.write({ [fileOf(i)]: post({ draft: true }, linking) }),
  remove: (repo, i) => rmSync(repo.path(fileOf(i)), { force: true }),
  move: (repo, i, j) => repo.tryGit("mv", fileOf(i), `articles/moved${j}.md`),
  image: (repo, i, j) => repo.write({ [`articles/${i % 2 ? "my " : ""}cat.png`]: png(1 + j, 1) }),
  config: (repo, i) =>
    repo.write({ "config.yml": `title: Tea\nurl: https://example.com\n${configs[i % configs.length]}` }),
  style: (repo, i) => repo.write({ "themes/default/public/custom.css": `/* ${i} */` }),
  template: (repo, i) => repo.write({ "themes/default/templates/article.liquid": `${i} {{ article.html | raw }}` }),
};

/** Every kind of edit once, in any order. */
export const randomEdits = fc
  .tuple(...Object.keys(edits).map((kind) => fc.tuple(fc.constant(kind), fc.nat(29), fc.nat(29))))
  .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));

export async function applyEdit(repo, [kind, i, j]) {
  await edits[kind](repo, i, j);
  repo.commit();
}

/** A blog whose posts link to each other in every way. */
export const linkedBlog = () =>
  newRepo({
    "config.yml": "title: Tea\nurl: https://example.com",
    ...Object.fromEntries(names.map((_, i) => [fileOf(i), linking])),
  });

/** Every file's bytes, and null for every folder that is empty. */
export function filesIn({ dir }) {
  return Object.fromEntries(
    readdirSync(dir, { recursive: true }).flatMap((path) => {
      if (statSync(`${dir}/${path}`).isFile()) return [[path, readFileSync(`${dir}/${path}`, "latin1")]];
      return readdirSync(`${dir}/${path}`).length === 0 ? [[path, null]] : [];
    }),
  );
}
