import * as z from "zod";
import { memo } from "../base/memo.js";
import { addedSettingsOf } from "../content/added-settings.js";
import type { Config } from "../content/config.js";

export interface ImageSettings {
  readonly strips: boolean;
  readonly resizes: boolean;
  readonly hasCards: boolean;
  /** How many pages of an export get a card of their own. Drawing one takes far longer than writing its page. */
  readonly exportedCards: number;
}

const cardsSetting = z.object({ cards: z.union([z.boolean(), z.number().min(0)]) });

export const imageSettingsOf = memo((config: Config): ImageSettings => {
  const { metadata, resize } = addedSettingsOf(config).images ?? {};
  const cards = cardsSetting.safeParse(config.images).data?.cards ?? 100;
  return {
    strips: metadata !== "keep",
    resizes: resize !== false,
    hasCards: cards !== false,
    exportedCards: cards === true ? Infinity : Number(cards),
  };
});
