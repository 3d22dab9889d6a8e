// Whether a route shows an entry, and what is done where its filters cannot be read.

import type { Node } from "@babel/types";
import { memo } from "../../../base/memo.js";
import { itemsOf, textOf, yesOrNo } from "../../../content/metadata/text-of.js";
import { isList, type Mapping } from "../../../content/metadata/values.js";
import { type Problem, quoted, warningAt } from "../../../content/problem.js";
import type { Folder } from "../../engine.js";
import { nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { Code, ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import { isObject, isUnknown, memberOf, partlyKnown } from "../../kit/javascript/values.js";
import { keysMentionedBy, reachedFrom } from "./code.js";
import { isDate } from "./dates.js";
import { type CollectionEntry, entryOf } from "./entry-paths.js";
import { parsedBy } from "./libraries.js";
import type { Route } from "./routes.js";
import { type Objection, type Passage, refusalIn } from "./selections.js";
import { entryIn, type Shown } from "./shown-collections.js";

interface Trial {
  /** Why the entry is held back, if it is. */
  readonly hidden?: { readonly key: string | undefined; readonly isCertain: boolean };
  /** The keys whose dates a filter may compare with the time of the build. */
  readonly dateKeys: readonly string[];
  /** What the route gives as the entry's `params`. */
  readonly parameters: ScriptValue;
  /** The keys for which a filter that cannot be read may leave the entry out. */
  readonly suspects: readonly string[];
  /** The keys among `suspects` whose value in this entry is written out in the filter. */
  readonly named: readonly string[];
  readonly isInDoubt: boolean;
}

/** An entry that lacks such a key is the one that may be hidden. */
const keyForPublishing = /^(?!un|not?[A-Z_]).*(publi|live|visible|ready|show|listed|enabled|active)/i;
/**
 * Whether a name is about drafts, dates or languages. Donabe handles drafts and dates itself, and a filter on the
 * language only divides the entries between routes.
 */
const isSettled = (name: string): boolean =>
  /^(draft|now|today)$|^(date|time|lang)|locale/i.test(name) || /Date|Time|Lang|At$|_(date|at)$/.test(name);

function isSet(meta: Mapping, key: string): boolean {
  const value = meta[key];
  return isList(value) ? value.length > 0 : (yesOrNo(textOf(value)) ?? textOf(value) !== "");
}

const without = (meta: Mapping, key: string): Mapping =>
  Object.fromEntries(Object.entries(meta).filter(([one]) => one !== key));

const wordsIn = memo((cause: Node) => [...new Set(nodesIn(cause).flatMap((node) => nameOf(node) ?? []))]);

const textsIn = memo((top: Node) => nodesIn(top).flatMap((node) => (node.type === "StringLiteral" ? node.value : [])));

const textsUsedBy = memo((test: Code): string[] => reachedFrom(test).flatMap(({ node }) => textsIn(node)));

const namesDay = (cause: Node): boolean => textsIn(cause).some((text) => /^\d{4}(-|$)/.test(text));

/** Donabe's own rule for dates stands in for a comparison with the time, but not for a package's function. */
const goesBeyondDates = memo((cause: Node): boolean =>
  nodesIn(cause).some((node) => {
    if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
    const name = node.callee.type === "Identifier" ? node.callee.name : undefined;
    if (name === undefined) return false;
    return !/^(Date|Number|dayjs|moment)$/.test(name) || node.arguments.some(({ type }) => type.endsWith("Literal"));
  }),
);

const causesIn = (objections: readonly Objection[]) => objections.flatMap(({ doubt }) => doubt?.causes ?? []);

/** The entry as a route's code gets it. */
function asGiven(collection: Shown, entry: CollectionEntry, isOpen = false): ScriptObject {
  const parsed = parsedBy(collection.schema, entry.meta);
  const data = isObject(parsed) ? parsed : isOpen ? partlyKnown(entry.meta) : entry.meta;
  const id = collection.loader === undefined ? entry.path : entry.id;
  return partlyKnown({
    id,
    slug: entry.id,
    collection: collection.name,
    filePath: `${collection.folder}/${entry.path}`,
    data,
    body: entry.body,
  });
}

/** `keys` are those that any entry of the collection has. */
function trialOf(collection: Shown, route: Route, entry: CollectionEntry, keys: ReadonlySet<string>): Trial {
  const { meta } = entry;
  const mayHide = (key: string): boolean =>
    keys.has(key) && !isSettled(key) && !isDate(meta[key]) && isSet(meta, key) !== keyForPublishing.test(key);

  function passageOf(changed: Mapping, isOpen = false): Passage {
    const given = asGiven(collection, { ...entry, meta: changed }, isOpen);
    const passages = route.selections.map(({ pass }) => pass(given));
    const admitted = passages.filter((one) => !refusalIn(one));
    const clear = admitted.find(({ objections }) => objections.length === 0);
    return clear ?? admitted[0] ?? passages[0] ?? { item: given, objections: [] };
  }
  // An entry may be refused for lacking a key that an unreadable schema would supply, so it is then tried again.
  const closed = passageOf(meta);
  const passage = refusalIn(closed) && isUnknown(parsedBy(collection.schema, meta)) ? passageOf(meta, true) : closed;
  const parameters = memberOf(passage.item, "params");
  const refusal = refusalIn(passage);
  if (refusal) {
    const mentioned = keysMentionedBy(refusal.test).filter((key) => keys.has(key));
    const key =
      [...mentioned, ...Object.keys(meta)].find((one) => !refusalIn(passageOf(without(meta, one)))) ??
      mentioned.find((one) => mayHide(one) || meta[one] === true) ??
      mentioned.find((one) => !isSettled(one));
    return { hidden: { key, isCertain: true }, dateKeys: [], parameters, suspects: [], named: [], isInDoubt: false };
  }

  const isOpaque = passage.objections.some((one) => one.isOpaque || causesIn([one]).some(namesDay));
  const doubts = passage.objections.map((objection) => {
    const causes = causesIn([objection]);
    const unread = causes.flatMap(wordsIn);
    const mentioned = keysMentionedBy(objection.test);
    const isAboutSettled = (unread.length > 0 ? unread : mentioned).some(isSettled);
    // Nearly every comparison of dates is unknown, which casts no doubt on the tests beside it that were read.
    const matters = (key: string): boolean => {
      if (!isAboutSettled || unread.length === 0 || unread.includes(key)) return true;
      const other = passageOf({ ...meta, [key]: !isSet(meta, key) });
      return !refusalIn(other) && causes.some((cause) => !causesIn(other.objections).includes(cause));
    };
    const isCovered = isAboutSettled && !causes.some(goesBeyondDates);
    const isQuiet = objection.isIncidental || isCovered || (mentioned.includes("draft") && meta.draft === true);
    const suspects = mentioned.filter(mayHide).filter(matters);
    return {
      suspects,
      named: suspects.filter((key) => itemsOf(meta[key]).some((value) => textsUsedBy(objection.test).includes(value))),
      dateKeys: mentioned.filter((key) => isDate(meta[key]) && unread.some(isSettled)),
      isQuiet,
    };
  });
  return {
    ...(isOpaque && !collection.isChosen && { hidden: { key: undefined, isCertain: false } }),
    dateKeys: doubts.flatMap(({ dateKeys }) => dateKeys),
    parameters,
    suspects: doubts.flatMap(({ suspects }) => suspects),
    named: doubts.flatMap(({ named }) => named),
    isInDoubt: doubts.some(({ isQuiet }) => !isQuiet),
  };
}

interface Filters {
  verdictOn(collection: Shown, route: Route, entry: CollectionEntry): Trial;
  /** Whether every list of the site is known to leave the entry out. */
  isUnlisted(collection: Shown, entry: CollectionEntry): boolean;
  readonly problems: readonly Problem[];
}

/**
 * A filter that cannot be read holds back the entries that have a key which it mentions. A key that most of them have,
 * such as the title, tells nothing unless it is a flag or the filter names one of its values, so the route gets a warning.
 */
export function readFilters(folder: Folder, collections: readonly Shown[], routes: readonly Route[]): Filters {
  const problems: Problem[] = [];
  const known = new Map<Route, { keys: ReadonlySet<string>; common: ReadonlySet<string> }>();
  const entriesOf = (collection: Shown) =>
    collection.files.map((file) => ({
      file,
      ...entryOf(collection, entryIn(collection, file) ?? file, folder.document(file)),
    }));
  const lists = routes.flatMap(({ collection, selections }) => (collection ? [] : selections));
  function isLeftOut(collection: Shown, entry: CollectionEntry): boolean {
    const own = lists.filter((one) => (one.collection ?? collection.name) === collection.name);
    const given = own.length > 0 && asGiven(collection, entry);
    return given && own.every(({ pass }) => refusalIn(pass(given)));
  }
  // If the lists that were found leave out most posts, they are only selections, and the site's full list was missed.
  const hasWholeList = memo(
    (collection: Shown) =>
      entriesOf(collection).filter((one) => isLeftOut(collection, one)).length * 2 <= collection.files.length,
  );
  for (const collection of collections) {
    for (const route of collection.routes.filter(({ code }) => code !== "")) {
      const entries = entriesOf(collection);
      const keys = new Set(entries.flatMap(({ meta }) => Object.keys(meta)));
      const trials = entries.map((entry) => ({ ...entry, ...trialOf(collection, route, entry, keys) }));
      const isCommon = (key: string): boolean =>
        trials.filter(({ suspects }) => suspects.includes(key)).length * 2 > trials.length &&
        !trials.some(({ meta, named }) => typeof meta[key] === "boolean" || named.includes(key));
      const common = new Set([...keys].filter(isCommon));
      known.set(route, { keys, common });
      const published = trials.find(
        ({ suspects, isInDoubt, hidden }) =>
          !hidden && (isInDoubt || suspects.length > 0) && suspects.every((key) => common.has(key)),
      );
      const message = `the route ${quoted(route.pattern)} filters posts with code that cannot be followed, so this post and others may be published though it hid them; add draft: true to those that it hid`;
      if (published) problems.push({ file: published.file, ...warningAt(1, message) });
    }
  }
  return {
    problems,
    isUnlisted: (collection, entry) => isLeftOut(collection, entry) && hasWholeList(collection),
    verdictOn(collection, route, entry) {
      const { keys = [], common } = known.get(route) ?? {};
      const trial = trialOf(collection, route, entry, new Set([...keys, ...Object.keys(entry.meta)]));
      const key = trial.suspects.find((one) => !common?.has(one));
      return key === undefined ? trial : { ...trial, hidden: { key, isCertain: false } };
    },
  };
}

export function whyHidden({ pattern }: Route, { key, isCertain }: NonNullable<Trial["hidden"]>): string {
  if (!isCertain && !key)
    return `held back, because the route ${quoted(pattern)} leaves posts out, and only running it could tell which; add draft: true to the posts that it hid, then set articleDir to publish the rest`;
  const reason = `the route ${quoted(pattern)} ${isCertain ? "leaves" : "may leave"} it out`;
  return `held back, because ${reason}${key ? ` for its ${key}; change that` : "; change the route's filter"} to publish it, or add draft: true`;
}
