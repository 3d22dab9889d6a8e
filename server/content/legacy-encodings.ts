import { createRequire } from "node:module";

// Loaded on first use: most blogs are UTF-8 throughout.
const require = createRequire(import.meta.url);
export const iconv = (): typeof import("iconv-lite") => require("iconv-lite");
const chardet = (): typeof import("chardet") => require("chardet");

interface Habit {
  /** The commonest first. */
  readonly encodings: readonly string[];
  /** Letters that fill real text, and that the wrong one of those encodings seldom gives. */
  readonly usual: RegExp;
}

const centralEuropean: Habit = {
  encodings: ["windows-1250", "ISO-8859-2"],
  usual: /[ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţđ]/gi,
};

/** The encodings that are usual for each language, or for its script if the language is not listed. */
const habits: Readonly<Record<string, Habit>> = {
  Cyrl: { encodings: ["windows-1251", "KOI8-U", "IBM866", "ISO-8859-5"], usual: /(?<=[А-яЁёІі])[оеаинтсрвлі]/g },
  Hans: { encodings: ["GB18030"], usual: /\p{sc=Han}/gu },
  Hant: { encodings: ["Big5"], usual: /\p{sc=Han}/gu },
  Jpan: { encodings: ["Shift_JIS", "EUC-JP"], usual: /[\u3041-\u30ff\u4e00-\u9fff]/g },
  Kore: { encodings: ["EUC-KR"], usual: /[가-힣]/g },
  Grek: { encodings: ["windows-1253", "ISO-8859-7"], usual: /\p{sc=Greek}/gu },
  Hebr: { encodings: ["windows-1255"], usual: /\p{sc=Hebrew}/gu },
  Arab: { encodings: ["windows-1256"], usual: /\p{sc=Arabic}/gu },
  Thai: { encodings: ["windows-874"], usual: /\p{sc=Thai}/gu },
  tr: { encodings: ["windows-1254"], usual: /[çğıöşüİ]/gi },
  ...Object.fromEntries(["pl", "cs", "sk", "hu", "sl", "hr", "ro"].map((language) => [language, centralEuropean])),
};

/** The text in whichever of a culture's own encodings reads best; undefined if it is valid in none. */
function inUsualEncoding(bytes: Buffer, culture: string): { text: string; encoding: string } | undefined {
  const { language, script = "" } = new Intl.Locale(culture).maximize();
  const habit = habits[language] ?? habits[script];
  // An accented letter in a Latin word, read in another script's encoding, is that script's letter in a Latin word.
  const mixedWords = /(?<=[a-z])[^\p{sc=Latin}\P{L}](?=[a-z\s.,]|$)/gu;
  const readings = (habit?.encodings ?? []).map((encoding) => {
    const text = iconv().decode(bytes, encoding);
    const count = (pattern: RegExp | undefined): number => (pattern && text.match(pattern)?.length) || 0;
    return { text, encoding, score: text.includes("\ufffd") ? 0 : count(habit?.usual) - count(mixedWords) };
  });
  return readings.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0];
}

const utf8Sequence = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

export function decodeLegacy(bytes: Buffer, culture: string | undefined): { text: string; encoding: string } {
  const raw = bytes.toString("latin1");
  const sample = raw.slice(raw.search(/[\x80-\xff]/)).slice(0, 65536);
  const high = [...sample.matchAll(utf8Sequence)];
  const western = (part: Buffer): string => iconv().decode(part, "windows-1252");

  // Text in a two-byte encoding has some valid UTF-8 sequences by chance, so only a high share of them proves UTF-8.
  const shareOfUtf8 = high.filter((match) => match[1]).length / high.length;
  const usual = culture !== undefined && shareOfUtf8 < 0.8 ? inUsualEncoding(bytes, culture) : undefined;
  if (usual) return usual;

  if (shareOfUtf8 > 0.5) {
    const text = raw.replace(utf8Sequence, (found: string, sequence: string | undefined) => {
      const part = Buffer.from(found, "latin1");
      return sequence ? part.toString() : western(part);
    });
    return { text, encoding: "UTF-8 mixed with Windows-1252" };
  }

  // Western text has single accented letters; other scripts come in runs. The detector is poor on a few bytes.
  const inRuns = sample.match(/[\x80-\xff]{3,}/g)?.join("").length ?? 0;
  const isOtherScript = inRuns > high.length / 4;
  const guess = chardet()
    .analyse(Buffer.from(sample, "latin1"))
    .find(
      ({ name }) =>
        iconv().encodingExists(name) && !(isOtherScript && /^(ISO-8859-[129]|windows-125[024])$/.test(name)),
    );
  const isCredible = guess && (isOtherScript || (high.length >= 20 && guess.confidence >= 30));
  if (isCredible && !/^(UTF|ASCII|ISO-8859-1$|windows-1252)/.test(guess.name)) {
    return { text: iconv().decode(bytes, guess.name), encoding: guess.name };
  }
  return { text: western(bytes), encoding: "Windows-1252" };
}
