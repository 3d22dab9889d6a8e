import type { Shortcode } from "../shortcodes/shortcode.js";

export interface Argument {
  readonly key: string | undefined;
  readonly text: string;
  /** A word without quotes may be the name of a variable. */
  readonly isQuoted: boolean;
}

/** An optional `key=` or `key: `, then a quoted string or a word. Commas and an object's braces only separate. */
const argumentPattern =
  /(?:([\w-]{1,60})(?: *= *|: +|:(?=["'])))?(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|“([^“”]*)”|([^\s,{}](?:[^\s,{}]|,(?=[^\s"']))*))/gs;

export function readArguments(markup: string): Argument[] {
  return [...markup.matchAll(argumentPattern)].map(([, key, double, single, curly, word]) => ({
    key,
    text: word ?? (double ?? single ?? curly ?? "").replace(/\\(["'\\])/g, "$1"),
    isQuoted: word === undefined,
  }));
}

export function shortcodeArguments(
  values: readonly (readonly [key: string | undefined, text: string])[],
): Pick<Shortcode, "positional" | "named"> {
  return {
    positional: values.flatMap(([key, text]) => (key === undefined ? [text] : [])),
    named: Object.fromEntries(values.flatMap(([key, text]) => (key === undefined ? [] : [[key, text]]))),
  };
}
