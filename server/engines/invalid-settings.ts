// A setting that an engine's config gives and donabe cannot use is left out, and its writer is told.

import type { Config } from "../content/config.js";
import { configSchema } from "../content/config-schema.js";
import { misshapenSettings } from "../content/lenient-settings.js";
import { yesOrNo } from "../content/metadata/text-of.js";
import { errorAt, type Problem, quoted, warningAt } from "../content/problem.js";
import type { Derived, EngineBlog } from "./engine.js";
import { type ConfigTexts, lineOfSetting } from "./kit/setting-lines.js";

/** What a value of donabe's setting `key` must be, if this one is not. */
export function shapeWanted(key: string, value: unknown): string | undefined {
  return (
    configSchema.safeParse({ [key]: value }).error?.issues[0]?.message ?? misshapenSettings({ [key]: value })[0]?.shape
  );
}

/** What the writer calls each setting, and what the engines' keys for it look like. */
const wordings: ReadonlyMap<string, readonly [noun: string, key: RegExp]> = new Map([
  ["url", ["the site's address", /url|site|href/i]],
  ["timezone", ["the time zone", /time_?zone/i]],
  ["culture", ["the language", /lang|locale/i]],
  ["languages", ["the list of languages", /lang|locale/i]],
  ["perPage", ["the number of posts on a page", /pag(e|inat)/i]],
  ["title", ["the title", /title|name/i]],
  ["articleDir", ["the posts' folder", /dir|path|source/i]],
]);

export function invalidSetting(key: string, { value, from, isRefused }: Derived, texts: ConfigTexts): Problem[] {
  const text = typeof value === "string" ? value : JSON.stringify(value ?? null);
  // Engines switch a setting off in all of these ways.
  const isOff = /^(null|nil|)$/.test(text) || yesOrNo(text) === false;
  const shape = isOff ? undefined : shapeWanted(key, value);
  if (shape === undefined) return [];
  const [noun, clue] = wordings.get(key) ?? [`the ${key}`, new RegExp(key, "i")];
  const { file, line } = lineOfSetting(texts, from, clue, text.replace(/\/$/, ""));
  const fault = isRefused
    ? errorAt(line, `${noun} cannot be ${quoted(text)}; it must be ${shape}`)
    : warningAt(line, `${noun} ${quoted(text)} is ignored; write ${shape}, or set ${key} in donabe.yml`);
  return [{ file, ...fault }];
}

/** Nothing is said of a setting that donabe's own config overrides, since the engine's is then not used. */
export function invalidSettings(blog: EngineBlog, given: Partial<Config>, texts: ConfigTexts): Problem[] {
  const { settings, languageSettings = {} } = blog;
  const from = settings.culture?.from ?? settings.articleDir.from;
  return [
    ...Object.entries(settings).flatMap(([key, one]) =>
      one && !(key in given) ? invalidSetting(key, one, texts) : [],
    ),
    ...Object.values(languageSettings)
      .flatMap((own) => Object.entries(own))
      .flatMap(([key, value]) => invalidSetting(key, { value, from }, texts)),
  ];
}
