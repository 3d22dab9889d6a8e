import { memo } from "../../base/memo.js";
import { textOf, yesOrNo } from "../../content/metadata/text-of.js";
import type { Mapping } from "../../content/metadata/values.js";
import type { Route } from "./routes.js";

/** A filter's test of one key: `!data.wip`, `data.wip !== true`, `data.status === "done"` or `=> data.ready`. */
const filterTest =
  /(!|=>\s*|return\s+|&&\s*)?(?:\w+\.)?\bdata\.(\w+)\b(?:\s*([!=])==?\s*(?:(true|false)|["']([^"']*)["']))?(?![.?\w]|\s*[!=<>]=?)/g;
const filterCall = /(?:\bgetCollection\(\s*["'`][\w-]+["'`]\s*,|\.filter\()((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/g;

const inDevelopment = /import\.meta\.env\.DEV\s*\|\||\|\|\s*import\.meta\.env\.DEV/g;
/** A filter that only asks for any other key, such as `series`, picks entries for a part of the page. */
const keyForPublishing = /publi|live|visible|ready|show|listed|enabled|active/i;

/** Tests that are alternatives are not followed. */
const testsOf = memo(({ code }: Route) =>
  [...code.matchAll(filterCall)]
    .map(([, filter = ""]) => filter.replace(inDevelopment, ""))
    .flatMap((filter) => (filter.includes("||") ? [] : [...filter.matchAll(filterTest)])),
);

/** The key for which the plain tests in a route's filters keep an entry out, if they do. */
export function failedKey(route: Route, meta: Mapping): string | undefined {
  return testsOf(route).find(([, before, key = "", comparison, flag, word]) => {
    const value = textOf(meta[key]);
    const isSet = yesOrNo(value) ?? value !== "";
    if (comparison) return (value === (flag ?? word)) !== (comparison === "=") && !(flag === "false" && value === "");
    return before === "!" ? isSet : before !== undefined && keyForPublishing.test(key) && !isSet;
  })?.[2];
}
