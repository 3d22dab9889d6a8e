import { warningAt } from "../../../content/problem.js";
import { asFolder, below, isWithin, joinPath, lastPartOf, withoutExtension } from "../../../files/file-paths.js";
import type { Engine } from "../../engine.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { appFile, readVaultConfig } from "./config.js";
import { aliasesOf, attachmentsUsedBy, describeNote, isMarkedPublic, publishMark } from "./notes.js";
import { noteRewriter } from "./rewrite-note.js";
import { isNote, noteFile, type Vault } from "./vault.js";

/** The URL path of a note, as Obsidian Publish spells it. */
const pathOf = (name: string): string => `/${name.replace(/^\/+/, "").replaceAll(" ", "+")}`;
const tagPath = (tag: string): string => `/tags/${tag}`;

/** Canvases and bases hold a writer's own text, as notes do, but cannot be marked as public. */
const isAttachment = (file: string): boolean => !/\.(md|canvas|base)$/i.test(file);

const nothingIsPublic =
  'no note has "publish: true", so none is published; add that to a note, or to publish a folder whole write "engine: obsidian" and its name as articleDir in donabe.yml';

export const obsidian: Engine = {
  name: "obsidian",
  title: "Obsidian",
  sign: "a .obsidian folder",
  recognise: (folder) => (folder.has(".obsidian") ? ".obsidian" : undefined),

  read(folder, own) {
    const { hasStrictLineBreaks, hasRelativeLinks, isExcluded, isKeptFromPublish, problems } = readVaultConfig(folder);
    const isFolderPublic = own.articleDir !== undefined;
    const notes = asFolder(own.articleDir ?? ".");
    const attachments = folder.files.filter(
      (file) => isAttachment(file) && !isExcluded(file) && !isKeptFromPublish(file),
    );
    const vault: Vault = {
      root: "",
      hasRelativeLinks,
      spelling: (name) => name,
      attachments,
      hasTagsInText: true,
      tagPath,
    };
    const isSource = (file: string): boolean => isNote(file) && isWithin(notes, file) && !isExcluded(file);
    const sources = isFolderPublic ? [] : folder.files.filter(isSource);
    const isAllPrivate = sources.length > 0 && !sources.some((file) => isMarkedPublic(folder.document(file)));

    return {
      settings: {
        articleDir: { value: ".", from: "Obsidian's default" },
        markdown: { value: { breaks: !hasStrictLineBreaks }, from: appFile },
      },
      problems: [...problems, ...(isAllPrivate ? [{ file: appFile, ...warningAt(1, nothingIsPublic) }] : [])],
      extensions: [".md"],
      dialect: { parser: "obsidian" },
      isSource,
      describe(file, document) {
        if (!isSource(file)) return undefined;
        const usualPath = pathOf(withoutExtension(file));
        const permalink = textAt(document.meta, "permalink");
        // An alias that is a whole path is where the note used to be. Any other is only a name for links.
        const formerPaths = aliasesOf(document).filter((alias) => alias.includes("/"));
        const note = describeNote(vault, file, document, withoutExtension(lastPartOf(file)));
        return {
          ...note,
          kind: "article",
          document: {
            ...note.document,
            draft: document.draft || !(isMarkedPublic(document) || (isFolderPublic && !isKeptFromPublish(file))),
            // This is the vault's own mark for a private note, so it needs no explaining.
            heldBy: flagAt(document.meta, "publish") === false ? undefined : document.heldBy,
            aliases: [...formerPaths.map(pathOf), ...(permalink ? [usualPath] : [])],
          },
          path: permalink ? pathOf(permalink) : usualPath,
          name: withoutExtension(below(notes, file) ?? file),
        };
      },
      publishedFiles(posts) {
        const used = attachmentsUsedBy(posts, vault);
        return attachments
          .filter((file) => used.has(file) || (isFolderPublic && isWithin(notes, file)))
          .map((file) => [pathOf(file), file] as const);
      },
      *oldLists(posts) {
        yield { path: "/", to: { view: "index" }, feeds: ["/rss.xml"] };
        for (const key of new Set(posts.flatMap(({ document }) => document.tags)))
          yield { path: tagPath(key), to: { view: "tag", key } };
      },
      newPost: ({ title, folder: subfolder, isDraft }) => ({
        file: noteFile(joinPath(notes, subfolder), title),
        text: yamlFrontMatter({ title, publish: !isDraft }),
      }),
      isOptIn: !isFolderPublic,
      draftMark: publishMark,
      rewrite: noteRewriter(vault),
    };
  },
};
