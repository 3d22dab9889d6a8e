import type { ReaderChanges } from "../site/changes/types.js";
import type { OpenPost } from "./browser/messages.js";

/** What an action did to its own post, in a few words. `post` is that post afterwards. `hold` is the warning that keeps it from readers, if one does. */
export function outcomeOf(changes: ReaderChanges | undefined, post: OpenPost, isSaved: boolean, hold?: string): string {
  const change = changes?.posts.find(({ after }) => after?.file === post.file);
  if (post.branch)
    return isSaved ? "Saved in a proposal. Readers do not see it until that is published." : "Nothing to save";
  if (hold && post.state === "draft") return `${isSaved ? "Saved, but it" : "It"} is ${hold}`;
  if (!isSaved && !change) return "Nothing to save";
  if (post.goesLive) return `Goes live on ${post.goesLive}`;
  if (change?.action === "withdrawn") return "Unpublished. It is a draft now.";
  if (post.state !== "published" && post.state !== "unlisted") return "Saved as a draft";
  if (change?.action !== "published")
    return change?.action === "unlisted" ? "Saved, and live, but no longer listed" : "Saved, and live";
  return post.state === "unlisted" ? "Published, unlisted" : "Published";
}
