import { type Config, languagesOf } from "../../content/config.js";

/** The edition for an entry of `languages`: "" for the first, and for any that is not there. */
export function editionNamed(config: Config, language: string | undefined): string {
  return (
    languagesOf(config)
      .slice(1)
      .find((tag) => tag.toLowerCase() === language?.toLowerCase()) ?? ""
  );
}

/** A path of the first language, in the edition `language`; "" is the first. */
export const inEdition = (language: string | undefined, path: string): string =>
  language ? `/${language}${path}` : path;

/** Splits a path without a final slash into its edition and the same path in the first language. */
export function withoutLanguage(path: string, languages: readonly string[]): { edition: string; path: string } {
  const edition = languages.slice(1).find((tag) => path === `/${tag}` || path.startsWith(`/${tag}/`));
  return edition ? { edition, path: path.slice(edition.length + 1) || "/" } : { edition: "", path };
}
