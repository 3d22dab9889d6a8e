export interface SettingLine {
  readonly file: string;
  readonly line: number;
}

/** The texts of configs, by file. One that is not there has none. */
export type ConfigTexts = ReadonlyMap<string, string | undefined>;

/**
 * Where a setting is written, in any config language: a line that has all of `clues`, or else the first of them. It is
 * looked for in `file`, and then, with all the clues, in the other texts, which may override that file.
 */
export function lineOfSetting(texts: ConfigTexts, file: string, ...clues: readonly (RegExp | string)[]): SettingLine {
  function find(file: string, wanted: typeof clues): SettingLine | [] {
    const index = (texts.get(file) ?? "")
      .split("\n")
      .findIndex(
        (text) =>
          !/^\s*(#|\/\/|\/?\*)/.test(text) &&
          wanted.every((clue) => (typeof clue === "string" ? text.includes(clue) : clue.test(text))),
      );
    return index < 0 ? [] : { file, line: index + 1 };
  }
  const exact = [file, ...texts.keys()].flatMap((one) => find(one, clues));
  return [...exact, find(file, clues.slice(0, 1))].flat()[0] ?? { file, line: 1 };
}
