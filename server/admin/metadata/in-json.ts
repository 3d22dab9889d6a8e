import { isMap, isNode, type Pair } from "yaml";
import { parseYaml } from "../../content/parse-yaml.js";
import { pairIn, startOf } from "./in-yaml.js";
import { spliced } from "./text-lines.js";
import type { KeyPath, NewValue } from "./written-value.js";

const valueSpan = ({ value }: Pair): [number, number] =>
  isNode(value) && value.range ? [value.range[0], value.range[1]] : [0, 0];

/** Changes one value of an object, and leaves every other character as it is. YAML's parser is the one that gives positions. */
export function withJsonValue(source: string, [key, inner]: KeyPath, value: NewValue): string | undefined {
  const { contents } = parseYaml(source, { uniqueKeys: false, logLevel: "silent" });
  const outer = pairIn(contents, key)?.value;
  if (inner && !isMap(outer))
    return value === undefined ? source : withJsonValue(source, [key], { [inner]: JSON.parse(JSON.stringify(value)) });
  const map = inner ? outer : contents;
  const pairs: readonly Pair[] = isMap(map) ? map.items : [];
  const index = pairs.findLastIndex((pair) => String(pair.key) === (inner ?? key));
  const [before, pair, after, last] = [pairs[index - 1], pairs[index], pairs[index + 1], pairs.at(-1)];
  if (pair && value !== undefined) return spliced(source, ...valueSpan(pair), JSON.stringify(value));
  if (pair && after) return spliced(source, startOf(pair.key), startOf(after.key), "");
  if (pair) return spliced(source, before ? valueSpan(before)[1] : startOf(pair.key), valueSpan(pair)[1], "");
  if (value === undefined) return source;
  if (!last) return undefined;
  const gap = source.slice(source.slice(0, startOf(last.key)).trimEnd().length, startOf(last.key)) || " ";
  const [, end] = valueSpan(last);
  const lead = gap.includes("\n") || !source.includes("\n") ? gap : "\n";
  return spliced(source, end, end, `,${lead}"${inner ?? key}": ${JSON.stringify(value)}`);
}
