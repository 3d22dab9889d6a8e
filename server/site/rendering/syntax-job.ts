// Has a thread of the pool rewrite a post's template syntax. That thread reads the blog's engine for itself, and asks this
// one for each file, post and shortcode that it needs. syntax-worker.ts is the other side.

import type { CallLine } from "../../base/remote-calls.js";
import { answerCalls } from "../../base/remote-calls.js";
import { runInPool } from "../../base/worker-pool.js";
import type { Config } from "../../content/config.js";
import type { Document } from "../../content/document.js";
import { limits } from "../../content/limits.js";
import type { Folder } from "../../engines/engine.js";
import type { PostInfo } from "../../engines/post-info.js";
import type { RewriteContext } from "../../engines/syntax/rewrite.js";
import type { EngineOfFormat } from "../format/format.js";

/** A message loses the classes of a date and of a buffer, and would take the whole block of memory that a body lies in. */
export type SentDocument = Omit<Document, "bodyBytes"> & { readonly bodyBytes: undefined; readonly body: number };
export type SentPost = Omit<PostInfo, "date" | "document"> & { readonly date: number; readonly document: SentDocument };

export interface SyntaxJob {
  readonly line: CallLine;
  readonly engine: string;
  readonly given: Partial<Config>;
  readonly files: readonly string[];
  readonly body: string;
  readonly post: SentPost;
  readonly config: Config;
}

const postsInMessage = 200;

function callsFor(folder: Folder, context: RewriteContext) {
  const bodies: Buffer[] = [];
  const sent = (document: Document): SentDocument => ({
    ...document,
    bodyBytes: undefined,
    body: bodies.push(document.bodyBytes) - 1,
  });
  const sentPost = (post: PostInfo): SentPost => ({
    ...post,
    date: post.date.toMillis(),
    document: sent(post.document),
  });
  const listed = new Set(context.posts);
  const { has, readConfig, isListed, linkedTo } = folder;
  const { include, themeShortcode, warn, noteUnknown } = context;
  const calls = {
    ...{ has, readConfig, isListed, linkedTo, include, themeShortcode, warn, noteUnknown },
    document: (file: string) => [folder.document(file)].map((document) => document && sent(document))[0],
    body: (number: number) => new Uint8Array(bodies[number] ?? []),
    linkable: (start: number) =>
      context.linkable
        .slice(start, start + postsInMessage)
        .map((post) => ({ post: sentPost(post), isListed: listed.has(post) })),
  };
  return { calls, sentPost };
}

export type SyntaxCalls = ReturnType<typeof callsFor>["calls"];

export async function rewriteInPool(
  { name, folder, given }: EngineOfFormat,
  body: string,
  context: RewriteContext,
): Promise<string> {
  const { calls, sentPost } = callsFor(folder, context);
  const { line, close } = answerCalls(calls);
  const { files } = folder;
  const job: SyntaxJob = {
    line,
    engine: name,
    given,
    files,
    body,
    post: sentPost(context.post),
    config: context.config,
  };
  return runInPool<string>({ module: "syntax", name: "rewrite", limitMs: limits.renderMs }, job, [line.port]).finally(
    close,
  );
}
