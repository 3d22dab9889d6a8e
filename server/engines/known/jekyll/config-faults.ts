import type { Mapping } from "../../../content/metadata/values.js";
import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { joinPath } from "../../../files/file-paths.js";
import { listAt, textAt } from "../../kit/mappings.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import { lineOfSetting } from "../../kit/setting-lines.js";
import type { JekyllConfig } from "./config.js";
import { isStyle, placeholderNames, unknownPlaceholders } from "./permalinks.js";

/** Jekyll stops at an unknown placeholder only once a post or a collection's document uses it, which `isUsed` tells. */
export function permalinkFaults(config: JekyllConfig, isUsed: (pattern: string) => boolean): Problem[] {
  const { folder, file, values } = config;
  const lineOf = (pattern: string): number =>
    lineOfSetting(new Map([[file, folder.readConfig(file)]]), file, /permalink/, pattern).line;
  const patternIn = (settings: Mapping): string | [] => textAt(settings, "permalink") ?? [];
  const forPages = (set: Mapping[string]): boolean => /^pages?$/.test(textAt(set, "scope.type") ?? "");
  const patterns = new Set([
    ...[values, ...config.collections.values()].flatMap(patternIn),
    ...listAt(values, "defaults").flatMap((set) => (!forPages(set) && textAt(set, "values.permalink")) || []),
  ]);
  // A plugin can add placeholders.
  const mayBeExtended =
    folder.has(joinPath(config.source, "_plugins")) ||
    [...config.plugins].some((name) => /permalink|placeholder|lang|polyglot|i18n/.test(name));
  const unknown = [...patterns].flatMap((pattern) =>
    unknownPlaceholders(pattern).map((name) => {
      const fault = !mayBeExtended && isUsed(pattern) ? errorAt : warningAt;
      return { file, ...fault(lineOf(pattern), unknownPlaceholder(name, placeholderNames)) };
    }),
  );
  const style = textAt(values, "permalink");
  if (!style || style.includes(":") || isStyle(style)) return unknown;
  const message = `the permalink ${quoted(style)} gives every post the same URL; write a style such as pretty, or a pattern such as /:year/:title/`;
  return [...unknown, { file, ...warningAt(lineOf(style), message) }];
}
