// What changes for readers, in words. A push, `donabe status`, a proposal's screen and the editor all say it this way.

import { createHash } from "node:crypto";
import type { Config } from "../../content/config.js";
import { quoted } from "../../content/problem.js";
import { counted } from "../../content/problem-report.js";
import { hasUrl } from "../../files/layout.js";
import { dayInWords } from "../moments.js";
import { isPublic } from "../posts/visibility.js";
import type { FieldChange, PostChange, PostPlace, ReaderChanges } from "./types.js";

export interface Statement {
  readonly verb: string;
  /** A URL, a file or a setting. */
  readonly subject: string;
  /** What follows the subject, with its own punctuation. */
  readonly remark: string;
  readonly notes: readonly string[];
  readonly post?: PostChange;
}

const mostMessages = 3;
const shown = (value: string | null): string => (value === null ? "nothing" : quoted(value));
const fromTo = ({ before, after }: FieldChange): string => `${shown(before)} → ${shown(after)}`;

function versionsRemark({ earlierVersions: versions }: PostChange): string {
  if (versions.length === 0) return "";
  const messages = versions.slice(0, mostMessages).map(({ message }) => quoted(message));
  return `, with ${counted(versions.length, "earlier version")}: ${messages.join(", ")}${versions.length > mostMessages ? ", …" : ""}`;
}

function datedRemark({ dated }: PostChange, config: Config): string {
  return dated
    ? `, dated ${dayInWords(Date.parse(dated.date), config)}${dated.isFromGit ? " (its first commit)" : ""}`
    : "";
}

const whereIs = ({ url, file }: PostPlace): string => url ?? file;

function headOf(change: PostChange): [verb: string, subject: string, remark: string] {
  const { action, before, after, kind, goesLive } = change;
  const wasPublic = before !== null && isPublic(before.state);
  const [from = "", to = ""] = [before, after].map((place) => (place ? whereIs(place) : undefined));
  const moved = wasPublic && from !== to ? ` (moved from ${from})` : "";
  switch (action) {
    case "published":
      return ["Published", to, after?.state === "unlisted" ? " (unlisted)" : hasUrl(kind) ? "" : ` (${kind})`];
    case "scheduled":
      return ["Scheduled", to, ` for ${goesLive}${wasPublic ? " (readers lose it until then)" : ""}`];
    case "unlisted":
      return ["Unlisted", to, moved];
    case "listed":
      return ["Listed", to, ` (it was unlisted)${moved}`];
    case "updated":
      return ["Updated", to, moved || (hasUrl(kind) ? "" : ` (${kind})`)];
    case "withdrawn":
      if (!wasPublic) return ["Withheld", (after ?? before)?.file ?? "", " (no longer scheduled)"];
      return [
        "Removed",
        from,
        ` (${!after ? "no longer read as a post" : after.state === "draft" ? "now a draft" : after.state})`,
      ];
    case "deleted":
      return wasPublic ? ["Removed", from, ""] : ["Deleted", before?.file ?? "", ` (${before?.state})`];
    case "withheld":
      return ["Withheld", after?.file ?? "", ` (${after?.state})`];
  }
}

/** `newUrls` are those of the posts that the same write publishes. */
function statementAbout(post: PostChange, newUrls: ReadonlySet<unknown>, config: Config): Statement {
  const [verb, subject, own] = headOf(post);
  const remark = post.action === "deleted" && newUrls.has(subject) ? " (the post that was there before)" : own;
  const notes = post.fields.map((field) => `${field.name}: ${fromTo(field)}`);
  return { verb, subject, remark: remark + datedRemark(post, config) + versionsRemark(post), notes, post };
}

/**
 * A statement for each change, those about posts first. A URL that goes with its post, or with a file that is named as
 * missing, is not named again.
 */
export function statementsOf(changes: ReaderChanges, config: Config): Statement[] {
  const { posts, publishedFiles, replacedFiles, missingFiles, lostUrls, settings, setupFiles } = changes;
  const say = (verb: string, subject: string, remark = ""): Statement => ({ verb, subject, remark, notes: [] });
  const newUrls = new Set(posts.filter(({ action }) => action === "published").map(({ after }) => after?.url));
  const named = new Set([
    ...posts.flatMap(({ action, before }) =>
      ["deleted", "withdrawn", "scheduled"].includes(action) ? (before?.file ?? []) : [],
    ),
    ...missingFiles.map(({ file }) => file),
  ]);
  return [
    ...posts.map((post) => statementAbout(post, newUrls, config)),
    ...missingFiles.map(({ file, title }) => say("Missing", file, `, which ${quoted(title)} still uses`)),
    ...publishedFiles.map(({ url }) => say("Public", url)),
    ...replacedFiles.map(({ url }) => say("Replaced", url)),
    ...lostUrls.filter(({ file }) => !file || !named.has(file)).map(({ url }) => say("Gone", url)),
    ...setupFiles.map((file) => say("Changed", file)),
    ...settings.map((setting) => say("Setting", setting.name, `: ${fromTo(setting)}`)),
  ];
}

/** How a writer takes back what git's history has added to their posts. */
export function hintsFor({ posts }: ReaderChanges): string[] {
  return [
    posts.some(({ dated }) => dated?.isFromGit) &&
      `To give a post another date, write it in its metadata, like "date: ${new Date().toISOString().slice(0, 10)}".`,
    posts.some(({ earlierVersions }) => earlierVersions.length > 0) &&
      'To hide earlier versions and their messages, write "history: false" in the post\'s metadata, or the date from which versions are public.',
  ].filter((hint) => hint !== false);
}

/** Stands for the changes that someone was shown. It leaves out the times and commit ids, which differ at each try. */
export function digestOfChanges({ posts, ...others }: ReaderChanges): string {
  const lasting = posts.map(({ action, before, after, fields, earlierVersions }) => [
    [action, before?.file, after?.file, after?.state],
    fields.map(({ name }) => name),
    earlierVersions.length,
  ]);
  return createHash("sha256")
    .update(JSON.stringify([lasting, others]))
    .digest("base64url")
    .slice(0, 22);
}
