import { posix } from "node:path";
import type { Document } from "../../../content/document.js";
import { heldBack } from "../../../content/document.js";
import {
  asFolder,
  below,
  foldersUpFrom,
  joinPath,
  lastPartOf,
  parentOf,
  withoutExtension,
} from "../../../files/file-paths.js";
import type { Description, Engine, EngineSettings } from "../../engine.js";
import { globbyIgnores } from "../../kit/globs.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { mounted } from "../../kit/published-files.js";
import { withoutComments } from "../obsidian/comments.js";
import { aliasesOf, attachmentsUsedBy, describeNote, isMarkedPublic, publishMark } from "../obsidian/notes.js";
import { noteRewriter } from "../obsidian/rewrite-note.js";
import { isNote, noteFile, type Vault } from "../obsidian/vault.js";
import { configFiles, type QuartzConfig, readQuartzConfig } from "./config.js";

export const quartz: Engine = {
  name: "quartz",
  title: "Quartz",
  sign: "quartz.config.ts or quartz.config.yaml",
  recognise: (folder) => configFiles.find((file) => folder.has(file)),

  read(folder, own) {
    const config = readQuartzConfig(folder, own.articleDir !== undefined);
    const { isVersion5, isExplicit } = config;
    const root = asFolder(own.articleDir ?? "content");
    const slug = (path: string): string => slugOf(path, isVersion5);
    const tagPath = (tag: string): string => `/tags/${slug(tag)}`;
    const isIgnored = globbyIgnores(config.ignorePatterns);
    const nameOf = (file: string): string => below(root, file) ?? "";
    const isKept = (file: string): boolean => nameOf(file) !== "" && !isIgnored(nameOf(file).normalize());
    const passwordKey = textAt(config.plugin("EncryptedPages"), "passwordField") ?? "password";
    const isLocked = ({ meta }: Document): boolean => textAt(meta, passwordKey) !== undefined;
    const whyLocked = `its ${passwordKey} is a password, which donabe cannot ask readers for; remove it to publish the note`;
    const isHidden = (note: Document): boolean => note.draft || isLocked(note) || (isExplicit && !isMarkedPublic(note));

    const kept = folder.files.filter(isKept);
    // Quartz 5 makes pages of canvases, bases and drawings, and locks them with the notes that link to them.
    const attachments = kept.filter(
      (file) => !isNote(file) && !(isVersion5 && /\.(canvas|base|excalidraw)$/.test(file)),
    );
    const vault: Vault = {
      root,
      hasRelativeLinks: textAt(config.plugin("CrawlLinks"), "markdownLinkResolution") === "relative",
      spelling: slug,
      attachments,
      tagPath,
      hasTagsInText: flagAt(config.plugin("ObsidianFlavoredMarkdown"), "parseTags") !== false,
    };

    /** Whether a folder holds a listed note. Only then does it have a list that the folder's own note can introduce. */
    const hasListedNotes = (name: string): boolean =>
      [...mounted(kept, joinPath(root, name))].some(([, file]) => {
        const isCandidate = isNote(file) && !isFolderNote(withoutExtension(nameOf(file)), isVersion5);
        const document = isCandidate ? folder.document(file) : undefined;
        return document && !isHidden(document) && !document.unlisted;
      });

    function redirectsTo(name: string, document: Document): string[] {
      const aliases = aliasesOf(document).map((alias) =>
        config.hasRelativeAliases ? joinPath(parentOf(name), alias) : slug(alias.replace(/\.md$/, "")),
      );
      return [...aliases, textAt(document.meta, "permalink")].flatMap((path) => (path ? posix.join("/", path) : []));
    }

    function describe(file: string, written: Document): Description | undefined {
      if (!isNote(file) || !isKept(file)) return undefined;
      const name = withoutExtension(nameOf(file));
      const isForFolder = isFolderNote(name, isVersion5);
      const place = isForFolder ? parentOf(name) : name;
      // A note under `tags` only heads a tag's list in Quartz, so it makes no post.
      if (place === "tags" || place.startsWith("tags/")) return undefined;
      const note = describeNote(vault, file, written, lastPartOf(place) || withoutComments(written.title ?? "Home"));
      const held = isLocked(written) ? heldBack(note.document, whyLocked) : note.document;
      const shared = { ...note, document: { ...held, draft: isHidden(written), aliases: redirectsTo(name, written) } };
      if (!isForFolder) return { ...shared, kind: "article", name, path: `/${slug(name)}` };
      const path = place ? `/${slug(place)}/` : "/";
      return place === "" || hasListedNotes(place)
        ? { ...shared, kind: "introduction", category: place, path }
        : { ...shared, kind: "article", name: place, path };
    }

    return {
      settings: settingsOf(config),
      problems: config.problems,
      showsGitUpdates: JSON.stringify(config.plugin("CreatedModifiedDate") ?? "").includes("git"),
      extensions: [".md"],
      dialect: { parser: "obsidian" },
      isSource: (file) => isNote(file) && isKept(file),
      describe,
      *publishedFiles(posts) {
        // Quartz would copy the attachments of private notes too, which its own manual warns of.
        for (const file of isExplicit ? attachmentsUsedBy(posts, vault) : attachments)
          yield [`/${slug(nameOf(file))}`, file];
        yield* mounted(folder.files, "quartz/static", "/static");
      },
      *oldLists(posts) {
        const feed = textAt(config.plugin("ContentIndex"), "rssSlug") ?? "index";
        yield { path: "/", to: { view: "index" }, feeds: [`/${feed}.xml`] };
        yield { path: "/tags/", to: { view: "tags" } };
        const tags = new Set(posts.flatMap(({ document }) => document.tags));
        for (const key of tags) yield { path: tagPath(key), to: { view: "tag", key } };
        // In Quartz, a nested tag such as `food/tea` also gives `food` a list.
        for (const outer of new Set([...tags].flatMap(foldersUpFrom)))
          if (!tags.has(outer)) yield { path: tagPath(outer), to: { view: "tags" } };
        for (const key of new Set(posts.flatMap(({ category }) => foldersUpFrom(category))))
          yield { path: `/${slug(key)}/`, to: { view: "category", key } };
      },
      newPost: ({ title, folder: subfolder, isDraft }) => ({
        file: noteFile(joinPath(root, subfolder), title),
        text: yamlFrontMatter({ title, ...(isExplicit ? { publish: !isDraft } : isDraft && { draft: true }) }),
      }),
      ...(isExplicit && { isOptIn: true, draftMark: publishMark }),
      rewrite: noteRewriter(vault),
    };
  },
};

function settingsOf({ file: from, configuration, plugin }: QuartzConfig): EngineSettings {
  const host = textAt(configuration, "baseUrl")?.replace(/^https?:\/\//, "");
  const gfm = plugin("GitHubFlavoredMarkdown");
  const typographer = gfm !== undefined && flagAt(gfm, "enableSmartyPants") !== false;
  return {
    articleDir: { value: "content", from: "Quartz's default" },
    title: { value: textAt(configuration, "pageTitle"), from },
    url: { value: host && `https://${host}`, from },
    culture: { value: textAt(configuration, "locale"), from },
    dateOrder: { value: "mdy", from: "Quartz's default" },
    markdown: { value: { breaks: plugin("HardLineBreaks") !== undefined, typographer }, from },
  };
}

/** How Quartz spells a path or a tag in a URL. */
function slugOf(path: string, isVersion5: boolean): string {
  const slug = path.replace(/\s/g, "-").replaceAll("&", "-and-").replaceAll("%", "-percent").replace(/[?#]/g, "");
  return isVersion5 ? slug.replace(/[<>:"|*]/g, "").toLowerCase() : slug;
}

/** Whether the note `name`, without its extension, stands for its folder. */
function isFolderNote(name: string, isVersion5: boolean): boolean {
  const [last = "", folder] = slugOf(name, isVersion5).split("/").reverse();
  return /^_?index$/.test(last) || (isVersion5 && last === folder);
}
