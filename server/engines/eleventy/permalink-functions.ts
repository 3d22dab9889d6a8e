import { DateTime } from "luxon";
import type { Mapping } from "../../content/metadata/values.js";
import { type Formula, follow } from "../formulas/formula.js";
import { recordOf, type Term, termOf } from "../formulas/terms.js";
import type { PageNames } from "./permalinks.js";

/** What a permalink function gives a template, as metadata would spell it. Undefined if it cannot be followed. */
export function followPermalink(formula: Formula, data: Mapping, names: PageNames, date: DateTime): string | undefined {
  const fields = new Map<string, Term>(Object.entries(data).map(([key, value]) => [key, termOf(value)]));
  if (fields.get("permalink") instanceof Map) fields.delete("permalink");
  if (fields.has("date")) fields.set("date", date.toUTC());
  fields.set("page", recordOf({ ...names, date: date.toUTC(), outputFileExtension: "html" }));
  // A post waits for its date in any case, so the function is asked what it will say then.
  const followed = follow(formula, fields, DateTime.max(DateTime.utc(), date));
  const result = followed && (followed.result ?? "");
  return typeof result === "string" || result === false ? String(result) : undefined;
}
