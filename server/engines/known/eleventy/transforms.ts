// Which passages a transform or a preprocessor takes out of a page.

import { type Cut, cutsByPattern } from "../../kit/cuts.js";
import type { ScriptValue } from "../../kit/javascript/values.js";
import { callValue, causesIn, isUnknown, unknown } from "../../kit/javascript/values.js";

/** The cuts that a transform makes, found from the patterns that it replaces with a fixed text. */
export function cutsOf(transform: ScriptValue): Cut[] {
  const steps = new Set([callValue(transform, unknown, unknown)]);
  const sources: string[] = [];
  for (const step of steps) {
    if (!isUnknown(step)) continue;
    const { name = "", owner, given = [] } = step.call ?? {};
    for (const earlier of [owner, ...given, ...(step.choices ?? [])]) steps.add(earlier);
    const [pattern, second] = given;
    const by = typeof second === "function" ? second(unknown, unknown) : second;
    if (!/^replace(All)?$/.test(name) || typeof by !== "string" || by.includes("$")) continue;
    if (pattern instanceof RegExp) sources.push(pattern.source);
    for (const node of causesIn([pattern])) if (node.type === "RegExpLiteral") sources.push(node.pattern);
  }
  return sources.flatMap(cutsByPattern);
}
