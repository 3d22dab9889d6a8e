// What the server sends the editor's browser code.
import type { DetailName } from "./elements.js";
import type { EditableSettings, Typing } from "./requests.js";

export interface OpenPost {
  readonly file: string;
  /** Tells the post from any other that has had or will have its name. The id is empty until the post is committed. */
  readonly id: string;
  /** The proposal that it is in; null for the live blog. */
  readonly branch: string | null;
  /** The post's text with Unix line ends. The server puts the file's own line ends back when it saves. */
  readonly text: string;
  readonly title: string;
  readonly state: string;
  /** The time at which a scheduled post goes live, in words. */
  readonly goesLive: string | null;
  /** The milliseconds until a scheduled post goes live. The server counts them, as the browser's clock may be wrong. */
  readonly dueIn: number | null;
  /** Null while readers cannot see it. */
  readonly url: string | null;
  readonly hasHistory: boolean;
  /** Whether readers can open its versions, and so read their notes, while it is public. */
  readonly showsHistory: boolean;
  readonly revisions: readonly {
    readonly sha: string;
    readonly date: number;
    readonly author: string;
    readonly message: string;
    readonly audience: PastVersionText["audience"];
  }[];
}

/** A past version of a post. */
export interface PastVersionText {
  readonly text: string;
  /** Who can read the version. A hidden version was live once, and the post's `history` now keeps it from readers. */
  readonly audience: "public" | "hidden" | "draft";
}

/** What a text says of itself, as the panel's fields show it. */
export interface Details {
  readonly values: Readonly<Record<DetailName, string>>;
  /** A sentence on its date, or on when it goes live. */
  readonly when: string;
  /** Where readers will find it. */
  readonly address: string | null;
  /** Whether its title is the heading that its text starts with. */
  readonly isTitleInText: boolean;
  /** Whether its date is yet to come. */
  readonly isWaiting: boolean;
}

export type FileKind = "image" | "audio" | "file";

/** A file as a post names it. */
export interface PostFile {
  readonly address: string;
  readonly kind: FileKind;
}

export type ListedFile = PostFile & { readonly url: string; readonly file: string; readonly isUsed: boolean };

/** What every page with a script starts from. */
export interface Page {
  readonly admin: string;
  readonly csrf: string;
}

export interface PageWithText extends Page {
  /** Lets CodeMirror add its styles under the content security policy. */
  readonly nonce: string;
}

export interface EditorStart extends PageWithText {
  readonly post: OpenPost;
  /** What was asked for, which differs if the post has moved or its proposal has ended since. */
  readonly asked: Pick<OpenPost, "file" | "branch">;
  readonly warning: string | null;
  /** False for a contributor, whose every save is a proposal. */
  readonly mayPublish: boolean;
  readonly tags: readonly string[];
  /** Null if there is no such post. */
  readonly details: Details | null;
  readonly timezone: string;
}

export interface SettingsStart extends Page {
  readonly settings: EditableSettings;
  /** What the menu lists by itself while it has no link. */
  readonly automaticMenu: EditableSettings["menu"];
}

export interface ProposalStart extends PageWithText {
  readonly branch: string;
}

/** A file that a proposal and the live blog have both changed. */
export interface FileConflict {
  readonly file: string;
  /** `yours` is the proposal's side. The conflict is null if one side lacks the file, or the file is not text. */
  readonly conflict: Conflict | null;
  readonly reason: string;
}

export type LoggedIn = Pick<Page, "csrf">;

export interface LineProblem {
  readonly severity: "error" | "warning";
  readonly line: number;
  readonly message: string;
}

export interface Committed {
  readonly commit: string | null;
  readonly warning: string | null;
}

export interface SavedPost extends Committed {
  readonly post: OpenPost;
  /** What it did for readers, in a few words. */
  readonly outcome: string;
  /** The files that the post used until now, and that nothing uses any more. */
  readonly unused: readonly string[];
}

export interface Conflict {
  readonly yours: string;
  /** Null if the post was deleted. */
  readonly theirs: string | null;
  /** Each side of the passages that both have changed. */
  readonly passages: readonly { readonly yours: string; readonly theirs: string }[];
  /** The merged text before, between and after them. */
  readonly between: readonly string[];
  /** The merged text with your side of each passage. `withTheirs` has their side, and `marked` both between markers. */
  readonly withYours: string;
  readonly withTheirs: string;
  readonly marked: string;
}

/** What an action would change for readers beyond what it says. */
export interface Question {
  readonly effects: readonly {
    readonly verb: string;
    /** The title of the post that the effect is about, if it is about a post. */
    readonly title: string | null;
    readonly subject: string;
    readonly remark: string;
    readonly notes: readonly string[];
  }[];
  readonly hints: readonly string[];
  /** The words on the button that agrees. */
  readonly yes: string;
  /** Sent back as `confirmed`, it agrees to exactly these effects. */
  readonly digest: string;
}

export interface Failure {
  readonly error: { readonly status: number; readonly message: string };
  /** Set if it is the writer's role that forbids it, so that another login would not help. */
  readonly isForbidden?: boolean;
  readonly problems?: readonly LineProblem[];
  readonly conflict?: Conflict;
  readonly question?: Question;
  /** The name of the field that holds the mistake. */
  readonly field?: string | undefined;
}

/** Each action under `/admin/api/`, with its answer. */
export interface Answers {
  save: SavedPost;
  restore: SavedPost;
  "hide-history": SavedPost;
  open: OpenPost;
  /** A past version, with its page, the page of its word diff against the version before, and the post as it is now. */
  version: PastVersionText & { readonly html: string; readonly changesHtml: string; readonly post: OpenPost };
  /** `typing` is what the request gave, with its links as they must be in the new place. */
  move: SavedPost & { readonly typing: Typing | null };
  "delete-files": Committed;
  delete: Committed & { readonly branch: string | null };
  /** `post` is the post's file, which the upload may have moved into a folder of its own. */
  image: Committed & PostFile & { readonly post: string };
  /** `commits` names the two commits that were compared. The browser sends it back with the writer's choices. */
  conflicts: { readonly commits: string; readonly files: readonly FileConflict[] };
  settle: Committed;
  files: { readonly files: readonly ListedFile[] };
  /** `name` is for `[[name]]`, and null where the blog's engine has no such links. */
  posts: {
    readonly posts: readonly { readonly title: string; readonly address: string; readonly name: string | null }[];
  };
  detail: { readonly text: string };
  settings: Committed;
  preview: {
    readonly html: string;
    readonly problems: readonly LineProblem[];
    readonly words: number;
    readonly details: Details;
  };
  share: { readonly url: string; readonly expires: number };
}

/** Where the browser code posts to, below `/admin/`. */
export type PostPath = "login" | `api/${keyof Answers}`;
