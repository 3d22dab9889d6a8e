import { reasonOf } from "../base/errors.js";
import { printable } from "../base/printable.js";
import type { Config } from "../content/config.js";
import { formatProblem, type Problem, quoted } from "../content/problem.js";
import { counted, reportLines } from "../content/problem-report.js";
import { changesForReaders } from "../site/changes/reader-changes.js";
import { hintsFor, type Statement, statementsOf } from "../site/changes/statements.js";
import type { ReaderChanges } from "../site/changes/types.js";
import { pictureProblems } from "../site/pictures/picture-problems.js";
import { withoutAddresses } from "../site/posts/authors.js";
import type { Post } from "../site/posts/post.js";
import type { Site } from "../site/site.js";
import { checkText } from "../views/check.js";

const mostListed = 15;
const mostChecked = 100;
const mostDecoded = 10;
const verbWidth = 9;

export const reportLine = (verb: string, rest: string): string => printable(`${verb.padEnd(verbWidth)} ${rest}`);

/** The lines of every entry, or else those of the first few and a line for the others. */
export function shortened(entries: readonly (string | string[])[], restOf: (count: number) => string): string[] {
  return entries.length <= mostListed
    ? entries.flat()
    : [...entries.slice(0, 5).flat(), `… and ${restOf(entries.length - 5)}`];
}

const linesOf = ({ verb, subject, remark, notes }: Statement): string[] => [
  reportLine(verb, subject + remark),
  ...notes.map((note) => reportLine("", note)),
];

function totalsOf(statements: readonly Statement[]): string {
  const verbs = [...new Set(statements.map(({ verb }) => verb))];
  const totals = verbs.map((verb) => `${statements.filter((one) => one.verb === verb).length} ${verb.toLowerCase()}`);
  const withVersions = statements.filter(({ post }) => post?.earlierVersions.length).length;
  return totals.join(", ") + (withVersions > 0 ? `; ${withVersions} with earlier versions` : "");
}

/** What changed for readers, as lines for a terminal. */
export function changeLines(changes: ReaderChanges, config: Config, isWhole = false): string[] {
  const statements = statementsOf(changes, config);
  if (statements.length === 0) return ["Nothing changes for readers"];
  // What a writer is least likely to expect comes first, where the list is cut short.
  const isPlain = ({ verb, remark }: Statement): number =>
    Number(remark === "" && ["Updated", "Public"].includes(verb));
  const ordered = statements.length > mostListed ? statements.toSorted((a, b) => isPlain(a) - isPlain(b)) : statements;
  const lines = isWhole
    ? statements.flatMap(linesOf)
    : shortened(ordered.map(linesOf), (count) => `${count} more; in all ${totalsOf(statements)}`);
  return [...lines, ...hintsFor(changes)];
}

function unseenCorrections(before: Site, after: Site, { posts }: ReaderChanges): string[] {
  const known = new Set(before.record?.history.corrected.map(({ sha }) => sha));
  const shown = new Set(
    posts.flatMap(({ fields }) => fields.flatMap(({ name, after }) => (name === "correction" ? after : []))),
  );
  const texts = (after.record?.history.corrected ?? []).flatMap(({ sha, corrections }) =>
    known.has(sha) ? [] : corrections,
  );
  const why = "it must be on a commit that changes the words of a published post whose history is shown";
  const unseen = texts.filter((text) => !shown.has(withoutAddresses(text)));
  const lines = unseen.map((text) => printable(`warning: the correction ${quoted(text)} is under no post; ${why}`));
  return before.record ? shortened(lines, (count) => counted(count, "more such correction")) : [];
}

/** What a write to `files` did, for the person who made it: the warnings, then what changed for readers. */
export async function describeWrite(
  before: () => Promise<Site> | Site,
  after: Site,
  files: readonly string[],
): Promise<string[]> {
  try {
    const old = await before();
    const changes = await changesForReaders(old, after);
    const warnings = [...(await warningsAbout(after, files)), ...unseenCorrections(old, after, changes)];
    return [...warnings, ...changeLines(changes, after.config)];
  } catch (error) {
    return [printable(`warning: it is live, but what it changed cannot be listed, because ${reasonOf(error)}`)];
  }
}

/** The problems of some files and of the posts among them, as far as they can be found while someone waits. */
export async function problemsAbout(site: Site, files: readonly string[], posts: readonly Post[]): Promise<Problem[]> {
  const touched = new Set(files);
  const problems: Problem[] = site.problems.filter(({ file }) => touched.has(file));
  for (const post of posts.slice(0, mostChecked)) problems.push(...(await checkText(site, post)));
  return [...problems, ...(await pictureProblems(site, touched, mostDecoded))];
}

export const asError = (problem: Problem): string => `error: ${formatProblem(problem)}`;

export const asWarnings = (problems: readonly Problem[]): string[] =>
  reportLines(problems).map((line) => line.replace(/^(?! )/, "warning: "));

export function postsIn({ catalog }: Pick<Site, "catalog">, files: readonly string[]): Post[] {
  const wanted = new Set(files);
  return catalog.everything.filter(({ file }) => wanted.has(file));
}

async function warningsAbout(site: Site, files: readonly string[]): Promise<string[]> {
  const posts = postsIn(site, files);
  const lines = asWarnings(await problemsAbout(site, files, posts));
  const unchecked = posts.length - mostChecked;
  return unchecked > 0
    ? [...lines, `The links of ${counted(unchecked, "more post")} were not checked; donabe check does that`]
    : lines;
}
