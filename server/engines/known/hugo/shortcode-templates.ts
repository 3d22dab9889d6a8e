// The site's own shortcodes are Go templates, which are never run. They are only read, to tell those that hide things.
import { withoutExtension } from "../../../files/file-paths.js";
import { textAt } from "../../kit/mappings.js";
import { themeFolders } from "./mounts.js";
import type { HugoSite } from "./site.js";
import {
  either,
  joined,
  type TemplateLookup,
  type TemplateValue,
  truthOf,
  unknown,
  valueOfPipeline,
  wholeShortcode,
} from "./template-values.js";

/** The template of each shortcode that the repository defines. The site's own wins over a theme's. */
export function shortcodeTemplates({ folder, config }: HugoSite): Map<string, string> {
  const own = textAt(config.values, "layoutdir") ?? "layouts";
  const layouts = [own, ...themeFolders(config.values).map((one) => `${one}/layouts`)];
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
/** Of the two variables that `range` can set, the second has the item. */
const statement = /^(else\b|end\b)? ?(?:(if|with|range|define|block)\b)? ?(?:(?:\$\w+ ?, ?)?(\$\w+) ?(:?=))?(.*)/;

/** The values of a template's names: its variables, the dot, `.Inner`, and under `printed` the output so far. */
type TemplateNames = Map<string, TemplateValue>;

interface TemplateBlock {
  readonly before: TemplateNames;
  /** The names at the end of each branch that may be taken. */
  readonly ends: TemplateNames[];
  /** The names whose values end with the block. */
  readonly locals: Set<string>;
  isTaken: boolean;
  /** Whether an earlier branch is sure to be taken. */
  isSettled: boolean;
}

function namesAfter({ before, ends, locals }: TemplateBlock): TemplateNames {
  const after = (name: string): TemplateValue => ends.map((end) => end.get(name) ?? unknown).reduce(either);
  return new Map([...before].map(([name, value]) => [name, locals.has(name) || !ends[0] ? value : after(name)]));
}

/** What a template could put on the public site. `body` is undefined if that rests on something that is not plain. */
export function whatItPrints(template: string, lookup: TemplateLookup = () => undefined, hasBody = true) {
  const nothing = { is: "", hasBody: false };
  const [inner, whole] = hasBody ? [{ is: true, hasBody }, wholeShortcode] : [nothing, unknown];
  let names: TemplateNames = new Map(Object.entries({ printed: nothing, ".Inner": inner, ".": whole, $: whole }));
  const printed = (): TemplateValue => names.get("printed") ?? unknown;
  const print = (value: TemplateValue): unknown => names.set("printed", joined([printed(), value]));
  const blocks: TemplateBlock[] = [];
  /** For each action that may read the arguments, whether it is reached. */
  const readings: boolean[] = [];

  for (const [index, part] of template.replace(comment, "").split(action).entries()) {
    if (index % 2 === 0) {
      if (part.trim()) print(unknown);
      continue;
    }
    const [, closing, opening, variable, operator, code = ""] = statement.exec(part.trim().replace(/\s+/g, " ")) ?? [];
    if (opening && !closing)
      blocks.push({ before: names, ends: [], locals: new Set(["."]), isTaken: false, isSettled: false });
    const block = blocks.at(-1);
    if (block && (opening || closing)) {
      if (block.isTaken) block.ends.push(names);
      names = new Map(block.before);
    }
    const value = valueOfPipeline(code, names, lookup);
    if (/\.Get\b|(?<!ite|Page)\.Params\b|\bpartial/.test(code))
      readings.push(blocks.every((one) => one.isTaken || (opening && one === block)));
    // A loop is read only once, and a later round may find its variables changed.
    if (opening === "range")
      for (const [name, { hasBody }] of names) if (/^\$\w/.test(name) && hasBody === false) names.set(name, unknown);
    if (variable) names.set(variable, value);
    if (variable && operator === ":=") block?.locals.add(variable);
    if (opening === "with" || opening === "range") names.set(".", value);
    if (block && closing === "end") {
      // The end of a block stands for an empty `else`.
      if (!block.isSettled) block.ends.push(names);
      names = namesAfter(block);
      blocks.pop();
    } else if (block && (opening || closing)) {
      const truth = !block.isSettled && (/^(if|with|range)$/.test(opening ?? "") ? truthOf(value) : true);
      block.isTaken = truth !== false;
      block.isSettled ||= truth === true;
    } else if (block && code.startsWith("errorf")) {
      // `errorf` would have stopped Hugo's build, so the branch that holds it cannot have been taken.
      block.isTaken = false;
    } else if (code && !variable) print(value);
  }
  return {
    anything: printed().is !== "",
    body: printed().hasBody,
    skipsArguments: readings.length > 0 && !readings.includes(true),
  };
}
