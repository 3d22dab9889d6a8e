import type { Config } from "../content/config.js";
import { lenientSettingsOf } from "../content/lenient-settings.js";

interface ImageSettings {
  readonly strips: boolean;
  readonly resizes: boolean;
  readonly hasCards: boolean;
  /** How many pages of an export get a card of their own. Drawing one takes far longer than writing its page. */
  readonly exportedCards: number;
}

export function imageSettingsOf(config: Config): ImageSettings {
  const { metadata, resize, cards = 100 } = lenientSettingsOf(config).images ?? {};
  return {
    strips: metadata !== "keep",
    resizes: resize !== false,
    hasCards: cards !== false,
    exportedCards: cards === true ? Infinity : Number(cards),
  };
}
