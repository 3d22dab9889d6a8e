import { addUnder } from "../../../base/lists-by-key.js";
import { textOf } from "../../../content/metadata/text-of.js";
import type { Folder } from "../../engine.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanFiles } from "./files.js";
import { languageOf, metadataOf, slugOf } from "./metadata.js";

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

  const bySlug = new Map<string, { file: string; language: string }[]>();
  for (const { file, document } of sources) {
    const meta = metadataOf(config, file, document);
    if (!/^(published|hidden)?$/i.test(textOf(meta.status))) continue;
    addUnder(bySlug, `${files.kindOf(file)} ${slugOf(config, file, meta)}`, {
      file,
      language: languageOf(config, meta),
    });
  }
  const main = languageOf(config, {});
  const groups = [...bySlug.values()].filter((group) => group.some(({ language }) => language === main));
  return new Map(groups.flat().flatMap(({ file, language }) => (language === main ? [] : [[file, language] as const])));
}
