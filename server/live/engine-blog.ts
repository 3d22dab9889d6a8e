import { basename } from "node:path";
import { reasonOf } from "../base/errors.js";
import { forEachInSlices } from "../base/time-slices.js";
import type { Document } from "../content/document.js";
import { decode, withUnixLineEnds } from "../content/encoding.js";
import { lenientSettingsOf } from "../content/lenient-settings.js";
import { limits } from "../content/limits.js";
import { errorAt, inFile, type Problem, ProblemsError, quoted, warningAt } from "../content/problem.js";
import type { Engine, Folder, ListPage, Probe } from "../engines/engine.js";
import { engineConfig } from "../engines/engine-config.js";
import { engines } from "../engines/engine-list.js";
import { invalidSettings } from "../engines/invalid-settings.js";
import { isHiddenByDot } from "../files/file-paths.js";
import { layoutOf } from "../files/layout.js";
import type { FileInfo, Files, Tree } from "../files/tree.js";
import { engineFormat } from "../site/format/engine-format.js";
import { engineSource } from "../site/format/engine-source.js";
import { readFrom, type Source } from "../site/posts/sources.js";
import type { Site } from "../site/site.js";
import type { BlogFiles, BlogReading } from "./blog-reading.js";
import type { EngineLooks } from "./kept-sources.js";
import { keptSources, notingLooks } from "./kept-sources.js";

interface Choice {
  readonly engine: Engine;
  /** The file that it was recognised by, if the config does not name it. */
  readonly sign: string | undefined;
}

/** The first engine that recognises the blog's folder, or the folder inside it that `prefix` names. */
export function recognise(tree: Tree, prefix = ""): Choice | undefined {
  const { has, readConfig } = probeOf(tree);
  const probe = { has: (path: string) => has(prefix + path), readConfig: (path: string) => readConfig(prefix + path) };
  for (const engine of engines) {
    const sign = engine.recognise(probe);
    if (sign !== undefined) return { engine, sign };
  }
  return undefined;
}

/** The engine that a config names, or else the config with a warning. */
export function namedEngine(configFile: Site["configFile"]): Choice | Site["configFile"] {
  const name = lenientSettingsOf(configFile.config).engine ?? "";
  const engine = engines.find((engine) => engine.name === name.toLowerCase());
  if (engine) return { engine, sign: undefined };
  const message = `engine is only passed on to the theme, because ${quoted(name)} is not none or one of ${engines.map(({ name }) => name).join(", ")}`;
  const isKnown = configFile.faults.some((fault) => fault.message === message);
  return isKnown
    ? configFile
    : { ...configFile, faults: [...configFile.faults, warningAt(configFile.lineOf("engine"), message)] };
}

export const signs = (): string[] => engines.filter(({ sign }) => sign).map(({ title, sign }) => `${title} (${sign})`);

/** No file is parsed again, and a post is described again only if `keptSources` cannot vouch for it. */
export async function readEngineBlog(
  { engine, sign }: Choice,
  { previous, list }: BlogReading,
  place: Site["place"],
  own: Site["configFile"],
): Promise<BlogFiles> {
  const alike = previous?.format.title === engine.title ? previous : undefined;
  // Until the engine has said where the posts are, any markdown file may be one.
  const everywhere = layoutOf({ ...own.config, articleDir: "." });
  const { tree, files, problems: leftOut } = await list({ ...everywhere, folders: [""] }, alike !== undefined);
  const problems = [...leftOut];
  const configTexts = new Map<string, string | undefined>();
  const probe = probeOf(tree, configTexts, problems);
  const looks: EngineLooks = { documents: new Set(), paths: new Map() };
  const name = { value: engine.name, from: `recognised by ${sign}` };
  const read = (culture: string) => {
    const folder = folderOf(tree, files, probe, culture);
    const watched = notingLooks(folder, looks);
    const blog = engine.read(watched, own.given);
    return { folder, watched, blog, ...engineConfig(name, blog.settings, own.given, basename(place.dir)) };
  };
  // The engine's config names the language by which files are decoded, but is not read yet, so this is a guess.
  const guess = previous?.config.culture ?? own.config.culture;
  const first = read(guess);
  const { folder, watched, blog, origins, ...derived } =
    first.config.culture === guess ? first : read(first.config.culture);

  problems.push(...(blog.settingMistakes ?? []), ...invalidSettings(blog, own.given, configTexts));
  // Keeping the same object keeps the compiled theme.
  const config =
    alike && JSON.stringify(alike.config) === JSON.stringify(derived.config) ? alike.config : derived.config;
  const sources = new Map<string, Source>();
  const listPages = new Map<string, ListPage | null>();
  const reading = { title: engine.title, recognisedBy: sign, configTexts, origins, listPages };
  const kept = keptSources(alike?.config === config && alike.configFile.bytes.equals(own.bytes) ? alike : undefined, {
    files,
    folder,
    blog,
    looks,
  });
  const format = engineFormat({
    ...reading,
    blog,
    config,
    engine: { name: engine.name, folder: watched, given: own.given },
  });
  await forEachInSlices(files, ([file, info]) => {
    const known = kept.get(file);
    if (known?.info === info) return void sources.set(file, known);
    // A page of HTML that is too large for a post is only a file.
    const isPlainFile = info.size > limits.postBytes && !format.isMarkdown(file);
    const document = format.kindOf(file) && !isPlainFile ? folder.document(file) : undefined;
    const found = document && engineSource(blog, config, { file, info, document });
    if (found && "file" in found) sources.set(file, found);
    else if (found !== undefined) listPages.set(file, document?.draft ? null : found);
  });
  return { place, configFile: own, config, format, files, sources, tree, problems };
}

/**
 * A way to read configs. `texts` collects each file that is read, and `problems` each encoding that had to be guessed.
 */
function probeOf(tree: Tree, texts = new Map<string, string | undefined>(), problems: Problem[] = []): Probe {
  return {
    has: (path) => tree.has(path),
    readConfig(path) {
      try {
        const bytes = texts.has(path) ? undefined : tree.readConfig(path);
        const decoded = bytes && decode(bytes);
        if (!texts.has(path)) texts.set(path, decoded && withUnixLineEnds(decoded.text));
        problems.push(...inFile(path, decoded?.faults ?? []));
        return texts.get(path);
      } catch (error) {
        const message = `this config cannot be read (${reasonOf(error)}); make it a plain, readable file`;
        throw new ProblemsError([{ file: path, ...errorAt(1, message) }]);
      }
    },
  };
}

const documents = new WeakMap<FileInfo, { culture: string; document: Document | undefined }>();

/** The blog's folder as an engine sees it. */
function folderOf(tree: Tree, files: Files, probe: Probe, culture: string): Folder {
  return {
    ...probe,
    files: [...files.keys()].filter((file) => !isHiddenByDot(file)).sort(),
    isListed: (file) => files.has(file),
    linkedTo: (file) => files.get(file)?.linkedTo,
    document(file) {
      const info = files.get(file);
      if (!info) return undefined;
      if (documents.get(info)?.culture !== culture)
        documents.set(info, { culture, document: readFrom(tree, file, info, culture) });
      return documents.get(info)?.document;
    },
  };
}
