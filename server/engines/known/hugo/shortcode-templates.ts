// The site's own shortcodes are Go templates, which are never run. They are only read, to tell those that hide things.
import type { Mapping } from "../../../content/metadata/values.js";
import { withoutExtension } from "../../../files/file-paths.js";
import { mappingAt, textAt, valueAt } from "../../kit/mappings.js";
import { argument } from "../../syntax/shortcodes/arguments.js";
import type { Shortcode } from "../../syntax/shortcodes/shortcode.js";
import { paramAt } from "./config.js";
import { themeFolders } from "./mounts.js";
import type { HugoSite } from "./site.js";

/** The template of each shortcode that the repository defines. The site's own wins over a theme's. */
export function shortcodeTemplates({ folder, config }: HugoSite): Map<string, string> {
  const layouts = [
    textAt(config.values, "layoutdir") ?? "layouts",
    ...themeFolders(config.values).map((one) => `${one}/layouts`),
  ];
  const templates = new Map<string, string>();
  for (const prefix of layouts.flatMap((one) => [`${one}/_shortcodes/`, `${one}/shortcodes/`])) {
    for (const file of folder.files.filter((one) => one.startsWith(prefix) && /\.(html|md)$/.test(one))) {
      const name = withoutExtension(file.slice(prefix.length));
      if (!templates.has(name)) templates.set(name, folder.readConfig(file) ?? "");
    }
  }
  return templates;
}

const comment = /\{\{-?\s*\/\*[\s\S]*?(?:\*\/\s*-?\}\}|$)|<!--[\s\S]*?(?:-->|$)/g;
const action = /\{\{-?([\s\S]*?)(?:-?\}\}|$)/;
/** Conditions that do not hold when the public site is built, and those that do. */
const neverInPublic =
  /^(false|[\w.$]*\.(IsServer|IsDevelopment|BuildDrafts|Draft)|eq hugo\.Environment "dev\w*"|ne hugo\.Environment "production")$/;
const alwaysInPublic = /^(true|hugo\.IsProduction|eq hugo\.Environment "production"|ne hugo\.Environment "dev\w*")$/;
/** The functions whose answer may be no though they are given a body. */
const doubting = /\b(and|eq|lt|le|in|findRE|[hH]as[A-Z]\w+)\b/;

/** Of the two variables that `range` can set, the second has the item. */
const assignment = /^(?:\$\w+\s*,\s*)?(\$\w+)\s*:?=/;

/** Whether a condition holds for one use of a shortcode on the public site, or undefined if that is not plain. */
export function conditionsOf(config: Mapping, meta: Mapping, shortcode: Shortcode) {
  return (code: string): boolean | undefined => {
    if (/^\$?\.IsNamedParams$/.test(code)) return Object.keys(shortcode.named).length > 0;
    const [, name, position] = /^\$?\.Get (?:"(\w+)"|(\d+))$/.exec(code) ?? [];
    const given = argument(shortcode, name?.toLowerCase() ?? Number(position));
    // In quotes these are texts, and so true.
    if (name || position) return given === "false" || given === "0" ? undefined : Boolean(given);
    const [, owner, key = ""] = /^(?:\$?\.Page|\$)?\.?([sS]ite|Page)\.Params\.([\w.]+)$/.exec(code) ?? [];
    const languages = Object.values(mappingAt(config, "languages"));
    if (!owner || languages.some((one) => valueAt(one, `params.${key}`) !== undefined)) return undefined;
    // One that is not set here may be set by a theme or a cascade.
    const value = owner === "Page" ? paramAt(meta, key) : valueAt(config, `params.${key}`);
    return typeof value === "boolean" ? value : undefined;
  };
}

type Conditions = ReturnType<typeof conditionsOf>;

/** What a template could put on the public site. `body` is undefined if that rests on a condition that is not plain. */
export function whatItPrints(template: string, holds: Conditions = () => undefined, hasBody = true) {
  const parts = template.replace(comment, "").split(action);
  const start = hasBody ? [".Inner", ".InnerDeindent"] : [];
  const [possible, certain] = [factsAfter(parts, start, holds, "some"), factsAfter(parts, start, holds, "every")];
  return { anything: possible.has("anything"), body: possible.has("body") && (certain.has("body") || undefined) };
}

/**
 * The facts are the names that hold the body, and "anything" and "body" once those are printed. A fact outlives a block
 * if `some` or `every` way through that block gives it.
 */
function factsAfter(parts: readonly string[], start: readonly string[], holds: Conditions, ways: "some" | "every") {
  let facts = new Set(start);
  const blocks: { before: Set<string>; ends: Set<string>[]; isTaken: boolean; isSettled: boolean }[] = [];
  const usesBody = (code: string): boolean => code.match(/\$\w+|\.\w*/g)?.some((word) => facts.has(word)) ?? false;

  function truthOf(written: string): boolean | undefined {
    const [, not, code = ""] = /^(not )?\(? ?(.*?) ?\)?$/.exec(written.replace(assignment, "").trim()) ?? [];
    const isTrue = alwaysInPublic.test(code) || (usesBody(code) && !doubting.test(code));
    const isFalse = neverInPublic.test(code) || (usesBody(code) && /^eq \S+ ""$/.test(code));
    const truth = isTrue || isFalse ? isTrue : holds(code);
    return not && truth !== undefined ? !truth : truth;
  }

  for (const [index, part] of parts.entries()) {
    if (index % 2 === 0) {
      if (part.trim()) facts.add("anything");
      continue;
    }
    const words = /^(else\b|end\b)? ?(?:(if|with|range|define|block)\b)? ?(.*)/.exec(part.trim().replace(/\s+/g, " "));
    const [, closing, opening, code = ""] = words ?? [];
    if (opening && !closing) blocks.push({ before: facts, ends: [], isTaken: false, isSettled: false });
    const block = blocks.at(-1);
    if (block && (opening || closing)) {
      if (block.isTaken) block.ends.push(facts);
      facts = new Set(block.before);
      // The end of a block stands for an empty `else`.
      const truth = !block.isSettled && (/^(if|with|range)$/.test(opening ?? "") ? truthOf(code) : true);
      block.isTaken = truth !== false;
      block.isSettled ||= truth === true;
    }
    const variable = assignment.exec(code)?.[1];
    if (block && closing === "end") {
      const ends = block.isTaken ? [...block.ends, facts] : block.ends;
      for (const fact of ends.flatMap((end) => [...end]))
        if (fact !== "." && ends[ways]((end) => end.has(fact))) facts.add(fact);
      blocks.pop();
    } else if (block && code.startsWith("errorf")) {
      // This would have stopped the build.
      block.isTaken = false;
    } else if (usesBody(code)) {
      if (variable) facts.add(variable);
      if (opening ? opening !== "if" : !variable) facts.add(opening ? "." : "body");
    }
    if (code && !opening && !variable) facts.add("anything");
  }
  return facts;
}
