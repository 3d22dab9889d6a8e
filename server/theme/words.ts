import { orUndefined } from "../base/errors.js";
import { memoByText } from "../base/memo.js";
import { decodeText } from "../content/encoding.js";
import { parseYaml } from "../content/parse-yaml.js";
import { errorAt, lineAt, type Problem } from "../content/problem.js";
import { precompiled } from "./built-in.js";
import type { ThemeFiles } from "./theme-files.js";

/** A word with plural forms is under `posts.one`, `posts.other` and so on. */
export type Words = Readonly<Record<string, string>>;

/** English, then the language, its script and its regional form; within each, later layers override key by key. */
export function readWords(layers: readonly ThemeFiles[], culture: string): { words: Words; problems: Problem[] } {
  let words: [string, string][] = [];
  const problems: Problem[] = [];
  const { language, script } = new Intl.Locale(culture).maximize();
  for (const tag of new Set(["en", language, `${language}-${script}`, culture])) {
    for (const { bytes, file } of layers.flatMap((layer) => layer.get(`locales/${tag}.yml`) ?? [])) {
      const { entries, line } = entriesIn(decodeText(bytes));
      if (!entries) problems.push({ file, ...errorAt(line, 'these words cannot be read; write each as key: "text"') });
      const replaced = new Set(entries?.map(stemOf));
      words = words.filter((entry) => !replaced.has(stemOf(entry))).concat(entries ?? []);
    }
  }
  return { words: Object.fromEntries(words), problems };
}

/** `line` is where a fault lies, if there are no entries. */
function entriesIn(source: string): { entries: [string, string][] | undefined; line: number } {
  const builtIn = precompiled().words.get(source);
  if (builtIn) return { entries: flatten(builtIn), line: 1 };
  const document = parseYaml(source, { schema: "failsafe", prettyErrors: false, logLevel: "silent" });
  const entries = document.errors.length === 0 ? orUndefined(() => flatten(document.toJS() ?? {})) : undefined;
  return { entries, line: lineAt(source, document.errors[0]?.pos[0] ?? 0) };
}

const stemOf = ([key]: [string, string]): string => key.replace(/\..*/, "");

function flatten(all: unknown): [string, string][] | undefined {
  if (!(all instanceof Object) || Array.isArray(all)) return undefined;
  return Object.entries(all).flatMap(([key, value]): [string, string][] =>
    value instanceof Object
      ? Object.entries(value).map(([form, text]) => [`${key}.${form}`, String(text)])
      : [[key, String(value)]],
  );
}

export type Translate = (key: string, values?: Readonly<Record<string, unknown>>) => string;

/** `{name}` in a word is replaced by that value, and a `count` picks the plural form. */
export function translator(words: Words, culture: string): Translate {
  let plurals: Intl.PluralRules | undefined;
  const word = (key: string): string | undefined => (Object.hasOwn(words, key) ? words[key] : undefined);
  return (key, values = {}) => {
    const isCounted = values.count !== undefined && !word(key);
    if (isCounted) plurals ??= new Intl.PluralRules(culture);
    const form = isCounted ? word(`${key}.${plurals?.select(Number(values.count))}`) : word(key);
    return (form ?? word(`${key}.other`) ?? key).replace(/\{(\w+)\}/g, (all, name) => String(values[name] ?? all));
  };
}

export const directionOf = memoByText((culture): "ltr" | "rtl" => {
  const script = new Intl.Locale(culture).maximize().script ?? "";
  return ["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"].includes(script) ? "rtl" : "ltr";
});
