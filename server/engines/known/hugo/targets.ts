import { memo } from "../../../base/memo.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Value } from "../../../content/metadata/values.js";
import { globMatcher } from "../../kit/globs.js";
import { valueAt } from "../../kit/mappings.js";
import type { HugoLanguage } from "./languages.js";
import { asGlobs } from "./mounts.js";
import { isSelected, matrixAt, targetsServedSite } from "./sites-matrix.js";

export type HugoKind = "home" | "section" | "taxonomy" | "term" | "page";

export interface HugoPage {
  readonly kind: HugoKind;
  /** Below the content folder, without extension or `/index`. */
  readonly path: string;
  /** The same with the file's name, which is what Hugo went by before 0.123. */
  readonly filePath?: string;
  readonly language: HugoLanguage;
}

const matchers = new WeakMap<object, (subject: HugoPage) => boolean>();

/** Whether the `target` of a cascade or a permalink takes in a page. None takes in every page. */
export function isTargeted(target: Value | undefined, subject: HugoPage): boolean {
  if (typeof target !== "object" || target === null) return true;
  const matches = matchers.get(target) ?? matcherOf(target);
  matchers.set(target, matches);
  return matches(subject);
}

function matcherOf(target: Value): (subject: HugoPage) => boolean {
  const test = (key: string): ((text: string) => boolean) => {
    const patterns = itemsOf(valueAt(target, key));
    const globs = patterns.flatMap((pattern) => asGlobs(pattern.replace(/(?<=^|[{,])\//g, "")));
    const matches = globMatcher(globs, { nocase: true });
    // The glob library lets `a/**` match `a` too, and Hugo does not.
    const isOnlyParent = (text: string): boolean => globs[0]?.toLowerCase() === `${text.toLowerCase()}/**`;
    return (text) =>
      patterns.length === 0 ||
      (text === "" ? patterns.some((pattern) => /^\/?\**$/.test(pattern)) : matches(text) && !isOnlyParent(text));
  };
  const isKind = test("kind");
  const isPath = test("path");
  const isLanguage = test("lang");
  const languages = itemsOf(valueAt(target, "sites.matrix.languages"));
  const matrix = matrixAt(target);
  const isSite = memo(
    (language: HugoLanguage) =>
      isLanguage(language.key) && isSelected(languages, language.key) && targetsServedSite(language.config, matrix),
  );
  const isLive = test("environment")("production");
  return ({ kind, path, filePath = path, language }) =>
    isLive && isKind(kind) && (isPath(path) || isPath(filePath)) && isSite(language);
}
