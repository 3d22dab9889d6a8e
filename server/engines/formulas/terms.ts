// What a formula works on. None of these is an object of the running program, so a formula can reach nothing else.
import { DateTime } from "luxon";
import { isList, isMapping, type Value } from "../../content/metadata/values.js";

export type Callable = (...terms: Term[]) => Term;
export type Plain = string | number | boolean | null | undefined;
export type Term = Plain | DateTime | RegExp | Callable | Term[] | Map<string, Term>;

/** Thrown where only running the code could tell. */
export class NotFollowed extends Error {}

export function giveUp(): never {
  throw new NotFollowed();
}

const longest = 2000;
const isoDay = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?$/;

export const recordOf = (fields: Readonly<Record<string, Term>>): Map<string, Term> => new Map(Object.entries(fields));

/** As on a build machine, whose zone is UTC. */
export function dateOf(term: Term): DateTime {
  if (term instanceof DateTime) return term.toUTC();
  const date =
    typeof term === "number"
      ? DateTime.fromMillis(term, { zone: "utc" })
      : DateTime.fromISO(asText(term).replace(" ", "T"), { zone: "utc" });
  return date.isValid ? date : giveUp();
}

/** Metadata as JavaScript's YAML readers give it, with dates for the texts that look like one. */
export function termOf(value: Value): Term {
  if (isList(value)) return value.map(termOf);
  if (isMapping(value)) return new Map(Object.entries(value).map(([key, one]) => [key, termOf(one)]));
  if (typeof value !== "string" || !isoDay.test(value)) return value;
  const date = DateTime.fromISO(value.replace(" ", "T"), { zone: "utc" });
  return date.isValid ? date : value;
}

export const isPlain = (term: Term): term is Plain =>
  term === null || (typeof term !== "object" && typeof term !== "function");

export function asText(term: Term): string {
  const text = isPlain(term) ? String(term) : giveUp();
  return text.length > longest ? giveUp() : text;
}

export function asNumber(term: Term): number {
  if (term instanceof DateTime) return term.toMillis();
  return isPlain(term) ? Number(term) : giveUp();
}
