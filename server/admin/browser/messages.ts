// What the server and the editor's browser code send each other.

export interface OpenPost {
  readonly file: string;
  /** With Unix line ends; the server puts the file's own back. */
  readonly text: string;
  readonly title: string;
  readonly state: string;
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
}

export interface Start {
  readonly post: OpenPost;
  /** The path that was asked for, which differs if the post has moved since. */
  readonly asked: string;
  readonly warning: string | null;
  readonly admin: string;
  readonly csrf: string;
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
  readonly problems?: readonly LineProblem[];
  readonly conflict?: { readonly yours: string; readonly theirs: string | null; readonly marked: string };
}

/** Each action under `/admin/api/`, with its answer. */
export interface Answers {
  save: Written;
  restore: Written;
  version: Version;
  move: Written;
  delete: Omit<Written, "post">;
  image: Omit<Written, "post"> & { readonly address: string };
  preview: { readonly html: string; readonly problems: readonly LineProblem[] };
  share: { readonly url: string; readonly expires: number };
}
