import { forEachInSlices } from "../../base/time-slices.js";
import { type Problem, quoted, warningAt } from "../../content/problem.js";
import { withoutFinalSlash, writtenPath } from "../posts/name-from-file.js";
import type { Post } from "../posts/post.js";
import { withoutLanguage } from "./language-prefix.js";

const reserved =
  /^\/(|article|categories|tags|search|archives|page\/\d+|index\.json|feed\.(xml|json)|atom\.xml|sitemap(-\d+)?\.xml|robots\.txt|healthz|webhook)$/;
/** The server answers below these itself. */
const serverFolder = /^\/(admin|repo\.git|_donabe)(?=\/|$)/;

const listRoute =
  /^\/($|(tags|categories|search|index\.json|feed\.(xml|json)|atom\.xml)$|archives(\/|$)|(tag|category|page|diff|[\da-f]{40,64})\/)/;

export const isOwnRoute = (path: string): boolean => reserved.test(path);

/** Whether each language has its own page at this path. */
export const isListRoute = (path: string): boolean => listRoute.test(path);

export function isReserved(path: string, languages: readonly string[] = []): boolean {
  return isOwnRoute(languages.length > 1 ? withoutLanguage(path, languages).path : path) || serverFolder.test(path);
}

/** Shares out URLs, names and ids. Whoever asks first gets what they ask for, and later ones a numbered one. */
export class Claims {
  readonly byPath = new Map<string, Post>();
  readonly aliases = new Map<string, Post>();
  readonly problems: Problem[] = [];
  readonly #origins = new Set<string>();
  readonly #names = new Map<string, Map<string, Post>>();
  readonly #languages: readonly string[];

  constructor(languages: readonly string[]) {
    this.#languages = languages;
  }

  /** Translations share a name, so each edition has its own. */
  namesIn(edition: string): Map<string, Post> {
    const names = this.#names.get(edition) ?? new Map();
    this.#names.set(edition, names);
    return names;
  }

  /** Numbers are given last, so that `x-2` never goes to a second `x` while a real `x-2` wants it. */
  async settle(posts: readonly Post[]): Promise<Post[]> {
    const losers: Post[] = [];
    await forEachInSlices(posts, (post) => {
      const isFree =
        !this.#holderOf(post.path) && !this.#isNameTaken(post, post.name) && !this.#origins.has(post.origin);
      if (isFree) return void this.#grant(post);
      losers.push(post);
      // Its URL is held meanwhile if only its name is taken.
      if (!this.#holderOf(post.path)) this.byPath.set(withoutFinalSlash(post.path), post);
    });
    const numbered = new Map(losers.map((post) => [post, this.#grant(this.#numbered(post))]));
    return posts.map((post) => numbered.get(post) ?? post);
  }

  /** Call this after every post has its URL, since a URL goes before any alias. */
  addAliases(post: Post): void {
    for (const alias of post.source.document.aliases) {
      const key = withoutFinalSlash(writtenPath(alias));
      const holder = this.byPath.get(key) ?? this.aliases.get(key) ?? (isReserved(key) ? "donabe" : undefined);
      if (!holder) this.aliases.set(key, post);
      else if (holder !== post) this.#warn(post, 1, `the alias ${quoted(alias)} ${belongsTo(holder)}; remove it`);
    }
  }

  #warn({ file }: Post, line: number, message: string): void {
    this.problems.push({ file, ...warningAt(line, message) });
  }

  #grant(post: Post): Post {
    this.byPath.set(withoutFinalSlash(post.path), post);
    if (post.kind === "article") this.namesIn(post.edition).set(post.name, post);
    this.#origins.add(post.origin);
    return post;
  }

  #holderOf(path: string): Post | "donabe" | undefined {
    const key = withoutFinalSlash(path);
    return this.byPath.get(key) ?? (isReserved(key, this.#languages) ? "donabe" : undefined);
  }

  #isNameTaken(post: Post, name: string): boolean {
    return post.kind === "article" && this.namesIn(post.edition).has(name);
  }

  #numbered(post: Post): Post {
    const holder = this.#holderOf(post.path);
    let { path, name } = post;
    for (let number = 2; holder !== post && this.#holderOf(path); number++) path = numberedPath(post.path, number);
    for (let number = 2; this.#isNameTaken(post, name); number++) name = `${post.name}-${number}`;
    if (holder && holder !== post) {
      const message = `the URL ${quoted(post.path)} ${belongsTo(holder)}, so this post is at ${quoted(path)}; give it its own slug or permalink`;
      this.#warn(post, post.source.document.permalink?.line ?? 1, message);
    }
    const origin = this.#origins.has(post.origin) ? `${post.origin} ${post.file}` : post.origin;
    return { ...post, path, name, origin };
  }
}

const belongsTo = (holder: Post | "donabe"): string =>
  `belongs to ${holder === "donabe" ? "donabe itself" : quoted(holder.file)}`;

function numberedPath(path: string, number: number): string {
  if (serverFolder.test(path)) return path.replace(serverFolder, `$&-${number}`);
  return path === "/" ? `/index-${number}` : path.replace(/(\.html?|\/)?$/, `-${number}$1`);
}
