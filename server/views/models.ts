// These types are the JSON API and what templates get. Fields may be added, never changed or removed.
// The build makes the OpenAPI document from this file, so it uses only the little of TypeScript that
// scripts/model-schemas.mjs reads. A program that imports it needs no other package's types.
import type { Heading } from "../content/heading.js";

/** Keys of the writer's own choosing. */
export type Values = Readonly<Record<string, unknown>>;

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

export interface NamedLink {
  readonly name: string;
  readonly url: string;
}

export interface TagEntry extends NamedLink {
  readonly count: number;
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
  /** The post's place in the series, counted from 1. Null for an unlisted post, which is not one of the parts. */
  readonly position: number | null;
  readonly total: number;
  readonly articles: readonly DatedLink[];
  readonly previous: DatedLink | null;
  readonly next: DatedLink | null;
}

/** What the model of every view has. */
export interface BaseModel {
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
  readonly config: Values;
  readonly sidebar: string | null;
  /** The `footer` of the config, as HTML. */
  readonly footer: string | null;
  /** The `accent` of the config, if it is a colour. */
  readonly accent: string | null;
  /** Whether `/categories` and `/tags` have anything to list. */
  readonly hasCategories: boolean;
  readonly hasTags: boolean;
  /** The name of the template under `layouts/` that draws this post or page, if it has one. */
  readonly layout?: string | undefined;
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
  readonly tags: readonly NamedLink[];
  readonly meta: Values;
  /** Whether it is a short text with no title of its own, which lists show whole. */
  readonly isNote: boolean;
  /** The page on another site that a link post is about. */
  readonly link: string | null;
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

export interface Article extends Summary, ArticleBody {}

/** What an article has besides its summary. */
export interface ArticleBody extends PostHistory {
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

export interface List<Item = Summary> extends BaseModel {
  readonly articles: readonly Item[];
  readonly pagination: Pagination;
}

/** What a post and its past versions have alike. */
export interface PostModel extends BaseModel {
  readonly article: Article;
  /** schema.org data for a JSON-LD script. */
  readonly linkedData: object;
}

export interface Single extends PostModel {
  readonly view: "article";
}

/** What a page has, even one that a template of the theme makes. */
export interface PageText extends Link {
  readonly name: string;
  readonly state: string;
  readonly description: string;
  readonly html: string;
  readonly toc: readonly Heading[];
  readonly meta: Values;
}

export interface ThemePage extends PageText {
  readonly isFromTheme: true;
}

export interface WrittenPage extends PageText, PostHistory {
  readonly titleHtml?: string | undefined;
  readonly cover: Picture | null;
  readonly lang: string;
  readonly dir: "ltr" | "rtl";
  readonly translations: readonly Translation[];
  readonly created: string | null;
  readonly updated: string;
  readonly wasUpdated: boolean;
}

export interface PageModel extends BaseModel {
  readonly view: "page";
  readonly page: WrittenPage | ThemePage;
}

export interface ProjectModel extends BaseModel {
  readonly view: "project";
  readonly project: {
    readonly name: string;
    readonly owner: string;
    readonly sourceUrl: string;
    readonly description: string;
    readonly html: string;
    readonly toc: readonly Heading[];
  };
}

export interface IndexModel extends List {
  readonly view: "index";
  readonly introduction: string | null;
}

export interface CategoryModel extends List {
  readonly view: "category";
  readonly introduction: string | null;
  readonly category: {
    readonly name: string;
    readonly path: string;
    readonly title: string;
    readonly children: readonly CategoryNode[];
  };
}

export interface TagModel extends List {
  readonly view: "tag";
  readonly tag: NamedLink;
}

export interface SeriesModel extends List {
  readonly view: "series";
  readonly series: NamedLink;
}

export interface AuthorModel extends List {
  readonly view: "author";
  readonly author: AuthorProfile;
}

/** The whole archive lists every post, and so has no summaries. */
export interface ArchivesModel extends List<Entry | Summary> {
  readonly view: "archives";
  readonly period: string | null;
  readonly years: readonly Period[];
  /** The months on this page, each with where its posts start in `articles`. */
  readonly months: readonly (Period & { readonly offset: number })[];
}

export interface CategoriesModel extends BaseModel {
  readonly view: "categories";
  readonly categories: readonly CategoryNode[];
}

export interface TagsModel extends BaseModel {
  readonly view: "tags";
  readonly tags: readonly TagEntry[];
}

export interface SearchHit extends Summary {
  readonly snippet: string;
  readonly markedTitle: string;
}

export interface SearchModel extends List<SearchHit> {
  readonly view: "search";
  /** The best of the pages that match. They are the same on each page of `articles`. */
  readonly pages: readonly SearchHit[];
  readonly query: string;
  readonly in: string | null;
  /** With no hit, another spelling that has some. */
  readonly suggestion: { readonly query: string; readonly url: string } | null;
  /** An exported search page has no results. A theme's own script asks these Pagefind indexes. */
  readonly searchIndex?: readonly string[] | undefined;
}

export interface VersionModel extends PostModel {
  /** `compareUrl` is the diff between it and the latest version. */
  readonly revision: RevisionEntry & { readonly isLatest: boolean; readonly compareUrl: string | null };
  /** The list of all posts' changes. */
  readonly changesUrl: string | null;
}

export interface RevisionModel extends VersionModel {
  readonly view: "revision";
}

export interface DiffModel extends VersionModel {
  readonly view: "diff";
  readonly diff: {
    readonly html: string;
    readonly changed: boolean;
    readonly from: RevisionEntry | null;
    /** The URL that the post had in the other version, if it has moved since. */
    readonly movedFrom: string | null;
    /** A link to each changed stretch of `html`. */
    readonly places: readonly { readonly number: number; readonly url: string }[];
  };
}

/** `title` and `url` are the post's. */
export interface ChangeEntry extends RevisionEntry {
  readonly title: string;
  readonly lang: string;
  readonly dir: "ltr" | "rtl";
  readonly correction: string | null;
  /** The changed blocks of its diff. */
  readonly html: string;
}

export interface ChangesModel extends BaseModel {
  readonly view: "changes";
  readonly changes: readonly ChangeEntry[];
  readonly pagination: Pagination;
}

export interface FeedAddress {
  readonly title: string;
  /** The feed's absolute address, for a reader to copy. */
  readonly address: string;
}

export interface Subscriptions {
  /** The whole blog's feed in each format. */
  readonly formats: readonly FeedAddress[];
  /** The list of edits, and its RSS feed. */
  readonly changes: { readonly url: string; readonly address: string } | null;
  /** The RSS feeds of the series, authors, categories and tags. */
  readonly sections: readonly {
    readonly title: string;
    readonly lists: readonly (FeedAddress & { readonly url: string; readonly id: string })[];
  }[];
}

export interface SubscribeModel extends BaseModel, Subscriptions {
  readonly view: "subscribe";
}

/** What a page answers as JSON. Its `view` tells which. */
export type Model =
  | Single
  | PageModel
  | ProjectModel
  | IndexModel
  | CategoryModel
  | TagModel
  | SeriesModel
  | AuthorModel
  | ArchivesModel
  | CategoriesModel
  | TagsModel
  | SearchModel
  | RevisionModel
  | DiffModel
  | ChangesModel
  | SubscribeModel;

/** With `full=true`, each is a whole article. */
export interface ListedArticle extends Summary, Partial<ArticleBody> {}

/** The answer of `/api/articles`. */
export interface ArticleList {
  readonly articles: readonly ListedArticle[];
  readonly pagination: Pagination;
}

export interface ErrorAnswer {
  readonly error: { readonly status: number; readonly message: string };
  /** For a missing page, the posts with the nearest URLs. */
  readonly suggestions?: readonly Link[];
}
