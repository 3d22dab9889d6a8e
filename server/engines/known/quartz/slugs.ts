/** How Quartz spells a path or a tag in a URL. */
export function slugOf(path: string, isVersion5: boolean): string {
  const slug = path.replace(/\s/g, "-").replaceAll("&", "-and-").replaceAll("%", "-percent").replace(/[?#]/g, "");
  return isVersion5 ? slug.replace(/[<>:"|*]/g, "").toLowerCase() : slug;
}

/** Whether the note `name`, without its extension, stands for its folder. */
export function isFolderNote(name: string, isVersion5: boolean): boolean {
  const [last = "", folder] = slugOf(name, isVersion5).split("/").reverse();
  return /^_?index$/.test(last) || (isVersion5 && last === folder);
}
