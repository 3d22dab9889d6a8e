// Posts build their links from `site.url` and `site.baseurl`, but the site may now be served somewhere else.

import { textAt } from "../../kit/mappings.js";
import { replaceInProse } from "../../syntax/liquid/in-prose.js";
import type { RewriteContext } from "../../syntax/rewrite.js";
import { folderAt, type JekyllConfig } from "./config.js";

/** A link's or a picture's target that is a whole address or a path from the top. */
const targets = /(?<=\]\(<?|\]: |(?:src|href|poster)=["'])(?:https?:\/)?\/[^\s"'<>)]*/g;

/** `site.url` and `site.baseurl` just as the config writes them, since a post may count on a final slash. */
export function addressVariables({ values }: JekyllConfig, context: RewriteContext): { url: string; baseurl: string } {
  const baseurl = textAt(values, "baseurl") ?? "";
  const present = URL.canParse(context.config.url ?? "") ? new URL(context.config.url ?? "").origin : "";
  return { url: textAt(values, "url") ?? (baseurl.includes(":") ? "" : present), baseurl };
}

/** Makes the targets on the old site, whose address is `oldUrl`, paths of this one. */
export function withOwnTargets(config: JekyllConfig, context: RewriteContext, oldUrl: string, text: string): string {
  const base = folderAt(config.values, "baseurl");
  const prefix = base === "" || base.includes(":") ? "" : `/${base}`;
  // The old base path is removed here only if the blog no longer has it, since the site strips its present one itself.
  const staleBase = context.config.url?.replace(/\/$/, "").endsWith(prefix) ? "" : prefix;
  const origin = oldUrl.replace(/\/$/, "");
  if (!origin && !prefix) return text;
  return replaceInProse(text, targets, (target) => {
    const isOnOrigin = origin !== "" && `${target}/`.startsWith(`${origin}/`);
    if (!isOnOrigin && !/^\/(?!\/)/.test(target)) return target;
    const path = `/${target.slice(isOnOrigin ? origin.length : 0)}`.replace(/^[^?#]*/, (one) =>
      one.replace(/\/+/g, "/"),
    );
    return staleBase && `${path}/`.startsWith(`${staleBase}/`) ? path.slice(staleBase.length) || "/" : path;
  });
}
