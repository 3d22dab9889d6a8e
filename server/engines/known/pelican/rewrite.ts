import { below } from "../../../files/file-paths.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import { withParagraphsAfterTags } from "../../kit/lone-tags.js";
import { tagsByRules } from "../../kit/tag-rules.js";
import { rewriteTemplate, type TemplateRules } from "../../syntax/liquid/template.js";
import { addressOfPath, addressOfPost } from "../../syntax/post-links.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import { expandTags } from "../../syntax/shortcodes/tags.js";
import { withSpansReplaced } from "../../syntax/spans.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanFiles } from "./files.js";
import { findLinks, linkedFile, type SiteLink } from "./links.js";
import { liquidTags, tagRules, usesLiquidTags } from "./liquid-tags.js";
import { jinja, linkedPath } from "./static-files.js";
import { pathBySetting, termFields } from "./urls.js";

export function pelicanRewrite(config: PelicanConfig, files: PelicanFiles, usesJinja: boolean): Rewrite {
  const builtIns = usesLiquidTags(config) ? liquidTags(config) : undefined;

  function addressOf(link: SiteLink, { post, linkable }: RewriteContext): string {
    const term = (["TAG", "CATEGORY", "AUTHOR"] as const).find((kind) => kind === link.kind.toUpperCase());
    if (term) return addressOfPath(pathBySetting(config, term, termFields(config, term, link.target)) ?? "/");
    if (link.kind === "index") return "/";
    const file = linkedFile(config, post.file, link.target);
    if (files.canCopy(file) && !/\.md$/.test(file)) return addressOfPath(linkedPath(config, post, link));
    const target = linkable.find((one) => one.file.normalize() === file);
    return addressOfPost(target, below(config.content, file) ?? file);
  }

  const rules: TemplateRules = { ...jinja, isHtml: false, builtIns: new Map(), includeFolders: new Map() };
  return (written, context) => {
    const body = usesJinja ? rewriteTemplate(written, context, rules) : written;
    const tags = builtIns && body.includes("{%") && tagsByRules(body, withCodeMasked(body, "drawn"), tagRules);
    const expanded = tags ? expandTags(body, tags, context, builtIns) : body;
    const text = withSpansReplaced(expanded, findLinks(expanded), (link) => addressOf(link, context));
    // The summary plugin's mark.
    return withParagraphsAfterTags(text).replace(/^<!-- PELICAN_END_SUMMARY -->/m, "<!--more-->");
  };
}
