import { decodeLeniently } from "../base/percent-encoding.js";
import type { Links } from "./types.js";

/** Stands for whatever has this name, until links are resolved. Markdown's own links never have bare brackets. */
export const wikiAddress = (name: string): string => `[[${encodeURIComponent(name)}]]`;

/** The address that a `wikiAddress` stands for, or undefined if nothing has its name. Others come back as they are. */
export async function ordinaryAddress(address: string, links: Links): Promise<string | undefined> {
  const [, name, fragment = ""] = /^\[\[([^\]]+)\]\](#.*)?$/.exec(address) ?? [];
  if (name === undefined) return address;
  const found = await links.findByName(decodeLeniently(name));
  return found === undefined ? undefined : found + fragment;
}
