// The screen of a proposal that conflicts with the live blog.
import { reasonOf } from "../../base/errors.js";
import { call } from "./api.js";
import { askAboutConflict } from "./dialogs/conflict.js";
import type { ProposalStart } from "./messages.js";
import { find, say, startText } from "./page.js";
import type { Requests } from "./requests.js";

const { admin, branch }: ProposalStart = JSON.parse(startText);
const button = find("settle", HTMLButtonElement);
/** The writer's choices so far, which are kept for another try in case the server's reply is lost. */
let chosen: Requests["settle"] | undefined;

async function settle(): Promise<void> {
  const { commits, files } = await call("conflicts", { branch });
  if (chosen?.commits !== commits) chosen = { branch, commits, choices: [] };
  for (const { file, conflict, reason } of files.slice(chosen.choices.length)) {
    const settled = await askAboutConflict(`${reason}.`, conflict, { yours: "Proposal", theirs: "Live" });
    if (!settled) {
      chosen = undefined;
      return;
    }
    chosen.choices.push({ file, ...settled });
  }
  say("Saving…");
  await call("settle", chosen);
  location.assign(`${admin}/proposal?${new URLSearchParams({ branch })}`);
}

let isAtWork = false;
button.onclick = async () => {
  if (isAtWork) return;
  isAtWork = true;
  await settle().catch((error) => say(reasonOf(error), "error"));
  isAtWork = false;
};
