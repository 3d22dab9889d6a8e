// A blog's own code can keep posts from readers. It is never run, only read for the keys and names that it mentions.
import type { Document } from "../../content/document.js";
import { canHide } from "../../content/metadata/audience.js";
import { itemsOf, textOf, yesOrNo } from "../../content/metadata/text-of.js";
import { lineAt, type Problem, quoted, warningAt } from "../../content/problem.js";
import type { Probe } from "../engine.js";

/** A file may hide something if `sign` matches it. `filter` is the code that chooses the posts, if that is at hand. */
export type SignOfHiding = readonly [file: string, sign: RegExp, filter?: string | undefined];

export interface UnrunCode {
  readonly warnings: readonly Problem[];
  /** Holds back a post with a key, a value or a part of its path that one of the filters mentions. */
  heed(document: Document, path: string): Document;
}

/** Nearly any code mentions these, and nearly any post has them, so they tell nothing. */
const usualWords = new Set(
  `title date updated modified tag tags category categories slug permalink path url id layout template type lang author
  authors description summary excerpt content image cover comment comments toc archive post posts page article index
  published`.split(/\s+/),
);

export function readUnrunCode(folder: Probe, signs: readonly SignOfHiding[]): UnrunCode {
  const found = signs.flatMap(([file, sign, filter = ""]) => {
    const match = sign.exec(folder.readConfig(file)?.replace(/^[ \t]*(#|\/\/).*/gm, "") ?? "");
    if (!match) return [];
    const message = `${quoted(match[0])} may keep posts or passages from readers, and donabe cannot follow it; add draft: true or unlisted: true to what it hid, then remove it`;
    const keys = new Set(filter.toLowerCase().match(/(?<=[.{,"'`] ?)\w+/g));
    const texts = new Set(filter.toLowerCase().match(/(?<=["'`/])[^"'`/\n]+(?=["'`/])/g));
    return { warning: { file, ...warningAt(lineAt(match.input, match.index), message) }, keys, texts };
  });

  function heed(document: Document, path: string): Document {
    for (const { warning, keys, texts } of found) {
      const given = document.entries.filter(({ value }) => yesOrNo(textOf(value) || "no") !== false);
      const own = given.map(({ key }) => key).filter((key) => keys.has(key.toLowerCase()) && !canHide(key));
      const values = [...given.flatMap(({ value }) => itemsOf(value, /,/)), ...path.split("/"), ...path.split(/[/.]/)];
      const mentioned = [...own, ...values.filter((value) => texts.has(value.toLowerCase()))];
      const word = mentioned.find((one) => !usualWords.has(one.toLowerCase()));
      const code = `the code at ${warning.file}:${warning.line}, which donabe does not run`;
      if (word)
        return heldBack(document, `${quoted(word)} is mentioned by ${code}; add draft: true, or remove that code`);
    }
    return document;
  }
  return { warnings: found.map(({ warning }) => warning), heed };
}

/** A draft needs no explaining, so it stays as it is. */
export const heldBack = (document: Document, why: string, line = 1): Document =>
  document.draft ? document : { ...document, draft: true, heldBy: warningAt(line, `held back, because ${why}`) };
