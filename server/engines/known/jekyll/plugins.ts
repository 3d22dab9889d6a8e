// The site's Ruby plugins are never run. They are only read, to tell what they may keep from readers.
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { lineAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { signOfHiding } from "../../kit/cuts.js";
import { mounted } from "../../kit/published-files.js";
import { packageFilter, readUnrunCode, type SignOfHiding, type UnrunCode } from "../../kit/unrun-code.js";
import type { JekyllConfig } from "./config.js";

const sorting = /site\.(?:posts\.docs|pages)\.(?:sort|reverse)\w* *(?:\{[^{}\n]*\})?(?:\.reverse)? *$/;
/** Rules out a match inside a plugin's own subclass of Page or StaticFile, which can hide only the plugin's pages. */
const outsideOwnPage = /(?<!< *(?:Jekyll::)?(?:Page|StaticFile)(?:(?!\b(?:class|module) )[\s\S]){0,5000})/;
/** Ways to take something out of one of the site's lists, or to decide what is published. */
const ways = [
  /\.(?:docs|posts|pages|static_files)\b.*(?<!\.data)\.(?:reject!|select!|filter!|delete|keep_if)/.source,
  `\\.(?:docs|posts|pages|static_files) *(?:-= |= (?!${sorting.source}))`,
  /def (?:publish|published|write)\?(?![\s;]+true[\s;]+end\b)/.source + outsideOwnPage.source,
  /\[.published.\] *= (?!true *$)/.source,
];
/** A line that matches one of `ways`, and up to two more lines of its block. */
const removal = new RegExp(`(?:${ways.join("|")}).*(?:\\n(?![ \\t]*end *$).*){0,2}`, "gm");
/** Comments, and the names of libraries, environments and the posts' collection, which tell no post from another. */
const noise = /^[ \t]*(#|require\b).*|(?<=env\S{0,2} [=!]= )["']\w+["']|(?<=collections)\[["']posts["']\]/gim;
/** Code with one of these words names the posts that stay, so any other post may be hidden. */
const keeping = /\b(select|filter|keep_if|unless|not|def)\b|(?<!\w)!/;
/** A word in a text, a pattern or a symbol, other than a key that nearly every post has. */
const clue = /(?<=["'/]\^?|\[:)(?!(?:title|date|layout|tags|categories|published)\b)\w[\w-]+/g;
/** A tag whose `render` uses its body, whatever the environment. */
const printing = /^(?!.*\b(Jekyll\.env|ENV)\b).*def render\b.*\b(super|nodelist|body)\b/s;
const fix = "give what it hides published: false, and remove it";

export interface JekyllPlugins {
  readonly problems: readonly Problem[];
  /** The block tags whose bodies may never reach a reader. */
  readonly silentTags: readonly string[];
  /** Says which plugin may take a file out of one of the site's lists, and by what. */
  hiderOf(file: string, list: "docs" | "pages" | "static_files", meta: Mapping): string | undefined;
  /** Holds back a text that a gem may hide, or from which a plugin may cut a passage. */
  readonly heed: UnrunCode["heed"];
}

export function readPlugins(config: JekyllConfig): JekyllPlugins {
  const { folder } = config;
  const scripts = [...mounted(folder.files, config.pluginsFolder)]
    .filter(([, file]) => file.endsWith(".rb"))
    .map(([, file]) => ({ file, code: folder.readConfig(file)?.replace(noise, "") ?? "" }));
  const removals = scripts.flatMap(({ file, code }) =>
    [...code.matchAll(removal)].map(({ 0: text, index }) => ({
      file,
      line: lineAt(code, index),
      lists: new Set(text.replace("posts", "docs").match(/\b(docs|pages|static_files)\b/g) ?? ["docs", "pages"]),
      clues: keeping.test(text) ? undefined : (code.match(clue) ?? []),
    })),
  );
  const blocks = scripts.filter(({ code }) => code.includes("Liquid::Block") && !printing.test(code));
  const gems = [...config.plugins]
    .filter((name) => /^[\w-]+$/.test(name) && signOfHiding.test(name))
    .flatMap((name) =>
      [config.file, config.gemfile].map((file): SignOfHiding => [file, new RegExp(name), packageFilter]),
    );
  const files = scripts.map(({ file }) => file);
  const unrun = readUnrunCode(folder, gems, files);
  return {
    problems: [
      ...removals.map(({ file, line }) => ({
        file,
        ...warningAt(line, `donabe does not run this plugin, and holds back what it may hide; ${fix}`),
      })),
      ...unrun.warnings,
    ],
    silentTags: blocks.flatMap(({ code }) => code.match(/(?<=register_tag\W+)[\w-]+/g) ?? []),
    hiderOf(file, list, meta) {
      const isMeant = (word: string): boolean =>
        file.includes(word) || Boolean(meta[word]) || itemsOf(Object.values(meta)).join(" ").split(" ").includes(word);
      const found = removals.find(({ lists, clues }) => lists.has(list) && (clues?.some(isMeant) ?? true));
      const words = [...new Set(found?.clues?.filter(isMeant))].map((word) => quoted(word)).join(" and ");
      return found && `${found.file} ${words ? `mentions ${words}` : "says what stays"}, and so may hide it`;
    },
    heed: unrun.heed,
  };
}
