const jekyllGaps: ReadonlyMap<string, RegExp> = new Map([
  ["raw", /\s+/g],
  ["pretty", /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu],
  ["ascii", /[^a-z\d]+/gi],
]);

const spelledOut = (text: string, words: Readonly<Record<string, string>>): string =>
  text.replace(/[^\w\s]/g, (character) => words[character] ?? character);

const plainLetters = { ß: "ss", æ: "ae", œ: "oe", ø: "o", đ: "d", ð: "d", ł: "l", þ: "th", ı: "i" };
const withoutAccents = (text: string): string =>
  spelledOut(text.toLowerCase(), plainLetters).normalize("NFD").replace(/\p{M}/gu, "");

/** Jekyll's `slugify`, with the letter case kept. */
export function jekyllSlug(text: string, mode = "default"): string {
  if (mode === "none") return text;
  return (mode === "latin" ? withoutAccents(text) : text)
    .replace(jekyllGaps.get(mode) ?? /[^\p{M}\p{L}\p{Nd}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

/** Eleventy's `slugify` filter, for Latin letters. */
export function eleventySlugify(text: string): string {
  return withoutAccents(spelledOut(text.toLowerCase(), { "&": " and ", ä: "ae", ö: "oe", ü: "ue" }))
    .replace(/(?<=[a-z\d])['’](?=[ts](\s|$))/g, "")
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
}

/** Its older `slug` filter, which keeps some punctuation. */
export function eleventySlug(text: string): string {
  const words = { "&": "and", $: "dollar", "%": "percent", "<": "less", ">": "greater", "|": "or", "’": "'", "-": " " };
  return withoutAccents(spelledOut(text, words))
    .replace(/[^\w\s*+~.()'"!:@]/g, "")
    .trim()
    .replace(/\s+/g, "-");
}
