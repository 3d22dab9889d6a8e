// The site's own shortcodes are Go templates, which are never run. They are only read, to tell those that hide things.
import { withoutExtension } from "../../../files/file-paths.js";
import { textAt } from "../../kit/mappings.js";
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
/** A condition that does not hold when the public site is built. */
const onlyInDevelopment =
  /^if\s+\(?(false\b|[\w.$]*\.(IsServer|IsDevelopment|BuildDrafts)\b|not\s+\(?hugo\.IsProduction|eq\s+hugo\.Environment\s+"dev|ne\s+hugo\.Environment\s+"prod)/;

/** Of the two variables that `range` can set, the second has the item. */
const assignment = /^(?:(?:if|with|range)\s+(?:\$\w+\s*,\s*)?)?(\$\w+)\s*:?=/;

/** What a template could put on the public site. */
export function whatItPrints(template: string): { anything: boolean; body: boolean } {
  const prints = { anything: false, body: false };
  const holders = new Set([".Inner", ".InnerDeindent"]);
  const blocks: { isSkipped: boolean; hasBody: boolean }[] = [];
  for (const [index, part] of template.replace(comment, "").split(action).entries()) {
    const code = part.trim();
    const keyword = index % 2 === 1 ? /^(if|with|range|define|block|else|end)\b/.exec(code)?.[1] : undefined;
    const { isSkipped = false, hasBody = false } = blocks.at(-1) ?? {};
    const words = index % 2 === 1 ? (code.match(/\$\w+|\.\w*/g) ?? []) : [];
    const usesBody = words.some((word) => holders.has(word) || (hasBody && word === "."));
    const variable = index % 2 === 1 ? assignment.exec(code)?.[1] : undefined;
    if (variable && usesBody) holders.add(variable);
    if (keyword === "end") blocks.pop();
    else if (keyword === "else")
      blocks.splice(-1, 1, { isSkipped: blocks.at(-2)?.isSkipped ?? false, hasBody: hasBody || usesBody });
    else if (keyword)
      blocks.push({
        isSkipped: isSkipped || onlyInDevelopment.test(code),
        hasBody: hasBody || (usesBody && keyword !== "if"),
      });
    else if (code && !variable && !isSkipped) {
      prints.anything = true;
      prints.body ||= usesBody;
    }
  }
  return prints;
}
