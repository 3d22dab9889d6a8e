import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { below } from "../../files/file-paths.js";
import { grepFiles } from "../../git/grep.js";
import { GitError } from "../../git/process.js";
import type { Post } from "../posts/post.js";
import { markdownOf, mayHaveOwnBlocks } from "../rendering/engine-syntax.js";
import type { Site } from "../site.js";
import { grepPattern, hasLetterEntities } from "./grep-pattern.js";
import type { Matcher } from "./matching/matcher.js";
import { headOf } from "./searched-text.js";

// Each pattern makes git read every line again, and few posts hold the longest two words without the rest.
const mostPatterns = 2;
const postsInGroup = 100;

/** What spares a search for a rare word a look at every post. */
const fieldOf = memo(async (posts: readonly Post[]) => {
  const beyondGrep: Post[] = [];
  const byFile = new Map<string, Post>();
  await forEachInSlices(posts, (post) => {
    const { document, info } = post.source;
    byFile.set(post.file, post);
    if (!document.isPlainUtf8 || info.isBeyondGit || hasLetterEntities(document.bodyBytes)) beyondGrep.push(post);
  });
  const groups = Array.from({ length: Math.ceil(posts.length / postsInGroup) }, (_, at) => {
    const members = posts.slice(at * postsInGroup, (at + 1) * postsInGroup);
    return { members, heads: members.map(headText).join("\n") };
  });
  return { beyondGrep, byFile, groups };
});

const headText = (post: Post): string => Object.values(headOf(post)).join("\n");

/**
 * Those of `posts` that may match, or undefined if git cannot tell. `terms` has each term's matcher in every language.
 * `isOnDisk` says whether the working tree is still this site.
 */
export async function candidatesAmong(
  site: Site,
  posts: readonly Post[],
  terms: readonly (readonly Matcher[])[],
  isOnDisk: () => boolean,
): Promise<Set<Post> | undefined> {
  const lengthOf = (matchers: readonly Matcher[]): number => matchers[0]?.clue.length ?? 0;
  const asked = terms.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, mostPatterns);
  const patterns = asked.flatMap((matchers) => grepPattern(matchers) ?? []);
  if (!site.repository || patterns.length === 0 || !isOnDisk()) return undefined;

  const [files, candidates] = await Promise.all([grep(site, patterns), unseenByGrep(site, posts, asked.flat())]);
  if (!files || !isOnDisk()) return undefined;
  const { byFile } = await fieldOf(posts);
  for (const file of files) {
    const post = byFile.get(file);
    if (post) candidates.add(post);
  }
  return candidates;
}

async function grep({ place, format }: Site, patterns: readonly string[]): Promise<string[] | undefined> {
  try {
    return await grepFiles(place.dir, format.articles, format.extensions, patterns);
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

async function unseenByGrep(site: Site, posts: readonly Post[], matchers: readonly Matcher[]): Promise<Set<Post>> {
  const { beyondGrep, groups } = await fieldOf(posts);
  const unseen = new Set(beyondGrep);
  // A title can come from the file's name, or be written with escapes.
  const holdsTerm = (head: string): boolean => matchers.some(({ next }) => next(head, 0));
  const named = groups.flatMap(({ members, heads }) => (holdsTerm(heads) ? members : []));
  await forEachInSlices(named, (post) => holdsTerm(headText(post)) && unseen.add(post));
  // Nor does grep see what template syntax turns into, or posts outside `articleDir`.
  await forEachInSlices(site.format.rewrite ? posts : [], async (post) => {
    if (!(await markdownOf(site, post)).isAsWritten || !below(site.format.articles, post.file)) unseen.add(post);
  });
  await forEachInSlices(
    site.theme.shortcodes.length > 0 ? posts : [],
    (post) => mayHaveOwnBlocks(site, post.source.document.bodyBytes) && unseen.add(post),
  );
  return unseen;
}
