import { readFileSync } from "node:fs";
import PQueue from "p-queue";
import type { CustomRecord } from "pagefind";
import { packagePath } from "../base/package-path.js";
import { foldersUpFrom } from "../files/file-paths.js";
import type { Post } from "../site/posts/post.js";
import { renderPost } from "../site/rendering/rendered-posts.js";
import type { Site } from "../site/site.js";
import { iso } from "../views/pages/summaries.js";
import { contentHash } from "./content-hash.js";
import type { ExportFolder } from "./folder.js";
import type { Indexer } from "./pagefind.js";
import type { PlannedPart } from "./search-plan.js";

/** Takes each post's text as the export renders it, and indexes a part while the export goes on with the next. */
export class SearchIndex {
  readonly #site: Site;
  readonly #indexer: Indexer;
  readonly #folder: ExportFolder;
  readonly #gathering = new Map<Post, { part: PlannedPart; records: Map<Post, CustomRecord> }>();
  readonly #queue = new PQueue({ concurrency: 1 });
  readonly #failures: unknown[] = [];
  /** It names the versions of donabe and Pagefind. */
  readonly #versions = readFileSync(packagePath("package.json"));

  constructor(site: Site, parts: readonly PlannedPart[], indexer: Indexer, folder: ExportFolder) {
    this.#site = site;
    this.#indexer = indexer;
    this.#folder = folder;
    for (const part of parts) {
      const gathering = { part, records: new Map<Post, CustomRecord>() };
      for (const post of part.posts) this.#gathering.set(post, gathering);
    }
  }

  /** Ignores a post that is in no part. */
  async add(post: Post): Promise<void> {
    const gathering = this.#gathering.get(post);
    if (!gathering) return;
    this.#gathering.delete(post);
    const { part, records } = gathering;
    const { text } = await renderPost(this.#site, post);
    records.set(post, recordOf(part, post, text));
    if (records.size < part.posts.length) return;
    const inOrder = part.posts.flatMap((one) => records.get(one) ?? []);
    void this.#queue.add(() => this.#write(part, inOrder).catch((error) => this.#failures.push(error)));
  }

  async #write({ folder, isFirst }: PlannedPart, records: readonly CustomRecord[]): Promise<void> {
    if (this.#failures.length > 0) return;
    const basis = contentHash([this.#versions, JSON.stringify([isFirst, records])]);
    await this.#folder.writeFolder(folder, basis, () => this.#indexer.index(records, isFirst));
  }

  async finish(): Promise<void> {
    await this.#queue.onIdle();
    if (this.#failures.length > 0) throw this.#failures[0];
  }

  /** Nothing is written after this. */
  async close(): Promise<void> {
    this.#queue.clear();
    await this.#queue.onIdle();
    await this.#indexer.close();
  }
}

function recordOf({ edition, name }: PlannedPart, post: Post, text: string): CustomRecord {
  // The id of a hit starts with its language, which is how the browser tells the parts apart.
  const language = `${edition.config.culture.toLowerCase()}-x-${name}`;
  const url = edition.urls.of(post.path);
  const title = inWords(post.title, language);
  return {
    url,
    language,
    // Pagefind drops a page that has no word.
    content: [inWords(text, language), title].find((words) => /[\p{L}\p{N}]/u.test(words)) ?? url,
    meta: { title, tags: inWords(post.tags.map(({ name }) => name).join(", "), language) },
    // The date is only for showing. As `meta`, its numbers would be found as words.
    filters: { in: foldersUpFrom(post.category), date: [iso(post.date)] },
  };
}

/** A run of Chinese or Japanese. donabe-search-export.js cuts a query in the same way, and closes the gaps in a result. */
const unspacedRun = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]+/gu;
let segmenter: Intl.Segmenter | undefined;

/** Pagefind finds the words of Chinese and Japanese only if that is the language of the whole index. */
function inWords(text: string, language: string): string {
  // Pagefind takes a zero-width space for its own mark between words.
  const plain = text.normalize().replaceAll("\u200b", "");
  if (/^(zh|ja)\b/.test(language)) return plain;
  return plain.replace(unspacedRun, (run) => {
    segmenter ??= new Intl.Segmenter("ja", { granularity: "word" });
    return ` ${Array.from(segmenter.segment(run), ({ segment }) => segment).join(" ")} `;
  });
}
