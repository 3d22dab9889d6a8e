import { printable } from "../base/printable.js";
import type { Problem } from "../content/problem.js";
import { counted, reportLines } from "../content/problem-report.js";
import { isConfigFile } from "../files/blog-folder.js";
import { isWithin } from "../files/file-paths.js";
import { hasUrl } from "../files/layout.js";
import { pictureProblems } from "../site/pictures/picture-problems.js";
import type { Post } from "../site/posts/post.js";
import { isPublic, stateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import { checkText } from "../views/check.js";
import type { Journal } from "./lock/journal.js";

type Standing = NonNullable<Journal["before"]>[number];

const mostListed = 15;
const mostChecked = 100;
const mostDecoded = 10;

function postsIn(site: Site, files: readonly string[]): Post[] {
  const wanted = new Set(files);
  return site.catalog.everything.filter((post) => wanted.has(post.file));
}

function standingOf(site: Site, post: Post): Standing {
  return {
    file: post.file,
    origin: post.origin,
    url: site.urls.absolute(post.path),
    state: stateOf(post, site.catalog.now),
  };
}

const withUrls = (posts: readonly Post[]): Post[] => posts.filter(({ kind }) => hasUrl(kind));
const isLive = ({ state }: Standing): boolean => isPublic(state);

export function standings(site: Site, files: readonly string[]): Standing[] {
  return withUrls(postsIn(site, files)).map((post) => standingOf(site, post));
}

/** What a write did, for the person who made it: the warnings about `files`, then a line for each post. */
export async function describeWrite(
  before: readonly Standing[],
  site: Site,
  files: readonly string[],
): Promise<string[]> {
  const posts = postsIn(site, files);
  const byFile = new Map(before.map((standing) => [standing.file, standing]));
  const byOrigin = new Map(before.map((standing) => [standing.origin, standing]));
  const gone = new Set(before);

  const events = withUrls(posts).map((post): [verb: string, detail: string] => {
    const now = standingOf(site, post);
    const old = byOrigin.get(now.origin) ?? byFile.get(now.file);
    if (old) gone.delete(old);
    if (now.state === "scheduled") return ["Scheduled", `${now.url} for ${new Date(post.liveAt).toISOString()}`];
    if (!isLive(now))
      return old && isLive(old) ? ["Removed", `${old.url} (now a draft)`] : ["Withheld", `${now.file} (${now.state})`];
    if (!old || !isLive(old)) return ["Published", now.url];
    return ["Updated", old.url === now.url ? now.url : `${now.url} (moved from ${old.url})`];
  });
  for (const old of gone) if (isLive(old)) events.push(["Removed", old.url]);
  if (
    files.some(
      (file) =>
        isConfigFile(site.place, file) || site.engine?.configTexts.has(file) || isWithin(site.layout.theme, file),
    ) ||
    events.length === 0
  ) {
    events.push(["Updated", site.urls.absolute("/")]);
  }

  const lines = events.map(([verb, detail]) => printable(`${verb.padEnd(9)} ${detail}`));
  if (lines.length > mostListed) {
    const verbs = [...new Set(events.map(([verb]) => verb))];
    const totals = verbs.map((verb) => `${events.filter(([other]) => other === verb).length} ${verb.toLowerCase()}`);
    lines.splice(5, Infinity, `… and ${events.length - 5} more; in all ${totals.join(", ")}`);
  }
  return [...(await warningsAbout(site, files, posts)), ...lines];
}

/** Those of some files and of the posts among them, as far as they can be found while someone waits. */
export async function problemsAbout(site: Site, files: readonly string[], posts: readonly Post[]): Promise<Problem[]> {
  const touched = new Set(files);
  const problems: Problem[] = site.problems.filter(({ file }) => touched.has(file));
  for (const post of posts.slice(0, mostChecked)) problems.push(...(await checkText(site, post)));
  return [...problems, ...(await pictureProblems(site, touched, mostDecoded))];
}

async function warningsAbout(site: Site, files: readonly string[], posts: readonly Post[]): Promise<string[]> {
  const problems = await problemsAbout(site, files, posts);
  const lines = reportLines(problems).map((line) => (line.startsWith(" ") ? line : `warning: ${line}`));
  const unchecked = posts.length - mostChecked;
  return unchecked > 0
    ? [...lines, `The links of ${counted(unchecked, "more post")} were not checked; donabe check does that`]
    : lines;
}
