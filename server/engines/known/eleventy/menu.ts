import type { Derived, Folder } from "../../engine.js";
import { textAt } from "../../kit/mappings.js";
import { isScheduled } from "../../syntax/liquid/scheduled.js";
import { describe, type EleventyReading, templateOf } from "./describe.js";

/** The top level of the navigation plugin's menu. */
export function menuOf(reading: EleventyReading, folder: Folder, templates: readonly string[]): Derived {
  const entries = templates.flatMap((file) => {
    const written = folder.document(file);
    if (!written || !(written.unreadable || written.meta.eleventyNavigation)) return [];
    const { document } = templateOf(reading, file, written);
    const setting = (...keys: string[]): string | undefined => textAt(document.meta.eleventyNavigation, ...keys);
    const [title, found] = [setting("title", "key"), describe(reading, file, written)];
    const { draft, unlisted } = found && found.kind !== "list" ? found.document : document;
    const url = setting("url") ?? found?.path;
    if (!title || typeof url !== "string" || setting("parent") || draft || unlisted || isScheduled(document)) return [];
    return [{ order: Number(setting("order") ?? 0), link: { title, url } }];
  });
  const links = entries.sort((a, b) => a.order - b.order).map(({ link }) => link);
  return { value: links.length > 0 ? links : undefined, from: "eleventyNavigation in the pages" };
}
