import { joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { addressOfFile, encodePath } from "../../../files/url-spelling.js";
import { mapLocalAddresses } from "../../syntax/link-addresses.js";
import { hasTemplateSyntax } from "../../syntax/liquid/scan.js";
import { addressOfPost } from "../../syntax/post-links.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import { withheld } from "../../syntax/shortcodes/built-ins.js";
import { withPageList } from "../../syntax/shortcodes/page-list.js";
import { builtInKey } from "../../syntax/shortcodes/shortcode.js";
import { expandTags } from "../../syntax/shortcodes/tags.js";
import { builtInsOf } from "./built-ins.js";
import { sectionPath } from "./permalinks.js";
import { isInDraftSection } from "./sections.js";
import { callsComponent, findTags } from "./shortcode-tags.js";
import type { ZolaSite } from "./site.js";

const templateComment = /\{#[\s\S]*?(?:#\}|$)|<!--[\s\S]*?(?:-->|$)/g;
const componentDefinition = /\{%-?\s*component\s+([\w.]+)([\s\S]*?)(?:\{%-?\s*endcomponent|$)/g;

/** The site's own shortcodes and components by name, without their comments. They are read, and never run. */
function readTemplates({ folder, roots }: ZolaSite): { templates: Map<string, string>; hasComponents: boolean } {
  const templates = new Map<string, string>();
  let hasComponents = false;
  for (const top of roots.toReversed().map((root) => joinPath(root, "templates/"))) {
    for (const file of folder.files.filter((one) => one.startsWith(top) && /\.(html|md)$/.test(one))) {
      const text = (folder.readConfig(file) ?? "").replace(templateComment, "");
      if (file.startsWith(`${top}shortcodes/`)) templates.set(withoutExtension(lastPartOf(file)), text);
      for (const [, name = "", definition = ""] of text.matchAll(componentDefinition)) {
        templates.set(name, definition);
        hasComponents = true;
      }
    }
  }
  return { templates, hasComponents };
}

const innermostCondition = /\{%-?\s*if\b([^%]*)%\}((?:(?!\{%-?\s*(?:end)?if\b).)*)\{%-?\s*endif\s*-?%\}/s;
const printsBody = (template: string): boolean => /\bbody\b/.test(template);

/**
 * Whether no condition can keep the body from readers. A condition that tests only the arguments and has an `else` is
 * taken to choose only how the body is shown.
 */
function alwaysPrintsBody(template: string): boolean {
  const [whole, test = "", inner = ""] = innermostCondition.exec(template) ?? [];
  if (!whole) return printsBody(template);
  const branches = inner.split(/\{%-?\s*el(?:se|if)\b/);
  const isWhole = /\{%-?\s*else\b/.test(inner);
  const picksForm = /^\s*body\b/.test(test) || (isWhole && !/\b(config|get_env|page|section|now)\b/.test(test));
  const prints = picksForm ? branches.some(printsBody) : isWhole && branches.every(printsBody);
  return alwaysPrintsBody(template.replace(whole, prints ? " body " : " "));
}

export function createRewrite(site: ZolaSite): Rewrite {
  const { templates, hasComponents } = readTemplates(site);
  const builtIns = new Map(builtInsOf(site));
  for (const [name, template] of templates) {
    const dependsOnBuild = /\{%[^%]*\b(config\.mode|get_env)\b/.test(template);
    if (alwaysPrintsBody(template)) continue;
    const key = builtInKey(name);
    const usual = builtIns.get(key);
    // A template that never prints its body is how a writer keeps a note in a post.
    builtIns.set(key, (shortcode, context) => {
      const hasBody = shortcode.body !== undefined;
      if (hasBody ? printsBody(template) : dependsOnBuild) return withheld(shortcode, context);
      return hasBody || template.trim() === "" ? "" : usual?.(shortcode, context);
    });
  }

  return (body, context) => {
    const tags = hasTemplateSyntax(body) ? findTags(body, hasComponents || callsComponent(body), context.warn) : [];
    const expanded = tags.length > 0 ? expandTags(body, tags, context, builtIns) : body;
    const markdown = expanded !== body || body.includes("@/") ? withSitePaths(site, expanded, context) : body;
    const { post, posts } = context;
    return post.kind === "page" && site.pageAt(post.file)?.form === "section"
      ? withPageList(markdown, post, posts)
      : markdown;
  };
}

/** `@/blog/tea.md` names a file in `content`. Shortcodes mostly take a file's path from `content` or `static` too. */
function withSitePaths(site: ZolaSite, markdown: string, { post, linkable }: RewriteContext): string {
  const { folder, roots } = site;
  return mapLocalAddresses(markdown, ({ path, suffix }) => {
    if (!path.startsWith("@/")) {
      if (folder.isListed(`${parentOf(post.file)}/${path}`)) return undefined;
      const places = ["", "content", ...roots.map((root) => joinPath(root, "static"))];
      const file = places.map((place) => joinPath(place, path)).find((one) => folder.isListed(one));
      return file && addressOfFile(file, post.file) + suffix;
    }
    const file = `content/${path.slice(2)}`;
    const page = site.pageAt(file);
    if (!file.endsWith(".md")) return addressOfFile(file, post.file) + suffix;
    if (page?.form === "section" && !isInDraftSection(site, page.path)) {
      return encodePath(sectionPath(site, page.path, page.language)) + suffix;
    }
    const target = linkable.find((one) => one.file === file);
    return addressOfPost(target, file) + suffix;
  });
}
