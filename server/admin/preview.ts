import { bodyOf } from "../content/document.js";
import { inFile, lineAt, type Problem, quoted, warningAt } from "../content/problem.js";
import { lastPartOf } from "../files/file-paths.js";
import { wordCount } from "../markdown/reading-time.js";
import { keptMetadataOfFile } from "../site/pictures/kept-metadata.js";
import type { Post } from "../site/posts/post.js";
import { filesUsedBy } from "../site/posts/used-files.js";
import type { HiddenFileUrl } from "../site/rendering/links.js";
import { renderDocument } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import { checkText } from "../views/check.js";
import { postView } from "../views/pages/post-view.js";
import { viewOf } from "../views/site-view.js";
import { htmlOf } from "../views/view.js";
import { kindOfFile } from "./edits/attachments.js";

/** What the post's videos, recordings and PDFs give away, on the lines that name them. */
async function keptMetadataIn(site: Site, post: Post): Promise<Problem[]> {
  const { document } = post.source;
  const problems: Problem[] = [];
  for (const file of new Set((await filesUsedBy(site, post)).values())) {
    // A file that has just changed may fail to be read. The preview after the next keystroke looks at it again.
    const message =
      kindOfFile(file) === "image" ? undefined : await keptMetadataOfFile(site, file).catch(() => undefined);
    const line = document.bodyLine - 1 + lineAt(bodyOf(document), bodyOf(document).indexOf(lastPartOf(file)));
    if (message) problems.push({ file: post.file, ...warningAt(line, `${quoted(lastPartOf(file))}: ${message}`) });
  }
  return problems;
}

/** A post's page as it would be, among the site that readers see: other drafts stay hidden from it. */
export async function previewPost(
  site: Site,
  post: Post,
  hiddenFileUrl: HiddenFileUrl,
): Promise<{ html: string; problems: Problem[]; words: number }> {
  const rendered = await renderDocument(site, post, hiddenFileUrl);
  const model = await postView(viewOf({ site, hiddenFileUrl }, post.edition), post, rendered);
  const withoutComments = "article" in model ? { ...model, article: { ...model.article, comments: false } } : model;
  const problems = [
    ...inFile(post.file, post.faults),
    ...(await checkText(site, post, rendered)),
    ...(await keptMetadataIn(site, post)),
  ];
  return {
    html: await htmlOf({ site }, withoutComments),
    problems: problems.sort((a, b) => a.line - b.line),
    words: wordCount(rendered.text),
  };
}
