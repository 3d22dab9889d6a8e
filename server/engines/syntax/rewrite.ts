import type { Config } from "../../content/config.js";
import type { Mapping } from "../../content/metadata/values.js";
import type { PostInfo } from "../post-info.js";

/** From a post's body to markdown, which is then sanitised like any other. It runs under a deadline. */
export type Rewrite = (body: string, context: RewriteContext) => string;

/** All that template syntax can see of the blog. No hidden post is reachable through it. */
export interface RewriteContext {
  /** The post whose body this is. For a past version, or a text being typed, its `document` is that one's. */
  readonly post: PostInfo;
  /** The listed articles and pages of every language, newest first. */
  readonly posts: readonly PostInfo[];
  /** `posts`, and also the unlisted posts and the introductions, which only a link that names them may reach. */
  readonly linkable: readonly PostInfo[];
  /** With the public address under `url`. */
  readonly config: Config;
  /** How long its loops may run, if less than usual. One that is stopped gives a warning. */
  readonly limitMs?: number | undefined;
  /** The text of a file. Undefined if it is missing, too large, ignored by git, a config, or hidden with a post. */
  include(file: string): string | undefined;
  /** What the theme's `templates/shortcodes/NAME.liquid` makes of it; undefined if there is no such template. */
  themeShortcode(name: string, args: Mapping, body: string): string | undefined;
  /** `line` counts from 1 at the start of the body. */
  warn(line: number, message: string): void;
  /** Notes a shortcode that got the fallback, for `check`. */
  noteUnknown(line: number, name: string): void;
}
