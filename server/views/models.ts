// These types are the JSON API and what templates get. Fields may be added, never changed or removed.
import type { Heading } from "../markdown/types.js";

export interface Link {
  readonly title: string;
  readonly url: string;
}

/** All but `url` and `alt` are null where they are not known, as for a picture on another site. */
export interface Picture {
  readonly url: string;
  readonly srcset: string | null;
  readonly width: number | null;
  readonly height: number | null;
  readonly alt: string;
}

export interface DatedLink extends Link {
  readonly date: string;
}

export interface Author {
  readonly name: string;
  /** Null if no page lists their posts. */
  readonly url: string | null;
}

export interface AuthorProfile extends Author {
  readonly bio: string | null;
  readonly image: Picture | null;
  /** The `url` that the config gives them. */
  readonly website: string | null;
}

export interface Series {
  readonly name: string;
  readonly url: string | null;
  /** From 1. Null for an unlisted post, which is not one of the parts. */
  readonly position: number | null;
  readonly total: number;
  readonly articles: readonly DatedLink[];
  readonly previous: DatedLink | null;
  readonly next: DatedLink | null;
}

export interface Model {
  readonly view: string;
  readonly title: string;
  readonly url: string;
  /** The absolute URL that search engines should keep. */
  readonly canonical: string;
  readonly indexable: boolean;
  /** What a post's or a page's metadata tells search engines, such as `noindex, nofollow`. */
  readonly robots?: string | undefined;
  /** The absolute URL of a picture for link previews. `withImage` adds it to a model that has none. */
  readonly image?: string | null;
  readonly config: object;
  readonly sidebar: string | null;
  readonly home: string;
  /** Where the search form goes; null in a static export that has no search. */
  readonly searchUrl: string | null;
  /** Where a link to the feed should lead a person. */
  readonly subscribeUrl: string;
  readonly icon: string | null;
  /** The blog's pages and projects, for a menu. */
  readonly menu: readonly Link[];
  /** Whether the config gives the whole menu, so that a theme need not add the archives, categories and tags. */
  readonly hasOwnMenu: boolean;
  readonly logo: Picture | null;
  /** `service` says which icon suits a link: a service's name in lower case, `email`, or `website` for any other. */
  readonly social: readonly (Link & { readonly service: string })[];
  /** The first Mastodon account among those, as `@name@host`. */
  readonly fediverseCreator: string | null;
  readonly breadcrumbs: readonly Link[];
  readonly feeds: readonly (Link & { readonly type: string })[];
  /** The language of the page's own words. */
  readonly lang: string;
  /** For a switch: each language's own name, and this page or else the home page in it. Empty if there is only one. */
  readonly languages: readonly (Translation & { readonly isCurrent: boolean })[];
  /** This page in each language that has it, by absolute URL, for `hreflang`. Empty if there is only one. */
  readonly alternates: readonly { readonly lang: string; readonly url: string }[];
}

export interface Translation extends Link {
  readonly lang: string;
}

export interface Pagination {
  readonly page: number;
  readonly pages: number;
  readonly total: number;
  readonly previous: string | null;
  readonly next: string | null;
}

/** What is known of a post without rendering it. */
export interface Entry extends Link {
  readonly id: string;
  readonly name: string;
  /** Only if the title has code or a formula in it. */
  readonly titleHtml?: string | undefined;
  readonly state: "published" | "unlisted" | "scheduled" | "draft" | "unreadable";
  readonly pinned: boolean;
  readonly author: string | null;
  readonly authors: readonly Author[];
  readonly date: string;
  readonly created: string | null;
  readonly updated: string;
  readonly lang: string;
  readonly dir: "ltr" | "rtl";
  readonly category: string;
  /** The title that the category's introduction gives it, or else its path. */
  readonly categoryTitle: string;
  readonly categoryUrl: string | null;
  readonly tags: readonly { readonly name: string; readonly url: string }[];
  readonly meta: Readonly<Record<string, unknown>>;
}

export interface Summary extends Entry {
  readonly description: string;
  readonly summary: string;
  readonly hasMore: boolean;
  readonly readingMinutes: number;
  /** The picture that its metadata names. */
  readonly cover: Picture | null;
  /** The first photo in its text, if it has one and no cover. */
  readonly photo?: Picture | undefined;
}

export interface RevisionEntry {
  readonly sha: string;
  readonly date: string;
  readonly author: string;
  readonly message: string;
  readonly url: string;
  readonly diffUrl: string;
}

/** The part of a post's `revisions` that is worth listing on one page, and where the rest go on. */
export interface NearRevisions {
  readonly offset: number;
  readonly limit: number;
  readonly newerUrl: string | null;
  readonly olderUrl: string | null;
}

/** A commit's `Correction` trailer. */
export interface Correction {
  readonly date: string;
  readonly text: string;
  readonly diffUrl: string;
}

/** What readers are told of the past of a post or a page. */
export interface PostHistory {
  readonly revisions: readonly RevisionEntry[];
  readonly nearRevisions: NearRevisions;
  /** Oldest first. */
  readonly corrections: readonly Correction[];
  /** The diff of its last update, if readers may open that. */
  readonly updateUrl: string | null;
  /** Where to suggest a fix. */
  readonly editUrl: string | null;
}

/** A post's recording. */
export interface Audio {
  readonly url: string;
  readonly type: string;
  /** Null if it is not known, as for a file on another site. */
  readonly bytes: number | null;
}

export interface Article extends Summary, PostHistory {
  readonly html: string;
  readonly toc: readonly Heading[];
  /** The absolute URL of a picture for link previews. */
  readonly image: string | null;
  readonly audio: Audio | null;
  /** Whether a comment thread belongs under it. */
  readonly comments: boolean;
  /** Whether it was updated on a later day than it was published. */
  readonly wasUpdated: boolean;
  readonly translations: readonly Translation[];
  readonly previous: Link | null;
  readonly next: Link | null;
  readonly series: Series | null;
  readonly related: readonly DatedLink[];
  /** The articles that link to it. */
  readonly backlinks: readonly DatedLink[];
}

export interface CategoryNode {
  readonly name: string;
  readonly path: string;
  readonly title: string;
  readonly url: string;
  readonly count: number;
  readonly children: readonly CategoryNode[];
}

export interface Period {
  /** `2026` or `2026/03`. */
  readonly name: string;
  readonly title: string;
  readonly url: string;
  readonly count: number;
}

export interface List<Item = Summary> extends Model {
  readonly articles: readonly Item[];
  readonly pagination: Pagination;
}

export interface Single extends Model {
  readonly article: Article;
  /** schema.org data for a JSON-LD script. */
  readonly linkedData: object;
}

export interface PageModel extends Model {
  readonly page: Link & { readonly name: string; readonly html: string; readonly toc: readonly Heading[] };
}
