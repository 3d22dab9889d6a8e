import { memo } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import { languagesOf } from "../../content/config.js";
import { inEdition, withoutLanguage } from "../../site/addresses/language-prefix.js";
import { findView } from "../../site/addresses/routes.js";
import { editionsOf, languageOf, prefixOf, translationsOf, wholeOf } from "../../site/editions.js";
import { withoutFinalSlash } from "../../site/posts/name-from-file.js";
import type { Post } from "../../site/posts/post.js";
import type { Site } from "../../site/site.js";
import type { BaseModel, Translation } from "../models.js";
import type { SiteView } from "../site-view.js";
import { question } from "../site-view.js";

export function translationLinks(site: Site, post: Post): Translation[] {
  return translationsOf(site, post).map((other) => ({
    lang: languageOf(site, other),
    title: other.title,
    url: site.urls.of(other.path),
  }));
}

const ownName = memo(({ culture }: Config): string => {
  const name = new Intl.DisplayNames([culture], { type: "language" }).of(culture) ?? culture;
  return name.charAt(0).toLocaleUpperCase(culture) + name.slice(1);
});

/** The language switch and `hreflang` links of the page at `path`. */
export function languageLinks(site: SiteView, path: string): Pick<BaseModel, "lang" | "languages" | "alternates"> {
  const lang = site.config.culture;
  return languagesOf(site.config).length > 1
    ? { lang, ...inEachLanguage(site, path) }
    : { lang, languages: [], alternates: [] };
}

const inEachLanguage = question("languages", ({ site }, path: string): Pick<BaseModel, "languages" | "alternates"> => {
  const whole = wholeOf(site);
  const post = site.catalog.byPath.get(withoutFinalSlash(path));
  const versions = post && [post, ...translationsOf(site, post)];
  const shared = withoutLanguage(withoutFinalSlash(path), ["", ...site.catalog.editions.keys()]).path;
  const pathIn = (edition: string): string | undefined => {
    if (versions) return versions.find((version) => version.edition === edition)?.path;
    const wanted = inEdition(edition, shared);
    // A later page of a list holds other posts in each language.
    const view = /\/page\/\d+$/.test(shared) ? undefined : findView(whole, withoutFinalSlash(wanted));
    const isUnlisted = view?.type === "post" && view.post.markedState === "unlisted";
    return view && !isUnlisted ? wanted : undefined;
  };
  const pages = editionsOf(site).map((one) => ({ one, path: pathIn(prefixOf(one)) }));
  const alternates = pages.flatMap(({ one, path }) =>
    path ? { lang: one.config.culture, url: whole.urls.canonical(path) } : [],
  );
  return {
    languages: pages.map(({ one, path }) => ({
      lang: one.config.culture,
      title: ownName(one.config),
      url: path ? whole.urls.of(path) : one.urls.of("/"),
      isCurrent: one === site,
    })),
    alternates: alternates.length > 1 ? alternates : [],
  };
});
