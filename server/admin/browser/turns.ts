import { reasonOf } from "../../base/errors.js";
import { Refused } from "./api.js";
import { byId, say } from "./page.js";
import { showProblems } from "./writing/text-area.js";

let work: Promise<void> = Promise.resolve();

/** Actions take turns, so that each starts from what the one before it saved. */
export function act(action: () => Promise<void>): void {
  if (byId("actions").matches(":popover-open")) byId("actions").hidePopover();
  work = work.then(action).catch((error) => {
    say(reasonOf(error), "error");
    if (error instanceof Refused && error.failure.problems) showProblems(error.failure.problems);
  });
}
