import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import type { Problem } from "../../../content/problem.js";
import { parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { readConfigScript, readScript } from "../../kit/javascript/literals.js";
import { importsIn } from "../../kit/javascript/syntax-tree.js";
import { mappingAt, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";
import { type AstroModules, modulesOf } from "./code.js";

export const configFiles = ["mjs", "js", "ts", "mts", "cjs"].map((ending) => `astro.config.${ending}`);

export interface AstroConfig {
  readonly file: string;
  readonly options: Mapping;
  /** The options of the Starlight integration, which has routes of its own. */
  readonly starlight: Mapping | undefined;
  readonly srcDir: string;
  readonly publicDir: string;
  readonly hasFinalSlash: boolean;
  /** False if nothing can have added the integration for MDX, which a theme or a file of its own may do. */
  readonly mayBuildMdx: boolean;
  /** The files that a path in the file `from` may name, through TypeScript's aliases too. */
  filesMeantBy(path: string, from: string): string[];
  readonly modules: AstroModules;
  readonly problems: readonly Problem[];
}

export function readAstroConfig(folder: Folder): AstroConfig {
  const file = configFiles.find((one) => folder.has(one)) ?? "astro.config.mjs";
  const [text, packages] = [folder.readConfig(file), folder.readConfig("package.json")];
  const { exported: options, callsOf, problems, program } = readConfigScript(file, text);
  const imports = importsIn(program).map(([, { path }]) => path);
  const srcDir = fromTop(textAt(options, "srcDir") ?? "src");
  const publicDir = fromTop(textAt(options, "publicDir") ?? "public");
  const aliases = aliasesIn(folder);
  const [starlight] = callsOf("starlight").flat();

  function filesMeantBy(path: string, from: string): string[] {
    if (path.startsWith("/"))
      return [fromTop(publicDir, path), ...(path.startsWith(`/${srcDir}/`) ? [fromTop(path)] : [])];
    const beside = fromTop(parentOf(from), path);
    if (path.startsWith(".")) return [beside];
    const aliased = aliases.flatMap(([alias, place]) =>
      path.startsWith(alias) ? fromTop(place + path.slice(alias.length)) : [],
    );
    return [
      ...aliased,
      beside,
      fromTop(srcDir, path.replace(/^[@~]/, "")),
      ...(path.startsWith(`${srcDir}/`) ? [fromTop(path)] : []),
    ];
  }

  return {
    file,
    options,
    starlight: isMapping(starlight) ? starlight : undefined,
    srcDir,
    publicDir,
    hasFinalSlash: options.trailingSlash !== "never" && textAt(options, "build.format") !== "file",
    mayBuildMdx:
      packages === undefined ||
      /mdx|starlight|require|import\(/i.test(`${text} ${packages}`) ||
      imports.some((path) => !/^(astro\/|@astrojs\/|node:)/.test(path)),
    filesMeantBy,
    modules: modulesOf(folder, filesMeantBy),
    problems,
  };
}

/** The start of a path, with what it stands for. The file may have comments, so it is read as a script. */
function aliasesIn(folder: Folder): [alias: string, place: string][] {
  const text = folder.readConfig("tsconfig.json") ?? "{}";
  const compiler = mappingAt(readScript("tsconfig.json", `export default (${text}\n)`).exported, "compilerOptions");
  return Object.entries(mappingAt(compiler, "paths")).flatMap(([alias, places]) =>
    itemsOf(places).map((place): [string, string] => [
      alias.replace("*", ""),
      `${textAt(compiler, "baseUrl") ?? "."}/${place.replace("*", "")}`,
    ]),
  );
}
