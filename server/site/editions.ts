// A blog in several languages is one site, seen once for each. An edition has its own config, words and lists, and its
// `urls` put its prefix before those lists, so that views and themes need not know about languages.
import { addUnder } from "../base/lists-by-key.js";
import { memo } from "../base/memo.js";
import type { Config } from "../content/config.js";
import { isValidSetting } from "../engines/engine-config.js";
import { inEdition } from "./addresses/language-prefix.js";
import { isListRoute } from "./addresses/url-claims.js";
import { withoutFinalSlash } from "./posts/name-from-file.js";
import type { Post } from "./posts/post.js";
import type { Site } from "./site.js";

export const wholeOf = (site: Site): Site => site.edition?.whole ?? site;

/** The language in an edition's URLs, which for the first is "". */
export const prefixOf = ({ edition }: Pick<Site, "edition">): string => edition?.language ?? "";

function configIn({ config, format }: Pick<Site, "config" | "format">, language: string): Config {
  const given = Object.entries(format.languageSettings?.[language] ?? {});
  const own = given.filter(
    ([key, value]) =>
      ["title", "description", "culture", "menu", "intro"].includes(key) && isValidSetting(key, value ?? undefined),
  );
  return { ...config, culture: language.replace("_", "-"), ...Object.fromEntries(own) };
}

const editions = memo((site: Site): Site[] => {
  const further = [...site.catalog.editions].map(([language, lists]): Site => {
    const config = configIn(site, language);
    const own = (path: string): string =>
      isListRoute(path) && !site.catalog.byPath.has(withoutFinalSlash(path)) ? inEdition(language, path) : path;
    return {
      ...site,
      edition: { language, whole: site },
      config,
      theme: site.theme.inLanguage(config),
      catalog: { ...site.catalog, ...lists },
      urls: {
        ...site.urls,
        of: (path) => site.urls.of(own(path)),
        absolute: (path) => site.urls.absolute(own(path)),
        canonical: (path) => site.urls.canonical(own(path)),
      },
    };
  });
  return [site, ...further];
});

/** The site in each of its languages. The first edition is the site itself. */
export const editionsOf = (site: Site): readonly Site[] => editions(wholeOf(site));

export function editionOf(site: Site, language: string | undefined): Site {
  return (language && editionsOf(site).find(({ edition }) => edition?.language === language)) || wholeOf(site);
}

export const languageOf = (site: Site, post: Post): string => post.lang ?? editionOf(site, post.edition).config.culture;

const byTranslationKey = memo(({ catalog }: Site): Map<string, Post[]> => {
  const groups = new Map<string, Post[]>();
  for (const post of catalog.byPath.values())
    if (post.markedState !== "unlisted") addUnder(groups, post.translationKey, post);
  return groups;
});

/** The same post in the other languages, in their order. An unlisted one is left out. */
export function translationsOf(site: Site, post: Post): Post[] {
  if (site.catalog.editions.size === 0) return [];
  const alike = byTranslationKey(wholeOf(site)).get(post.translationKey) ?? [];
  return ["", ...site.catalog.editions.keys()].flatMap(
    (edition) => (edition !== post.edition && alike.find((one) => one.edition === edition)) || [],
  );
}

/** A post's listed translation in an edition, or the post itself if it has none there. */
export const translationIn = (site: Site, post: Post, edition: string): Post =>
  translationsOf(site, post).find((other) => other.edition === edition) ?? post;
