import { readConfig } from "../content/config.js";
import { limits, sizeInWords } from "../content/limits.js";
import { errorAt, inFile, isError, type Problem, ProblemsError } from "../content/problem.js";
import { configNamesOf, isConfigFile } from "../files/blog-folder.js";
import { isWithin, lastPartOf } from "../files/file-paths.js";
import { type Layout, layoutOf } from "../files/layout.js";
import { changedTree, emptyTree, type FileChange } from "../files/tree.js";
import { BlobReader } from "../git/blob-reader.js";
import { type Difference, isPlainFile } from "../git/checkout.js";
import type { Environment } from "../git/process.js";
import { inBlog, type Repository } from "../git/repository.js";
import { isEmptyBlog } from "../live/nothing-found.js";
import type { Sites } from "../live/writer-access.js";
import { readSources, type Sources } from "../site/posts/sources.js";
import type { Site } from "../site/site.js";
import { Refusal } from "./obstacles.js";

export type Changes = ReadonlyMap<string, FileChange>;

/**
 * The one check that every push, fetch and save passes before anything changes. It throws a `ProblemsError` if they
 * would break the config or theme, or bring a post whose metadata cannot be read. What was wrong before blocks nothing.
 */
export async function checkChanges(sites: Sites, before: Site, changes: Changes): Promise<void> {
  const { place, layout } = before;
  // Posts alone cannot break the rest, so they are read without making a whole site of them.
  const isSetUp =
    mayHaveEngine(before) ||
    [...changes.keys()].some((file) => isConfigFile(place, file) || isWithin(layout.theme, file));
  const after = isSetUp
    ? await sites.withChanges(before, changes)
    : { breakages: [], sources: await changedSources(layout, changes) };
  const errorsIn = ({ breakages, sources }: Pick<Site, "breakages" | "sources">): Problem[] => [
    ...breakages,
    ...[...changes.keys()].flatMap((file) => inFile(file, sources.get(file)?.document.faults.filter(isError) ?? [])),
  ];

  // Lines shift and files move without making a problem new.
  const identity = ({ file, message }: Problem): string => `${lastPartOf(file)} ${message}`;
  const known = new Set(errorsIn(before).map(identity));
  const added = errorsIn(after).filter((problem) => !known.has(identity(problem)));
  if (added.length > 0) throw new ProblemsError(added);
}

/** Under another engine any file may be a config, and an empty blog may be about to get one. */
const mayHaveEngine = (site: Site): boolean => site.engine !== undefined || isEmptyBlog(site);

/** What a blog can be read from. Pictures and other large files are not worth holding in memory. */
const textFile =
  /\.(md\w*|mk\w+|markdown|html?|xml|txt|rst|ya?ml|toml|json|csv|[cm]?[jt]sx?|astro|py|liquid|njk|s[ac]ss|css)$|(^|\/)\.?[\w-]+$/i;

async function changedSources(layout: Layout, changes: Changes): Promise<Sources> {
  const tree = changedTree(emptyTree, undefined, changes);
  return readSources(tree, await tree.list(layout.folders), layout, undefined);
}

/** A commit's differences as changes to the blog, with the content of those files that loading a site reads. */
export async function readChanges(
  repository: Repository,
  site: Site,
  differences: readonly Difference[],
  { env, mostBytes = Infinity }: { env?: Environment; mostBytes?: number } = {},
): Promise<Changes> {
  const { place } = site;
  let room = mostBytes;
  const entries = new Map(differences.map(({ path, after }) => [inBlog(repository, path), after]));
  const blobs = new BlobReader(repository.root, limits.themeFileBytes, env);
  try {
    const configs = configNamesOf(place).filter((name) => entries.has(name));
    const layouts = [site.layout];
    for (const name of configs) {
      const entry = entries.get(name) ?? null;
      if (entry && !isPlainFile(entry))
        throw new ProblemsError(
          inFile(name, [errorAt(1, "the config is a link, which cannot be checked; make it a plain file")]),
        );
      layouts.push(
        layoutOf(readConfig((isPlainFile(entry) && (await blobs.read(entry.blob))) || Buffer.alloc(0), "").config),
      );
    }
    const readsAnyText = configs.length > 0 || mayHaveEngine(site);
    const isRead = (file: string): boolean =>
      isConfigFile(place, file) ||
      (readsAnyText && textFile.test(file)) ||
      layouts.some((layout) => layout.kindOf(file) || isWithin(layout.theme, file));

    const read = async ([file, entry]: [string, Difference["after"]]): Promise<[string, FileChange]> => {
      if (!isPlainFile(entry)) return [file, null];
      if (!isRead(file)) return [file, { size: 1 }];
      const bytes = await blobs.read(entry.blob);
      room -= bytes?.length ?? 0;
      if (room < 0) throw new Refusal(`it changes over ${sizeInWords(mostBytes)} of text`);
      return [file, { size: bytes?.length ?? Infinity, bytes }];
    };
    const bearsOnBlog = (file: string): boolean =>
      !isWithin("..", file) || file === place.configFile || lastPartOf(file) === ".gitignore";
    return new Map(await Promise.all([...entries].filter(([file]) => bearsOnBlog(file)).map(read)));
  } finally {
    blobs.close();
  }
}
