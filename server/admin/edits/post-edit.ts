import type { Edit } from "../../publish/edit.js";

/** What an action says that it changes for readers. Any action may change the text, fields and files of its own post. */
interface Intent {
  /** The file of that post, before the action. */
  readonly post?: string;
  /** What else it may do: make the post public or schedule it, delete it, or change the settings. */
  readonly may?: "publish" | "delete" | "configure" | undefined;
  /** Whether publishing may also bring back the versions that the post had while it was last public. */
  readonly withHistory?: boolean;
  /** Set if the writer takes the post for hidden, so that even a change to its text would surprise them if it is not. */
  readonly isForHiddenPost?: boolean;
}

export interface PostEdit extends Edit {
  /** The post that the editor shows after it, or the config. */
  readonly file: string;
  readonly intent: Intent;
  /** The other posts in which only a reference to this one is rewritten. */
  readonly referrers?: readonly string[];
  /** Something that the writer would not expect, and is told before it happens. */
  readonly doubt?: { readonly verb: string; readonly subject: string } | undefined;
  /** Says why it does less than was asked for. */
  readonly warning?: string | undefined;
}
