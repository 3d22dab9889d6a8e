import { type Config, languagesOf } from "../../content/config.js";
import { bodyOf } from "../../content/document.js";
import type { Description, EngineBlog, ListPage, UnplacedDescription } from "../../engines/engine.js";
import { textAt } from "../../engines/kit/mappings.js";
import { parentOf } from "../../files/file-paths.js";
import { editionNamed, withoutLanguage } from "../addresses/language-prefix.js";
import { isOwnRoute } from "../addresses/url-claims.js";
import { withHoldBack } from "../posts/hold-back.js";
import { type Naming, nameFile, plainDateOf, withoutDatedFolders, withoutFinalSlash } from "../posts/name-from-file.js";
import type { Source } from "../posts/sources.js";

/** Undefined if the engine makes no page of the file, and null if it makes one where donabe has its own. */
export function engineSource(
  blog: EngineBlog,
  config: Config,
  { file, info, document: own }: Omit<Source, "kind">,
): Source | ListPage | null | undefined {
  const found = blog.describe(file, own);
  // An engine may know a form of metadata that donabe does not.
  const isRead = !own.unreadable || (found && (found.kind === "list" || !found.document.unreadable));
  // Where notes are private unless marked, as in a vault, an unreadable note without that mark is passed over in
  // silence.
  const optIn = blog.isOptIn ? blog.draftMark?.key : undefined;
  if (!isRead && optIn && !bodyOf(own).toLowerCase().includes(optIn)) return undefined;
  if (!isRead) return { file, kind: "article", info, document: own };
  if (!found || found.kind === "list") return found;
  const path =
    typeof found.path === "string"
      ? withoutLanguage(withoutFinalSlash(found.path.replace(/index\.html$/, "")), languagesOf(config)).path
      : undefined;
  const description: UnplacedDescription | Description =
    path === "/" ? { ...found, kind: "introduction", category: "" } : found;
  const { kind, image, expires } = description;
  if (kind === "page" && path && (isOwnRoute(path) || /^\/404(\.html)?$/.test(path))) return null;

  const { draft, unlisted, author } = found.document;
  const document = withHoldBack(config, file, {
    ...found.document,
    // Defaults come from the engine's config, which can hold secrets.
    meta: own.unreadable ? {} : (found.publicMeta ?? own.meta),
    // An engine that finds the authors elsewhere gives them as one text.
    authors: author === own.author ? own.authors : (author?.split(", ") ?? []),
    draft: draft || own.draft,
    unlisted: unlisted || own.unlisted,
    ...(optIn && draft && !own.draft && { faults: [] }),
  });
  const byPath = nameFile(file, kind, document.slug, config);
  const renamed = description.namedAs && {
    ...nameFile(description.namedAs, kind, document.slug, config),
    ownFolder: byPath.ownFolder,
  };
  const naming = namingOf(renamed || byPath, description, config);
  const id = textAt(document.meta, "guid");
  return { file, kind, info, document, withDefaults: found.document, naming, path: found.path, id, image, expires };
}

/** Whatever the engine says of a post wins over what its path says. */
function namingOf(byPath: Naming, description: Omit<Description, "path">, config: Config): Naming {
  const { name = byPath.name, category: whole = parentOf(name), ownFolder = byPath.ownFolder } = description;
  const category = description.kind === "article" ? withoutDatedFolders(whole) : whole;
  const { language, translationKey = name } = description;
  const edition = editionNamed(config, language);
  return {
    ...byPath,
    fileDate: plainDateOf(byPath),
    name,
    category,
    datedCategory: whole,
    folder: category,
    ownFolder,
    edition,
    translationKey,
    mayIntroduce: false,
  };
}
