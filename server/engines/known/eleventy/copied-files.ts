import { posix } from "node:path";
import { addUnder } from "../../../base/lists-by-key.js";
import { memo, memoByText } from "../../../base/memo.js";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { bodyOf, type Document } from "../../../content/document.js";
import { lastPartOf, parentOf } from "../../../files/file-paths.js";
import type { Folder, PublishedFile } from "../../engine.js";
import { mounted } from "../../kit/published-files.js";
import type { PostInfo } from "../../post-info.js";
import { scan } from "../../syntax/liquid/scan.js";
import { withoutPrivateBlocks } from "../../syntax/shortcodes/built-ins.js";
import type { EleventyConfig } from "./config.js";
import { namedCopies } from "./named-copies.js";
import { tidyPath } from "./paths.js";

/** What `addPassthroughCopy` names, and the files of those `templateFormats` that are no templates. */
export function* passthroughCopies(config: EleventyConfig, folder: Folder): Generator<PublishedFile> {
  yield* namedCopies(config.setup, config.input, folder);
  const copied = config.formats.filter(
    (format) => !/^(md|njk|html|liquid|11ty\.\w+|webc|hbs|ejs|pug|s[ac]ss)$/.test(format),
  );
  for (const [path, file] of copied.length > 0 ? mounted(folder.files, config.input) : [])
    if (copied.includes(posix.extname(file).slice(1)) && !config.isIgnored(file)) yield [path, file];
}

const mediaName = /\.(png|jpe?g|gif|webp|avif|svg|mp[34]|webm|ogg|pdf)$/i;

function mediaNames(text: string): string[] {
  const words = [...text.split(/[\s"'()<>=,?#]/), ...text.split(/["'<>\n]/)];
  return [...new Set(words.filter((word) => mediaName.test(word) && !word.includes(":")).map(decodeLeniently))];
}

/**
 * The pictures, videos and the like that a document names where readers see them, and those of them that tags name.
 * They are kept by the names of the silent shortcodes, since a document outlives a config.
 */
const mediaIn = memo((document: Document) =>
  memoByText((silent): { all: string[]; inTags: string[] } => {
    const pieces = scan(withoutPrivateBlocks(bodyOf(document), silent.split(" ")), "nunjucks");
    const texts = pieces.map((piece) => (piece.type === "text" ? piece.text : piece.markup));
    return {
      all: mediaNames([JSON.stringify(document.meta), ...texts].join(" ")),
      inTags: mediaNames(pieces.map((piece) => (piece.type === "tag" ? piece.markup : "")).join(" ")),
    };
  }),
);

/** Image plugins publish what a post uses from its source, so that is published too, and nothing else beside it. */
export function* usedMedia(
  config: EleventyConfig,
  folder: Folder,
  posts: readonly PostInfo[],
): Generator<PublishedFile> {
  const byName = new Map<string, string[]>();
  for (const file of folder.files) if (mediaName.test(file)) addUnder(byName, lastPartOf(file), file);
  // A site's own shortcode often adds the folder, in code that is not run.
  const onlyOneNamed = (name: string): string | undefined => {
    const files = byName.get(lastPartOf(name))?.filter((file) => file.endsWith(posix.join("/", name)));
    return files?.length === 1 ? files[0] : undefined;
  };
  for (const post of posts) {
    const { all, inTags } = mediaIn(post.document)(config.setup.silentShortcodes.join(" "));
    for (const name of all) {
      const isRelative = !name.startsWith("/");
      const starts = [...(isRelative ? [parentOf(post.file)] : []), config.input, ""];
      const file =
        starts.map((start) => tidyPath(start, name)).find((file) => folder.isListed(file)) ??
        (inTags.includes(name) ? onlyOneNamed(name) : undefined);
      if (file) yield [posix.join(isRelative ? parentOf(post.path) || "/" : "/", name), file];
    }
  }
}
