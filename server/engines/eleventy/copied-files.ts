import { posix } from "node:path";
import { memo } from "../../base/memo.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { bodyOf, type Document } from "../../content/document.js";
import { textOf } from "../../content/metadata/text-of.js";
import { isMapping } from "../../content/metadata/values.js";
import { below, lastPartOf, parentOf } from "../../files/file-paths.js";
import type { Folder, PostInfo } from "../engine.js";
import { scan } from "../liquid/scan.js";
import { globMatcher } from "../shared/globs.js";
import { mounted } from "../shared/published-files.js";
import { type EleventyConfig, tidyPath } from "./config.js";

type Published = [path: string, file: string];

/** What `addPassthroughCopy` names, and the files of those `templateFormats` that are no templates. */
export function* passthroughCopies(config: EleventyConfig, folder: Folder): Generator<Published> {
  const inPlace = (file: string): string => `/${below(config.input, file) ?? file}`;
  const copies = config.script
    .callsOf("addPassthroughCopy")
    .flatMap(([copy]): [string, string | undefined][] =>
      isMapping(copy)
        ? Object.entries(copy).map(([from, to]) => [from, typeof to === "string" ? to : undefined])
        : [[textOf(copy), undefined]],
    );
  for (const [written, to] of copies) {
    const from = tidyPath(written);
    // An empty path is one that only running the config could tell.
    if (from === "") continue;
    if (/[*{]/.test(from)) {
      for (const file of folder.files.filter(globMatcher([from])))
        yield [to === undefined ? inPlace(file) : posix.join("/", to, lastPartOf(file)), file];
    } else if (folder.isListed(from)) {
      yield [to === undefined ? inPlace(from) : posix.join("/", to, /\.\w+$/.test(to) ? "" : lastPartOf(from)), from];
    } else yield* mounted(folder.files, from, to === undefined ? inPlace(from) : posix.join("/", to));
  }
  const copied = config.formats.filter(
    (format) => !/^(md|njk|html|liquid|11ty\.\w+|webc|hbs|ejs|pug|s[ac]ss)$/.test(format),
  );
  for (const [path, file] of copied.length > 0 ? mounted(folder.files, config.input) : [])
    if (copied.includes(posix.extname(file).slice(1)) && !config.isIgnored(file)) yield [path, file];
}

const mediaName = /\.(png|jpe?g|gif|webp|avif|svg|mp[34]|webm|ogg|pdf)$/i;

/** The pictures, videos and the like that a document names outside its comments. */
const mediaIn = memo((document: Document): string[] => {
  const pieces = scan(bodyOf(document), "nunjucks").map((piece) => (piece.type === "text" ? piece.text : piece.markup));
  const text = [JSON.stringify(document.meta), ...pieces].join(" ").replace(/<!--.*?(-->|$)/gs, "");
  const words = [...text.split(/[\s"'()<>=,?#]/), ...text.split(/["'<>\n]/)];
  return [...new Set(words.filter((word) => mediaName.test(word) && !word.includes(":")).map(decodeLeniently))];
});

/** Image plugins publish what a post uses from its source, so that is published too, and nothing else beside it. */
export function* usedMedia(config: EleventyConfig, folder: Folder, posts: readonly PostInfo[]): Generator<Published> {
  for (const post of posts) {
    for (const name of mediaIn(post.document)) {
      const beside = tidyPath(parentOf(post.file), name);
      const file = [tidyPath(config.input, name), tidyPath(name)].find((file) => folder.isListed(file));
      if (!name.startsWith("/") && folder.isListed(beside))
        yield [
          name.startsWith("../")
            ? `/${below(config.input, beside) ?? beside}`
            : posix.join(post.path.replace(/[^/]*$/, ""), name),
          beside,
        ];
      else if (file) yield [posix.join("/", name), file];
    }
  }
}
