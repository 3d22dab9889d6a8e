// No config says which Hugo built the site, so only what old and new releases alike refuse is an error.
import type { Config } from "../../../content/config.js";
import { isList, isMapping, type Value } from "../../../content/metadata/values.js";
import { errorAt, type Fault, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { invalidSetting } from "../../invalid-settings.js";
import { textAt } from "../../kit/mappings.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import { lineOfSetting } from "../../kit/setting-lines.js";
import { tokenNames, unknownTokens } from "./permalinks.js";
import { timezoneOf } from "./settings.js";
import type { HugoSite } from "./site.js";

const kinds = ["page", "home", "section", "taxonomy", "term"];

/** The mistakes in each language's permalinks, and in the time zones that differ from the default language's. */
export function configFaults(site: HugoSite, own: Partial<Config>): Problem[] {
  const { texts, file } = site.config;
  function at(clue: string | RegExp, fault: (line: number, message: string) => Fault, message: string): Problem {
    const place = lineOfSetting(texts, file, clue);
    return { file: place.file, ...fault(place.line, message) };
  }

  function inPattern(pattern: Value, key: string): Problem[] {
    if (typeof pattern === "string")
      return unknownTokens(pattern).map((name) => at(pattern, errorAt, unknownPlaceholder(name, tokenNames)));
    const message = `the permalink for ${quoted(key)} is ignored; write a pattern such as "/:year/:slug/"`;
    return [at(new RegExp(`^\\W*${key.replace(/\W/g, ".")}\\b`, "i"), warningAt, message)];
  }

  function inPermalinks(permalinks: Value | undefined): Problem[] {
    if (isList(permalinks)) return permalinks.flatMap((entry) => inPattern(textAt(entry, "pattern") ?? "", "pattern"));
    if (!isMapping(permalinks)) {
      const message = 'permalinks is ignored; give each section its pattern, like posts = "/:year/:slug/"';
      return permalinks ? [at(/permalinks/i, warningAt, message)] : [];
    }
    return Object.entries(permalinks).flatMap(([key, value]) => {
      if (!isMapping(value)) return inPattern(value, key);
      if (kinds.includes(key)) return Object.entries(value).flatMap(([section, one]) => inPattern(one, section));
      return at(key, errorAt, `${quoted(key)} under permalinks is no kind of page; write one of ${kinds.join(", ")}`);
    });
  }

  const firstZone = textAt(site.languages[0].config, "timezone");
  const problems = site.liveLanguages.flatMap(({ config }) => [
    ...(own.permalink ? [] : inPermalinks(config.permalinks)),
    ...(own.timezone || textAt(config, "timezone") === firstZone
      ? []
      : invalidSetting("timezone", timezoneOf(config, file), texts)),
  ]);
  // Each language repeats what it takes from the site.
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}
