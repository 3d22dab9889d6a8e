// The text of a file that a post shows as code.

import { present } from "../../base/present.js";
import type { Document } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { below } from "../../files/file-paths.js";
import type { Version } from "../../git/history/version-graph.js";
import { lineageOf } from "../../git/history/version-graph.js";
import { formatOf } from "../../images/formats.js";
import { mountedPaths, servedFiles } from "../addresses/served-files.js";
import { readWhole, unlessStale } from "../file-content.js";
import { wasHeldAt } from "../posts/hold-back.js";
import { nameFile } from "../posts/name-from-file.js";
import { foldersOfFile } from "../posts/own-folders.js";
import type { GitRecord } from "../posts/past-versions.js";
import type { Post } from "../posts/post.js";
import { timingOf } from "../posts/stated-dates.js";
import { isOpenNote, layInPrivate } from "../posts/visibility.js";
import type { Site } from "../site.js";

const mostBytes = 1024 * 1024;

/** Undefined for a picture or another file that is no text, whose bytes may hold what readers are never sent. */
function asShownText(site: Site, bytes: Buffer | undefined): string | undefined {
  if (!bytes || bytes.length > mostBytes || formatOf(bytes)) return undefined;
  const text = decodeText(bytes, site.format.culture);
  return text.includes("\0") || text.startsWith("%PDF") ? undefined : text;
}

export async function textOfFile(site: Site, file: string): Promise<string | undefined> {
  const size = site.files.get(file)?.size ?? Infinity;
  return size > mostBytes ? undefined : asShownText(site, await unlessStale(readWhole(site, file)));
}

interface PastFile {
  readonly version: Version;
  /** The commit in which a post showed the file, and where that post then lay in the repository. */
  readonly commit: string;
  readonly postPath: string;
}

/** The text that a past version of `post` showed, if readers could fetch it then and can fetch what became of it now. */
export async function pastTextOf(site: Site, post: Post, past: PastFile): Promise<string | undefined> {
  const { record } = site;
  const { version } = past;
  if (!record || !version.blob) return undefined;
  const lineageAt = (file: string): Version[] =>
    present([record.history.versionOf(record.root + file)]).flatMap((latest) => [...lineageOf(latest)]);
  const inPlace = version.path.slice(record.root.length);
  const served = [...servedFiles(site).values()];
  const file = [...served.filter((one) => one === inPlace), ...served].find((one) => lineageAt(one).includes(version));
  if (file === undefined) return undefined;
  // What git holds of a symbolic link is not what readers get.
  if (site.files.get(file)?.linkedTo) return textOfFile(site, file);
  const later = lineageAt(file);
  const then = await noteIn(site, record, past.commit, past.postPath);
  const liveAt = Math.max(post.liveAt, then?.dueAt ?? 0);
  const wasReplacedUnseen = later.some(
    ({ parents, blob, node }) => parents.includes(version) && blob !== version.blob && node.commit.date <= liveAt,
  );
  const isOpen = later[0]?.blob === version.blob || (!wasReplacedUnseen && (await wasServed(site, record, past, file)));
  return isOpen ? asShownText(site, await record.past.blobs.read(version.blob)) : undefined;
}

/** The markdown file at this path of the repository as a commit held it, and when it was due then. */
async function noteIn(
  { format, config, dates }: Site,
  { history, past, root }: GitRecord,
  commit: string,
  path: string,
): Promise<{ document: Document; dueAt: number } | undefined> {
  const blob = history.versionAt(commit, path)?.blob;
  const document = blob ? await past.read(blob, format.culture) : undefined;
  const { fileDate } = nameFile(path.slice(root.length), "article", undefined, config);
  return document && { document, dueAt: timingOf(document, fileDate, dates).from };
}

/** `file` is where it is served now. */
async function wasServed(site: Site, record: GitRecord, past: PastFile, file: string): Promise<boolean> {
  const { format, dates } = site;
  const { history, root } = record;
  const { version, commit, postPath } = past;
  const { date } = version.node.commit;
  const old = version.path.slice(root.length);
  const isBelow = (post: string): boolean => foldersOfFile(format, post).some((folder) => below(folder, old));
  if (format.isPrivate(old) || layInPrivate(old, file) || (await wasHeldAt(site, commit, old))) return false;
  // What else an engine published then depended on its config and on every other post.
  if (!format.isOwn) return isBelow(postPath.slice(root.length));
  if (mountedPaths(format.servedFolders, old).length === 0) return false;
  for (const path of history.paths()) {
    const owner = path.slice(root.length);
    const isOwner = path !== postPath && path.startsWith(root) && format.isMarkdown(owner) && isBelow(owner);
    if (!isOwner || !history.versionAt(commit, path)?.blob) continue;
    if (await wasHeldAt(site, commit, owner)) return false;
    const note = await noteIn(site, record, commit, path);
    if (!note || note.dueAt > date || format.isHiddenByName(owner) || !isOpenNote(note.document, dates, date))
      return false;
  }
  return true;
}
