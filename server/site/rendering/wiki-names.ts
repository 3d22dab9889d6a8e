// What `[[name]]` can mean.
import { addUnder } from "../../base/lists-by-key.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { compareText, lastPartOf, parentOf, withoutExtension } from "../../files/file-paths.js";
import { hasUrl } from "../../files/layout.js";
import { formerFilesOf, ownFolderAt, pastNamesOf } from "../posts/former-places.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";

/** A file, with the path that it has or had under a name. */
interface Named {
  readonly file: string;
  readonly path: string;
  readonly edition?: string;
}

type WikiNames = Map<string, Named[]>;

const fold = (name: string): string => name.normalize().toLowerCase();

function add(table: WikiNames, named: Named, names: readonly string[]): void {
  for (const name of new Set(names.map(fold))) addUnder(table, name, named);
}

const namesOfFile = (file: string): string[] => [lastPartOf(file), withoutExtension(lastPartOf(file))];

const presentNames = memo(({ catalog, files, sources }: Site): WikiNames => {
  const table: WikiNames = new Map();
  for (const { file, edition, name, title, source } of catalog.shown)
    add(table, { file, path: file, edition }, [
      ...namesOfFile(file),
      lastPartOf(name),
      title,
      source.document.heading?.typed || title,
      ...source.document.aliases,
    ]);
  for (const file of files.keys()) if (!sources.has(file)) add(table, { file, path: file }, [lastPartOf(file)]);
  return table;
});

/** Made only once a name leads nowhere, because it takes reading past versions. */
const formerNames = memo(async (site: Site): Promise<WikiNames> => {
  const changed = site.catalog.shown.filter(({ kind, revisions }) => hasUrl(kind) && revisions.length > 0);
  await site.record?.past.learnVersionsOf(changed);
  const table: WikiNames = new Map();
  await forEachInSlices(changed, (post) => {
    const { file, edition } = post;
    const said = pastNamesOf(site, post).filter((name) => name !== post.title);
    add(table, { file, path: file, edition }, said);
    for (const path of formerFilesOf(site, post)) {
      const name = lastPartOf(ownFolderAt(site, path));
      add(table, { file, path, edition }, [...namesOfFile(path), name, name.replace(/^\d{4}-\d\d?-\d\d?[-_ ]+/, "")]);
    }
  });
  return table;
});

/** The nearest file that a name means in `from`: by what things are called now, or else by what a post was called. */
export async function findNamed(
  site: Site,
  from: Pick<Post, "file" | "edition">,
  name: string,
  isLinkable: (file: string) => boolean,
): Promise<string | undefined> {
  const wanted = fold(name);
  const ending = `/${wanted.replace(/^(\.{0,2}\/)+/, "")}`;
  const matchesFolders = ({ path }: Named): boolean =>
    [path, withoutExtension(path)].some((one) => `/${fold(one)}`.endsWith(ending));
  // A translation shares its name, and the one in this post's language is meant.
  const distance = ({ file, edition }: Named): number =>
    (edition === from.edition ? 0 : 10_000) + (parentOf(file) === parentOf(from.file) ? 0 : file.length);
  const nearestIn = (table: WikiNames): string | undefined =>
    (table.get(wanted) ?? table.get(lastPartOf(wanted))?.filter(matchesFolders) ?? [])
      .filter(({ file }) => isLinkable(file))
      .sort((a, b) => distance(a) - distance(b) || compareText(a.file, b.file))[0]?.file;
  return nearestIn(presentNames(site)) ?? nearestIn(await formerNames(site));
}
