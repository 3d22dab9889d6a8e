import { posix } from "node:path";
import { addUnder } from "../../../base/lists-by-key.js";
import { memo, memoByText } from "../../../base/memo.js";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { bodyOf, type Document } from "../../../content/document.js";
import { below, lastPartOf, parentOf } from "../../../files/file-paths.js";
import type { Folder, PublishedFile } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import { tidyPath } from "../../kit/paths.js";
import { mounted } from "../../kit/published-files.js";
import type { PostInfo } from "../../post-info.js";
import { scan } from "../../syntax/liquid/scan.js";
import { withoutPrivateBlocks } from "../../syntax/shortcodes/built-ins.js";
import type { Setup } from "./setup.js";

/** The files that a config names with `addPassthroughCopy`. */
export function* namedCopies({ copies }: Setup, input: string, folder: Folder): Generator<PublishedFile> {
  const inPlace = (file: string): string => `/${below(input, file) ?? file}`;
  for (const [from, to] of copies) {
    if (/[*{]/.test(from)) {
      for (const file of folder.files.filter(globMatcher([from])))
        yield [to === undefined ? inPlace(file) : posix.join("/", to, lastPartOf(file)), file];
    } else if (folder.isListed(from)) {
      yield [to === undefined ? inPlace(from) : posix.join("/", to, /\.\w+$/.test(to) ? "" : lastPartOf(from)), from];
    } else if (from !== "") yield* mounted(folder.files, from, to === undefined ? inPlace(from) : posix.join("/", to));
  }
}

const mediaName = /\.(png|jpe?g|gif|webp|avif|svg|mp[34]|webm|ogg|pdf)$/i;

function mediaNames(text: string): string[] {
  const words = [...text.split(/[\s"'()<>=,?#]/), ...text.split(/["'<>\n]/)];
  return [...new Set(words.filter((word) => mediaName.test(word) && !word.includes(":")).map(decodeLeniently))];
}

/**
 * The pictures, videos and the like that a document names where readers see them, and those of them that tags name. The
 * result is cached by the names of the silent shortcodes too, since a document outlives a config.
 */
const mediaIn = memo((document: Document) =>
  memoByText((silent): { all: string[]; inTags: string[] } => {
    const names = silent.split(" ");
    const all = scan(withoutPrivateBlocks(bodyOf(document), names), "nunjucks");
    const pieces = all.filter((piece) => piece.type !== "tag" || !names.includes(piece.name));
    const texts = pieces.map((piece) => (piece.type === "text" ? piece.text : piece.markup));
    return {
      all: mediaNames([JSON.stringify(document.meta), ...texts].join(" ")),
      inTags: mediaNames(pieces.map((piece) => (piece.type === "tag" ? piece.markup : "")).join(" ")),
    };
  }),
);

/** Image plugins publish what a post uses from its source, so that is published too, and nothing else beside it. */
export function* usedMedia(
  { setup, input }: { setup: Setup; input: string },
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
    const { all, inTags } = mediaIn(post.document)(setup.silentShortcodes.join(" "));
    for (const name of all) {
      const isRelative = !name.startsWith("/");
      const starts = [...(isRelative ? [parentOf(post.file)] : []), input, ""];
      const file =
        starts.map((start) => tidyPath(start, name)).find((file) => folder.isListed(file)) ??
        (inTags.includes(name) ? onlyOneNamed(name) : undefined);
      if (file) yield [posix.join(isRelative ? parentOf(post.path) || "/" : "/", name), file];
    }
  }
}
