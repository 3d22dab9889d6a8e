import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** As Pelican and Zola spell a slug. The table is loaded only for a text that needs it. */
export const toAscii = (text: string): string => (/\P{ASCII}/u.test(text) ? require("unidecode")(text) : text);
