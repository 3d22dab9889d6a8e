import { below } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { cutsIn, signOfHiding } from "../../kit/cuts.js";
import { packageFilter, readUnrunCode, type SignOfHiding, type UnrunCode } from "../../kit/unrun-code.js";
import { builtInKey } from "../../syntax/shortcodes/shortcode.js";
import { configFile, type HexoConfig } from "./config.js";

const waysToHide = [
  /(locals\.set|generator\.register)\(\s*["'`](posts?|pages?)["'`]/,
  /\.(published|password|hidden|hide)\s*=(?!=)|(route|post|page|data)\.remove\(|acl_function_per_post/,
  /\.content\s*=\s*(""|'')/,
];
const hidesPosts = new RegExp(waysToHide.map(({ source }) => source).join("|"));
const choosingLine = new RegExp(`^.*(\\.filter\\(|${hidesPosts.source}).*`, "gm");
/** A plugin that is named for hiding, and is not one of those that are followed. */
const hidingPackage = new RegExp(`hexo-(?!(hide-posts|(blog-)?encrypt)")[\\w-]*(${signOfHiding.source})[\\w-]*`);
/** hexo-generator-indexed and hexo-generator-index2 keep posts off the home page alone, which donabe cannot do. */
const hidesFromHome = /^(hide_categories|index2_generator)\b|(?<=^index_generator:\n(?: .*\n){0,9} +)(in|ex)clude\b/m;

const nameAndFunction = /^\s*["'`]([\w-]+)["'`]\s*,\s*(?!\s|require\b)(async\b|function\b|\(|\w+\s*=>)?/;
/** A function that mentions its second parameter again, which is a tag's body. */
const usesBody = /\([^()]*,\s*(\w+)\s*\)\s*(?:=>|\{)[\s\S]*\b\1\b/;

/** A function that takes nothing, or that asks how the site is being built. */
const hidesArguments = /^[^,]*,\s*(async\s*)?(function\s*\w*\s*)?\(\s*\)|\.env\.(cmd|env|args|NODE_ENV)\b|crypt/i;

function hidingTagsIn(code: string): [key: string, hides: "body" | "all"][] {
  return code.split("tag.register(").flatMap((call) => {
    const [, name, isInline] = nameAndFunction.exec(call) ?? [];
    const definition = isInline ? call : code;
    const hides = hidesArguments.test(definition) ? "all" : "body";
    return name && (hides === "all" || !usesBody.test(definition) || /\.env\b/.test(definition))
      ? [[builtInKey(name), hides]]
      : [];
  });
}

/** What each of the blog's own tags may keep from readers, by its key. */
export type HidingTags = ReadonlyMap<string, "body" | "all">;

export function readScripts(folder: Folder, config: HexoConfig): UnrunCode & { hidingTags: HidingTags } {
  const tops = ["scripts", `${config.theme}/scripts`];
  const scripts = folder.files.filter((file) => /\.[cm]?js$/.test(file) && tops.some((top) => below(top, file)));
  // A theme's script mentions many keys that only change a page's look, so only its lines that choose posts count.
  const filterIn = (file: string): string | undefined =>
    below("scripts", file) ? folder.readConfig(file) : folder.readConfig(file)?.match(choosingLine)?.join("\n");
  const signs: SignOfHiding[] = [
    ...scripts.map((file) => [file, hidesPosts, filterIn(file)] as const),
    ["package.json", hidingPackage, packageFilter],
    ["package.json", /--config\b/],
    [configFile, hidesFromHome],
  ];
  const own = scripts.filter((file) => below("scripts", file));
  // Most themes rewrite posts, so one of their scripts is named only if it is known to cut.
  const plugins = scripts.filter((file) => own.includes(file) || cutsIn(folder.readConfig(file) ?? "").cuts.length > 0);
  return {
    ...readUnrunCode(folder, signs, plugins),
    hidingTags: new Map(own.flatMap((file) => hidingTagsIn(folder.readConfig(file) ?? ""))),
  };
}
