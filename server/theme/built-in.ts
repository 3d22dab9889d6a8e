// What scripts/precompile.mjs has made of the built-in themes, and the means to run it.

import { createRequire } from "node:module";
import once from "lodash/once.js";
import { memoByText } from "../base/memo.js";
import { packagePath } from "../base/package-path.js";
import { escapeHtml } from "../markdown/html/escape.js";

interface PrecompiledTemplate {
  /** The names of the partials that this template renders. */
  readonly partials: readonly string[];
  write(runtime: object, globals: object, given: object): string;
}

/** Each compiled template and each set of words is looked up by the text of its source file. */
interface PrecompiledThemes {
  readonly templates: ReadonlyMap<string, PrecompiledTemplate>;
  readonly words: ReadonlyMap<string, unknown>;
}

export const precompiled = once(
  (): PrecompiledThemes => createRequire(import.meta.url)(packagePath("dist/themes.cjs")),
);

export const toText = (value: unknown): string =>
  Array.isArray(value) ? value.map(toText).join("") : String(value ?? "");

export const escaped = (value: unknown): string => escapeHtml(toText(value));

const isTrue = (value: unknown): boolean => value !== false && value !== undefined && value !== null;

const itemsOf = (list: unknown, offset = 0, limit = Infinity): unknown[] =>
  Array.isArray(list) ? list.slice(offset, offset + limit) : [];

/** The standard Liquid filters that the built-in templates use. */
const liquidFilters = {
  default: (value: unknown, other: unknown) => (isTrue(value) && toText(value) !== "" ? value : other),
  divided_by: (value: number, divisor: number) => value / divisor,
  downcase: (value: unknown) => toText(value).toLowerCase(),
  first: (list: unknown) => itemsOf(list)[0],
  plus: (value: number, more: number) => value + more,
  round: Math.round,
  times: (value: number, factor: number) => value * factor,
  split: (value: unknown, separator: string) => toText(value).split(separator),
  truncate: (value: unknown, most: number) =>
    toText(value).length > most ? `${toText(value).slice(0, most - 3)}...` : value,
};

/**
 * Gives a function that renders a template by its name. That gives undefined if the template, or one that it renders, is
 * not exactly a built-in one: an author's template needs LiquidJS, for the whole language and for its limits.
 */
export function builtInRenderer(
  sources: Readonly<Record<string, string>>,
  ownFilters: object,
): (name: string, variables: object) => string | undefined {
  const templateOf = memoByText((name) => precompiled().templates.get(sources[name] ?? ""));
  const isWhole = memoByText((root) => {
    const names = new Set([root]);
    for (const name of names) for (const partial of templateOf(name)?.partials ?? []) names.add(partial);
    return [...names].every(templateOf);
  });
  const render = (name: string, globals: object, given: object): string | undefined =>
    templateOf(name)?.write(runtime, globals, given);
  const runtime = { filters: { ...liquidFilters, ...ownFilters }, render, isTrue, itemsOf, toText, escaped };
  return (name, variables) => (isWhole(name) ? render(name, variables, {}) : undefined);
}
