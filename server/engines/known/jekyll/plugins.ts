// The site's Ruby plugins are never run. They are only read, to tell what they may keep from readers.
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { lineAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { joinPath } from "../../../files/file-paths.js";
import { mounted } from "../../kit/published-files.js";
import { folderAt, type JekyllConfig } from "./config.js";

const sorting = /site\.(?:posts\.docs|pages)\.(?:sort|reverse)\w* *(?:\{[^{}\n]*\})?(?:\.reverse)? *$/;
/** Ways to take something out of one of the site's lists, or to decide what is published. */
const ways = [
  /\.(?:docs|posts|pages|static_files)\b.*(?<!\.data)\.(?:reject!|select!|filter!|delete|keep_if)/.source,
  `\\.(?:docs|posts|pages|static_files) *(?:-= |= (?!${sorting.source}))`,
  /def (?:publish|published|write)\?(?![\s;]+true[\s;]+end\b)/.source,
  /\[.published.\] *= (?!true *$)/.source,
];
/** A line with one of them, and up to two more of its block. */
const removal = new RegExp(`(?:${ways.join("|")}).*(?:\\n(?![ \\t]*end *$).*){0,2}`, "gm");
/** Comments, and the names of libraries, environments and the posts' collection, which tell no post from another. */
const noise = /^[ \t]*(#|require\b).*|(?<=env\S{0,2} [=!]= )["']\w+["']|(?<=collections)\[["']posts["']\]/gim;
/** Such code names what stays, so anything else may be hidden. */
const keeping = /\b(select|filter|keep_if|unless|not|def)\b|(?<!\w)!/;
/** A word in a text, a pattern or a symbol, other than a key that nearly every post has. */
const clue = /(?<=["'/]\^?|\[:)(?!(?:title|date|layout|tags|categories|published)\b)\w[\w-]+/g;
/** A tag whose `render` uses its body, whatever the environment. */
const printing = /^(?!.*\b(Jekyll\.env|ENV)\b).*def render\b.*\b(super|nodelist|body)\b/s;
/** Code that changes the text of a post, before or after it is rendered. */
const rewriting = /\.(content|output)(\.\w+!| *=(?![=~]))|def convert\b/;
/** A call that can take a passage out of a text. If they are written out, its pattern and the text put in its place follow. */
const cutting =
  /\.(g?sub|r?partition|split|slice|remove|reject)\b!?[(\s]*(?:(?:\/|%r\{|(["']))((?:\\.|[^\\\n])*?)(?:[/}"'][imx]*)(?= *[,)]| *$))?(?:[,){\s]+(["'][^"'\\#]*["']))?/gm;
/** The parts of a pattern that need not stand in a text as they are written. */
const varying =
  /\\[a-z]|\((?:\?<?!|[^()]*\|)[^()]*\)|\([^()]*\)[?*]|\[[^\]]*\]|\{[\d,]+\}|\(\?[^:>]*[:>]|.[?*]|[.+?*^$()]/gi;
const hidingGem = /hid(e|den)|privat|secret|protect|crypt|password|publish|expir|ignore|exclu/;
const fix = "give what it hides published: false, and remove it";
const mayCut =
  "donabe does not run this plugin, so a passage that it cuts may be published; take such passages out, and remove it";

export interface JekyllPlugins {
  readonly folder: string;
  readonly problems: readonly Problem[];
  /** The block tags whose bodies may never reach a reader. */
  readonly silentTags: readonly string[];
  /** Says which plugin may take a file out of one of the site's lists, and by what. */
  hiderOf(file: string, list: "docs" | "pages" | "static_files", meta: Mapping): string | undefined;
  /** Says which plugin may cut a passage from a text, and by what. */
  cutterOf(body: Buffer): string | undefined;
}

/** The pieces that a text has if a call of `cutting` takes something out of it. There are none if that cannot be told. */
function markersOf([, method = "", quote, pattern = "", replacement]: RegExpMatchArray): string[] {
  const drops = !method.endsWith("sub") || replacement?.length === 2 || (replacement && /[.\]][*+]/.test(pattern));
  // A sign that is escaped or in quotes is set aside as its code, so that it is not taken for syntax.
  const signs = quote ? /\\(\W)|[^\w\\]/g : /\\(\W)|%/g;
  const plain = pattern.replace(signs, (all, sign = all) => `%${sign.charCodeAt(0)};`).replace(varying, "\n");
  if (!drops || plain.includes("|") || pattern.includes("#{")) return [];
  const pieces = plain
    .split("\n")
    .map((one) => one.replace(/%(\d+);?/g, (_, code) => String.fromCharCode(code)).trim());
  // An HTML comment is never shown anyway.
  return pieces.filter((one) => one.length > 1 && !/^(<!--|-->)$/.test(one));
}

export function readPlugins(config: JekyllConfig): JekyllPlugins {
  const { folder } = config;
  const home = joinPath(config.source, folderAt(config.values, "plugins_dir", "_plugins"));
  const scripts = [...mounted(folder.files, home)]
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
  const cuts = scripts.flatMap(({ file, code }) =>
    [...(rewriting.test(code) ? code.matchAll(cutting) : [])].map((call) => ({
      file,
      line: lineAt(code, call.index),
      markers: markersOf(call),
    })),
  );
  const blocks = scripts.filter(({ code }) => code.includes("Liquid::Block") && !printing.test(code));
  const gems = [...config.plugins].filter((name) => hidingGem.test(name));
  return {
    folder: home,
    problems: [
      ...removals.map(({ file, line }) => ({
        file,
        ...warningAt(line, `donabe does not run this plugin, and holds back what it may hide; ${fix}`),
      })),
      ...cuts
        .filter(({ file }, index) => file !== cuts[index - 1]?.file)
        .map(({ file, line }) => ({ file, ...warningAt(line, mayCut) })),
      ...gems.map((name) => ({
        file: config.file,
        ...warningAt(1, `donabe cannot read ${name}, so what it hides may be published; ${fix}`),
      })),
    ],
    silentTags: blocks.flatMap(({ code }) => code.match(/(?<=register_tag\W+)[\w-]+/g) ?? []),
    hiderOf(file, list, meta) {
      const isMeant = (word: string): boolean =>
        file.includes(word) || Boolean(meta[word]) || itemsOf(Object.values(meta)).join(" ").split(" ").includes(word);
      const found = removals.find(({ lists, clues }) => lists.has(list) && (clues?.some(isMeant) ?? true));
      const words = [...new Set(found?.clues?.filter(isMeant))].map((word) => quoted(word)).join(" and ");
      return found && `${found.file} ${words ? `mentions ${words}` : "says what stays"}, and so may hide it`;
    },
    cutterOf(body) {
      const has = (marker: string): boolean => body.toString().toLowerCase().includes(marker.toLowerCase());
      const found = cuts.find(({ markers }) => markers.length > 0 && markers.every(has));
      return found && `${found.file} may cut a passage from it at ${quoted(found.markers[0] ?? "")}`;
    },
  };
}
