// Which entries the site's lists leave out, though a route gives them a page.

import { evaluate } from "../../kit/javascript/evaluate.js";
import { readScript } from "../../kit/javascript/literals.js";
import { namesIn } from "../../kit/javascript/syntax-tree.js";
import type { ScriptValue } from "../../kit/javascript/values.js";
import { type AstroModule, componentsOf } from "./code.js";
import { type Selection, selectionsIn, selectionsOf } from "./selections.js";

/** A name with the methods that are called on it, up to the `map` that draws its items. */
const use = /(?<![\w.$-])([\w$]+)(?:\s*\.(?!map\b)\w+(?:\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))?)*/g;

/** What a component's template makes of the variables of its script. A count of the entries shows none. */
function valuesShownBy({ program, template, scope }: AstroModule): ScriptValue[] {
  const variables = program.body.flatMap(namesIn);
  return [...template.matchAll(use)].flatMap(([code, name = ""]) => {
    const [shown] = (variables.includes(name) && readScript("list.ts", code).program?.body) || [];
    return shown?.type === "ExpressionStatement" ? [evaluate(shown.expression, scope)] : [];
  });
}

/** The ways by which entries get onto a page that lists them. */
export const selectionsListedBy = (page: AstroModule): Selection[] => [
  ...selectionsOf(page),
  ...componentsOf(page).flatMap((component) => selectionsIn(valuesShownBy(component))),
];
