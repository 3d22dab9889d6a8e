// What changes for readers between two sites. It is plain data, and `donabe status --json` prints it as it is.

import type { PostKind } from "../../files/layout.js";
import type { PostState } from "../posts/visibility.js";

export interface ReaderChanges {
  readonly posts: readonly PostChange[];
  /** The served files that readers could not fetch before. */
  readonly publishedFiles: readonly ServedFile[];
  /** The files that readers could fetch before, and that now hold something else. */
  readonly replacedFiles: readonly ServedFile[];
  /** The files that are removed although a public post still uses them. */
  readonly missingFiles: readonly { readonly file: string; readonly usedBy: string; readonly title: string }[];
  /** The URLs that no longer answer or redirect. */
  readonly lostUrls: readonly LostUrl[];
  readonly settings: readonly FieldChange[];
  /** The config and theme files that differ. */
  readonly setupFiles: readonly string[];
}

export interface PostChange {
  /**
   * A post is `withdrawn` if it was public or scheduled and its file stays, and `withheld` if it changes while it is
   * hidden. It is `listed` if it was unlisted.
   */
  readonly action: "published" | "scheduled" | "unlisted" | "listed" | "updated" | "withdrawn" | "deleted" | "withheld";
  readonly kind: PostKind;
  readonly title: string;
  /** Null on the side where the file is not a post. */
  readonly before: PostPlace | null;
  readonly after: PostPlace | null;
  /** Set if it was public, and the URL that it had no longer leads to it. */
  readonly losesUrl: boolean;
  /** When a scheduled post appears. */
  readonly goesLive: string | null;
  /** The date that a newly published article gets, if that is not today. */
  readonly dated: { readonly date: string; readonly isFromGit: boolean } | null;
  /** The changed fields of a post that was public and stays so, and the new corrections under any post. */
  readonly fields: readonly FieldChange[];
  /** The past versions that readers could not open before, newest first. */
  readonly earlierVersions: readonly EarlierVersion[];
}

export interface PostPlace {
  readonly file: string;
  readonly state: PostState;
  /** Null for a sidebar or an introduction. A hidden post has the URL that it would get. */
  readonly url: string | null;
}

export interface FieldChange {
  readonly name: string;
  /** Null where there is no value. */
  readonly before: string | null;
  readonly after: string | null;
}

export interface EarlierVersion {
  readonly sha: string;
  readonly date: string;
  readonly message: string;
  /** Whether the version's words differ both from the post's new text and from the text that readers had until now. */
  readonly hasOtherWords: boolean;
}

interface ServedFile {
  readonly file: string;
  readonly url: string;
}

export interface LostUrl {
  readonly url: string;
  /** The post or file that it led to; null for a list, such as a tag's page. */
  readonly file: string | null;
}
