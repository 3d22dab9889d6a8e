// What the server and the editor's browser code send each other.

export interface OpenPost {
  readonly file: string;
  /** The proposal that it is in; null for the live blog. */
  readonly branch: string | null;
  /** With Unix line ends; the server puts the file's own back. */
  readonly text: string;
  readonly title: string;
  readonly state: string;
  /** In words, for a scheduled post. */
  readonly goesLive: string | null;
  /** Null while readers cannot see it. */
  readonly url: string | null;
  readonly hasHistory: boolean;
  readonly revisions: readonly {
    readonly sha: string;
    readonly date: number;
    readonly author: string;
    readonly message: string;
    readonly audience: Version["audience"];
  }[];
}

/** A past version of a post. */
export interface Version {
  readonly text: string;
  /** A hidden one was live once, and `history` now keeps it from readers. */
  readonly audience: "public" | "hidden" | "draft";
  /** Its page, and the page of its word diff against the version before. */
  readonly html: string;
  readonly changesHtml: string;
}

export const detailNames = [
  "title",
  "date",
  "tags",
  "description",
  "cover",
  "series",
  "language",
  "visibility",
] as const;
export type DetailName = (typeof detailNames)[number];

/** What a text says of itself, as the panel's fields show it. */
export interface Details {
  readonly values: Readonly<Record<DetailName, string>>;
  /** A sentence on its date, or on when it goes live. */
  readonly when: string;
  /** Whether its date is yet to come. */
  readonly isWaiting: boolean;
}

export interface Settings {
  readonly title: string;
  readonly description: string;
  readonly logo: string;
  readonly menu: readonly { readonly title: string; readonly url: string }[];
  readonly social: readonly string[];
  readonly theme: string;
  readonly culture: string;
  readonly timezone: string;
}

export type FileKind = "image" | "audio" | "file";

/** A file as a post names it. */
export interface PostFile {
  readonly address: string;
  readonly kind: FileKind;
}

/** What every page with a script starts from. */
export interface Page {
  readonly admin: string;
  readonly csrf: string;
}

export interface Start extends Page {
  readonly post: OpenPost;
  /** What was asked for, which differs if the post has moved or its proposal has ended since. */
  readonly asked: Pick<OpenPost, "file" | "branch">;
  readonly warning: string | null;
  /** False for a contributor, whose every save is a proposal. */
  readonly mayPublish: boolean;
  readonly tags: readonly string[];
  /** Lets CodeMirror add its styles under the content security policy. */
  readonly nonce: string;
}

export interface LineProblem {
  readonly severity: "error" | "warning";
  readonly line: number;
  readonly message: string;
}

export interface Written {
  readonly post: OpenPost;
  readonly commit: string | null;
  readonly warning: string | null;
}

export interface Failure {
  readonly error: { readonly status: number; readonly message: string };
  /** Set if it is the writer's role that forbids it, so that another login would not help. */
  readonly isForbidden?: boolean;
  readonly problems?: readonly LineProblem[];
  readonly conflict?: { readonly yours: string; readonly theirs: string | null; readonly marked: string };
}

/** Each action under `/admin/api/`, with its answer. */
export interface Answers {
  save: Written;
  restore: Written;
  "hide-history": Written;
  version: Version;
  move: Written;
  delete: Omit<Written, "post"> & { readonly branch: string | null };
  image: Omit<Written, "post"> & PostFile;
  files: { readonly files: readonly (PostFile & { readonly url: string })[] };
  /** `name` is for `[[name]]`, and null where the blog's engine has no such links. */
  posts: {
    readonly posts: readonly { readonly title: string; readonly address: string; readonly name: string | null }[];
  };
  detail: { readonly text: string };
  settings: Omit<Written, "post">;
  preview: {
    readonly html: string;
    readonly problems: readonly LineProblem[];
    readonly words: number;
    readonly details: Details;
  };
  share: { readonly url: string; readonly expires: number };
}
