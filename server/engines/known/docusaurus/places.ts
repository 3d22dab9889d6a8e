import { below } from "../../../files/file-paths.js";
import type { BlogData } from "./blog-data.js";
import type { Section } from "./config.js";

/** A folder of sources: a section's own, or that of its translations into one language. */
export interface DocusaurusPlace {
  readonly section: Section & { readonly data: BlogData };
  readonly top: string;
  /** Empty for the default language. */
  readonly locale: string;
}

/** The deepest come first, since one may lie in another. */
export function placesOf(
  sections: readonly DocusaurusPlace["section"][],
  otherLocales: readonly string[],
): DocusaurusPlace[] {
  return sections
    .flatMap((section) => [
      { section, top: section.folder, locale: "" },
      ...otherLocales.map((locale) => ({ section, top: `i18n/${locale}/${section.translations}`, locale })),
    ])
    .sort((a, b) => b.top.length - a.top.length);
}

/** With the file's path below it, as `name`. */
export function placeOf(
  places: readonly DocusaurusPlace[],
  file: string,
): (DocusaurusPlace & { readonly name: string }) | undefined {
  const place = places.find(({ top }) => below(top, file) !== undefined);
  return place && { ...place, name: below(place.top, file) ?? "" };
}
