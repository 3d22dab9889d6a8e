// Which posts lose a passage to a transform. Its patterns are read and never run, since one could take any time.

import type { ScriptValue } from "../../kit/javascript/values.js";
import { callValue, causesIn, isUnknown, unknown } from "../../kit/javascript/values.js";

/** A run of any text, but for one that only reaches the end of an attribute, a tag or a comment. */
const anyPassage = /(?:(?<!\\)\.|\[\\[sdw]\\[sdw]\]|\[\^<?\]|\))[*+](?!\??\)?\\?["'>-])/i;
const choiceOrOption = /\([^()]*\|[^()]*\)|\([^()]*\)[?*]/g;
const notLiteral = /\[(?:\\.|[^\]\\])*\]|\\\w|\\?.[?*]|\(\?[:=]|\{[\d,]+\}|\\?[.()+?*^$[\]]/;

/** Both quotes count as one, and so does a pattern's choice between them. */
const folded = (text: string): string => text.toLowerCase().replace(/\[["']+\](?!\?)|'/g, '"');

/** Whether a text has the marks of a passage that `transform` takes out of a page. */
export function cutsOf(transform: ScriptValue): (text: string) => boolean {
  const cuts = removedPatterns(callValue(transform, unknown, unknown))
    .flatMap((source) => (anyPassage.test(source) ? source.replace(choiceOrOption, ".").split("|") : []))
    .map((source) =>
      folded(source)
        .split(notLiteral)
        .map((mark) => mark.replaceAll("\\", "")),
    )
    .filter((marks) => marks.some((mark) => /\p{L}/u.test(mark)));
  return (text) => cuts.some((marks) => marks.every((mark) => folded(text).includes(mark)));
}

/** The sources of the patterns that are replaced by a fixed text on the way to `result`. */
function removedPatterns(result: ScriptValue): string[] {
  const steps = new Set([result]);
  const sources: string[] = [];
  for (const step of steps) {
    if (!isUnknown(step)) continue;
    const { name = "", owner, given = [] } = step.call ?? {};
    for (const earlier of [owner, ...given, ...(step.choices ?? [])]) steps.add(earlier);
    const [pattern, by] = given;
    if (!/^replace(All)?$/.test(name) || typeof by !== "string" || by.includes("$")) continue;
    if (pattern instanceof RegExp) sources.push(pattern.source);
    for (const node of causesIn([pattern])) if (node.type === "RegExpLiteral") sources.push(node.pattern);
  }
  return sources;
}
