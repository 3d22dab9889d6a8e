import { pathToFileURL } from "node:url";
import { packagePath } from "../../base/package-path.js";
import { loadLanguage, type SearchLanguage } from "./matching/languages.js";

export const searchLanguageOf = (tag: string): Promise<SearchLanguage> =>
  loadLanguage(tag, pathToFileURL(packagePath("dist/search")).href);
