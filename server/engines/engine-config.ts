import { addedSettingsOf } from "../content/added-settings.js";
import { type Config, completeConfig } from "../content/config.js";
import type { Derived, EngineSettings } from "./engine.js";
import { shapeWanted } from "./unfit-settings.js";

export const isFit = (key: string, value: unknown): boolean =>
  value !== undefined && shapeWanted(key, value) === undefined;

/** What an engine derives, under what donabe's own config gives. `origins` names where each derived setting came from. */
export function engineConfig(
  engine: Derived,
  settings: EngineSettings,
  given: Partial<Config>,
  folderName: string,
): { config: Config; origins: ReadonlyMap<string, string> } {
  const history: Derived = { value: false, from: "the old site showed none" };
  const derived = Object.entries({ engine, history, ...settings }).filter(([key, one]) =>
    isFit(key, one?.value ?? undefined),
  );
  const values = Object.fromEntries(derived.map(([key, { value }]) => [key, value]));
  const [theirs, ours] = [values, given].map((one) => addedSettingsOf(one).markdown);
  return {
    config: completeConfig(
      { ...values, ...given, ...(theirs && ours && { markdown: { ...theirs, ...ours } }) },
      folderName,
    ),
    origins: new Map(derived.filter(([key]) => !(key in given)).map(([key, { from }]) => [key, from])),
  };
}
