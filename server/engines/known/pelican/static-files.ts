import { posix } from "node:path";
import { memo } from "../../../base/memo.js";
import { textOf } from "../../../content/metadata/text-of.js";
import { below, lastPartOf, parentOf } from "../../../files/file-paths.js";
import type { Folder, PublishedFile } from "../../engine.js";
import { mounted } from "../../kit/published-files.js";
import type { PostInfo } from "../../post-info.js";
import { startEvaluation } from "../../syntax/liquid/evaluation.js";
import type { TagPiece } from "../../syntax/liquid/scan.js";
import { withoutPrivateBlocks } from "../../syntax/shortcodes/built-ins.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanFiles } from "./files.js";
import { findLinks, linkedFile, type SiteLink } from "./links.js";
import { extraMetadata } from "./metadata.js";
import { filled } from "./urls.js";

/** Where Pelican saves a file that it copies. */
function staticPath(config: PelicanConfig, file: string): string {
  const path = below(config.content, file) ?? file;
  const extra = extraMetadata(config, path);
  const saved = textOf(extra.save_as) || filled(config.text("STATIC_SAVE_AS"), { path: textOf(extra.path) || path });
  return posix.normalize(`/${saved || path}`);
}

/** `{attach}` puts the file beside the post that links to it. */
export function linkedPath(config: PelicanConfig, post: PostInfo, { kind, target }: SiteLink): string {
  const file = linkedFile(config, post.file, target);
  if (kind !== "attach") return staticPath(config, file);
  return posix.join("/", parentOf(post.path), below(parentOf(post.file), file) ?? lastPartOf(file));
}

/** The jinja2content plugin makes each text a template. Nunjucks has the same comments and conditions. */
export const jinja = { flavour: "nunjucks", variables: { True: true } } as const;

/** Each body is searched once, however often the site is loaded. */
const linksIn = memo((bytes: Buffer) => findLinks(withoutPrivateBlocks(bytes.toString())));
/** Like `linksIn` for a Jinja template, without the links in a comment or under a false condition. */
const linksInTemplate = memo((bytes: Buffer) => {
  const tag = ({ inner = [] }: TagPiece): string => evaluation.render(inner);
  const evaluation = startEvaluation({ ...jinja, timezone: "UTC", warn() {}, tag });
  return findLinks(evaluation.render(withoutPrivateBlocks(bytes.toString())));
});

/** The files in STATIC_PATHS, and the files that a published post links to. */
export function* publishedFiles(
  folder: Folder,
  config: PelicanConfig,
  files: PelicanFiles,
  usesJinja: boolean,
  posts: readonly PostInfo[],
): Iterable<PublishedFile> {
  for (const [, file] of mounted(folder.files, config.content))
    if (files.isStatic(file)) yield [staticPath(config, file), file];
  for (const post of posts) {
    for (const link of (usesJinja ? linksInTemplate : linksIn)(post.document.bodyBytes)) {
      if (link.kind !== "static" && link.kind !== "attach") continue;
      const file = linkedFile(config, post.file, link.target);
      if (folder.isListed(file) && files.canCopy(file)) yield [linkedPath(config, post, link), file];
    }
  }
}
