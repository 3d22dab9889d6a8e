// The two settings that are lists: the menu and the social links.
import type { EditableSettings, SettingsBase } from "../browser/requests.js";
import type { ItemValue, ListItem } from "../metadata/in-yaml-list.js";
import { mergeLists, type Origins, originsOf } from "./list-merge.js";

type MenuLink = EditableSettings["menu"][number];

/** A list with the writer's changes, and how it is made from the present one. */
export interface ChangedList {
  readonly value: readonly ItemValue[];
  readonly items: readonly ListItem[];
}

/** The editor's fields drop the spaces round a value, which is no change. */
const fieldsOf = (item: ItemValue): [key: string, text: string][] =>
  Object.entries(typeof item === "string" ? { item } : item).map(([key, text]) => [key, text.trim()]);
const whole = (item: ItemValue): string => JSON.stringify(fieldsOf(item).sort());
const byPlace = (_item: unknown, index: number): number => index;

/** Without a `base`, the writer is taken to have started from the present list. */
export function changedMenu(typed: readonly MenuLink[], present: readonly MenuLink[], base: SettingsBase): ChangedList {
  const { menu = present, menuOrigins } = base;
  const marks = [whole, ({ url }: MenuLink): string => url.trim(), ({ title }: MenuLink): string => title.trim()];
  const stated = (index: number): number | undefined => {
    const origin = menuOrigins?.[index] ?? -1;
    return menu[origin] && menuOrigins?.indexOf(origin) === index ? origin : undefined;
  };
  const origins = menuOrigins ? typed.map((_, index) => stated(index)) : originsOf(typed, menu, [...marks, byPlace]);
  return changedList(menu, { items: typed, origins }, { items: present, origins: originsOf(present, menu, marks) });
}

export function changedSocial(typed: readonly string[], present: readonly string[], base: SettingsBase): ChangedList {
  const { social = present } = base;
  return changedList(
    social,
    { items: typed, origins: originsOf(typed, social, [whole, byPlace]) },
    { items: present, origins: originsOf(present, social, [whole]) },
  );
}

interface ListVersion {
  readonly items: readonly ItemValue[];
  readonly origins: Origins;
}

function changedList(base: readonly ItemValue[], typed: ListVersion, present: ListVersion): ChangedList {
  const edits = typed.items.map((item, index) => {
    const before = new Map(fieldsOf(base[typed.origins[index] ?? -1] ?? {}));
    return fieldsOf(item).filter(([key, text]) => text !== before.get(key));
  });
  // What someone else has added, or a first try of the same request has, is not added again.
  const added = new Set(present.items.filter((_, index) => present.origins[index] === undefined).map(whole));
  const isWanted = typed.items.map((item, index) => Boolean(edits[index]?.length) && !added.has(whole(item)));

  const value: ItemValue[] = [];
  const items: ListItem[] = [];
  for (const { typed: index = -1, present: from = -1 } of mergeLists(typed.origins, present.origins, isWanted)) {
    const [old, mine, edit = []] = [present.items[from], typed.items[index], edits[index]];
    if (old === undefined && mine !== undefined) {
      value.push(mine);
      items.push({ added: mine });
    } else if (old !== undefined) {
      const changes = edit.length === 0 ? {} : typeof mine === "string" ? mine : Object.fromEntries(edit);
      value.push(typeof changes === "string" ? changes : typeof old === "string" ? old : { ...old, ...changes });
      items.push({ from, changes });
    }
  }
  return { value, items };
}
