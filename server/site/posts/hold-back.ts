// The `holdBack` setting, which keeps files from readers without changing them.

import { posix } from "node:path";
import { memo, memoByText } from "../../base/memo.js";
import { present } from "../../base/present.js";
import type { Config } from "../../content/config.js";
import { readConfig } from "../../content/config.js";
import type { Document } from "../../content/document.js";
import { heldBack } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { quoted } from "../../content/problem.js";
import { fromTop } from "../../engines/kit/paths.js";
import { ownConfigName, sharedConfigName } from "../../files/blog-folder.js";
import { foldersUpFrom } from "../../files/file-paths.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Version } from "../../git/history/version-graph.js";
import { lineageOf } from "../../git/history/version-graph.js";
import type { Site } from "../site.js";
import type { GitRecord } from "./past-versions.js";
import type { Post } from "./post.js";

type PastPlace = Pick<Revision, "path">;

export const comparable = (path: string): string => fromTop(path.normalize().toLowerCase().replaceAll("\\", "/"));

/** A slip must not publish, so an entry counts in any letter case, and from `articleDir` too. */
export const meantBy = ({ articleDir }: Config, entry: string): string[] =>
  [entry, `${articleDir}/${entry}`].map(comparable);

const heldPaths = memo(
  (config: Config) => new Set(lenientSettingsOf(config).holdBack?.flatMap((entry) => meantBy(config, entry))),
);

/** Whether the setting names a file, or a folder above it. */
export function isHeldByConfig(config: Config, file: string): boolean {
  const held = heldPaths(config);
  return held.size > 0 && ["", ...foldersUpFrom(comparable(file))].some((path) => held.has(path));
}

/**
 * The path by which the setting holds a post: its own, or that of one of its `revisions`. A former folder does not
 * count here, since moving a post out of a folder that stays publishes it.
 */
function heldPathOf(config: Config, file: string, revisions: readonly PastPlace[], root: string): string | undefined {
  const held = heldPaths(config);
  if (held.size === 0) return undefined;
  if (isHeldByConfig(config, file)) return file;
  const paths = revisions.flatMap(({ path }) => (path.startsWith(root) ? path.slice(root.length) : []));
  return paths.find((path) => held.has(comparable(path)));
}

/** A file is read before its history is known, so this is asked again once there are `revisions`. */
export function withHoldBack(
  config: Config,
  file: string,
  document: Document,
  revisions: readonly PastPlace[] = [],
  root = "",
): Document {
  const path = heldPathOf(config, file, revisions, root);
  if (path === undefined) return document;
  return path === file
    ? heldBack(document, "the config lists it under holdBack; take it out there to publish it")
    : heldAsRenamed(document, path);
}

export const heldAsRenamed = (document: Document, entry: string): Document =>
  heldBack(document, `the config lists its former name ${quoted(entry)} under holdBack; take that out to publish it`);

/** The files that the setting holds among those that are or could be posts. */
export function heldTexts({ config, files, format, posts, record }: Site): string[] {
  if (heldPaths(config).size === 0) return [];
  const revisions = new Map(posts.map((post) => [post.file, post.revisions]));
  return [...files.keys()].filter(
    (file) => heldPathOf(config, file, revisions.get(file) ?? [], record?.root ?? "") && format.kindOf(file),
  );
}

/** Where the config may have lain in the repository. */
const configPathsOf = ({ place, record }: Site): string[] =>
  [...new Set([ownConfigName, sharedConfigName, place.configFile])].map((name) => posix.join(record?.root ?? "", name));

const configsByRecord = memo(({ history, past }: GitRecord) =>
  memoByText(async (paths): Promise<ReadonlyMap<Version, Config>> => {
    const versions = new Set(paths.split("\0").flatMap((path) => history.versionOf(path) ?? []));
    const configs = new Map<Version, Config>();
    for (const version of versions) {
      for (const parent of version.parents) versions.add(parent);
      const bytes = version.blob ? await past.blobs.read(version.blob) : undefined;
      if (bytes && decodeText(bytes).includes("holdBack")) configs.set(version, readConfig(bytes, "").config);
    }
    return configs;
  }),
);

/** The committed versions of the config that had the setting. They are read again only after a commit. */
const holdingConfigs = async (site: Site): Promise<ReadonlyMap<Version, Config>> =>
  site.record ? configsByRecord(site.record)(configPathsOf(site).join("\0")) : new Map();

const configsAt = (site: Site, commit: string): Version[] =>
  configPathsOf(site).flatMap((path) => site.record?.history.versionAt(commit, path) ?? []);

/** Whether the setting, as a commit had it, held a file by its name then or by an earlier one. */
export async function wasHeldAt(site: Site, commit: string, file: string): Promise<boolean> {
  const configs = await holdingConfigs(site);
  if (!site.record || configs.size === 0) return false;
  const { history, root } = site.record;
  const earlier = present([history.versionAt(commit, root + file)]).flatMap((version) => [...lineageOf(version)]);
  return present(configsAt(site, commit).map((one) => configs.get(one))).some((config) =>
    heldPathOf(config, file, earlier, root),
  );
}

/** `open` without the versions that the setting hid when they were made, or until they were replaced. */
export async function withoutHeldVersions(site: Site, post: Post, open: Revision[]): Promise<Revision[]> {
  const configs = post.revisions.length > 1 ? await holdingConfigs(site) : undefined;
  if (!site.record || !configs?.size) return open;
  const { root } = site.record;
  return open.filter((revision) => {
    const index = post.revisions.indexOf(revision);
    const next = post.revisions[index - 1];
    // One commit may both replace the text and end the hold.
    const inForce = next
      ? [
          ...configsAt(site, revision.commit.sha),
          ...configsAt(site, next.commit.sha).flatMap((one) => [one, ...one.parents]),
        ]
      : [];
    return !present(inForce.map((one) => configs.get(one))).some((config) =>
      heldPathOf(config, revision.path.slice(root.length), post.revisions.slice(index), root),
    );
  });
}
