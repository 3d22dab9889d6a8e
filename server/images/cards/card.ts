import { hash } from "node:crypto";

/** The words on a link preview. */
export interface Card {
  readonly title: string;
  /** The line above the title: the blog's name, or nothing. */
  readonly blog: string;
  /** The line below the title, such as the date. Each later note stands in if no font can draw the earlier ones. */
  readonly notes: readonly string[];
  /** What stands in for the title if there is nothing else to draw. */
  readonly host: string;
  readonly lang: string;
  readonly dir: "ltr" | "rtl";
}

/** Raise it when cards come out differently, since browsers keep them for good. */
const design = 1;

export const hashOfCard = (card: Card): string => hash("sha1", JSON.stringify([design, card]));
