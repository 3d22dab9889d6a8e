import { memo } from "../../../base/memo.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import { isMapping, type Mapping, type Value } from "../../../content/metadata/values.js";
import { joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import { globMatcher } from "../../kit/globs.js";
import { valueAt } from "../../kit/mappings.js";
import type { HugoPage } from "./content-tree.js";
import { type HugoLanguage, taxonomiesOf } from "./languages.js";
import { asGlobs } from "./mounts.js";
import { matrixAt, targetsServedSite } from "./sites-matrix.js";

export function kindOf({ form, path, language }: HugoPage): "home" | "section" | "taxonomy" | "term" | "page" {
  if (form !== "branch") return "page";
  if (path === "") return "home";
  const [top = "", term] = path.split("/");
  if (!taxonomiesOf(language).includes(top)) return "section";
  return term ? "term" : "taxonomy";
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
  return (page) => {
    const { form, path, file, language } = page;
    // Before 0.123, Hugo went by the path with the file's name.
    const filePath = file === undefined ? path : joinPath(form === "single" ? parentOf(path) : path, lastPartOf(file));
    return isLive && isKind(kindOf(page)) && (isPath(path) || isPath(filePath)) && isSite(language);
  };
});
