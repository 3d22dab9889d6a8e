import { posix } from "node:path";
import { below, lastPartOf } from "../../../files/file-paths.js";
import type { Folder, PublishedFile } from "../../engine.js";
import { globMatcher } from "../../kit/globs.js";
import { mounted } from "../../kit/published-files.js";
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
