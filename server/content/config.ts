import { type Document, isMap, isNode, isScalar } from "yaml";
import type { z } from "zod";
import { reasonOf } from "../base/errors.js";
import { configSchema } from "./config-schema.js";
import { decode, withUnixLineEnds } from "./encoding.js";
import { lenientSettingNames, lenientSettingsOf, misshapenSettings } from "./lenient-settings.js";
import { limits } from "./limits.js";
import { nearMiss } from "./near-miss.js";
import { parseYaml } from "./parse-yaml.js";
import { errorAt, type Fault, lineAt, quoted, warningAt } from "./problem.js";

export type Config = Readonly<z.output<typeof configSchema>> & { readonly title: string };

const knownKeys: ReadonlyMap<string, readonly string[]> = new Map([
  ["", Object.keys(configSchema.shape)],
  ["summary", ["delim"]],
  ["feed", ["limit", "ids"]],
  ["github", ["user", "projects", "api", "ext"]],
  ["giscus", ["repo", "repoId", "category", "categoryId", "mapping", "strict"]],
]);
const numberKeys = new Set(["port", "perPage", "limit"]);
const flagKeys = new Set(["history", "trustProxy", "strict"]);

export interface ConfigFile {
  /** A setting with an error has its default here, so that the rest of the blog can still be checked. */
  readonly config: Config;
  /** Only the settings that the file gives. */
  readonly given: Partial<Config>;
  readonly faults: readonly Fault[];
  lineOf(...keys: string[]): number;
}

export function readConfig(bytes: Buffer, folderName: string): ConfigFile {
  const decoded = decode(bytes, cultureIn(bytes));
  const spaced = withUnixLineEnds(decoded.text).replace(/^[\t \u00a0]+|:\u00a0/gm, (space) =>
    space.replaceAll("\t", "  ").replaceAll("\u00a0", " "),
  );
  // To YAML, the `#` of a colour would start a comment.
  const source = spaced.replace(/^(accent: +)(#[\da-f]{3,8})\b/im, '$1"$2"');
  const document = parseYaml(source, { prettyErrors: false, merge: true, logLevel: "silent" });
  const { settings, faults: syntaxFaults } = readSettings(document, source);

  const issues = configSchema.safeParse(settings, { reportInput: true }).error?.issues ?? [];
  const valueFaults = issues.map(({ path, input, message }) => {
    const isMissing = input === undefined || !document.hasIn(path);
    const found = isMissing
      ? "is missing"
      : `cannot be ${quoted(typeof input === "string" ? input : JSON.stringify(input))}`;
    return errorAt(lineOfKey(document, source, path), `${path.join(".")} ${found}; it must be ${message}`);
  });
  const sound = Object.entries(settings).filter(([key]) => !issues.some(({ path }) => path[0] === key));
  const config = completeConfig(Object.fromEntries(sound), folderName);
  const ignored = misshapenSettings(config).map(({ key, shape }) =>
    // A misshapen `holdBack` is an error, because ignoring it would publish the posts that it was meant to hide.
    key === "holdBack"
      ? errorAt(lineOfKey(document, source, [key]), `${key} must be ${shape}`)
      : warningAt(
          lineOfKey(document, source, [key]),
          `${key} is only passed on to the theme, because it is not ${shape}`,
        ),
  );
  if (![undefined, null, "url", "donabe"].some((value) => value === config.feed.ids))
    ignored.push(
      warningAt(
        lineOfKey(document, source, ["feed", "ids"]),
        "feed.ids is only passed on to the theme, because it is neither url nor donabe",
      ),
    );
  return {
    config,
    given: Object.fromEntries(sound.map(([key]) => [key, config[key]])),
    faults: [...decoded.faults, ...syntaxFaults, ...valueFaults, ...nearMisses(document, source), ...ignored],
    lineOf: (...keys) => lineOfKey(document, source, keys),
  };
}

/** Adds the defaults to sound settings. */
export function completeConfig(settings: Readonly<Record<string, unknown>>, folderName: string): Config {
  const [culture] = lenientSettingsOf(settings).languages ?? [];
  const config = configSchema.parse({ culture, ...settings });
  return { ...config, title: config.title ?? folderName };
}

/** The config's own encoding is guessed by the culture that it names. */
function cultureIn(bytes: Buffer): string | undefined {
  const written = /^culture:\s*["']?([\w-]+)/m.exec(bytes.toString("latin1"))?.[1];
  return written && configSchema.shape.culture.safeParse(written).data;
}

function readSettings(document: Document, source: string): { settings: object; faults: Fault[] } {
  const refuse = (line: number, message: string) => ({ settings: {}, faults: [errorAt(line, message)] });
  const [slip] = document.errors;
  if (slip) {
    const fence = source.search(/^```/m);
    if (fence >= 0) return refuse(lineAt(source, fence), "the ``` lines of a code block are not YAML; delete them");
    const fix = 'give each setting once as key: value, with quotes round a value that holds ": "';
    return refuse(lineAt(source, slip.pos[0]), `this is not valid YAML (${slip.message}); ${fix}`);
  }
  const isEmpty = document.contents === null || (isScalar(document.contents) && document.contents.value === null);
  if (!isEmpty && !isMap(document.contents))
    return refuse(1, "this is not a list of settings; write each as key: value");

  settleValues(document);
  try {
    // The settings pass through JSON, because readers get them as JSON and it refuses an alias inside its own anchor.
    return {
      settings: JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: limits.aliasExpansions }) ?? {})),
      faults: [],
    };
  } catch (error) {
    return refuse(1, `an alias cannot be expanded (${reasonOf(error).split("\n")[0]}); write the value out in quotes`);
  }
}

/** Gives each known setting the type its author meant: `title: 1984` is text, `history: no` is false, empty is unset. */
function settleValues(document: Document): void {
  for (const [section, keys] of knownKeys) {
    const map = section ? document.get(section) : document.contents;
    if (!isMap(map)) continue;
    for (const key of keys) {
      const node = map.get(key, true);
      if (!isScalar(node)) continue;
      const typed = String(node.source ?? node.value).trim();
      const isSwitchedOff = node.value === false && (key === "disqus" || key === "giscus");
      if (node.value === null || typed === "" || isSwitchedOff) map.delete(key);
      else if (numberKeys.has(key) && /^\d+$/.test(typed)) node.value = Number(typed);
      else if (flagKeys.has(key) && /^(true|yes|on|false|no|off)$/i.test(typed))
        node.value = /^(true|yes|on)$/i.test(typed);
      else node.value = key === "delim" ? node.value : typed.normalize();
    }
  }
}

function nearMisses(document: Document, source: string): Fault[] {
  return [...knownKeys].flatMap(([section, keys]) => {
    const map = section ? document.get(section) : document.contents;
    return (isMap(map) ? map.items : []).flatMap((item) => {
      const key = String(item.key);
      const line = lineOfKey(document, source, section ? [section, key] : [key]);
      if (!section && key !== "holdBack" && nearMiss(key.replace(/[-_]/g, ""), ["holdBack"], 1))
        return errorAt(line, `${quoted(key)} is not a setting, so it would hide nothing; write holdBack`);
      const meant =
        keys.includes(key) || (!section && lenientSettingNames.includes(key)) ? undefined : nearMiss(key, keys);
      return meant ? warningAt(line, `${quoted(key)} is not a setting; did you mean ${meant}?`) : [];
    });
  });
}

function lineOfKey(document: Document, source: string, path: readonly PropertyKey[]): number {
  if (path.length === 0) return 1;
  const parent = document.getIn(path.slice(0, -1), true);
  const node = isMap(parent)
    ? parent.items.find((item) => String(item.key) === path.at(-1))?.key
    : document.getIn(path, true);
  return isNode(node) && node.range ? lineAt(source, node.range[0]) : lineOfKey(document, source, path.slice(0, -1));
}

/** The config as themes and the JSON get it. `holdBack` is left out, since the names of hidden posts are private. */
export const publicConfig = ({ holdBack: _, ...config }: Config): Config => config;

/** The file extensions that a post may have, with their dots and in lower case. */
export function postExtensions(config: Config): string[] {
  const extra = config.ext ? [`.${config.ext.replace(".", "").toLowerCase()}`] : [];
  return [...new Set([".md", ".markdown", ...extra])];
}

/** The blog's languages, of which the first has no prefix in URLs. The list is empty for a blog in one language. */
export const languagesOf = (config: Config): readonly string[] => lenientSettingsOf(config).languages ?? [];
