// A commit that changes posts without touching their files is nearly always a slip in a config.

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeText } from "../content/encoding.js";
import { yesOrNo } from "../content/metadata/text-of.js";
import { errorAt, type Problem, ProblemsError, quoted } from "../content/problem.js";
import { counted } from "../content/problem-report.js";
import { isConfigFile, statOf } from "../files/blog-folder.js";
import { isWithin, lastPartOf, parentOf } from "../files/file-paths.js";
import { isDataFile } from "../files/layout.js";
import { withTrailer } from "../git/commit.js";
import { trailersOf } from "../git/commit-range.js";
import { listUntrackedMatching } from "../git/listing.js";
import type { Repository } from "../git/repository.js";
import { saysNothingFound } from "../live/nothing-found.js";
import { configTextsOf } from "../site/changes/reader-changes.js";
import type { ReaderChanges } from "../site/changes/types.js";
import { mayCascade } from "../site/posts/cascade.js";
import { absentEntries } from "../site/posts/held-renames.js";
import { isHeldByConfig } from "../site/posts/hold-back.js";
import { needsDate } from "../site/posts/permalinks.js";
import { isPublic, stateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import { mayHaveEngine } from "./read-changes.js";
import type { Consent, Rehearsal } from "./rehearsal.js";

const trailerKey = "Donabe-Confirm";
const confirmingTrailer = `${trailerKey}: yes`;
const fewestForHalf = 10;

/**
 * False if a write to `files` is sure to leave most posts where they are. In donabe's own format a post can take the URL
 * of one other, and can change the dates of many, by a rewritten history or by settling how dates are read.
 */
export function mayHaveSideEffect(site: Site, files: readonly string[]): boolean {
  const { place, format, config, catalog } = site;
  const isSetUp = (file: string): boolean =>
    isConfigFile(place, file) ||
    isWithin(format.theme, file) ||
    isDataFile(format, file) ||
    mayCascade(file) ||
    isHeldByConfig(config, file) ||
    lastPartOf(file) === ".gitignore";
  const isFew = 2 * files.length + fewestForHalf < catalog.articles.length;
  return !isFew || site.breakages.length > 0 || mayHaveEngine(site) || needsDate(config) || files.some(isSetUp);
}

/** Every post, or over half of ten or more, taken off the site or off their URLs. */
function takedown({ before, written, changes }: Rehearsal): string | undefined {
  for (const kinds of [["article"], ["article", "page"]]) {
    const kindOf = (file: string): string => before.sources.get(file)?.kind ?? "";
    const lost = changes.posts.flatMap(({ losesUrl, before: old }) =>
      losesUrl && old && kinds.includes(kindOf(old.file)) ? old : [],
    );
    const untouched = lost.filter(({ file }) => !written.has(file));
    if (untouched.length === 0) continue;
    const total = before.catalog.shown.filter(
      (post) => kinds.includes(post.kind) && isPublic(stateOf(post, before.catalog.now)),
    ).length;
    const isAll = lost.length >= total;
    if (isAll || (total >= fewestForHalf && untouched.length > total / 2))
      return `this takes ${isAll ? "every post" : `${lost.length} of ${total} posts`} off the site or off its URL, such as ${untouched[0]?.url}`;
  }
  return undefined;
}

const withoutComments = (text: string): string => text.replace(/^\s*(#|\/\/).*$/gm, "").trim();

/** The posts and files that become public. */
function madePublicBy(changes: ReaderChanges): string[] {
  const posts = changes.posts.flatMap(({ action, after }) =>
    after && ["published", "scheduled", "listed"].includes(action) ? after.file : [],
  );
  return [...posts, ...changes.publishedFiles.map(({ file }) => file)];
}

/** The ignored files on the server's disk that a rehearsal cannot know of, and that readers would get without `lines`. */
async function unignoredBy(
  { before, written }: Rehearsal,
  gitignore: string,
  lines: readonly string[],
): Promise<string[]> {
  const { place, format, files } = before;
  const found = await listUntrackedMatching(join(place.dir, parentOf(gitignore)), lines);
  const inBlog = found.map((path) => posix.relative(place.dir, posix.join(place.dir, parentOf(gitignore), path)));
  const isServed = (file: string): boolean =>
    format.kindOf(file) !== undefined ||
    (!format.isPrivate(file) && format.servedFolders.some(([, folder]) => isWithin(folder, file)));
  return inBlog.filter(
    (file) => !files.has(file) && !written.has(file) && !/(^|\/)(\.\.|node_modules)\//.test(file) && isServed(file),
  );
}

/** A config that is emptied, deleted or cut short, while something that it hid becomes public. */
async function unveiling(rehearsal: Rehearsal): Promise<Problem | undefined> {
  const { before, written } = rehearsal;
  const gitignores = [...written.keys()].filter(
    (file) => lastPartOf(file) === ".gitignore" && statOf(join(before.place.dir, file))?.isFile(),
  );
  const ignoreTexts = gitignores.map((file) => [file, decodeText(readFileSync(join(before.place.dir, file)))] as const);
  for (const [file, old] of [...configTextsOf(before), ...ignoreTexts]) {
    if (!written.has(file)) continue;
    const whole = withoutComments(old);
    const left = withoutComments(decodeText(written.get(file)?.bytes ?? Buffer.alloc(0)));
    if (left === whole || !whole.startsWith(left)) continue;
    const kept = new Set(left.split("\n"));
    const lost = whole.split("\n").filter((line) => line !== "" && !kept.has(line));
    const [first, ...more] = gitignores.includes(file)
      ? await unignoredBy(rehearsal, file, lost)
      : madePublicBy(rehearsal.changes).filter((one) => !written.has(one));
    const what = `${quoted(first ?? "")}${more.length > 0 ? ` and ${counted(more.length, "more file")}` : ""}`;
    if (first)
      return { file, ...errorAt(1, `this config is ${left ? "cut short" : "emptied"}, which publishes ${what}`) };
  }
  return undefined;
}

/** A write that leaves an entry of `holdBack` naming nothing, and publishes something, may have renamed what was held. */
function lostHold({ before, after, changes }: Rehearsal): Problem | undefined {
  const known = absentEntries({ files: before.files, config: after.config });
  const entry = absentEntries(after).find((one) => !known.includes(one));
  const [first] = madePublicBy(changes);
  if (!entry || !first) return undefined;
  const message = `this removes ${quoted(entry)}, which holdBack names, and publishes ${quoted(first)}; if that is a rename, holdBack must give the new name`;
  return { file: after.place.configFile, ...errorAt(after.configFile.lineOf("holdBack"), message) };
}

async function sideEffectOf(rehearsal: Rehearsal): Promise<Problem | undefined> {
  const { after, written, changes } = rehearsal;
  const message = takedown(rehearsal);
  if (!message) return lostHold(rehearsal) ?? unveiling(rehearsal);
  const file = changes.setupFiles.find((one) => written.has(one)) ?? [...written.keys()][0] ?? ".git";
  const lines =
    file === after.place.configFile ? changes.settings.map(({ name }) => after.configFile.lineOf(name)) : [];
  const cause = after.problems.find(saysNothingFound)?.message;
  return { file, ...errorAt(Math.max(1, ...lines), cause ? `${message} (${cause})` : message) };
}

export async function isConfirmed(repository: Repository, commit: string): Promise<boolean> {
  return (await trailersOf(repository, commit, trailerKey)).some((value) => yesOrNo(value.trim()));
}

/** A commit's message with the trailer, so that a replica which follows takes what has been agreed to here. */
export const asConfirmed = (message: string): string => withTrailer(message, confirmingTrailer);

/** The consent of a push, a fetch or a proposal. A mass takedown or an unveiling needs a trailer on the last commit. */
export function consentByTrailer(repository: Repository, commit: string): Consent {
  return async (rehearsal) => {
    const effect = await sideEffectOf(rehearsal);
    if (!effect || (await isConfirmed(repository, commit))) return;
    const fix = `correct it, or if you mean it, confirm it with a last commit: git commit --allow-empty -m Confirm --trailer "${confirmingTrailer}"`;
    throw new ProblemsError([{ ...effect, message: `${effect.message}; ${fix}` }]);
  };
}
