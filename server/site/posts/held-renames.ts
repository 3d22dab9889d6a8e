// An entry of `holdBack` that names nothing may be of a file or a folder that was renamed, which must not publish it.

import { memo } from "../../base/memo.js";
import { present } from "../../base/present.js";
import { hasEmptyBody } from "../../content/document.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import type { Problem } from "../../content/problem.js";
import { inFile, quoted, warningAt } from "../../content/problem.js";
import { fromTop } from "../../engines/kit/paths.js";
import { foldersUpFrom } from "../../files/file-paths.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { revisionsOf } from "../../git/history/file-revisions.js";
import { isComeback } from "../../git/history/likeness.js";
import type { Site } from "../site.js";
import { comparable, isHeldByConfig, meantBy } from "./hold-back.js";
import type { GitRecord } from "./past-versions.js";
import type { Source } from "./sources.js";

type HeldBlog = Pick<Site, "config" | "configFile" | "place" | "files" | "tree">;

/** The entries that name none of the blog's files. */
export const absentEntries = memo(({ config, files }: Pick<Site, "config" | "files">): string[] => {
  const entries = lenientSettingsOf(config).holdBack ?? [];
  const held = entries.length > 0 ? [...files.keys()].filter((file) => isHeldByConfig(config, file)) : [];
  const there = new Set(held.flatMap((file) => ["", ...foldersUpFrom(comparable(file))]));
  return entries.filter((entry) => !meantBy(config, entry).some((path) => there.has(path)));
});

export function staleEntries(blog: HeldBlog): Problem[] {
  const faults = absentEntries(blog)
    .filter((entry) => !blog.tree.has(fromTop(entry)))
    .map((entry) =>
      warningAt(
        blog.configFile.lineOf("holdBack"),
        `holdBack names ${quoted(entry)}, which is not there; if it was renamed, give its new name here, or it may be public`,
      ),
    );
  return inFile(blog.place.configFile, faults);
}

export interface HeldRenames {
  /** Changes whenever an answer for the same post may. */
  readonly key: string;
  /** The entry that the post seems to have lain under. */
  entryOf(source: Source, revisions: readonly Revision[]): Promise<string | undefined>;
}

/**
 * Git follows a rename only within one commit. So a post also counts as renamed if it is newer than a held post that has
 * left the disk, and is or began as mostly the same text.
 */
export function heldRenamesOf(
  blog: Pick<Site, "config" | "files" | "format">,
  record: GitRecord | undefined,
): HeldRenames | undefined {
  const absent = absentEntries(blog);
  if (!record || absent.length === 0) return undefined;
  const { history, past, root } = record;
  const entries = new Map(absent.flatMap((entry) => meantBy(blog.config, entry).map((path) => [path, entry])));
  const entryAt = (path: string): string | undefined =>
    present(foldersUpFrom(comparable(path.slice(root.length))).map((one) => entries.get(one)))[0];
  const paths = [...history.paths()].filter((path) => path.startsWith(root));
  const onceHeld = paths.filter(entryAt);

  /** A post that left a folder in which other files stayed was moved out to publish it. */
  function entryAbove(revisions: readonly Revision[]): string | undefined {
    const last = revisions.findIndex(({ path }) => entryAt(path));
    const [entry, left] = [entryAt(revisions[last]?.path ?? ""), revisions[last - 1]?.commit.sha];
    const stayed = (path: string): unknown => left && entryAt(path) === entry && history.versionAt(left, path)?.blob;
    return entry && !onceHeld.some(stayed) ? entry : undefined;
  }

  const isGonePost = (file: string): unknown => !blog.files.has(file) && blog.format.kindOf(file);
  const vanished = paths
    .filter((path) => isGonePost(path.slice(root.length)))
    .flatMap((path) => history.versionOf(path) ?? [])
    .flatMap((version) => (version.blob ? version : version.parents))
    .flatMap((version) => {
      const entry = entryAbove(revisionsOf(version));
      return entry && version.blob ? { entry, blob: version.blob, commit: version.node.commit } : [];
    });
  return {
    key: [...absent, ...vanished.map(({ blob }) => blob)].join(),
    async entryOf({ document }, revisions) {
      const [followed, first] = [entryAbove(revisions), revisions.at(-1)];
      const older = vanished.filter(
        ({ commit }) => !first || (commit !== first.commit && commit.date <= first.commit.date),
      );
      if (followed || older.length === 0) return followed;
      const texts = present([document, revisions.length > 1 && first ? await past.read(first.blob) : undefined]);
      for (const { entry, blob } of older) {
        const held = await past.read(blob);
        if (held && !hasEmptyBody(held) && texts.some(({ bodyBytes }) => isComeback(held.bodyBytes, bodyBytes)))
          return entry;
      }
      return undefined;
    },
  };
}
