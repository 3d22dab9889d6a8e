// The `holdBack` setting, which keeps files from readers without changing them.

import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import type { Config } from "../../content/config.js";
import { readConfig } from "../../content/config.js";
import type { Document } from "../../content/document.js";
import { heldBack } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import type { Problem } from "../../content/problem.js";
import { inFile, quoted, warningAt } from "../../content/problem.js";
import { fromTop } from "../../engines/kit/paths.js";
import { ownConfigName, sharedConfigName } from "../../files/blog-folder.js";
import { foldersUpFrom } from "../../files/file-paths.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Version } from "../../git/history/version-graph.js";
import type { Site } from "../site.js";
import type { GitRecord } from "./past-versions.js";
import type { Post } from "./post.js";

const comparable = (path: string): string => fromTop(path.normalize().toLowerCase().replaceAll("\\", "/"));

/** A slip must not publish, so an entry counts in any letter case, and from `articleDir` too. */
const meantBy = ({ articleDir }: Config, entry: string): string[] => [entry, `${articleDir}/${entry}`].map(comparable);

const heldPaths = memo(
  (config: Config) => new Set(lenientSettingsOf(config).holdBack?.flatMap((entry) => meantBy(config, entry))),
);

/** Whether the setting names a file, or a folder above it. */
export function isHeldByConfig(config: Config, file: string): boolean {
  const held = heldPaths(config);
  return held.size > 0 && ["", ...foldersUpFrom(comparable(file))].some((path) => held.has(path));
}

export const withHoldBack = (config: Config, file: string, document: Document): Document =>
  isHeldByConfig(config, file)
    ? heldBack(document, "the config lists it under holdBack; take it out there to publish it")
    : document;

/** A former path of a post that the setting names. A folder does not count, since moving a post out of it publishes it. */
export function heldFormerPath(config: Config, revisions: readonly Revision[], root: string): string | undefined {
  const held = heldPaths(config);
  if (held.size === 0) return undefined;
  const paths = revisions.flatMap(({ path }) => (path.startsWith(root) ? path.slice(root.length) : []));
  return paths.find((path) => held.has(comparable(path)));
}

/** An entry that names nothing may be of a file that was renamed, and that git could not follow. */
export function staleEntries({
  config,
  configFile,
  place,
  files,
  tree,
}: Pick<Site, "config" | "configFile" | "place" | "files" | "tree">): Problem[] {
  const missing = lenientSettingsOf(config).holdBack?.filter((entry) => !tree.has(fromTop(entry))) ?? [];
  const there = new Set(missing.length > 0 ? [...files.keys()].flatMap((file) => foldersUpFrom(comparable(file))) : []);
  const faults = missing
    .filter((entry) => !meantBy(config, entry).some((path) => there.has(path)))
    .map((entry) =>
      warningAt(
        configFile.lineOf("holdBack"),
        `holdBack names ${quoted(entry)}, which is not there; if it was renamed, give its new name here, or it may be public`,
      ),
    );
  return inFile(place.configFile, faults);
}

/** The committed versions of the config that had the setting. */
const holdingConfigs = memo(async ({ history, past, root }: GitRecord): Promise<ReadonlyMap<Version, Config>> => {
  const versions = new Set([ownConfigName, sharedConfigName].flatMap((name) => history.versionOf(root + name) ?? []));
  const configs = new Map<Version, Config>();
  for (const version of versions) {
    for (const parent of version.parents) versions.add(parent);
    const bytes = version.blob ? await past.blobs.read(version.blob) : undefined;
    if (bytes && decodeText(bytes).includes("holdBack")) configs.set(version, readConfig(bytes, "").config);
  }
  return configs;
});

/** `open` without the versions that the setting hid when they were made, or until they were replaced. */
export async function withoutHeldVersions(record: GitRecord, post: Post, open: Revision[]): Promise<Revision[]> {
  const configs = post.revisions.length > 1 ? await holdingConfigs(record) : undefined;
  if (!configs?.size) return open;
  const { history, root } = record;
  const configsAt = ({ commit }: Revision): Version[] =>
    [ownConfigName, sharedConfigName].flatMap((name) => history.versionAt(commit.sha, root + name) ?? []);
  return open.filter((revision) => {
    const index = post.revisions.indexOf(revision);
    const next = post.revisions[index - 1];
    // One commit may both replace the text and end the hold.
    const inForce = next ? [...configsAt(revision), ...configsAt(next).flatMap((one) => [one, ...one.parents])] : [];
    return !present(inForce.map((one) => configs.get(one))).some(
      (config) =>
        isHeldByConfig(config, revision.path.slice(root.length)) ||
        heldFormerPath(config, post.revisions.slice(index), root),
    );
  });
}
