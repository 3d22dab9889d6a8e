// The pages of posts and lists, and their feeds, never get the `Site`. They get a view of it that answers questions, so
// that an export can note what each has asked, and skip it for as long as the answers stay the same.

import { randomUUID } from "node:crypto";
import type { Rendered } from "../markdown/types.js";
import { editionOf, prefixOf } from "../site/editions.js";
import type { Post } from "../site/posts/post.js";
import { basisOfText, renderVersion } from "../site/rendering/post-versions.js";
import type { Lookup, Teaser } from "../site/rendering/rendered-posts.js";
import { renderPost, teaserOf } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import type { ViewContext } from "./view-context.js";

/** The settings, which are the same for every page, and the means to ask about all else. */
export interface SiteView extends Pick<Site, "config" | "urls" | "theme"> {
  /** Only `question` calls this. Pages use the function that `question` makes for each question. */
  ask<Args extends unknown[], Answer>(name: string, answer: Answering<Args, Answer>, args: Args): Answer;
  text(post: Post): Promise<Rendered>;
  teaser(post: Post): Promise<Teaser>;
  readonly showsGitUpdates: boolean;
  /** Says that the page holds a stand-in for something that ran out of time, and may come out better next time. */
  noteCutShort(): void;
}

type Answering<Args extends unknown[], Answer> = (context: ViewContext, ...args: Args) => Answer;

const questions = new Map<string, Answering<never, unknown>>();

/** Each argument is a post or what JSON can hold. So is the answer, which gives its posts in a list named `posts`. */
export function question<Args extends unknown[], Answer>(
  name: string,
  answer: Answering<Args, Answer>,
): (view: SiteView, ...args: Args) => Answer {
  questions.set(name, answer);
  return (view, ...args) => view.ask(name, answer, args);
}

/** The present answer to a question that a page has asked before. Its module must have been loaded. */
export function answerAgain(context: ViewContext, name: string, args: readonly unknown[]): unknown {
  const answer = questions.get(name);
  return answer && Reflect.apply(answer, undefined, [context, ...args]);
}

// Rendering a post again only to see whether it has changed is too slow, so this asks what its text is made from.
question("text", ({ site }, post: Post, lookups: readonly Lookup[]) => basisOfText(site, post, lookups));
question("chance", () => randomUUID());

/** `edition` is the prefix of a language. */
export function viewOf(given: ViewContext, edition = prefixOf(given.site)): SiteView {
  const context = { ...given, site: editionOf(given.site, edition) };
  const { site, onAsk } = context;
  const note = (name: string, ...args: unknown[]): void =>
    onAsk?.({ name, edition, args }, () => answerAgain(context, name, args));
  const noted = <Text extends Teaser>(post: Post, text: Text): Text => {
    if (text.wasCutShort) note("chance");
    else note("text", post, text.lookups);
    return text;
  };
  return {
    config: site.config,
    showsGitUpdates: site.format.showsGitUpdates,
    urls: site.urls,
    theme: site.theme,
    ask(name, answer, args) {
      const answered = answer(context, ...args);
      onAsk?.({ name, edition, args }, () => answered);
      return answered;
    },
    text: async (post) => noted(post, await (post.past ? renderVersion(site, post) : renderPost(site, post))),
    teaser: async (post) => noted(post, await teaserOf(site, post)),
    noteCutShort: () => note("chance"),
  };
}
