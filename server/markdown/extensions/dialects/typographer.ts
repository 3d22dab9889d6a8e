import { characterBefore, inlineSyntax } from "../../tokenizing.js";
import type { ExtensionFactory } from "../../types.js";

// The opening and closing double quote, then the opening and closing single one.
const languagesByQuotes = {
  "„“‚‘": "de cs sk sl lt et is bg",
  "«»“”": "fr es it ca pt-pt el",
  "«»„“": "ru uk be",
  "«»‘’": "no nb nn",
  "«»‹›": "de-ch fa",
  "„”«»": "pl ro",
  "„”»«": "hu",
  "„”‚’": "hr sr",
  "””’’": "sv fi",
  "「」『』": "ja zh-tw zh-hk zh-hant",
};
const quotesOf = (language: string): string | undefined =>
  Object.entries(languagesByQuotes).find(([, languages]) => languages.split(" ").includes(language))?.[0];
const symbols: Readonly<Record<string, string>> = { "--": "–", "---": "—", "...": "…" };

const mark = /^(?:["']|-{2,}|\.{3,})/;
const elision = /^'(?:\d\d(?:s|\b(?!'))|(?:tis|twas|em|til|n)\b)/i;
// The end of a path or an address that is not a link, such as `example.com/a`.
const inAddress = /[\w.]\/[^\s"']*$/;

/** Curly quotes in the text's language, dashes and ellipses. Code, maths and links' addresses are never inline text. */
export const extension: ExtensionFactory = (context) => {
  const [language = "", region] = context.dialect.language.toLowerCase().split(/[-_]/);
  const quotes = quotesOf(`${language}-${region}`) ?? quotesOf(language) ?? "“”‘’";
  const padding = language === "fr" ? "\u202f" : "";
  const isOpen = { '"': false, "'": false };

  function curled(quote: '"' | "'", previous: string, source: string): string {
    const next = source.charAt(1);
    const startsWord =
      /^[\s\p{Ps}\p{Pi}\p{Pd}/>]?$/u.test(previous) || (/["']/.test(previous) && previous !== quote && !isOpen[quote]);
    const isUnspaced = /[\u3001-\u9fff\uff01-\uff9f]/.test(previous) && !isOpen[quote];
    const opens =
      /\S/.test(next) &&
      (isUnspaced || (startsWord && !(isOpen[quote] && /\S/.test(previous) && /[.,;:!?)]/.test(next))));
    if (quote === "'" && (opens ? elision.test(source) : !isOpen[quote] || /\p{sc=Latin}/u.test(next))) return "’";
    // A mark for inches, or a quote that stands alone, stays straight.
    if (!opens && !isOpen[quote] && /[\d\s]/.test(previous)) return quote;
    isOpen[quote] = opens;
    if (quote === "'") return quotes.charAt(opens ? 2 : 3);
    return opens ? quotes.charAt(0) + padding : padding + quotes.charAt(1);
  }

  return {
    extensions: [
      inlineSyntax({ name: "typography", start: /["']|--|\.\.\./ }, (source, lexer, before) => {
        const [raw] = mark.exec(source) ?? [];
        if (!raw || lexer.state.inRawBlock) return undefined;
        if (raw === '"' || raw === "'")
          return { type: "text", raw, text: curled(raw, characterBefore(before), source) };
        const last = before.at(-1);
        const isAddress = last?.type === "text" && inAddress.test(last.raw.slice(-200));
        return { type: "text", raw, text: (!isAddress && symbols[raw]) || raw };
      }),
    ],
  };
};
