/** What is written in `{: .class #id key=value name}`. */
export interface AttributeList {
  readonly raw: string;
  /** `{: ..}` is never anything else, whereas prose has other uses for plain braces. */
  readonly hasColon: boolean;
  readonly pairs: readonly (readonly [name: string, value: string])[];
  /** Bare words, which in kramdown stand for lists that are defined elsewhere. */
  readonly names: readonly string[];
}

const braces = /^\{(:?)((?:"[^"\n]{0,500}"|'[^'\n]{0,500}'|[^{}\n"']){1,500})\}/;
const item =
  /[\s,]*(?:\.([\p{L}_-][\p{L}\p{N}_-]*)|#([\p{L}\p{N}_][\p{L}\p{N}_:-]*)|([a-z][\w:-]*) ?= ?(?:"([^"]*)"|'([^']*)'|([^\s"'=>,]+))|(\w[\w-]*)(?=\s|$))/giuy;

/** Undefined unless `source` starts with braces that hold attributes and nothing else. */
export function readAttributeList(source: string): AttributeList | undefined {
  const [raw, colon, inside = ""] = braces.exec(source) ?? [];
  if (!raw) return undefined;
  const pairs: [string, string][] = [];
  const names: string[] = [];
  let length = 0;
  for (const [written, className, id, key, doubleQuoted, singleQuoted, bare, name] of inside.matchAll(item)) {
    length += written.length;
    if (className) pairs.push(["class", className]);
    else if (id) pairs.push(["id", id]);
    else if (key) pairs.push([key.toLowerCase(), doubleQuoted ?? singleQuoted ?? bare ?? ""]);
    else if (name) names.push(name);
  }
  return length > 0 && inside.slice(length).trim() === "" ? { raw, hasColon: Boolean(colon), pairs, names } : undefined;
}
