// What Liquid sees as `site` and `page`. It is plain data, made from public posts alone.
import { addUnder } from "../../../base/lists-by-key.js";
import { memo } from "../../../base/memo.js";
import { bodyOf } from "../../../content/document.js";
import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Value } from "../../../content/metadata/values.js";
import { below, compareText, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import { mappingAt } from "../../kit/mappings.js";
import type { PostInfo } from "../../post-info.js";
import { dataGetters, dataIn } from "../../syntax/liquid/data-folder.js";
import { markdownify } from "../../syntax/liquid/filters.js";
import { withLazy } from "../../syntax/liquid/lazy-values.js";
import { nest, scan, type TemplatePiece } from "../../syntax/liquid/scan.js";
import { addressOfPost } from "../../syntax/post-links.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import { addressVariables } from "./addresses.js";
import type { JekyllConfig } from "./config.js";
import { withoutKramdownComments } from "./kramdown.js";

/**
 * The text of another post without its template tags. They are not run here, and any tag but a block of code may hide
 * what it holds.
 */
function plainTextOf(piece: TemplatePiece): string {
  if (piece.type === "text") return piece.text;
  return piece.type === "tag" && piece.name === "highlight" ? (piece.inner ?? []).map(plainTextOf).join("") : "";
}

function pageVariables(config: JekyllConfig, post: PostInfo): object {
  const url = addressOfPost(post, "");
  const { meta, description } = post.document;
  const body = (): string => (meta.redirect_to ? "" : bodyOf(post.document));
  const words = (): string => withoutKramdownComments(nest(scan(body(), "liquid")).map(plainTextOf).join("")).trim();
  const values = {
    ...meta,
    title: post.title,
    url,
    id: joinPath(parentOf(url), lastPartOf(post.name)),
    date: post.date.toISO(),
    path: below(config.source, post.file) ?? post.file,
    name: lastPartOf(post.file),
  };
  return withLazy(values, [
    ["content", () => markdownify(words())],
    ["excerpt", () => markdownify(description ?? words().split("\n\n")[0] ?? "")],
  ]);
}

export function variablesOf(config: JekyllConfig, context: RewriteContext): object {
  const { folder, source, values, collections, collectionsDir, dataFolder, themeData } = config;
  const variables = memo((post: PostInfo) => pageVariables(config, post));
  // The home page's words head donabe's own list, which its loop would repeat.
  const isHome = context.post.path === "/";
  const articles = (): PostInfo[] => (isHome ? [] : context.posts.filter(({ kind }) => kind === "article"));
  const labels = [...collections.keys()].filter((label) => label !== "posts");
  const labelOf = ({ file }: PostInfo): string | undefined =>
    labels.find((label) => below(joinPath(source, collectionsDir, `_${label}`), file));
  const pages = (): object[] => context.posts.filter((post) => post.kind === "page" && !labelOf(post)).map(variables);
  const inCollection = (label: string): PostInfo[] =>
    context.posts.filter((post) => labelOf(post) === label).sort((a, b) => compareText(a.file, b.file));
  const byTerm = (key: string): object => {
    const terms = new Map<string, object[]>();
    for (const post of articles())
      for (const term of itemsOf(post.document.meta[key])) addUnder(terms, term, variables(post));
    return Object.fromEntries(terms);
  };
  const address = addressVariables(config, context);
  const readData = (file: string): Value => dataIn(file, themeData.get(file) ?? context.include(file));
  const github = { url: address.url + address.baseurl, ...mappingAt(values, "github") };
  // No plugin runs, so the smaller copies of pictures that al-folio's includes would point to do not exist.
  const site = withLazy({ ...values, ...address, github, imagemagick: null }, [
    ...labels.map((label): [string, () => object[]] => [label, () => inCollection(label).map(variables)]),
    ["time", () => new Date().toISOString()],
    ["posts", () => articles().map(variables)],
    ["pages", pages],
    ["html_pages", pages],
    ["tags", () => byTerm("tags")],
    ["categories", () => byTerm("categories")],
    ["data", () => withLazy({}, dataGetters(folder.files, dataFolder, readData))],
  ]);
  return { site, page: variables(context.post), jekyll: { environment: "production" } };
}
