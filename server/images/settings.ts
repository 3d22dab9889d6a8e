import * as z from "zod";
import { memo } from "../base/memo.js";
import type { Config } from "../content/config.js";

export interface ImageSettings {
  readonly strips: boolean;
  readonly resizes: boolean;
  readonly hasCards: boolean;
  /** How many pages of an export get a card of their own. Each takes as long as a dozen pages do. */
  readonly exportedCards: number;
}

const section = z.object({
  metadata: z.unknown().optional(),
  resize: z.unknown().optional(),
  cards: z.unknown().optional(),
});

export const imageSettingsOf = memo((config: Config): ImageSettings => {
  const { metadata, resize, cards } = section.safeParse(config.images).data ?? {};
  return {
    strips: metadata !== "keep",
    resizes: resize !== false,
    hasCards: cards !== false,
    exportedCards: typeof cards === "number" && cards >= 0 ? cards : cards === true ? Infinity : 100,
  };
});
