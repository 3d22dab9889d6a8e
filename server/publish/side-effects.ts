// A commit that changes posts without touching their files is nearly always a slip in a config.

import { decodeText } from "../content/encoding.js";
import { yesOrNo } from "../content/metadata/text-of.js";
import type { Problem } from "../content/problem.js";
import { errorAt, ProblemsError, quoted } from "../content/problem.js";
import { counted } from "../content/problem-report.js";
import { trailersOf } from "../git/commit-range.js";
import type { Environment } from "../git/process.js";
import type { Repository } from "../git/repository.js";
import { configTextsOf } from "../site/changes/reader-changes.js";
import { isPublic, stateOf } from "../site/posts/visibility.js";
import type { Consent, Rehearsal } from "./gate.js";

const trailerKey = "Donabe-Confirm";
export const confirmingTrailer = `${trailerKey}: yes`;
const fewestForHalf = 10;

/** Every post, or over half of ten or more, taken off the site or off their URLs. */
function takedown({ before, written, changes }: Rehearsal): string | undefined {
  for (const kinds of [["article"], ["article", "page"]]) {
    const kindOf = (file: string): string => before.sources.get(file)?.kind ?? "";
    const lost = changes.posts.flatMap(({ losesUrl, before: old }) =>
      losesUrl && old && kinds.includes(kindOf(old.file)) ? old : [],
    );
    const untouched = lost.filter(({ file }) => !written.has(file));
    if (untouched.length === 0) continue;
    const total = before.catalog.shown.filter(
      (post) => kinds.includes(post.kind) && isPublic(stateOf(post, before.catalog.now)),
    ).length;
    const isAll = lost.length >= total;
    if (isAll || (total >= fewestForHalf && untouched.length > total / 2))
      return `this takes ${isAll ? "every post" : `${lost.length} of ${total} posts`} off the site or off its URL, such as ${untouched[0]?.url}`;
  }
  return undefined;
}

const withoutComments = (text: string): string => text.replace(/^\s*(#|\/\/).*$/gm, "").trim();

/** A config that is emptied, deleted or cut short, while something that it hid becomes public. */
function unveiling({ before, after, written, changes }: Rehearsal): Problem | undefined {
  const texts = [...configTextsOf(before)].flatMap(([file, old]) => {
    const text = written.has(file)
      ? withoutComments(decodeText(written.get(file)?.bytes ?? Buffer.alloc(0)))
      : undefined;
    const whole = withoutComments(old);
    return text !== undefined && text !== whole && whole.startsWith(text) ? { file, text } : [];
  });
  const [cut] = texts;
  const shown = [
    ...changes.posts.flatMap(({ action, after }) =>
      after && ["published", "scheduled", "listed"].includes(action) ? after.file : [],
    ),
    ...changes.publishedFiles.map(({ file }) => file),
  ].filter((file) => !written.has(file) && after.files.has(file));
  if (!cut || shown.length === 0) return undefined;
  const what = `${quoted(shown[0] ?? "")}${shown.length > 1 ? ` and ${counted(shown.length - 1, "more file")}` : ""}`;
  return {
    file: cut.file,
    ...errorAt(1, `this config is ${cut.text ? "cut short" : "emptied"}, which publishes ${what}`),
  };
}

function sideEffectOf(rehearsal: Rehearsal): Problem | undefined {
  const { after, written, changes } = rehearsal;
  const message = takedown(rehearsal);
  if (!message) return unveiling(rehearsal);
  const file = changes.setupFiles.find((one) => written.has(one)) ?? [...written.keys()][0] ?? ".git";
  const lines =
    file === after.place.configFile ? changes.settings.map(({ name }) => after.configFile.lineOf(name)) : [];
  return { file, ...errorAt(Math.max(1, ...lines), message) };
}

/** The consent of a push, a fetch or a proposal: such a side effect needs a trailer on the last commit. */
export function consentByTrailer(repository: Repository, commit: string, env?: Environment): Consent {
  return async (rehearsal) => {
    const effect = sideEffectOf(rehearsal);
    if (!effect || (await trailersOf(repository, commit, trailerKey, env)).some((value) => yesOrNo(value.trim())))
      return;
    const fix = `correct it, or if you mean it, run: git commit --amend --no-edit --trailer "${confirmingTrailer}"`;
    throw new ProblemsError([{ ...effect, message: `${effect.message}; ${fix}` }]);
  };
}
