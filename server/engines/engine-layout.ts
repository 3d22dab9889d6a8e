import type { Config } from "../content/config.js";
import { below, hasDotPart, withoutExtension } from "../files/file-paths.js";
import { isSourceOrCopy, type Layout, layoutOf } from "../files/layout.js";
import type { EngineBlog } from "./engine.js";

/** Under an engine the whole folder is looked at, and a path alone does not tell a post from a page. */
export function engineLayout(
  blog: EngineBlog,
  config: Config,
  given: Partial<Config>,
  configTexts: ReadonlyMap<string, unknown>,
): Layout {
  const own = layoutOf(config);
  return {
    ...own,
    mounts: given.static ? own.mounts : [],
    // Those with a dot are in no listing, and would go unwatched.
    folders: ["", ...[...configTexts.keys()].filter(hasDotPart).sort()],
    extensions: blog.extensions,
    isMarkdown: (file) => own.isMarkdown(file) || /\.(mdx|mdown|mkdn?|mkdown)$/i.test(file),
    split: (file) => ({ stem: withoutExtension(file), language: undefined }),
    isHiddenByName: () => false,
    kindOf: (file) => (!hasDotPart(file) && !below(own.theme, file) && blog.isSource(file) ? "article" : undefined),
    isPrivate: (file) =>
      hasDotPart(file) ||
      own.isMarkdown(file) ||
      isSourceOrCopy(file) ||
      configTexts.has(file) ||
      below(own.theme, file) !== undefined,
  };
}
