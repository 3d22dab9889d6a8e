import { bodyOf, type Document } from "../../content/document.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { type Dialect, githubDialect } from "../../markdown/dialect.js";
import type { Converter } from "../../markdown/jobs.js";
import { renderMarkdown } from "../../markdown/render.js";
import type { Links, Rendered } from "../../markdown/types.js";
import { editionOf } from "../editions.js";
import type { Post } from "../posts/post.js";
import type { Site } from "../site.js";
import { linesAsWritten, markdownOf } from "./engine-syntax.js";
import { type HiddenFileUrl, linksFrom } from "./links.js";

function dialectOf({ format, config }: Site, { lang }: Document): Dialect {
  const { breaks = false, typographer = false } = lenientSettingsOf(config).markdown ?? {};
  return { ...githubDialect, ...format.dialect, breaks, typographer, language: lang ?? config.culture };
}

/** From a body as written to HTML: its engine's syntax, then markdown in its dialect and language, then its links. */
export async function renderText(
  site: Site,
  post: Post,
  document: Document,
  convert: Converter,
  hiddenFileUrl?: HiddenFileUrl,
  links: Links = linksFrom(site, post, hiddenFileUrl),
): Promise<Rendered> {
  const edition = editionOf(site, post.edition);
  const { config, theme } = edition;
  const markdown = markdownOf(
    site,
    document === post.source.document ? post : { ...post, source: { ...post.source, document } },
  );
  const options = {
    html: config.html,
    links,
    words: theme.words,
    dialect: dialectOf(edition, document),
    summaryDelimiter: config.summary.delim,
    headingIdPrefix: post.kind === "sidebar" ? "sidebar-" : "",
    firstLine: document.bodyLine,
  };
  const rendered = await renderMarkdown(markdown.text, options, convert);
  if (markdown.isAsWritten && markdown.faults.length === 0) return rendered;

  const inBody = linesAsWritten(bodyOf(document), markdown.text);
  const inFile = (line: number): number => document.bodyLine - 1 + inBody(line - document.bodyLine + 1);
  return {
    ...rendered,
    faults: [...markdown.faults, ...rendered.faults.map((fault) => ({ ...fault, line: inFile(fault.line) }))],
    internalLinks: rendered.internalLinks.map((link) => ({ ...link, line: () => inFile(link.line()) })),
  };
}
