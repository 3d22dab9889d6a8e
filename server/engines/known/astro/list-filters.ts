// Which entries the site's lists leave out, though a route gives them a page.

import type { Node } from "@babel/types";
import { memo } from "../../../base/memo.js";
import { evaluate } from "../../kit/javascript/evaluate.js";
import { readScript } from "../../kit/javascript/literals.js";
import { childrenOf, nameOf, namesIn } from "../../kit/javascript/syntax-tree.js";
import { type AstroModule, componentsOf } from "./code.js";
import { type Selection, selectionsIn, selectionsOf } from "./selections.js";

const given = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
/** A name with the methods that are called on it, up to the `map` that draws its items. */
const use = new RegExp(
  String.raw`(?<![\w$-]|[^.]\.)(?:getCollection${given}|([\w$]+))(?:\s*\.(?!map\b)\w+(?:${given})?)*`,
  "g",
);

/** The lists that a component's template draws, and those that its script hands to code which is not followed. */
const selectionsShownBy = memo(({ node: program, template, scope }: AstroModule): Selection[] => {
  function within(node: Node): Selection[] {
    // Code that only counts the entries, or only sorts them, shows none of them.
    const sorted = node.type === "ExpressionStatement" && "callee" in node.expression && node.expression.callee;
    if (/^(length|sort|reverse)$/.test(nameOf(sorted || node) ?? "")) return [];
    const own = selectionsIn(evaluate(node, scope));
    return own.length > 0 ? own : childrenOf(node).flatMap(within);
  }
  const isFollowed = (name: string): boolean =>
    typeof scope(name) === "function" || selectionsIn(scope(name)).length > 0;
  const lost = program.body
    .flatMap((one): Node[] => (one.type === "VariableDeclaration" ? one.declarations : [one]))
    .filter((one) => !/^(Import|Export)/.test(one.type) && !namesIn(one).some(isFollowed));
  const variables = program.body.flatMap(namesIn);
  const drawn = [...template.matchAll(use)].flatMap(
    ([code, name]) => ((!name || variables.includes(name)) && readScript("list.ts", `(${code})`).program.body) || [],
  );
  return [...lost.flatMap(within), ...drawn.flatMap(childrenOf).flatMap(within)];
});

/** The ways by which entries get onto a page that lists them. */
export const selectionsListedBy = (page: AstroModule): Selection[] => [
  ...selectionsOf(page),
  ...componentsOf(page).flatMap((component) => selectionsShownBy(component)),
];
