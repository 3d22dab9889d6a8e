import { type Config, completeConfig } from "../content/config.js";
import { lenientSettingsOf } from "../content/lenient-settings.js";
import type { Derived, EngineSettings } from "./engine.js";
import { shapeWanted } from "./invalid-settings.js";

export const isValidSetting = (key: string, value: unknown): boolean =>
  value !== undefined && shapeWanted(key, value) === undefined;

/**
 * The settings that an engine derives, overridden by those that donabe's own config gives. `origins` names where each
 * derived setting came from.
 */
export function engineConfig(
  engine: Derived,
  settings: EngineSettings,
  given: Partial<Config>,
  folderName: string,
): { config: Config; origins: ReadonlyMap<string, string> } {
  const history: Derived = { value: false, from: "the old site showed none" };
  const derived = Object.entries({ engine, history, ...settings }).filter(([key, one]) =>
    isValidSetting(key, one?.value ?? undefined),
  );
  const values = Object.fromEntries(derived.map(([key, { value }]) => [key, value]));
  const [theirs, ours] = [values, given].map((one) => lenientSettingsOf(one).markdown);
  return {
    config: completeConfig(
      { ...values, ...given, ...(theirs && ours && { markdown: { ...theirs, ...ours } }) },
      folderName,
    ),
    origins: new Map(derived.filter(([key]) => !(key in given)).map(([key, { from }]) => [key, from])),
  };
}
