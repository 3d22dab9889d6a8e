/** The same array if nothing is missing, because `filter` makes one with room for 17 items, and these are kept. */
export function present<Item>(items: (Item | undefined)[]): Item[] {
  const isThere = (item: Item | undefined): item is Item => item !== undefined;
  return items.every(isThere) ? items : items.filter(isThere);
}
