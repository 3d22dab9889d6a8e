// What `check` says of metadata that donabe cannot use as it is written.

import { textOf, yesOrNo } from "../../content/metadata/text-of.js";
import type { Value } from "../../content/metadata/values.js";
import { canonicalKey, isList, isMapping } from "../../content/metadata/values.js";
import { nearMiss } from "../../content/near-miss.js";
import { type Problem, quoted, warningAt } from "../../content/problem.js";
import { mayCascade, withoutCascade } from "../../site/posts/cascade.js";
import type { Site } from "../../site/site.js";

const isYesOrNo = (value: Value): boolean => yesOrNo(textOf(value)) !== undefined;

/** A theme may use any of these keys in its own way, so a value of another shape is only worth a warning. */
const shapes: readonly (readonly [keys: RegExp, fits: (value: Value) => boolean, shape: string])[] = [
  [/^(home|toc|feed|noindex)$/, isYesOrNo, "true or false"],
  [/^sitemap$/, (value) => isYesOrNo(value) || isMapping(value), "true or false"],
  [/^(link|externalurl|feedid)$/, (value) => !isMapping(value) && !isList(value), "one line of text"],
  [/^(layout|type)$/, (value) => textOf(value) !== "", "a name"],
  [/^robots$/, (value) => !isMapping(value), "a text such as noindex, nofollow"],
  [/^cascade$/, (value) => isMapping(value) || isList(value), "a section of metadata"],
];

function shapeSlip(key: string, value: Value | undefined): string | undefined {
  if (value === undefined || value === null || value === "") return undefined;
  const wanted = shapes.find(([keys, fits]) => keys.test(canonicalKey(key)) && !fits(value));
  return wanted && `${key} is only passed on to the theme, because it is not ${wanted[2]}`;
}

export function metadataAdviceFor({ sources, theme, format }: Site): Problem[] {
  return [...(format.isOwn ? sources.values() : [])].flatMap((source) =>
    withoutCascade(source).document.entries.flatMap(({ key, value, line }) => {
      const [file, text] = [source.file, textOf(value)];
      const layout = key === "layout" && !theme.layouts.includes(text) && nearMiss(text, theme.layouts);
      const message = layout
        ? `there is no layout ${quoted(text)}; did you mean ${layout}?`
        : key === "link" && /^[\w-]+(\.[a-z]{2,})+\//i.test(text)
          ? "this link is not shown; start it with https://"
          : key === "cascade" && !mayCascade(file) && "a cascade works only in a folder's _index.md; move it there";
      const said = message || shapeSlip(key, value);
      return said ? { file, ...warningAt(line, said) } : [];
    }),
  );
}
