// Puts a page's questions into a form that can be stored, asks them again, and hashes their answers.
import { memo } from "../base/memo.js";
import { editionOf } from "../site/editions.js";
import type { Post } from "../site/posts/post.js";
import { versionOf } from "../site/rendering/post-versions.js";
import type { Site } from "../site/site.js";
import { answerAgain } from "../views/site-view.js";
import type { Asked, ViewContext } from "../views/view-context.js";
import { contentHash } from "./content-hash.js";
// These modules define questions too. They are otherwise loaded only on first need, and `answerAgain` needs them
// loaded.
import "../views/documents/feeds.js";
import "../views/pages/history-views.js";
import "../views/templates/site-variable.js";

/** How a post is named among stored arguments. */
interface StoredPost {
  readonly postIn: string;
  readonly sha?: string | undefined;
}

const isPost = (arg: unknown): arg is Post => arg instanceof Object && "markedState" in arg;
const isStoredPost = (value: unknown): value is StoredPost => value instanceof Object && "postIn" in value;

/** All that a page can read from a post itself. Its body is not among that, nor is the time of its file. */
const hashOfPost = memo((post: Post): string => {
  const { source, revisions, firstPublic, past, ...fields } = post;
  const { document, withDefaults, image } = source;
  const documents = [document, withDefaults].map((one) => one && { ...one, bodyBytes: undefined });
  return contentHash(JSON.stringify([fields, documents, image, past && hashOfPost(past.post)]));
});

export function keyOfQuestion({ name, edition, args }: Asked): string {
  const stored = (arg: unknown): unknown =>
    isPost(arg) ? { postIn: (arg.past?.post ?? arg).file, sha: arg.past?.revision.commit.sha } : arg;
  return JSON.stringify([name, edition, ...args.map(stored)]);
}

/** The arguments count too, since a page reads the fields of each post that it has in hand. */
export async function hashOfAnswer(args: readonly unknown[], answering: unknown): Promise<string> {
  const answer = await answering;
  const hasPosts = answer instanceof Object && "posts" in answer && Array.isArray(answer.posts);
  const posts = [...args, ...(hasPosts ? [answer.posts].flat() : [])].filter(isPost).map(hashOfPost);
  return contentHash(JSON.stringify([posts, hasPosts ? { ...answer, posts: undefined } : answer]));
}

const postsByFile = memo(({ catalog }: Site) => new Map(catalog.shown.map((post) => [post.file, post])));

async function postNamed(site: Site, { postIn, sha }: StoredPost): Promise<Post | undefined> {
  const post = postsByFile(site).get(postIn);
  if (!post || !sha) return post;
  const revision = post.revisions.find(({ commit }) => commit.sha === sha);
  return revision && versionOf(editionOf(site, post.edition), post, revision);
}

/** Asks a stored question again and hashes the answer. It gives "" if the question names a post that is gone. */
export async function hashOfPresentAnswer(context: ViewContext, key: string): Promise<string> {
  const [name, edition, ...stored]: [string, string, ...unknown[]] = JSON.parse(key);
  const args: unknown[] = [];
  for (const arg of stored) args.push(isStoredPost(arg) ? await postNamed(context.site, arg) : arg);
  if (args.includes(undefined)) return "";
  return hashOfAnswer(args, answerAgain({ ...context, site: editionOf(context.site, edition) }, name, args));
}
