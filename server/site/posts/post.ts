import { createHash } from "node:crypto";
import { memo, memoByText } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import { type DateSettings, dayOf } from "../../content/dates.js";
import { bodyOf } from "../../content/document.js";
import { firstWordsOf } from "../../content/first-words.js";
import { textOf } from "../../content/metadata/text-of.js";
import { canonicalKey } from "../../content/metadata/values.js";
import type { Fault } from "../../content/problem.js";
import { isInDrafts, type PostKind } from "../../files/layout.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { BlogFormat } from "../format/format.js";
import { authorNames, bylineOf, withoutAddresses } from "./authors.js";
import { type Naming, nameFile, nameKey, tagKey } from "./name-from-file.js";
import { pathFor } from "./permalinks.js";
import { nameSource, type Source } from "./sources.js";
import { expiryOf, firstDate, historyStart, timingOf } from "./stated-dates.js";
import { markedStateOf, type PostState } from "./visibility.js";

/** A tag, an author or a series. Its key is in its URL, and is shared by other spellings. */
export interface Term {
  readonly name: string;
  readonly key: string;
}

/** A markdown file with its place and dates settled. Pages, sidebars and introductions are posts too. */
export interface Post extends Naming {
  readonly source: Source;
  readonly file: string;
  readonly kind: PostKind;
  /** Its URL, decoded and without the base path. */
  readonly path: string;
  readonly title: string;
  /** Whether it is marked `type: note` and has no title of its own. */
  readonly isNote: boolean;
  /** The language that its metadata gives. */
  readonly lang: string | undefined;
  readonly author: string | null;
  readonly authors: readonly Term[];
  readonly series: readonly Term[];
  readonly tags: readonly Term[];
  readonly date: number;
  /** `2026/03`, in the blog's time zone. */
  readonly month: string;
  readonly created: number | null;
  readonly statedUpdate: number | undefined;
  /** Its last change of any kind. Readers are shown what `updatesOf` says. */
  readonly lastEdit: number;
  readonly liveAt: number;
  /** When it stops being public. */
  readonly endsAt: number;
  /** Why it waits for `liveAt`, if that is not simply its date. */
  readonly delayedBy: Fault | undefined;
  /** Why it is hidden after `endsAt`, if its writer may not know. */
  readonly endedBy: Fault | undefined;
  /** Versions from before this are not public, as far as the post itself says. */
  readonly historyFrom: number;
  /** Its state once `liveAt` has come. */
  readonly markedState: Exclude<PostState, "scheduled">;
  /** Where and when the file began, which neither a move nor a rebase changes. */
  readonly origin: string;
  /** Newest first, drafts included. */
  readonly revisions: readonly Revision[];
  readonly firstPublic: Revision | undefined;
  readonly faults: readonly Fault[];
  /** Set on a past version: the post as it is now, and the revision that this one is made from. */
  readonly past?: { readonly post: Post; readonly revision: Revision };
}

// A commit from a machine whose clock runs a little fast is not a scheduled post.
const clockSkewMs = 15 * 60_000;

/** The part of a site by which its posts are described. */
export interface PostRules {
  readonly config: Config;
  readonly format: BlogFormat;
  readonly dates: DateSettings;
}

export function describePost(
  source: Source,
  { revisions, firstPublic }: Pick<Post, "revisions" | "firstPublic">,
  { config, format, dates: settings }: PostRules,
): Post {
  const { file, kind, document, info, id } = source;
  const naming = nameSource(source, config);
  const stated = timingOf(document, naming.fileDate, settings);
  const update = firstDate(document.updates, settings);
  const start = historyStart(document.history, settings);
  const end = expiryOf(document, source.expires, settings);
  const fileTime = fileTimeOf(info);
  const formerDate =
    stated.date ?? (format.isOwn ? dateInFormerName({ revisions, firstPublic }, kind, config, settings) : undefined);
  const date = formerDate ?? firstPublic?.commit.date ?? fileTime;
  const first = revisions.at(-1);
  const edits = revisions.filter((revision) => revision.changedText);
  const { year, month } = dayOf(date, config.timezone);
  const isNote = kind === "article" && isNoteIn(source);
  const fields = {
    source,
    file,
    kind,
    path: pathFor(source, naming, date, config),
    lang: document.lang,
    title: (isNote ? firstWordsOf(bodyOf(document)) : undefined) ?? document.title ?? naming.fileTitle,
    isNote,
    author: bylineOf(document, config.author ?? (first && withoutAddresses(first.commit.author))),
    // No other engine takes a byline from git.
    authors: termsOf(
      format.isOwn
        ? authorNames(document, config.author ?? first?.commit.author, firstPublic?.commit)
        : authorNames(document, config.author, undefined),
      termNamed,
    ),
    series: termsOf(document.series?.names ?? [], termNamed),
    tags: termsOf(document.tags, tagNamed),
    date,
    month: `${year}/${String(month).padStart(2, "0")}`,
    created: first?.commit.date ?? null,
    statedUpdate: update.date,
    lastEdit: edits.length > 0 ? edits.reduce((last, edit) => Math.max(last, edit.commit.date), 0) : fileTime,
    liveAt: Math.max(stated.from, stated.date ?? (firstPublic ? date - clockSkewMs : 0)),
    endsAt: end.at,
    delayedBy: stated.heldBy,
    endedBy: end.endedBy,
    historyFrom: start.from,
    markedState: markedStateOf(file, document),
    origin: id ? guidMark + id : originOf(file, first),
    revisions,
    firstPublic,
    faults: [
      ...(isInDrafts(file) ? [] : document.heldBy ? [document.heldBy] : format.warningsFor(source)),
      ...document.faults,
      ...stated.faults,
      ...update.faults,
      ...start.faults,
      ...end.faults,
    ],
  };
  // This is not a spread, because after one V8 adds each further field the slow way.
  return Object.assign(fields, naming);
}

function isNoteIn({ document, withDefaults = document }: Source): boolean {
  const said = (wanted: string): string =>
    textOf(withDefaults.entries.findLast(({ key }) => canonicalKey(key) === wanted)?.value);
  return said("type").toLowerCase() === "note" && !said("title") && !document.heading;
}

/** The date that was in a public post's file name until a move took it out. One that lay ahead only scheduled it. */
function dateInFormerName(
  { revisions, firstPublic }: Pick<Post, "revisions" | "firstPublic">,
  kind: PostKind,
  config: Config,
  settings: DateSettings,
): number | undefined {
  for (const [index, { path }] of revisions.slice(0, firstPublic ? revisions.indexOf(firstPublic) + 1 : 0).entries()) {
    const move = revisions[index - 1];
    const text = move && move.path !== path && nameFile(path, kind, undefined, config).fileDate;
    const { date } = firstDate(text ? [{ text, line: 1 }] : [], settings);
    if (move && date !== undefined) return date <= move.commit.date ? date : undefined;
  }
  return undefined;
}

// Many posts have the same tag, and share one object for it.
const tagNamed = memoByText((name): Term => ({ key: tagKey(name), name }), 10_000);
const termNamed = memoByText((name): Term => ({ key: nameKey(name), name }), 10_000);

function termsOf(names: readonly string[], termOf: (name: string) => Term): readonly Term[] {
  const terms = new Map<string, Term>();
  for (const term of names.map(termOf)) if (term.key && !terms.has(term.key)) terms.set(term.key, term);
  return [...terms.values()];
}

/**
 * Format 1 had no history for a post in a submodule, and its id stays the one that it got then, unless that is the id of
 * an earlier post at its path.
 */
function originOf(file: string, first: Revision | undefined): string {
  if (!first) return file;
  const start = `${first.writtenAt ?? first.commit.date}${first.twins ? `+${first.twins}` : ""} ${first.path}`;
  return first.isInSubmodule && first.twins === undefined ? file : start;
}

/** Starts the origin of a post that brings its id from another engine's feed. No path or date starts this way. */
const guidMark = "\0";

/** A name-based UUID. Feed readers and comment threads hold on to it, so how it is made must never change. */
export const idOf = memo((post: Post): string => {
  if (post.origin.startsWith(guidMark)) return post.origin.slice(guidMark.length);
  const hex = createHash("sha256").update(post.origin).digest("hex");
  return `urn:uuid:${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
});

const fileTimeOf = ({ modified }: Source["info"]): number => Math.floor(modified / 1000) * 1000;

/** A post with neither a date nor a commit is dated by its file, which every save changes. */
export const isDatedByFile = (post: Post): boolean => post.date === fileTimeOf(post.source.info) && !post.firstPublic;
