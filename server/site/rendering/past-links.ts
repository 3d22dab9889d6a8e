import { posix } from "node:path";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { lastPartOf, parentOf } from "../../files/file-paths.js";
import { addressOfFile, encodePath } from "../../files/url-spelling.js";
import type { Revision } from "../../git/history/file-revisions.js";
import { lineageOf, type Version } from "../../git/history/version-graph.js";
import { withoutSuffix } from "../../markdown/html/schemes.js";
import type { Links, LinkTarget } from "../../markdown/types.js";
import { servedFileAt, servedFiles } from "../addresses/served-files.js";
import { ownFolderAt } from "../posts/former-places.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { filesAtUrl, filesMeantBy, linksFrom } from "./links.js";
import { pastTextOf } from "./text-files.js";

const picture = /\.(a?png|jpe?g|jxl|gif|webp|avif|heic|svg|bmp|tiff?|ico)$/i;

/** The links of a past version. They lead into today's site, but never to another picture than the version had. */
export function pastLinks(site: Site, post: Post, revision: Revision): Links {
  const links = linksFrom(site, post);
  if (!site.record) return links;
  const { history, root } = site.record;
  // Readers saw a proposal only as it was merged.
  const { sha } = history.proposals.get(revision.commit.sha) ?? revision.commit;
  const file = revision.path.startsWith(root) ? revision.path.slice(root.length) : post.file;
  const then = {
    file,
    ownFolder: file === post.file ? post.ownFolder : ownFolderAt(site, file),
    revisions: post.revisions.slice(post.revisions.indexOf(revision)),
  };
  /** What `findByName` found only in the past, by the address that it gave. */
  const filesByName = new Map<string, string>();
  const versionOf = (file: string): Version | undefined => history.versionOf(root + file);

  /** What the first of `files` that existed held for this version. */
  function blobThen(files: readonly string[]): string | undefined {
    for (const file of files) {
      const blob = history.versionAt(sha, root + file)?.blob;
      if (blob) return blob;
    }
    // The commit does not have it. It came after the text, or lies in another repository, where only dates can tell.
    const versions = files.flatMap((file) => versionOf(file) ?? []).flatMap((version) => [...lineageOf(version)]);
    const held = versions.find(({ node }) => node.commit.date <= revision.commit.date);
    const added = versions.find(({ blob, parents }) => blob && parents.every((parent) => parent.blob === null));
    return held?.blob ?? added?.blob ?? undefined;
  }

  /** The picture where it was, or near the post. A link to one elsewhere could give an unlisted post away. */
  async function findAgain(blob: string, named: readonly string[], isMedia: boolean): Promise<LinkTarget | undefined> {
    const isNear = (file: string): boolean =>
      named.includes(file) || file.startsWith(`${post.ownFolder}/`) || parentOf(file) === parentOf(post.file);
    const found = [...servedFiles(site).values()].find((file) => isNear(file) && versionOf(file)?.blob === blob);
    const target = found ? await links.resolve(addressOfFile(found, post.file), isMedia) : undefined;
    return target?.isMissing ? undefined : target;
  }

  return {
    self: links.self,
    host: links.host,
    async readText(address) {
      const written = withoutSuffix(address.trim());
      const named = [
        written.startsWith("/") ? filesAtUrl(site, written) : [],
        filesMeantBy(site, then, decodeLeniently(written)),
      ];
      const [version] = named.flat().flatMap((file) => {
        const found = history.versionAt(sha, root + posix.normalize(file));
        return found?.blob ? found : [];
      });
      // A file that the commit does not have came after the text, or git has never had it.
      if (!version?.blob) return links.readText?.(address);
      return pastTextOf(site, post, { version, commit: sha, postPath: revision.path });
    },
    async resolve(address, isMedia) {
      const today = await links.resolve(address, isMedia);
      const written = withoutSuffix(address.trim());
      const path = decodeLeniently(written).replaceAll("\\", "/");
      if (!today || !picture.test(path)) return today;
      const served = today.isMissing ? undefined : servedFileAt(site, today.url?.trim() ?? "");
      const named = [
        filesByName.get(address) ?? [],
        path.startsWith("/") ? filesAtUrl(site, written) : [],
        filesMeantBy(site, then, path),
      ]
        .flat()
        .map((file) => posix.normalize(file));
      const blob = blobThen(served ? [...named, served] : named);
      // Git cannot vouch for or against a file that it has never had.
      const current = served === undefined ? undefined : versionOf(served);
      if (!blob || (!today.isMissing && (!current || current.blob === blob))) return today;
      return (await findAgain(blob, named, isMedia)) ?? { url: today.url, lost: served ? "replaced" : "removed" };
    },
    async findByName(name) {
      const found = await links.findByName(name);
      if (found || !picture.test(name)) return found;
      const fold = (path: string): string => lastPartOf(path).normalize().toLowerCase();
      const wanted = fold(name);
      const path = [...history.paths()].find(
        (path) => path.startsWith(root) && fold(path) === wanted && history.versionAt(sha, path)?.blob,
      );
      if (!path) return undefined;
      // It may have been in a folder whose name readers never saw, so the address is only ever the name as written.
      filesByName.set(`./${encodePath(name)}`, path.slice(root.length));
      return `./${encodePath(name)}`;
    },
  };
}
