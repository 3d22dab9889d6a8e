import * as z from "zod";
import { hasEmptyBody, readDocument } from "../../content/document.js";
import { fileNameFor, newPostText } from "../../content/new-post.js";
import { joinPath, lastPartOf, parentOf } from "../../files/file-paths.js";
import type { NewFile } from "../../site/format/format.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { withKey } from "../metadata/with-value.js";
import { infoOfUnsaved, typedPost } from "../typed-post.js";
import { freeFileFor, nameOfFile, sluggedPath } from "./destinations.js";
import { checkFree, checkPostPath } from "./editable.js";
import type { PostEdit } from "./post-edit.js";

export const newForm = z.object({
  kind: z.enum(["post", "page"]).default("post"),
  title: z.string().default(""),
  folder: z.string().default(""),
});
export type NewForm = z.infer<typeof newForm>;

const longestTitle = 2000;

/** The file that the blog's format would give the new post or page, whether its path is free or not. */
function newFileFor(site: Site, request: NewForm): NewFile {
  const [title, isDraft, { format }] = [request.title.trim(), !site.branch, site];
  if (!title || title.length > longestTitle) {
    const message = title ? `A title can have up to ${longestTitle} characters; shorten it` : "Type a title first";
    throw new EditError("invalid", message, { field: "title" });
  }
  const home = parentOf(format.newPost("a", "", isDraft).file);
  const folder = sluggedPath(site, home, request.folder.trim().replace(/^\/+|\/+$/g, ""));
  const make = (words: string): NewFile =>
    request.kind === "page" ? newPageIn(site, words, isDraft) : format.newPost(words, folder, isDraft);
  // Not every engine shortens a file's name, and one character can take four bytes of it.
  return {
    file: make(
      Buffer.byteLength(title) > 160 && /\P{ASCII}/u.test(title)
        ? [...title].slice(0, 40).join("")
        : title.slice(0, 160),
    ).file,
    text: make(title).text,
  };
}

/** It starts as a draft, unless it is on a branch and so private already. `writer` is the name given at the login. */
export async function planCreate(site: Site, request: NewForm, writer: string): Promise<PostEdit> {
  const made = newFileFor(site, request);
  try {
    checkPostPath(site, made.file);
    const { kind, source } = await typedPost(site, made.file, made.text);
    if (!site.format.sourceAt(made.file, source.info, source.document))
      throw new EditError(
        "invalid",
        `${site.format.title} would not take a file in that folder for a post; choose another`,
      );
    // The second click of a double one finds the post that the first has begun.
    const begun = site.catalog.everything.find(
      (post) =>
        post.kind === kind &&
        post.title === request.title.trim() &&
        parentOf(post.file) === parentOf(made.file) &&
        (site.branch ? site.branch.files.has(post.file) : post.markedState === "draft") &&
        hasEmptyBody(post.source.document),
    );
    if (begun) return { file: begun.file, files: new Map(), message: "", intent: {} };
    const file = freeFileFor(site, made.file, nameOfFile(site, made.file));
    await checkFree(site, file);
    // Without an author from elsewhere, the byline is the commit's, which is the writer's already.
    const usual = source.document.author ?? site.config.author;
    const text =
      request.kind === "post" && writer && usual && writer !== usual ? withKey(made.text, "author", writer) : made.text;
    return {
      file,
      files: new Map([[file, Buffer.from(text)]]),
      message: `Start ${lastPartOf(file)}`,
      intent: { post: file },
    };
  } catch (error) {
    throw error instanceof EditError ? new EditError(error.kind, error.message, { field: "folder" }) : error;
  }
}

/**
 * Makes the file of a new page. If the format has no folder for pages, the file goes to the first place at which the
 * format takes it for a page: beside the existing pages, or in a usual folder.
 */
function newPageIn(site: Site, title: string, isDraft: boolean): NewFile {
  const { format, catalog } = site;
  const name = fileNameFor(title);
  if (format.pagesFolder)
    return { file: joinPath(format.pagesFolder, `${name}.md`), text: newPostText(title, isDraft) };

  const { form } = readDocument(Buffer.from(format.newPost(title, "", false).text));
  const start = form === "toml" ? "+++\n+++\n\n" : form === "lines" ? "Title: New\n\n" : "";
  const open = withDraftFlag(withKey(start, "title", title), false, format.draftMark);
  const bytes = Buffer.from(open);
  const beside = catalog.pages.map(({ file, ownFolder }) => parentOf(ownFolder === parentOf(file) ? ownFolder : file));
  const usual = [
    parentOf(format.articles),
    "src/pages",
    joinPath(format.articles, "pages"),
    format.articles,
    "content",
    "",
  ];
  const [nearest] = beside.sort((a, b) => a.length - b.length);
  const file = [nearest ?? [], usual]
    .flat()
    .map((folder) => joinPath(folder, `${name}.md`))
    .find((path) => format.sourceAt(path, infoOfUnsaved(bytes), readDocument(bytes))?.kind === "page");
  if (!file)
    throw new EditError(
      "invalid",
      `This ${format.title} blog has no place for a page apart from its posts; start a post instead`,
    );
  return { file, text: withDraftFlag(open, isDraft, format.draftMark) };
}
