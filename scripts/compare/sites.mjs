// A site is its files' texts by their paths. Each of these in a text becomes a word that stands nowhere else:
//   TITLE  the title of a post or page, by which it is known in lists, feeds and sitemaps; one word in each file
//   WORD   any other text
//   HELD   a text that the manual says donabe holds back, even where the engine publishes it
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import fc from "fast-check";

export const post = (meta = "", body = "WORD") => `---\ntitle: TITLE\ndate: 2020-01-02\n${meta}\n---\n${body}\n`;

/** In place of a file's text. */
export const linkTo = (target) => ({ target });

export function diceOf(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 });
  return {
    pick: (list) => list[numbers.pop() % list.length],
    oneIn: (count, value = true) => (numbers.pop() % count === 0 ? value : undefined),
  };
}

/** Of one length and far apart, so that no search finds one by another. */
function wordFrom(text) {
  const bytes = createHash("sha256").update(text).digest().subarray(0, 8);
  return `zq${[...bytes].map((byte) => "bcdfghjklmnpqrtvw"[byte % 17]).join("")}`;
}

export const wordsIn = (text) => text.match(/zq[b-w]{8}/g) ?? [];

/** Gives each word's file and placeholder, by the word. */
export function writeSite(dir, files) {
  const words = new Map();
  for (const [file, content] of Object.entries(files)) {
    const fill = (kind) => {
      const word = wordFrom(kind === "TITLE" ? file : `${words.size}`);
      words.set(word, { file, kind });
      return word;
    };
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    if (content.target) symlinkSync(content.target, join(dir, file));
    else writeFileSync(join(dir, file), content.replace(/\b(TITLE|WORD|HELD)\b/g, fill));
  }
  return words;
}

/** The files of a built site, each with the path that a web server would give it. */
export const readOutput = (dir) =>
  readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((file) => ({
      path: `/${relative(dir, file)}`.replace(/\/index\.html$/, "/"),
      text: readFileSync(file, "utf8"),
    }));
