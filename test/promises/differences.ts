import { decodeHTML } from "entities";

/** Markup may change, so only the words in these are held, in order. */
const htmlField = /\.(html|summary|sidebar|footer|introduction|snippet|markedTitle|content_html|scrollable)$/;
/** Lists that may gain items. In any other, such as a list of posts, a new item is a change. */
const growingList = /(\.(feeds|sections|assets|entryPoints|declared|routes)|\.flags\.[\w-]+|sitemap\.xml\.ids)$/;
/** Wording for people, and the count of warnings, of which only the type is held. */
const freeValue = /(\.error\.message|\.problems\.\d+\.message|healthz\.json\.problems|\.template\.words\..+)$/;
/** A post without a picture may be given a generated one. */
const fallbackField = /\.article\.image$/;

const wordsOf = (html) => decodeHTML(html.replace(/<[^>]*>/g, " ")).match(/[\p{L}\p{N}]+|[{}%]/gu) ?? [];

function hasInOrder(items, wanted, isSame) {
  let found = 0;
  for (const item of items) if (found < wanted.length && isSame(wanted[found], item)) found++;
  return found === wanted.length;
}

// Versions of ICU put different spaces in a date.
const plainSpaces = (text) => text.replace(/[\u00a0\u202f]/g, " ");
// A card that is drawn anew gets another hash. The recorded address is asked for too, and must still give a card.
const anyCard = (text) => text.replace(/\bcard\.[\da-f]{12}\.png$/, "card.png");

function isKept(then, now, path) {
  if (then === null) return now === null || fallbackField.test(path);
  if (typeof then !== typeof now) return false;
  if (freeValue.test(path)) return true;
  if (typeof then !== "string") return then === now;
  if (htmlField.test(path)) return hasInOrder(wordsOf(now), wordsOf(then), Object.is);
  return anyCard(plainSpaces(then)) === anyCard(plainSpaces(now));
}

/** A line for each recorded value that is now missing or different. Additions are none. */
export function differences(then, now, path = "") {
  const changed = () => [`${path} was ${JSON.stringify(then)}, and is ${JSON.stringify(now)}`];
  if (then === null || typeof then !== "object") return isKept(then, now, path) ? [] : changed();
  if (now === null || typeof now !== "object" || Array.isArray(then) !== Array.isArray(now)) return changed();
  if (Array.isArray(then) && growingList.test(path)) {
    const lost = then.filter((item) => now.every((other) => differences(item, other).length > 0));
    return lost.map((item) => `${path} has lost ${JSON.stringify(item)}`);
  }
  if (Array.isArray(then) && then.length !== now.length) return changed();
  return Object.entries(then).flatMap(([key, value]) => differences(value, now[key], `${path}.${key}`));
}
