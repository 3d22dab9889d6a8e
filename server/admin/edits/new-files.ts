import * as z from "zod";
import { readDocument } from "../../content/document.js";
import { fileNameFor, newPostText } from "../../content/new-post.js";
import { joinPath, lastPartOf, parentOf } from "../../files/file-paths.js";
import type { NewFile } from "../../site/format/format.js";
import type { Site } from "../../site/site.js";
import { EditError } from "../errors.js";
import { withDraftFlag } from "../metadata/draft-flag.js";
import { withKey } from "../metadata/with-value.js";
import { checkFree, checkOwnFolderFree, checkPostPath } from "./editable.js";
import type { PostEdit } from "./post-edit.js";

export const newForm = z.object({
  kind: z.enum(["post", "page"]).default("post"),
  title: z.string().trim().min(1).max(300),
  folder: z.string().max(500).default(""),
});

/** It starts as a draft, unless it is on a branch and so private already. `writer` is the name given at the login. */
export async function planCreate(site: Site, request: z.infer<typeof newForm>, writer: string): Promise<PostEdit> {
  const [isDraft, folder] = [!site.branch, request.folder.trim().replace(/^\/+|\/+$/g, "")];
  const made =
    request.kind === "page"
      ? newPageIn(site, request.title, isDraft)
      : site.format.newPost(request.title, folder, isDraft);
  const { file } = made;
  checkPostPath(site, file);
  await checkFree(site, file);
  checkOwnFolderFree(site, file);
  // Without an author in the config, the byline is the commit's, which is the writer's already.
  const needsByline = request.kind === "post" && writer && site.config.author && writer !== site.config.author;
  const text = needsByline ? withKey(made.text, "author", writer) : made.text;
  return {
    file,
    files: new Map([[file, Buffer.from(text)]]),
    message: `Start ${lastPartOf(file)}`,
    intent: { post: file },
  };
}

/** Where pages have no one place, the first at which the format takes the file for a page: beside its pages, or a usual one. */
function newPageIn(site: Site, title: string, isDraft: boolean): NewFile {
  const { format, catalog } = site;
  const name = fileNameFor(title);
  if (format.pagesFolder)
    return { file: joinPath(format.pagesFolder, `${name}.md`), text: newPostText(title, isDraft) };

  const { form } = readDocument(Buffer.from(format.newPost(title, "", false).text));
  const start = form === "toml" ? "+++\n+++\n\n" : form === "lines" ? "Title: New\n\n" : "";
  const open = withDraftFlag(withKey(start, "title", title), false, format.draftMark);
  const bytes = Buffer.from(open);
  const info = { size: bytes.length, modified: Date.now(), changed: 0, inode: 0 };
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
    .find((path) => format.sourceAt(path, info, readDocument(bytes))?.kind === "page");
  if (!file)
    throw new EditError(
      "invalid",
      `This ${format.title} blog has no place for a page apart from its posts; start a post instead`,
    );
  return { file, text: withDraftFlag(open, isDraft, format.draftMark) };
}
