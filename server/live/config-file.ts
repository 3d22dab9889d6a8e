import { basename } from "node:path";
import { reasonOf } from "../base/errors.js";
import { readConfig } from "../content/config.js";
import { errorAt, isError } from "../content/problem.js";
import type { BlogFolder } from "../files/blog-folder.js";
import type { Tree } from "../files/tree.js";
import type { Site } from "../site/site.js";

/** `previous` itself if nothing changed, by which everything that was made from it is known to hold. */
export function loadConfigFile(
  tree: Tree,
  place: BlogFolder,
  previous: Site["configFile"] | undefined,
): Site["configFile"] {
  const folderName = basename(place.dir);
  try {
    const bytes = tree.readConfig(place.configFile) ?? Buffer.alloc(0);
    const isSame = previous?.bytes.equals(bytes) && !previous.faults.some(isError);
    return previous && isSame ? previous : { ...readConfig(bytes, folderName), bytes };
  } catch (error) {
    const fault = errorAt(1, `the config cannot be read (${reasonOf(error)}); make it a plain, readable file`);
    return { ...noConfigFile(place), faults: [fault] };
  }
}

export function noConfigFile(place: BlogFolder): Site["configFile"] {
  const bytes = Buffer.alloc(0);
  return { ...readConfig(bytes, basename(place.dir)), bytes };
}
