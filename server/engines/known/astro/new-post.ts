import type { Document } from "../../../content/document.js";
import { canonicalKey, isList } from "../../../content/metadata/values.js";
import type { NewPost } from "../../engine.js";
import { yamlFrontMatter } from "../../kit/new-file.js";

/** A schema is code, so the keys that it may demand are taken from `model`, a post that it accepts. */
export function newPostText({ title, isDraft, now }: NewPost, model: Document | undefined): string {
  const dateKey = model?.dates[0]?.key;
  const kept = (model?.entries ?? []).flatMap(({ key, value }) => {
    if (canonicalKey(key) === dateKey) return [[key, now.toISO({ precision: "second" })]];
    if (/^(description|summary|excerpt)$/.test(key)) return [[key, ""]];
    if (/^(author|layout|category)$/.test(key)) return [[key, value]];
    return key === "tags" && isList(value) ? [[key, []]] : [];
  });
  const date = dateKey ? {} : { pubDate: now.toISODate() };
  return yamlFrontMatter({ title, ...date, ...Object.fromEntries(kept), draft: isDraft });
}
