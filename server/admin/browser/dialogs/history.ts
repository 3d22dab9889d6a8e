import { reasonOf } from "../../../base/errors.js";
import { html } from "../../markup.js";
import { call } from "../api.js";
import { frameOf } from "../frame.js";
import type { Answers, OpenPost } from "../messages.js";
import { ask, byId, fill, find, onButtonIn, say, setPressed } from "../page.js";
import { restoreVersion, savePost } from "../saving.js";
import { place, start, timeOf } from "../shown-post.js";

const frame = frameOf("version-frame", (page) => {
  const [heading = 0, change = 0] = ["main h1", "#change-1"].map(
    (one) => page.querySelector(one)?.getBoundingClientRect().top,
  );
  const above = (page.defaultView?.innerHeight ?? 0) / 2;
  page.defaultView?.scrollBy({ top: Math.max(heading - 16, change - above), behavior: "instant" });
});
const restore = find("restore", HTMLButtonElement);
const audiences = { public: "published", hidden: "", draft: "draft" } as const;

/** Lists every version, shows the one that is chosen, and does what the writer then asks. */
export async function showHistory(): Promise<void> {
  const post = await call("open", place());
  let [chosen, showsChanges] = [post.revisions[0], true];
  let version: Answers["version"] | undefined;
  const show = (): void => {
    setPressed("show-changes", showsChanges);
    setPressed("show-version", !showsChanges);
    restore.disabled = !version;
    if (version) frame.show(showsChanges ? version.changesHtml : version.html);
  };
  const choose = async (sha: string): Promise<void> => {
    [chosen, version] = [post.revisions.find((revision) => revision.sha === sha), undefined];
    for (const button of byId("revisions").querySelectorAll("button"))
      button.ariaCurrent = String(button.value === sha);
    show();
    try {
      const answer = await call("version", { ...place(), sha });
      if (chosen?.sha === sha) version = answer;
      show();
    } catch (error) {
      byId("history-note").textContent = reasonOf(error);
    }
  };
  for (const id of ["show-changes", "show-version"] as const) {
    byId(id).onclick = () => {
      showsChanges = id === "show-changes";
      show();
    };
  }

  const items = post.revisions.map(
    ({ sha, date, author, message, audience }) =>
      html`<li><button type="button" value="${sha}"><b>${timeOf(date)}</b> <span class="badge ${audiences[audience]}">${audience}</span><small>${message} · ${author}</small></button></li>`,
  );
  fill("revisions", items);
  onButtonIn("revisions", ({ value }) => choose(value));
  byId("history-note").textContent = noteOn(post);
  byId("history-panes").hidden = restore.hidden = items.length === 0;
  byId("open-hide").hidden = !post.revisions.some(({ audience }) => audience === "public");
  const answer = ask("history");
  if (chosen) void choose(chosen.sha);

  if ((await answer) === "hide" && (await ask("hide"))) await savePost({ hidesHistory: true });
  if ((await answer) !== "restore" || !chosen || !version) return;
  restoreVersion(version.post, version.text);
  const unseen = version.audience === "public" ? "" : " Readers cannot see that text, so read it before you save.";
  say(
    `The version of ${timeOf(chosen.date)} is in the editor, and not saved.${unseen} Undo brings your text back.`,
    "warning",
  );
}

function noteOn({ hasHistory, revisions }: OpenPost): string {
  if (!hasHistory) return "This folder is not a git repository, so there is no history.";
  return revisions.length > 0
    ? `Readers can open the public versions, and no others. Times are in ${start.timezone}.`
    : "This post has not been committed yet.";
}
