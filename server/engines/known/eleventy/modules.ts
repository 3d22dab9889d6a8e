// A site's own JavaScript files and what each exports. They are read, never run.

import { posix } from "node:path";
import { type Problem, warningAt } from "../../../content/problem.js";
import { parentOf } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { isLibrary, readConfigScript, type Script } from "../../kit/javascript/literals.js";
import type { ScriptModule } from "../../kit/javascript/modules.js";
import { evaluateModule, withScriptEndings } from "../../kit/javascript/modules.js";
import { nameOf, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { ScriptFunction, ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import {
  globalScope,
  isObject,
  isPrimitive,
  othersUnknown,
  partlyKnown,
  textFunction,
  unknown,
} from "../../kit/javascript/values.js";
import { tidyPath } from "../../kit/paths.js";
import { eleventySlug, eleventySlugify } from "../../syntax/liquid/slugs.js";

export interface EleventyModule extends ScriptModule {
  readonly file: string;
  readonly script: Script;
  /** The site's own scripts that it imports. */
  readonly imports: ReadonlyMap<string, EleventyModule>;
}

export interface EleventyModules {
  moduleAt(file: string): EleventyModule;
  /** The faults of the files that have been asked for. */
  readonly problems: readonly Problem[];
}

const nodePath = partlyKnown({ join: textFunction(posix.join, Number.POSITIVE_INFINITY) });

/** A date stands as its milliseconds. */
const timeOf: ScriptFunction = (...given) => {
  const [time] = given;
  if (given.length === 0) return Date.now();
  if (given.length > 1 || !isPrimitive(time)) return unknown;
  return typeof time === "number" ? time : Date.parse(String(time));
};

const listing =
  (list: (object: ScriptObject) => ScriptValue): ScriptFunction =>
  (object) =>
    isObject(object) && !(othersUnknown in object) ? list(object) : unknown;

/** As in the build that makes the public site. */
const buildScope = globalScope({
  process: partlyKnown({ env: partlyKnown({ ELEVENTY_RUN_MODE: "build", NODE_ENV: "production" }) }),
  "this.slug": textFunction(eleventySlug),
  "this.slugify": textFunction(eleventySlugify),
  Date: partlyKnown({ new: timeOf, now: timeOf, parse: timeOf }),
  Object: partlyKnown({ keys: listing(Object.keys), entries: listing(Object.entries) }),
});

const publishedScript = (file: string): string =>
  `${file} is not read, because the site also publishes it; if it hides any template, move that code to a file of its own`;

export function readModules(folder: Folder, published: ReadonlySet<string>): EleventyModules {
  const problems: Problem[] = [];
  const known = new Map<string, EleventyModule | undefined>();
  function moduleAt(file: string): EleventyModule {
    const earlier = known.get(file);
    if (earlier) return earlier;
    const script = readConfigScript(file, folder.readConfig(file));
    problems.push(...script.problems);
    // Files may import each other, so one that is still being read is marked and passed over.
    known.set(file, undefined);
    const imports = sourcesIn(script).flatMap((source): [string, EleventyModule][] => {
      const found = withScriptEndings(source)
        .map((path) => tidyPath(parentOf(file), path))
        .find((one) => /\.[cm]?[jt]s$/.test(one) && !one.startsWith("../") && folder.has(one));
      if (!found || (known.has(found) && !known.get(found))) return [];
      if (!known.has(found) && published.has(found)) {
        problems.push({ file, ...warningAt(1, publishedScript(found)) });
        return [];
      }
      return isLibrary(folder.readConfig(found)) ? [] : [[source, moduleAt(found)]];
    });
    const module = moduleOf(file, script, new Map(imports));
    known.set(file, module);
    return module;
  }
  return { moduleAt, problems };
}

/** The relative paths that a script imports or requires. */
function sourcesIn({ program }: Script): string[] {
  return nodesIn(program).flatMap((node) => {
    const isImport =
      node.type === "CallExpression" && (node.callee.type === "Import" || nameOf(node.callee) === "require");
    const source = isImport ? node.arguments[0] : "source" in node ? node.source : undefined;
    return source?.type === "StringLiteral" && source.value.startsWith(".") ? [source.value] : [];
  });
}

export function moduleOf(file: string, script: Script, imports: EleventyModule["imports"] = new Map()): EleventyModule {
  // A `slugify` of the site's own or from a package can seldom be read, so each is taken for Eleventy's.
  for (const node of nodesIn(script.program))
    if (node.type === "CallExpression" && /^slug(ify)?$/.test(nameOf(node.callee) ?? ""))
      node.callee = { type: "Identifier", name: `this.${nameOf(node.callee)}` };
  const required = (source: string): ScriptValue =>
    source === "path" || source === "node:path" ? nodePath : (imports.get(source)?.exports ?? unknown);
  return { file, script, imports, ...evaluateModule(script, buildScope, required) };
}
