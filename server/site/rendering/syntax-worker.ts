// The entry point of a thread that rewrites template syntax. syntax-job.ts is the other side.

import once from "lodash/once.js";
import { DateTime } from "luxon";
import { timed } from "../../base/deadline-clock.js";
import { memoByText } from "../../base/memo.js";
import { callerOf } from "../../base/remote-calls.js";
import type { Job } from "../../base/worker-pool.js";
import type { Document } from "../../content/document.js";
import type { Folder } from "../../engines/engine.js";
import { engines } from "../../engines/engine-list.js";
import type { PostInfo } from "../../engines/post-info.js";
import type { RewriteContext } from "../../engines/syntax/rewrite.js";
import type { SentDocument, SentPost, SyntaxCalls, SyntaxJob } from "./syntax-job.js";

export function rewrite({ input, clock }: Job<SyntaxJob>): string {
  const { line, engine, given, files, body, config } = input;
  const call = callerOf<SyntaxCalls>(line);
  const received = ({ body: number, ...fields }: SentDocument): Document => {
    const bytes = once(() => Buffer.from(call("body", number)));
    return {
      ...fields,
      get bodyBytes() {
        return bytes();
      },
    };
  };
  const receivedPost = (post: SentPost): PostInfo => ({
    ...post,
    date: DateTime.fromMillis(post.date, { zone: config.timezone, locale: "en" }),
    document: received(post.document),
  });
  const folder: Folder = {
    files,
    has: (path) => call("has", path),
    readConfig: (path) => call("readConfig", path),
    isListed: memoByText((file) => call("isListed", file)),
    linkedTo: memoByText((file) => call("linkedTo", file)),
    document: memoByText((file) => [call("document", file)].map((sent) => sent && received(sent))[0]),
  };
  const blog = engines.find(({ name }) => name === engine)?.read(folder, given);
  if (!blog) throw new Error(`there is no engine ${engine}`);

  const [posts, linkable]: [PostInfo[], PostInfo[]] = [[], []];
  for (let batch = call("linkable", 0); batch.length > 0; batch = call("linkable", linkable.length)) {
    for (const { post, isListed } of batch) {
      const info = receivedPost(post);
      linkable.push(info);
      if (isListed) posts.push(info);
    }
  }
  const context: RewriteContext = {
    post: receivedPost(input.post),
    posts,
    linkable,
    config,
    include: (file) => call("include", file),
    themeShortcode: (name, args, inner) => call("themeShortcode", name, args, inner),
    warn: (at, message) => call("warn", at, message),
    noteUnknown: (at, name) => call("noteUnknown", at, name),
  };
  return timed(clock, () => blog.rewrite(body, context));
}
