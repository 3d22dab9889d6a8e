import { readConfig } from "../content/config.js";
import { isBinary } from "../content/encoding.js";
import { limits, sizeInWords } from "../content/limits.js";
import { errorAt, inFile, ProblemsError } from "../content/problem.js";
import { type BlogFolder, configNamesOf, isConfigFile } from "../files/blog-folder.js";
import { isWithin, lastPartOf } from "../files/file-paths.js";
import { isAttachment, isDataFile, type Layout, layoutOf, redirectsName } from "../files/layout.js";
import type { FileChange } from "../files/tree.js";
import { BlobReader } from "../git/blob-reader.js";
import { type Difference, isPlainFile } from "../git/checkout.js";
import { inBlog, type Repository } from "../git/repository.js";
import { isEmptyBlog } from "../live/nothing-found.js";
import type { Site } from "../site/site.js";
import { Refusal } from "./refusals.js";

export type Changes = ReadonlyMap<string, FileChange>;

const bearsOnBlog = (place: BlogFolder, file: string): boolean =>
  !isWithin("..", file) || file === place.configFile || lastPartOf(file) === ".gitignore";

/** Under another engine any file may be a config, and an empty blog may be about to get one. */
export const mayHaveEngine = (site: Site): boolean => !site.format.isOwn || isEmptyBlog(site);

/** A commit's differences as changes to the blog, with the content of those files that loading a site reads. */
export async function readChanges(
  repository: Repository,
  site: Site,
  differences: readonly Difference[],
  mostBytes = Infinity,
): Promise<Changes> {
  const { place } = site;
  let room = mostBytes;
  const entries = new Map(differences.map(({ path, after }) => [inBlog(repository, path), after]));
  const blobs = new BlobReader(repository, limits.themeFileBytes);
  try {
    const configs = configNamesOf(place).filter((name) => entries.has(name));
    const layouts: Layout[] = [site.format];
    for (const name of configs) {
      const entry = entries.get(name) ?? null;
      if (entry && !isPlainFile(entry))
        throw new ProblemsError(
          inFile(name, [errorAt(1, "the config is a link, which cannot be checked; make it a plain file")]),
        );
      const bytes = entry && (await blobs.read(entry.blob));
      layouts.push(layoutOf(readConfig(bytes ?? Buffer.alloc(0), "").config));
    }
    const readsAnyText = configs.length > 0 || mayHaveEngine(site);
    const isAlwaysRead = (file: string): boolean =>
      isConfigFile(place, file) ||
      [".gitignore", redirectsName].includes(lastPartOf(file)) ||
      layouts.some((layout) => layout.kindOf(file) || isWithin(layout.theme, file) || isDataFile(layout, file));

    const read = async ([file, entry]: [string, Difference["after"]]): Promise<[string, FileChange]> => {
      if (!isPlainFile(entry)) return [file, null];
      const isWanted = isAlwaysRead(file);
      if (!isWanted && (!readsAnyText || isAttachment(file))) return [file, { size: 1 }];
      const bytes = await blobs.read(entry.blob);
      if (!isWanted && (!bytes || isBinary(bytes))) return [file, { size: 1 }];
      room -= bytes?.length ?? 0;
      if (room < 0) throw new Refusal(`it changes over ${sizeInWords(mostBytes)} of text`);
      return [file, { size: bytes?.length ?? Infinity, bytes }];
    };
    return new Map(await Promise.all([...entries].filter(([file]) => bearsOnBlog(place, file)).map(read)));
  } finally {
    blobs.close();
  }
}
