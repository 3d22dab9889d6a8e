// A route's functions as formulas, and an entry as they see it.

import { DateTime } from "luxon";
import { memo } from "../../base/memo.js";
import type { Mapping } from "../../content/metadata/values.js";
import { type Formula, follow } from "../formulas/formula.js";
import { readModule } from "../formulas/modules.js";
import { recordOf, type Term, termOf } from "../formulas/terms.js";
import { definitionOf, type Route } from "./routes.js";

const finderOf = memo(({ code }: Route): Formula["find"] => {
  const known = new Map<string, Formula | undefined>();
  return function find(name) {
    if (!known.has(name)) {
      const node = readModule("route.ts", definitionOf(name, code) ?? "").find(name)?.node;
      known.set(name, node && { node, find });
    }
    return known.get(name);
  };
});

/** `text` is a function, or the name of one, in the route's code. */
export function formulaIn(route: Route, text: string): Formula | undefined {
  const node = readModule("route.ts", `const formula = ${text.replace(/,\s*$/, "")}`).find("formula")?.node;
  return node && { node, find: finderOf(route) };
}

export function followFor(id: string, meta: Mapping, formula: Formula | undefined): { result: Term } | undefined {
  const argument = recordOf({ id, slug: id, data: termOf(meta) });
  return formula && follow(formula, argument, DateTime.utc());
}
