// Who a post's metadata says may read it. A value that can be taken either way is taken the way that publishes less.
import { type Fault, quoted, warningAt } from "../problem.js";
import { type Misspelt, meantKey, misspeltIn } from "./misspelt-keys.js";
import { textOf, yesOrNo } from "./text-of.js";
import { canonicalKey, isList, isMapping, type MetadataEntry } from "./values.js";

export interface Audience {
  readonly draft: boolean;
  readonly unlisted: boolean;
  /**
   * The reason why the post is held back, if only another tool's mark does that. Its author may not know that donabe
   * obeys such a mark.
   */
  readonly heldBy: Fault | undefined;
  readonly faults: readonly Fault[];
}

interface Mark {
  readonly makes: "draft" | "unlisted";
  /** Whether donabe's manual teaches it. */
  readonly isOwn: boolean;
}

/** What a key means by the text of its value. `takenAs` is set for one that is neither yes nor no. */
type Rule = (text: string, entry: MetadataEntry) => (Mark & { readonly takenAs?: boolean }) | undefined;

const ownDraft: Mark = { makes: "draft", isOwn: true };
const otherDraft: Mark = { makes: "draft", isOwn: false };
const otherUnlisted: Mark = { makes: "unlisted", isOwn: false };

function flag(hidesWhen: boolean, mark: Mark): Rule {
  return (text, { value }) => {
    // Some engines keep the date of publication under `published`.
    if (!hidesWhen && !isMapping(value) && /\d{4}/.test(text)) return undefined;
    const answer = yesOrNo(text);
    if (answer === undefined) return { ...mark, isOwn: mark.isOwn && !isMapping(value), takenAs: hidesWhen };
    return answer === hidesWhen ? mark : undefined;
  };
}

const byWord: Rule = (text, { key }) => {
  if (/^draft$/i.test(text)) return canonicalKey(key) === "status" ? ownDraft : otherDraft;
  if (/^(hidden|unlisted)$/i.test(text)) return otherUnlisted;
  const withheld = /^(private|skip|secret|protected|unpublished|pending|trash|auto-draft|members|paid|tiers)$/i;
  return withheld.test(text) ? otherDraft : undefined;
};

const unlessFalse: Rule = (text) => (text === "false" ? undefined : otherDraft);

const ruleFor = (keys: string, rule: Rule): [string, Rule][] => keys.split(" ").map((key) => [key, rule]);

const rules: ReadonlyMap<string, Rule> = new Map([
  ["draft", flag(true, ownDraft)],
  ...ruleFor("published ispublished", flag(false, ownDraft)),
  ["unlisted", flag(true, { makes: "unlisted", isOwn: true })],
  ...ruleFor("isdraft private isprivate protected encrypt encrypted", flag(true, otherDraft)),
  ...ruleFor("publish public ispublic dgpublish", flag(false, otherDraft)),
  ["hidden", flag(true, otherUnlisted)],
  // When `hide` is a list, it names parts of the page, such as the contents, and does not hide the post.
  ["hide", (text, entry) => (isList(entry.value) ? undefined : flag(true, otherUnlisted)(text, entry))],
  ...ruleFor("status visibility", byWord),
  ...ruleFor("password passphrase", unlessFalse),
  ["permalink", (text) => (/^false$/i.test(text) ? otherDraft : undefined)],
  ["date", (text) => (/^(tb[acd]|to ?do|draft|never)$/i.test(text) ? otherDraft : undefined)],
]);

export const isPassword = (key: string): boolean => /^pass(word|phrase)$/.test(canonicalKey(meantKey(key) ?? key));

/** Whether a key can hide a post. Such a key must still be read when the lines round it have a slip in them. */
export const canHide = (key: string): boolean => rules.has(canonicalKey(meantKey(key) ?? key));

/** Hugo keeps a theme's keys under `params`, and Zola under `extra`. */
export const holdsThemeKeys = (key: string): boolean => /^(params|extra)$/i.test(key);

const themeMark = /^(pass(word|phrase)|private|protected|encrypt(ed)?|hidden)$/i;

/** The entry itself, or for a section of a theme's keys, the marks in that section that can hide the post. */
function withThemeMarks(entry: MetadataEntry): MetadataEntry | MetadataEntry[] {
  const { key, value, line } = entry;
  if (!isMapping(value) || !holdsThemeKeys(key)) return entry;
  return Object.entries(value).flatMap(([key, value]) => (themeMark.test(key) ? { key, value, line } : []));
}

interface FoundMark extends Mark {
  readonly takenAs?: boolean;
  readonly entry: MetadataEntry;
  readonly text: string;
  /** The correct spelling of the entry's key, if that key is misspelt. */
  readonly meant?: string;
}

function markIn(entry: MetadataEntry): FoundMark | undefined {
  const rule = rules.get(canonicalKey(entry.key));
  const text = rule && (isMapping(entry.value) ? JSON.stringify(entry.value) : textOf(entry.value));
  const mark = text && rule(text, entry);
  return mark ? { ...mark, entry, text } : undefined;
}

/**
 * A misspelt key hides a post only if its value leaves no doubt. With any other value it is more likely a theme's key.
 */
export function misspeltMark(entry: Misspelt): FoundMark | undefined {
  const mark = markIn({ ...entry, key: entry.meant });
  return mark && mark.takenAs === undefined ? { ...mark, entry, meant: entry.meant, isOwn: false } : undefined;
}

const everyone: Audience = { draft: false, unlisted: false, heldBy: undefined, faults: [] };

export function readAudience(entries: readonly MetadataEntry[], misspelt = misspeltIn(entries)): Audience {
  if (misspelt.length === 0 && !entries.some(({ key }) => rules.has(canonicalKey(key)) || holdsThemeKeys(key)))
    return everyone;
  const marks = entries
    .flatMap(withThemeMarks)
    .map(markIn)
    .concat(misspelt.map(misspeltMark))
    .filter((mark) => mark !== undefined);
  const draft = marks.some(({ makes }) => makes === "draft");
  const deciding = marks.filter(({ makes }) => makes === (draft ? "draft" : "unlisted"));
  const [foreign] = deciding.some(({ isOwn }) => isOwn) ? [] : deciding;
  return {
    draft,
    unlisted: marks.some(({ makes }) => makes === "unlisted"),
    heldBy: foreign && warningAt(foreign.entry.line, whyHeld(foreign, draft)),
    faults: marks.flatMap(({ entry: { key, line }, text, takenAs }) => {
      const meaning = `so ${key} was taken as ${takenAs}; write true or false`;
      return takenAs === undefined ? [] : warningAt(line, `${quoted(text)} is neither true nor false, ${meaning}`);
    }),
  };
}

function whyHeld({ entry: { key }, text, meant }: FoundMark, isDraft: boolean): string {
  if (meant)
    return `held back${isDraft ? "" : " from lists, feeds and search"}, because ${quoted(key)} looks like a slip for ${meant}; correct it, or remove that line to ${isDraft ? "publish" : "list"} the post`;
  if (isPassword(key))
    return `held back, because it has a ${key}, which donabe cannot ask readers for; remove that line to publish it, or add draft: true`;
  const mark = quoted(`${key}: ${text}`);
  return isDraft
    ? `held back, because of ${mark}; change that to publish it, or add draft: true`
    : `held back from lists, feeds and search, because of ${mark}; change that to list it, or add unlisted: true`;
}
