import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** Transliterates a text as Pelican and Zola do for slugs. The table is loaded only for a text that needs it. */
export const toAscii = (text: string): string => (/\P{ASCII}/u.test(text) ? require("unidecode")(text) : text);
