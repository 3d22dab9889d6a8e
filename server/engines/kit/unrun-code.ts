// A blog's own code can keep posts from readers. It is never run, only read for the keys and names that it mentions.

import { memoByText } from "../../base/memo.js";
import { bodyOf, type Document, heldBack } from "../../content/document.js";
import { canHide } from "../../content/metadata/audience.js";
import { itemsOf, textOf, yesOrNo } from "../../content/metadata/text-of.js";
import { lineAt, type Problem, quoted, warningAt } from "../../content/problem.js";
import type { Folder } from "../engine.js";
import type { Cut } from "./cuts.js";
import { cutsIn } from "./cuts.js";
import { flagAt } from "./mappings.js";

/** A file may hide something if `sign` matches it. `filter` is the code that chooses the posts, if that is at hand. */
export type SignOfHiding = readonly [file: string, sign: RegExp, filter?: string | undefined];

export interface UnrunCode {
  readonly warnings: readonly Problem[];
  /** Holds back a post with a key, a value or a part of its path that a filter mentions, or with a passage that is cut. */
  heed(document: Document, path: string): Document;
}

/** A package's code is not in the blog and cannot be read, so its filter is assumed to mention these keys. */
export const packageFilter = ".wip .secret .skip .ignore .exclude .internal .unpublished .unfinished .disabled .todo";

/** Nearly any code mentions these, and nearly any post has them, so they tell nothing. */
const usualWords = new Set(
  `title date updated modified tag tags category categories slug permalink path url id layout template type lang author
  authors description summary excerpt content image cover comment comments toc archive post posts page article index
  published pages articles keywords top sticky pelican hexo`.split(/\s+/),
);
/** A post that lacks such a key, while others have it, is the one that may be hidden. */
const keyForPublishing = /^(is_?)?(public|publish|live|visible|ready|listed|approved|released)$/;
/** Code that changes the text of a post, before or after it is rendered. */
const rewriting =
  /\.(_?content|output)(\.\w+!| *=(?![=~])|(, *\w+)+ = )|def convert\b|\bfileContent\b|after_render:html/;
const mayCut =
  "donabe does not run this plugin, so a passage that it cuts may be published; if it hides any, take those out, and remove it";

const givenIn = ({ entries }: Document): Document["entries"] =>
  entries.filter(({ value }) => yesOrNo(textOf(value) || "no") !== false);
const keysOf = (document: Document): string[] => givenIn(document).map(({ key }) => key.toLowerCase());

/** `plugins` are the files that may change a post's text. */
export function readUnrunCode(
  folder: Folder,
  signs: readonly SignOfHiding[],
  plugins: readonly string[] = [],
): UnrunCode {
  const codeIn = (file: string): string => folder.readConfig(file)?.replace(/^[ \t]*(#|\/\/).*/gm, "") ?? "";
  const some = (files: RegExp, test: (document: Document) => boolean): boolean =>
    folder.files.some((file) => files.test(file) && [folder.document(file)].some((one) => one && test(one)));
  const isInUse = (key: string): boolean => some(/\.(mdx?|markdown)$/, (one) => keysOf(one).includes(key));
  // A key that one of the blog's own templates reads is taken to change the page's look, and not to hide the post.
  const isShown = memoByText((key) =>
    some(/\.(html|njk|liquid|webc|ejs|pug|swig)$/, (one) => new RegExp(`(if |unless |\\.)${key}\\b`).test(bodyOf(one))),
  );
  const found = signs.flatMap(([file, sign, filter = ""]) => {
    const match = sign.exec(codeIn(file));
    if (!match) return [];
    const message = `${quoted(match[0])} may keep posts or passages from readers, and donabe cannot follow it; add draft: true or unlisted: true to what it hid, then remove it`;
    const keys = new Set(filter.toLowerCase().match(/(?<=[.{,"'`] ?)\w+/g));
    const texts = new Set(filter.toLowerCase().match(/(?<=["'`/])[^"'`/\n]+(?=["'`/])/g));
    const wanted = [...keys].filter((key) => keyForPublishing.test(key) && isInUse(key));
    const warning = { file, ...warningAt(lineAt(match.input, match.index), message) };
    return { warning, keys, texts, wanted, isGuess: filter === packageFilter };
  });
  const cutters = plugins
    .filter((file) => rewriting.test(codeIn(file)))
    .map((file) => ({ file, ...cutsIn(codeIn(file)) }));

  function heed(document: Document, path: string): Document {
    for (const { warning, keys, texts, wanted, isGuess } of found) {
      const own = keysOf(document);
      const parts = [...path.split("/"), ...path.split(/[/.]/)];
      const values = [...givenIn(document).flatMap(({ value }) => itemsOf(value, /,/)), ...parts];
      const mayHide = (key: string): boolean => !isGuess || (flagAt(document.meta, key) === true && !isShown(key));
      const word = [
        ...own.filter((key) => keys.has(key) && !canHide(key) && !wanted.includes(key) && mayHide(key)),
        ...wanted.filter((key) => !own.includes(key)),
        ...values.filter((value) => texts.has(value.toLowerCase())),
      ].find((one) => !usualWords.has(one.toLowerCase()));
      const code = `the code at ${warning.file}:${warning.line}, which donabe does not run`;
      const how = isGuess ? "may be read" : "is mentioned";
      if (word) return heldBack(document, `${quoted(word)} ${how} by ${code}; add draft: true, or remove that code`);
    }
    return heldForCuts(document, cutters);
  }
  const cutWarnings = cutters.flatMap(({ file, line }) => (line ? { file, ...warningAt(line, mayCut) } : []));
  return { warnings: [...found.map(({ warning }) => warning), ...cutWarnings], heed };
}

/** Holds back a post that has a passage which the code in one of the files may cut. */
export function heldForCuts(document: Document, cutters: readonly { file: string; cuts: readonly Cut[] }[]): Document {
  for (const { file, cuts } of cutters) {
    const mark = cuts.find(({ isIn }) => isIn(bodyOf(document)))?.mark;
    const fix = "take that passage out to publish the rest";
    if (mark) return heldBack(document, `${file} may cut a passage from it at ${quoted(mark)}; ${fix}`);
  }
  return document;
}
