// `site` in templates. Whatever it gives comes from a question, so that an export knows which pages to make again.
import { memo } from "../../base/memo.js";
import { withLazy } from "../../engines/syntax/liquid/lazy-values.js";
import { dataOf } from "../../site/data.js";
import { wholeOf } from "../../site/editions.js";
import { tagKey } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import { renderLooseText } from "../../site/rendering/rendered-posts.js";
import type { Site } from "../../site/site.js";
import type { CategoryNode } from "../models.js";
import { allTags, categoriesUnder } from "../pages/group-views.js";
import { entryWithCover, plainEntryOf, summaryOf } from "../pages/summaries.js";
import { question, type SiteView } from "../site-view.js";

/** A template cannot wait. This gives what `load` gave, or else undefined, and has the template run again once it has come. */
export type WhenLoaded = <Value>(
  about: object | string,
  kind: string,
  load: (view: SiteView) => Promise<Value>,
) => Value | undefined;

/** The running template's `WhenLoaded`. The posts of `site` are shared by every page, so they look it up here. */
let running: WhenLoaded | undefined;

export function whileReading<Result>(whenLoaded: WhenLoaded, render: () => Result): Result {
  running = whenLoaded;
  try {
    return render();
  } finally {
    running = undefined;
  }
}

const postOf = new WeakMap<object, Post>();

function slowField(
  kind: string,
  load: (view: SiteView, post: Post) => Promise<object>,
  name: string,
): PropertyDescriptor {
  return {
    enumerable: name !== "html",
    get(this: object) {
      const post = postOf.get(this);
      const fields = post && running?.(post, kind, (view) => load(view, post));
      return fields && Reflect.get(fields, name);
    },
  };
}

const factsOf = (view: SiteView, post: Post) =>
  entryWithCover(view, post).then(({ entry, cover }) => ({ ...entry, cover }));

/** Each of these fields takes reading a post's history or rendering it, so it is loaded only when a template asks. */
const slowFields: PropertyDescriptorMap = Object.fromEntries([
  ...["updated", "cover"].map((name) => [name, slowField("facts", factsOf, name)]),
  ...["description", "summary", "hasMore", "readingMinutes", "photo"].map((name) => [
    name,
    slowField("summary", summaryOf, name),
  ]),
  ["html", slowField("text", (view, post) => view.text(post), "html")],
]);

const entriesIn = memo((site: Site) =>
  memo((posts: readonly Post[]) => {
    const entries = posts.map((post) => plainEntryOf(site, post));
    const items = posts.map((post, index) => {
      const item = Object.defineProperties({ ...entries[index] }, slowFields);
      postOf.set(item, post);
      return item;
    });
    // An export hashes the answer as JSON, which must not ask for the slow fields.
    return { items, toJSON: () => entries };
  }),
);

const noPosts: readonly Post[] = [];

const listed = question("site's list", ({ site }, list: "articles" | "pages" | "tag" | "category", key: string) => {
  const { catalog } = site;
  return entriesIn(site)(
    list === "articles" || list === "pages" ? catalog[list] : (catalog.groups[list].get(key) ?? noPosts),
  );
});

const tagsIn = memo(allTags);
const tags = question("site's tags", ({ site }) => tagsIn(site));
const categories = question("site's categories", ({ site }) => categoriesUnder(site, ""));
const data = question("site's data", ({ site }) => dataOf(wholeOf(site)).values);

export const markdownAsHtml = question("markdownify", async ({ site }, text: string) => {
  const { html } = await renderLooseText(site, text, site.config.html === "escape" ? "escape" : "sanitize", "");
  return html;
});

export function siteVariable(view: SiteView): object {
  const withArticles = (group: object, list: "tag" | "category", key: string): object =>
    Object.defineProperties(
      { ...group },
      { key: { value: key }, articles: { get: () => listed(view, list, key).items } },
    );
  const category = (node: CategoryNode): object =>
    withArticles({ ...node, children: node.children.map(category) }, "category", node.path);
  return withLazy({}, [
    ["articles", () => listed(view, "articles", "").items],
    ["pages", () => listed(view, "pages", "").items],
    ["tags", () => tags(view).map((tag) => withArticles(tag, "tag", tagKey(tag.name)))],
    ["categories", () => categories(view).map(category)],
    ["data", () => data(view)],
  ]);
}
