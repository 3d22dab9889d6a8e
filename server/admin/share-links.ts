// A shared link belongs to one post or one file, and not to its name.
import { createHash, randomUUID } from "node:crypto";
import * as z from "zod";
import type { Sign } from "../base/signatures.js";
import type { LiveSite } from "../live/live-site.js";
import { listPeople } from "../publish/people/people.js";
import { isServable } from "../site/addresses/served-files.js";
import type { Post } from "../site/posts/post.js";
import type { HiddenFileUrl } from "../site/rendering/links.js";
import type { Site } from "../site/site.js";
import { signerOf } from "./signer.js";

/** A link to one post, or to one of the files that it shows. */
const shareSchema = z.object({
  origin: z.string().optional(),
  /** Tells the post or file from a later one of the same name. Older links have none. */
  stamp: z.string().optional(),
  file: z.string().optional(),
  branch: z.string().optional(),
  person: z.string().optional(),
  expires: z.number(),
});
type Share = z.infer<typeof shareSchema>;

/** Hashed, because anyone can decode a link. */
const hashed = (text: string): string => createHash("sha256").update(text).digest("base64url").slice(0, 22);

/** A link ends in time, or when the person who made it is removed. */
export type Grant = Pick<Share, "person" | "expires">;

function stampOfFile({ record, files }: Pick<Site, "record" | "files">, file: string): string {
  const info = files.get(file);
  const blob = info?.blob ?? record?.history.versionOf(record.root + file)?.blob;
  return hashed(`${info?.size} ${blob ?? info?.modified}`);
}

export function shareLinks(live: LiveSite, sign: Sign) {
  const signer = signerOf(sign, "share", shareSchema);
  const urlOf = (share: Share): string => live.current.urls.of(`/admin/shared/${signer.write(share)}`);
  /** Git knows nothing of a post that is not committed, so its link lasts while this server sees its file. */
  const uncommitted = new Map<string, string>();
  live.onChange(() => {
    for (const file of uncommitted.keys()) if (!live.current.files.has(file)) uncommitted.delete(file);
  });

  function stampOf({ revisions, file }: Post): string | undefined {
    const added = revisions.find(({ isAddition }) => isAddition);
    return added ? hashed(added.commit.sha) : uncommitted.get(file);
  }

  return {
    /** The link follows a move, and ends when the post is deleted, even if it comes back. */
    postUrl(post: Post, { person, expires }: Grant): string {
      if (!stampOf(post)) uncommitted.set(post.file, randomUUID());
      return urlOf({ origin: hashed(post.origin), stamp: stampOf(post), person, expires });
    },
    /** Each hidden file that a post shows gets a link of its own, so a link to a post opens no other file. */
    fileUrls(site: Site, { person, expires }: Grant): HiddenFileUrl {
      return (file) => urlOf({ file, stamp: stampOfFile(site, file), branch: site.branch?.name, person, expires });
    },
    /** Undefined for a link that is not ours, or has ended. */
    read(text: string): Share | undefined {
      const share = signer.read(text);
      const hasMaker = !share?.person || listPeople(live.current.repository).some(({ id }) => id === share.person);
      return hasMaker ? share : undefined;
    },
    fileOf(site: Site, { file, stamp }: Share): string | undefined {
      return file && isServable(site, file, true) && (!stamp || stamp === stampOfFile(site, file)) ? file : undefined;
    },
    postOf(site: Site, { origin, stamp }: Share): Post | undefined {
      const post = origin ? site.catalog.everything.find((post) => hashed(post.origin) === origin) : undefined;
      if (!post) return undefined;
      const isSame = stamp ? stamp === stampOf(post) : post.revisions.filter(({ isAddition }) => isAddition).length < 2;
      return isSame ? post : undefined;
    },
  };
}
