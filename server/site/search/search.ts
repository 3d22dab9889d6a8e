import { availableParallelism } from "node:os";
import { jobLimit } from "../../base/job-limit.js";
import { memo } from "../../base/memo.js";
import { forEachInSlices } from "../../base/time-slices.js";
import { below } from "../../files/file-paths.js";
import { grepFiles } from "../../git/grep.js";
import { GitError } from "../../git/process.js";
import type { Post } from "../posts/post.js";
import { markdownOf } from "../rendering/engine-syntax.js";
import type { Site } from "../site.js";
import type { Query } from "./query.js";

const limited = jobLimit("searches", Math.min(4, Math.ceil(availableParallelism() / 2)), 32);
const mostCounted = 5;

/** What spares a search for a rare word a look at every post. */
const fieldOf = memo((posts: readonly Post[]) => ({
  places: new Map(posts.map((post, place) => [post.file, place])),
  beyondGrep: posts.filter(({ source }) => !source.document.isPlainUtf8 || source.info.isBeyondGit),
  heads: posts.map(({ title, tags }) => [title, ...tags.map((tag) => tag.name)].join("\n")).join("\n"),
}));

/**
 * Those of `posts` that match, best first. `git grep` only narrows the field; every match is made on the site's own
 * text, so the results are the same without it. `isOnDisk` says whether the working tree is still this site.
 */
export function search(site: Site, posts: readonly Post[], query: Query, isOnDisk: () => boolean): Promise<Post[]> {
  if (query.patterns.length === 0) return Promise.resolve([]);
  return limited(async () => {
    const grepping = grep(site, query, isOnDisk);
    const { places, beyondGrep, heads } = fieldOf(posts);
    // A title can come from the file's name, which grep does not see. They are looked through while it runs.
    const inHeads = query.patterns.filter((pattern) => heads.search(pattern) >= 0);
    const candidates = new Set(beyondGrep);
    const isNamed = (post: Post): boolean => inHeads.some((pattern) => headScore(post, pattern) > 0);
    const naming = forEachInSlices(inHeads.length > 0 ? posts : [], (post) => isNamed(post) && candidates.add(post));
    // Nor does it see what template syntax turns into, or posts outside `articleDir`.
    const isUnseen = (post: Post): boolean =>
      !markdownOf(site, post).isAsWritten || !below(site.layout.articles, post.file);
    const rewriting = forEachInSlices(site.engine ? posts : [], (post) => isUnseen(post) && candidates.add(post));
    const [files] = await Promise.all([grepping, naming, rewriting]);
    for (const file of files ?? []) {
      const post = posts[places.get(file) ?? -1];
      if (post) candidates.add(post);
    }

    const hits: { post: Post; score: number; place: number }[] = [];
    await forEachInSlices(files ? candidates : posts, (post) => {
      const score = scoreOf(site, post, query);
      if (score > 0) hits.push({ post, score, place: places.get(post.file) ?? 0 });
    });
    return hits.sort((a, b) => b.score - a.score || a.place - b.place).map(({ post }) => post);
  });
}

async function grep(site: Site, { grepWords }: Query, isOnDisk: () => boolean): Promise<string[] | undefined> {
  if (!site.repository || grepWords.length === 0 || !isOnDisk()) return undefined;
  try {
    const files = await grepFiles(site.place.dir, site.layout.articles, site.layout.extensions, grepWords);
    return isOnDisk() ? files : undefined;
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

/** Any match in the title outweighs all in the tags, and any in the tags all in the body. */
function headScore({ title, tags }: Post, pattern: RegExp): number {
  return (title.search(pattern) >= 0 ? 10_000 : 0) + (tags.some((tag) => tag.name.search(pattern) >= 0) ? 100 : 0);
}

function scoreOf(site: Site, post: Post, { patterns }: Query): number {
  const { text, isAsWritten } = markdownOf(site, post);
  const body = isAsWritten && post.source.document.isPlainUtf8 ? text : text.normalize();
  let total = 0;
  for (const pattern of patterns) {
    const score = headScore(post, pattern) + countVisible(body, pattern);
    if (score === 0) return 0;
    total += score;
  }
  return total;
}

// In `[text](file.md)`, `[label]: file.md` and `[[name|text]]`, where it may be the name of a draft.
const inLinkTarget =
  /(?<=\](?:\(|: )[^\s():]{0,200})[^\s():]{0,200}(?<=\.md|\.markdown)(?!\w)|(?<=\[\[[^\]|\n]{0,200})[^\]|\n]{0,200}\|/y;

/** A search must not confirm what a comment says, or what else the page leaves out. */
function countVisible(body: string, pattern: RegExp): number {
  let count = 0;
  let comment = nextComment(body, 0);
  pattern.lastIndex = 0;
  for (let match = pattern.exec(body); match && count < mostCounted; match = pattern.exec(body)) {
    let end = 0;
    while (comment >= 0 && comment <= match.index) {
      end = body.indexOf("-->", comment) + 3;
      comment = end < 3 ? -1 : nextComment(body, end);
    }
    inLinkTarget.lastIndex = match.index;
    if (end > match.index) pattern.lastIndex = end;
    else if (!inLinkTarget.test(body)) count++;
  }
  return count;
}

/** Where the next comment opens, leaving out those that are shown as code. */
function nextComment(body: string, from: number): number {
  const at = body.indexOf("<!--", from);
  const before = at < 0 ? "" : body.slice(from, at);
  if (!before.includes("`")) return at;
  const isOpen = (marks: RegExp, text: string): boolean => (text.match(marks)?.length ?? 0) % 2 === 1;
  const fence = isOpen(/^ *```/gm, before)
    ? "```"
    : isOpen(/`/g, before.slice(before.lastIndexOf("\n") + 1))
      ? "`"
      : "";
  if (!fence) return at;
  const end = body.indexOf(fence, at);
  return end < 0 ? -1 : nextComment(body, end + fence.length);
}
