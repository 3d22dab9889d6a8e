import { readFields } from "../../content/metadata/fields.js";
import { readFrontMatter } from "../../content/metadata/front-matter.js";
import { textOf } from "../../content/metadata/text-of.js";
import { canonicalKey, isMapping, type MetadataEntry } from "../../content/metadata/values.js";
import type { DraftMark } from "../../engines/engine.js";
import type { Post } from "../../site/posts/post.js";
import { stateOf } from "../../site/posts/visibility.js";
import type { Site } from "../../site/site.js";
import { readText } from "../edits/editable.js";
import { EditError } from "../errors.js";
import { typedState } from "../typed-post.js";
import { withDraftFlag } from "./draft-flag.js";
import { withValue } from "./with-value.js";
import { Timestamp } from "./written-value.js";

const isMark = (entry: MetadataEntry, mark: DraftMark | undefined): boolean => {
  const { draft, unlisted } = readFields([entry]);
  return !isMapping(entry.value) && (draft || unlisted || canonicalKey(entry.key) === (mark && canonicalKey(mark.key)));
};

/** Where a cascade hides posts, `draft: false` or `unlisted: false` is what keeps one public. */
const mayExempt = ({ key }: MetadataEntry): boolean => /^(draft|unlisted)$/.test(canonicalKey(key));
const isHistory = ({ key }: MetadataEntry): boolean => canonicalKey(key) === "history";

const isDate = (entry: MetadataEntry): boolean => readFields([entry]).dates.length > 0 || /^expir/i.test(entry.key);

/** `text` with the entries of `source` in place of its own, among those that `matters` picks. */
function withEntriesOf(source: string, text: string, matters: (entry: MetadataEntry) => boolean): string {
  const [wanted = [], given = []] = [source, text].map((one) => readFrontMatter(one).entries.filter(matters));
  const isIn = (entries: readonly MetadataEntry[], { key, value }: MetadataEntry): boolean =>
    entries.some((entry) => entry.key === key && textOf(entry.value) === textOf(value));
  let result = text;
  for (const { key } of given.filter((entry) => !isIn(wanted, entry))) result = withValue(result, [key], undefined);
  for (const { key, value } of wanted.filter((entry) => !isIn(given, entry))) {
    const isMoment = /^\d{4}-\d\d-\d\d[T\d:.Z+-]*$/.test(textOf(value));
    result = withValue(result, [key], isMoment ? new Timestamp(textOf(value)) : value);
  }
  return result;
}

/**
 * Another text for a post, with the marks that give it the post's present visibility and keep its hidden versions hidden.
 * Where that cannot be written, it is marked as a draft.
 */
export async function withVisibilityOf(site: Site, post: Post, text: string): Promise<string> {
  const [present, mark] = [await readText(site, post.file), site.format.draftMark];
  const state = stateOf(post, site.catalog.now);
  try {
    let marked = text;
    for (const matters of [(entry: MetadataEntry) => isMark(entry, mark) || isHistory(entry), mayExempt, isDate]) {
      marked = withEntriesOf(present, marked, matters);
      if ((await typedState(site, post.file, marked)) === state) return marked;
    }
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
  }
  return withDraftFlag(text, true, mark);
}
