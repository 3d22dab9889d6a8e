import { posix } from "node:path";
import { memo } from "../../../base/memo.js";
import { lastPartOf, parentOf } from "../../../files/file-paths.js";
import { encodePath } from "../../../files/url-spelling.js";
import type { PostInfo } from "../../post-info.js";
import { addressOfPost } from "../../syntax/post-links.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import { taxonomiesOf } from "./languages.js";
import { branchPath } from "./permalinks.js";
import type { HugoSite } from "./site.js";

/** Posts by language and path and by language and last part, and the sections that hold one by their paths in lower case. */
function buildIndex({ tree }: HugoSite, posts: readonly PostInfo[]) {
  const [byPath, byName] = [new Map<string, PostInfo>(), new Map<string, PostInfo>()];
  const sections = new Map([["", ""]]);
  for (const post of posts) {
    const page = tree.pageAt(post.file);
    if (!page) continue;
    byPath.set(`${page.language.key}/${page.path.toLowerCase()}`, post);
    byName.set(`${page.language.key}/${lastPartOf(page.path).toLowerCase()}`, post);
    for (const section of tree.sectionsOf(page)) sections.set(section.toLowerCase(), section);
  }
  return { byPath, byName, sections };
}

const indexOf = memo((site: HugoSite) => memo((posts: readonly PostInfo[]) => buildIndex(site, posts)));

/** What `ref` and `relref` give: a page by its path from this one or from the top, or else by its name alone. */
export function addressOfReference(
  site: HugoSite,
  context: RewriteContext,
  reference: string,
  languageKey?: string,
): string {
  const [wanted = "", fragment] = reference.trim().replaceAll("\\", "/").split("#");
  const anchor = fragment ? `#${fragment}` : "";
  const from = site.tree.pageAt(context.post.file);
  if (!from || (wanted === "" && !languageKey)) return anchor || addressOfPost(context.post, "");

  const file = wanted.toLowerCase().replace(/\.(md|markdown|html)$/, "");
  const named = site.languages.find(({ key }) => file.endsWith(`.${key}`));
  const language = site.languages.find(({ key }) => key === languageKey?.toLowerCase()) ?? named ?? from.language;
  const path = (named ? file.slice(0, -named.key.length - 1) : file).replace(/(^|\/)_?index$/, "$1.");
  const bases = path.startsWith("/") ? [""] : [...(from.form === "single" ? [] : [from.path]), parentOf(from.path), ""];
  const paths = bases.map((base) => posix.join("/", base.toLowerCase(), path).replace(/^\/|\/$/g, ""));

  const { byPath, byName, sections } = indexOf(site)(context.linkable);
  for (const one of wanted ? paths : [from.path.toLowerCase()]) {
    const post = byPath.get(`${language.key}/${one}`);
    if (post && post.kind !== "introduction") return addressOfPost(post, one) + anchor;
    const isTerm = taxonomiesOf(language).includes(one.split("/")[0] ?? "");
    const list = isTerm ? one : sections.get(one);
    if (list !== undefined) return encodePath(branchPath(site, list, language)) + anchor;
  }
  return addressOfPost(byName.get(`${language.key}/${lastPartOf(paths[0] ?? "")}`), wanted) + anchor;
}
