import { posix } from "node:path";
import { textOf } from "../../../content/metadata/text-of.js";
import { isMapping } from "../../../content/metadata/values.js";
import { below, lastPartOf } from "../../../files/file-paths.js";
import type { Folder, PublishedFile } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import type { Script } from "../../kit/javascript/literals.js";
import { mounted } from "../../kit/published-files.js";
import { tidyPath } from "./paths.js";

/** The files that a config names with `addPassthroughCopy`. */
export function* namedCopies(script: Script, input: string, folder: Folder): Generator<PublishedFile> {
  const inPlace = (file: string): string => `/${below(input, file) ?? file}`;
  const copies = script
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
}
