// Carries a writer's changes to the menu or the social links over to that list as it is now, which someone else may have changed too.
import type { ItemValue, ListItem } from "../metadata/in-yaml-list.js";

type LinkList = readonly ItemValue[];

/** A link of the merged list, and how it is made from the present list. */
export type MergedLink = ListItem & { value: ItemValue };

/** The editor's fields drop the spaces round a value, which is no change. */
const fieldsOf = (link: ItemValue): [key: string, text: string][] =>
  Object.entries(typeof link === "string" ? { url: link } : link).map(([key, text]) => [key, text.trim()]);
const whole = (link: ItemValue): string => JSON.stringify(fieldsOf(link).sort());
const byField = (key: string) => (link: ItemValue) => new Map(fieldsOf(link)).get(key);
const byContent = [whole, byField("url"), byField("title")];

type LinkMark = (link: ItemValue, index: number) => string | number | undefined;

/**
 * Gives each link's index in `base`, or -1. Links are paired where a function in `marks` gives both the same value.
 * Those functions are tried in turn, and no link of `base` is paired twice.
 */
function originsOf(links: LinkList, base: LinkList, marks: readonly LinkMark[]): number[] {
  const origins = links.map(() => -1);
  for (const markOf of marks) {
    const free = base.map((link, index) => (origins.includes(index) ? undefined : markOf(link, index)));
    for (const [index, mark] of links.map(markOf).entries()) {
      const origin = origins[index] === -1 && mark !== undefined ? free.indexOf(mark) : -1;
      if (origin >= 0) [origins[index], free[origin]] = [origin, undefined];
    }
  }
  return origins;
}

/**
 * `base` is the list that the writer started from, and `stated` gives each typed link's index in it, if the request
 * does. The present order holds unless the writer changed the order.
 */
export function mergeLinks(
  typed: LinkList,
  present: LinkList,
  base = present,
  stated?: (number | null)[],
): MergedLink[] {
  const presentOrigins = originsOf(present, base, byContent);
  const statedAt = (index: number): number => {
    const origin = stated?.[index] ?? -1;
    return base[origin] && stated?.indexOf(origin) === index ? origin : -1;
  };
  const origins = stated ? typed.map((_, at) => statedAt(at)) : originsOf(typed, base, [...byContent, (_, at) => at]);
  const rows = present.map((value, from): MergedLink => ({ from, changes: {}, value }));
  // A link is not added again if someone else, or an earlier try of this request, has added it already.
  const added = new Set(present.filter((_, from) => presentOrigins[from] === -1).map(whole));

  const mine = typed.flatMap((link, index): MergedLink | [] => {
    const origin = origins[index] ?? -1;
    const before = new Map(fieldsOf(base[origin] ?? {}));
    const edits = fieldsOf(link).filter(([key, text]) => text !== before.get(key));
    const row = origin < 0 ? undefined : rows[presentOrigins.indexOf(origin)];
    if (edits.length === 0) return row ?? [];
    if (!row) return added.has(whole(link)) ? [] : { added: link, value: link };
    const changes = typeof link === "string" ? link : Object.fromEntries(edits);
    const value = typeof changes === "string" || typeof row.value === "string" ? link : { ...row.value, ...changes };
    return Object.assign(row, { changes, value });
  });
  const theirs = rows.filter((row, from) => presentOrigins[from] === -1 || mine.includes(row));
  const order = origins.filter((origin) => origin >= 0);
  const [merged, others] = order.some((origin, at) => origin < (order[at - 1] ?? 0)) ? [mine, theirs] : [theirs, mine];
  // What only the other list has goes before the link that follows it there, or at the end.
  let next = merged.length;
  for (const link of others.toReversed()) {
    if (merged.includes(link)) next = merged.indexOf(link);
    else merged.splice(next, 0, link);
  }
  return merged;
}
