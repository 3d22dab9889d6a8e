import type { Folder } from "../../engine.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanFiles } from "./files.js";
import { languageOf, metadataOf, slugOf, statusOf } from "./metadata.js";

/**
 * The language of each published file that translates one in the default language, which it does by having its slug.
 * Pelican lists any other among the rest, whatever its language.
 */
export function findTranslations(folder: Folder, config: PelicanConfig, files: PelicanFiles): Map<string, string> {
  const sources = folder.files.flatMap((file) => {
    const document = files.kindOf(file) && folder.document(file);
    return document && !document.draft ? { file, document } : [];
  });
  const isInherited = /lang/i.test(
    JSON.stringify(["FILENAME", "PATH", "EXTRA_PATH"].map((from) => config.value(`${from}_METADATA`))),
  );
  if (!isInherited && !sources.some(({ document }) => document.entries.some(({ key }) => /^lang$/i.test(key))))
    return new Map();

  const published = sources.flatMap(({ file, document }) => {
    const meta = metadataOf(config, file, document);
    const key = `${files.kindOf(file)} ${slugOf(config, file, meta)}`;
    return /^(published|hidden)$/.test(statusOf(meta)) ? { file, key, language: languageOf(config, meta) } : [];
  });
  const main = languageOf(config, {});
  const originals = new Set(published.filter(({ language }) => language === main).map(({ key }) => key));
  const translations = published.filter(({ key, language }) => language !== main && originals.has(key));
  return new Map(translations.map(({ file, language }) => [file, language]));
}
