// Carries a writer's changes to a list over to that list as it is now, which someone else may have changed too.

/** For each item of one version of a list, its index in an earlier one. */
export type Origins = readonly (number | undefined)[];

/** An item of the merged list, by its index in the writer's list, in the present one, or in both. */
interface MergedItem {
  readonly typed: number | undefined;
  readonly present: number | undefined;
}

/** Pairs the items that have the same mark, by each of `marks` in turn. No earlier item is taken twice. */
export function originsOf<Item>(
  items: readonly Item[],
  earlier: readonly Item[],
  marks: readonly ((item: Item, index: number) => string | number)[],
): Origins {
  const origins: (number | undefined)[] = items.map(() => undefined);
  for (const markOf of marks) {
    const free = new Map<string | number, number[]>();
    const taken = new Set(origins);
    for (const [index, item] of earlier.entries())
      if (!taken.has(index)) free.set(markOf(item, index), [...(free.get(markOf(item, index)) ?? []), index]);
    for (const [index, item] of items.entries()) origins[index] ??= free.get(markOf(item, index))?.shift();
  }
  return origins;
}

/**
 * `typed` and `present` give the origins of both lists in the one that the writer started from. A typed item that the
 * present list lacks is added only if `isWanted`. The present order holds unless the writer changed the order.
 */
export function mergeLists(typed: Origins, present: Origins, isWanted: readonly boolean[]): MergedItem[] {
  const both = typed.map((origin, index): MergedItem => {
    const at = origin === undefined ? -1 : present.indexOf(origin);
    return { typed: index, present: at < 0 ? undefined : at };
  });
  const mine = both.filter(({ present }, index) => present !== undefined || isWanted[index]);
  const theirs = present.flatMap((origin, index): MergedItem | [] =>
    origin === undefined ? { typed: undefined, present: index } : (both[typed.indexOf(origin)] ?? []),
  );
  const order = typed.flatMap((origin) => origin ?? []);
  const isReordered = order.some((origin, index) => origin < (order[index - 1] ?? 0));
  const [merged, others] = isReordered ? [mine, theirs] : [theirs, mine];
  // What only the other list has goes before the item that follows it there, or at the end.
  let next = merged.length;
  for (const item of others.toReversed()) {
    if (merged.includes(item)) next = merged.indexOf(item);
    else merged.splice(next, 0, item);
  }
  return merged;
}
