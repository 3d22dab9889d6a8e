import { memo } from "../../../base/memo.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { globMatcher } from "../../kit/globs.js";
import { valueAt } from "../../kit/mappings.js";
import type { HugoLanguage } from "./languages.js";
import { asGlobs } from "./mounts.js";
import { matrixAt, targetsServedSite } from "./sites-matrix.js";

export type HugoKind = "home" | "section" | "taxonomy" | "term" | "page";

export interface HugoPage {
  readonly kind: HugoKind;
  /** Below the content folder, without extension or `/index`. */
  readonly path: string;
  /** The same with the file's name, which is what Hugo went by before 0.123. */
  readonly filePath?: string;
  readonly language: HugoLanguage;
}

/** Whether the `target` of a cascade or a permalink takes in a page. None takes in every page. */
export const isTargeted = (target: Value | undefined, subject: HugoPage): boolean =>
  !isMapping(target) || matcherOf(target)(subject);

const matcherOf = memo((target: Mapping): ((subject: HugoPage) => boolean) => {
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
  const [isKind, isPath, isLanguage] = [test("kind"), test("path"), test("lang")];
  const isSite = memo(
    (language: HugoLanguage) => isLanguage(language.key) && targetsServedSite(language, matrixAt(target)),
  );
  const isLive = test("environment")("production");
  return ({ kind, path, filePath = path, language }) =>
    isLive && isKind(kind) && (isPath(path) || isPath(filePath)) && isSite(language);
});
