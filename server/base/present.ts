/**
 * Drops the undefined items. If there are none it gives the same array, because `filter` allocates room for 17 items,
 * which wastes memory in results that are kept.
 */
export function present<Item>(items: (Item | undefined)[]): Item[] {
  const isThere = (item: Item | undefined): item is Item => item !== undefined;
  return items.every(isThere) ? items : items.filter(isThere);
}
