import { orUndefined } from "../../base/errors.js";
import { readDocument } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { quoted } from "../../content/problem.js";
import type { Tip } from "../../git/refs.js";
import { changedPostsOf } from "../../publish/branches/changed-posts.js";
import { buildEdit } from "../../publish/edit.js";
import { listPeople } from "../../publish/people/people.js";
import { isOwnBranch } from "../../publish/people/roles.js";
import { Refusal } from "../../publish/refusals.js";
import { readWhole } from "../../site/file-content.js";
import { postInFile } from "../../site/posts/catalog.js";
import type { Editor } from "../editor.js";
import { wasEverPublic } from "../edits/destinations.js";
import { datedNow } from "../edits/publication-date.js";
import { inFormOf } from "../edits/saved-form.js";
import { withKey } from "../metadata/with-value.js";
import { openFilesOf } from "./conflicts.js";

/**
 * A commit on top of a proposal that is being published, if its new posts need one: it dates them now, and names a
 * contributor as their author, so that no author from the config can take their credit.
 */
export async function finishProposal({ site: live, previews }: Editor, tip: Tip): Promise<string | undefined> {
  const [clash] = (await openFilesOf(live, tip)).open;
  if (clash)
    throw new Refusal(
      `the proposal and the live blog have both changed ${quoted(clash.file)}; settle the conflict first`,
    );
  const { repository } = live;
  const [merged, { site }] = [await previews.open(tip), await previews.open(tip, true)];
  if (!repository || merged.site.breakages.length > 0) return undefined;
  const person = listPeople(repository).find((one) => isOwnBranch(one, tip.name));
  const files = new Map<string, Buffer>();
  for (const { change, post: proposed } of changedPostsOf(merged)) {
    const post = change === "new" ? postInFile(site, proposed.file) : undefined;
    if (post?.kind !== "article" || (await wasEverPublic(live, post))) continue;
    const bytes = await readWhole(site, post.file);
    const text = decodeText(bytes, site.format.culture);
    // The commits that the blog has too are not the proposal's, so a draft of someone else's keeps its author.
    const isTheirs =
      person?.role === "contributor" && !live.catalog.everything.some(({ origin }) => origin === post.origin);
    const signed =
      isTheirs && !readDocument(bytes).author
        ? (orUndefined(() => withKey(text, "author", person.name)) ?? text)
        : text;
    const finished = post.markedState === "draft" ? signed : await datedNow(site, post, signed);
    if (finished !== text) files.set(post.file, inFormOf(bytes, finished, site.format.culture));
  }
  // Readers see a proposal's last commit, so this one is made in the same name and words.
  const author = { name: tip.author, email: tip.email };
  return (await buildEdit(repository, tip.commit, { files, message: tip.subject }, author))?.sha;
}
