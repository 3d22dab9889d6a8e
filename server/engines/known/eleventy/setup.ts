// The calls with which a config, and the site's own plugins that it imports, set Eleventy up.

import type { Node } from "@babel/types";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { type Problem, warningAt } from "../../../content/problem.js";
import type { Folder } from "../../engine.js";
import { cutsIn, signOfHiding } from "../../kit/cuts.js";
import { evaluate } from "../../kit/javascript/evaluate.js";
import { argumentsIn, callsIn, type ScriptCall, sourceOf } from "../../kit/javascript/modules.js";
import { nameOf, namesIn, nodesIn } from "../../kit/javascript/syntax-tree.js";
import type { Code, ScriptScope, ScriptValue } from "../../kit/javascript/values.js";
import {
  callValue,
  causesIn,
  choicesOf,
  isObject,
  isUnknown,
  memberOf,
  Unknown,
  unknown,
} from "../../kit/javascript/values.js";
import { tidyPath } from "../../kit/paths.js";
import type { SignOfHiding, UnrunCode } from "../../kit/unrun-code.js";
import { heldForCuts, packageFilter, readUnrunCode } from "../../kit/unrun-code.js";
import type { EleventyModule } from "./modules.js";
import { cutsOf } from "./transforms.js";

interface Call extends ScriptCall {
  readonly file: string;
  readonly given: readonly ScriptValue[];
}

interface Preprocessor {
  /** Such as `a preprocessor in eleventy.config.js`. */
  readonly what: string;
  /** False means that Eleventy skips the template. */
  resultFor(inputPath: string, data: ScriptValue, content: string): ScriptValue;
}

export interface Setup {
  /** `method` is a name, or a pattern for several. */
  callsOf(method: string): Call[];
  lastGivenTo(method: string): ScriptValue;
  /** Patterns from the blog's top. */
  readonly ignores: readonly string[];
  readonly preprocessors: readonly Preprocessor[];
  /** From a file, a folder or a pattern, to the place that the call names if it names one. */
  readonly copies: readonly (readonly [from: string, to: string | undefined])[];
  /** The shortcodes that are known not to show their text. Writers use them to keep private notes in a post. */
  readonly silentShortcodes: readonly string[];
  readonly silentFilters: readonly string[];
  /** Holds back a template with a key that is mentioned by code which cannot be followed, or that a transform cuts. */
  readonly heed: UnrunCode["heed"];
  readonly problems: readonly Problem[];
}

const unknownIgnore =
  "only running the config could tell what this ignores, so that may be published; list it in .eleventyignore, and remove this call";
const unknownPreprocessor =
  "this preprocessor's code cannot be read, so a template that it skips may be published; add draft: true to any such";
const unknownGlobalKey =
  "only running the config could tell which data this sets, so a template that it hides may be published; write the key as a text";
const partialCopy =
  "this copies only some files, so all of them are held back, but for the pictures that posts name; give the others a plain addPassthroughCopy";
const hidingPackage = new RegExp(
  `(?<=")[\\w@/-]*(11ty|eleventy)[\\w/-]*(${signOfHiding.source}|schedul)[\\w-]*(?=":)`,
  "i",
);
const ownCompiler =
  "this replaces how templates are built, in code that is never run, so one that it skips may be published; add draft: true to any such";

/** The outermost expression or statement from which an unknown value comes. */
export const originOf = ({ causes }: Unknown): Node | undefined => causes.find(({ type }) => type !== "Identifier");

export const textsIn = (value: ScriptValue): string[] =>
  [value].flat().flatMap((one) => (typeof one === "string" ? itemsOf(one, /,/) : []));

/** The function that a call is given last, in whichever file it lies, or else the argument as it is written. */
function callbackIn({ node, scope, given }: Call): Code {
  const last = given.at(-1);
  return (typeof last === "function" && last.code) || { node: node.arguments.at(-1) ?? node, scope };
}

export function readSetup(config: EleventyModule, folder: Folder): Setup {
  const modules = new Set([config]);
  for (const { imports } of modules) for (const imported of imports.values()) modules.add(imported);
  const calls = [...modules].reverse().flatMap((one) => callsIn(one).map((call) => ({ ...call, file: one.file })));
  const callsOf = (method: string): Call[] =>
    calls
      .filter(({ node, isMade }) => isMade && new RegExp(`^${method}$`).test(nameOf(node.callee) ?? ""))
      .map((call) => ({ ...call, given: argumentsIn(call) }));
  const problems: Problem[] = [];
  const warn = ({ file, node }: Omit<Call, "given">, message: string): void => {
    problems.push({ file, ...warningAt(node.loc?.start.line ?? 1, message) });
  };

  // A file that any build ignores stays hidden, since the environment of the public build is only presumed.
  const ignores = calls.flatMap((call) => {
    const { callee } = call.node;
    const owner = callee.type === "MemberExpression" && nameOf(callee) === "add" && nameOf(callee.object);
    if (!owner || (call.file === config.file ? owner === "watchIgnores" : owner !== "ignores")) return [];
    const patterns = choicesOf(argumentsIn(call)[0]);
    if (owner === "ignores" && patterns.every(isUnknown)) warn(call, unknownIgnore);
    return patterns.flatMap((pattern) => (typeof pattern === "string" ? [tidyPath(pattern)] : []));
  });
  const unfollowed = (call: Call, message: string): SignOfHiding => {
    warn(call, message);
    return [call.file, /addPreprocessor|addExtension/, sourceOf(callbackIn(call))];
  };
  const unread = callsOf("addPreprocessor")
    .filter((call) => [call, callbackIn(call)].some(({ node }) => nodesIn(node).some(changesRules)))
    .map((call) => unfollowed(call, unknownPreprocessor));
  const compilers = callsOf("addExtension")
    .filter(({ given }) => textsIn(given[0]).some((format) => /^(md|njk|html|liquid)$/.test(format)))
    .map((call) => unfollowed(call, ownCompiler));
  // Eleventy's own plugins hide nothing.
  const isOfEleventy = ({ file, node }: Call): boolean =>
    nodesIn(node).some((one) => nameOf(one)?.startsWith("@11ty/")) ||
    new RegExp(`\\b${namesIn(node.arguments[0] ?? node)[0]}\\b[^;"']*["']@11ty/`).test(folder.readConfig(file) ?? "");
  const packages = callsOf("addPlugin")
    .filter((call) => isUnknown(call.given[0]) && !isOfEleventy(call))
    .map(({ file }): SignOfHiding => [file, /addPlugin/, packageFilter]);
  const transforms = callsOf("addTransform").map((call) => {
    const transform = call.given[1];
    // A transform that returns the very page that it is given works only in the preview, so its code cuts nothing.
    const page = {};
    const code = callValue(transform, page, new Unknown()) === page ? "" : sourceOf(callbackIn(call));
    return { file: call.file, cuts: [...cutsOf(transform), ...cutsIn(code).cuts] };
  });
  for (const call of callsOf("addGlobalData")) if (isUnknown(call.given[0])) warn(call, unknownGlobalKey);
  const copies = callsOf("addPassthroughCopy").flatMap((call): Setup["copies"] => {
    const [copy, options] = call.given;
    const isPartial = memberOf(options, "filter") !== undefined || memberOf(options, "mode") === "html-relative";
    if (isPartial) warn(call, partialCopy);
    const pairs = isObject(copy) ? Object.entries(copy) : choicesOf(copy).map((from) => [from, undefined]);
    return pairs.flatMap(([from, to]) =>
      typeof from === "string" && !isPartial ? [[tidyPath(from), typeof to === "string" ? to : undefined]] : [],
    );
  });
  const { heed } = readUnrunCode(folder, [...unread, ...compilers, ...packages]);
  const silent = (method: string): string[] =>
    callsOf(method).flatMap(({ given: [name, draw] }) => (typeof name === "string" && showsNothing(draw) ? name : []));
  return {
    callsOf,
    silentShortcodes: silent("add.*Shortcode"),
    silentFilters: silent("add(Async|Liquid|Nunjucks)?Filter"),
    lastGivenTo: (method) => callsOf(method).at(-1)?.given[0],
    ignores,
    preprocessors: callsOf("addPreprocessor").flatMap(preprocessorOf),
    copies,
    heed: (document, path) => heldForCuts(heed(document, path), transforms),
    problems: [...problems, ...readUnrunCode(folder, [["package.json", hidingPackage]]).warnings],
  };
}

/** Whether a function gives nothing for any text, or only an HTML comment. */
function showsNothing(draw: ScriptValue): boolean {
  const [forAny, forSome] = [unknown, "words"].map((text) => callValue(draw, text, ...Array(9).fill(unknown)));
  return !forAny || (typeof forSome === "string" && /^\s*<!--[^>]*-->\s*$/.test(forSome));
}

function preprocessorOf(call: Call): Preprocessor[] {
  const callback = call.node.arguments[2];
  if (!callback) return [];
  // Only what a function returns is worked out, so hiding a template by changing its data is read as skipping it.
  for (const node of [callback, callbackIn(call).node].flatMap(nodesIn))
    if (node.type === "ExpressionStatement" && hidesByAssignment(node.expression))
      Object.assign(node, { type: "ReturnStatement", argument: { type: "BooleanLiteral", value: false } });
  const formats = textsIn(call.given[1]);
  const cuts = cutsOf(call.given[2]);
  const resultFor: Preprocessor["resultFor"] = (inputPath, data, content) => {
    const isFor = (format: string): boolean => format === "*" || inputPath.endsWith(format.replace(/^\.?/, "."));
    if (formats.length > 0 && !formats.some(isFor)) return undefined;
    const scope: ScriptScope = (name) => (name === "this" ? { inputPath } : call.scope(name));
    const run = evaluate(callback, scope);
    if (isUnknown(run)) return new Unknown([], [false, undefined]);
    const result = callValue(run, data, content);
    // A text that is cut down to a part of itself had a passage that is not for readers.
    const isCut = typeof result === "string" && result.trim() !== content.trim() && content.includes(result);
    // An unreadable call that is given the content is taken to return new content. Any other unreadable call may return
    // false, which would make Eleventy skip the template.
    const isVerdict = (one: ScriptValue): boolean =>
      isUnknown(one) && !one.causes.includes(call.node) && /(Call|Member)Expression/.test(originOf(one)?.type ?? "");
    const isOpen = isUnknown(result) && choicesOf(callValue(run, data, new Unknown([call.node]))).some(isVerdict);
    const mayCut = result !== false && result !== undefined && cuts.some(({ isIn }) => isIn(content));
    return isOpen || isCut || mayCut ? new Unknown(causesIn([result]), [false, undefined]) : result;
  };
  return [{ what: `a preprocessor in ${call.file}`, resultFor }];
}

const hidesByAssignment = (node: Node): boolean =>
  node.type === "AssignmentExpression" &&
  node.left.type === "MemberExpression" &&
  node.right.type === "BooleanLiteral" &&
  nameOf(node.left) === (node.right.value ? "draft" : "permalink");

/** Whether it changes what Eleventy acts on in a template's data, in a way that is not followed. */
const changesRules = (node: Node): boolean =>
  node.type === "AssignmentExpression"
    ? /^(permalink|draft|eleventy[A-Z]\w+)$/.test(nameOf(node.left) ?? "") && !hidesByAssignment(node)
    : node.type === "CallExpression" && nameOf(node.callee) === "assign";
