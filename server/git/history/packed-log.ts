import { setImmediate } from "node:timers/promises";
import type { Commit, CommittedChange } from "./log.js";

/**
 * Commits as they are cached: every text once, and the rest as numbers. There is less to parse than in plain JSON, and
 * the commits that are read back share their paths and ids.
 */
export interface PackedLog {
  readonly texts: readonly string[];
  readonly numbers: readonly number[];
}

const absent = -1;

export async function packLog(commits: readonly Commit[]): Promise<PackedLog> {
  const places = new Map<string, number>();
  const numbers: number[] = [];
  const text = (value: string | null | undefined): void => {
    if (typeof value === "string" && !places.has(value)) places.set(value, places.size);
    numbers.push(typeof value === "string" ? (places.get(value) ?? absent) : absent);
  };
  const list = <Item>(items: readonly Item[], put: (item: Item) => void): void => {
    numbers.push(items.length);
    for (const item of items) put(item);
  };
  const version = (file: { path: string; blob: string | null } | null): void => {
    text(file?.path);
    text(file?.blob);
  };
  numbers.push(commits.length);
  for (const [index, { sha, parents, date, author, coAuthors, subject, changes, handMerged }] of commits.entries()) {
    // Lets waiting requests through.
    if (index % 500 === 0) await setImmediate();
    text(sha);
    list(parents, text);
    numbers.push(date);
    text(author);
    list(coAuthors, text);
    text(subject);
    list(changes, (change) => {
      version(change);
      list(change.before, version);
      numbers.push(change.replaces ? 1 : 0);
      text(change.undoes);
    });
    list(handMerged, text);
  }
  return { texts: [...places.keys()], numbers };
}

export function unpackLog({ texts, numbers }: PackedLog): Commit[] {
  let at = 0;
  const number = (): number => numbers[at++] ?? 0;
  const textOrNull = (): string | null => {
    const place = number();
    return place === absent ? null : (texts[place] ?? null);
  };
  const text = (): string => textOrNull() ?? "";
  const list = <Item>(take: () => Item): Item[] => {
    const items = new Array<Item>(number());
    for (let index = 0; index < items.length; index++) items[index] = take();
    return items;
  };
  const version = (): CommittedChange["before"][number] => {
    const [path, blob] = [textOrNull(), textOrNull()];
    return path === null || blob === null ? null : { path, blob };
  };
  const change = (): CommittedChange => ({
    path: text(),
    blob: textOrNull(),
    before: list(version),
    replaces: number() === 1,
    undoes: textOrNull() ?? undefined,
  });
  return list(() => ({
    sha: text(),
    parents: list(text),
    date: number(),
    author: text(),
    coAuthors: list(text),
    subject: text(),
    changes: list(change),
    handMerged: list(text),
  }));
}
