// What each page of the last export asked of the site, and the hashes of the answers.

import once from "lodash/once.js";
import { commandLog } from "../base/log.js";
import type { DiskCache } from "../git/disk-cache.js";
import { diskCache } from "../git/disk-cache.js";
import type { ViewContext } from "../views/view-context.js";
import { hashOfAnswer, hashOfPresentAnswer, keyOfQuestion } from "./answers.js";
import { pageStamp } from "./page-stamp.js";

/** What must be known of a page in order to keep its files. */
export interface PageOutline {
  /** The hash of all that its files are made from. */
  readonly basis: string;
  /** The URLs of the copies and the card that it refers to. */
  readonly pictures: readonly string[];
}

export type MakePage<Content> = (context: ViewContext) => Promise<(PageOutline & { content: Content }) | undefined>;

/** A page whose content is made only if somebody wants it. */
export interface OutlinedPage<Content> extends PageOutline {
  /** Makes the content. `isStandIn` is set if the content differs from the outline, as when a diff runs out of time. */
  make(): Promise<{ readonly content: Content; readonly isStandIn?: boolean } | undefined>;
}

interface NotedQuestion {
  readonly key: string;
  /** The hash of its answer in the last export. */
  readonly earlier?: string;
  /** The hash of the question's present answer, once it has been asked again. It is empty if there is no answer. */
  present?: string | Promise<string>;
}

interface PageRecord extends PageOutline {
  readonly asked: readonly NotedQuestion[];
}

/** Many pages ask the same, so a page names each of its questions by its place in the list. */
interface StoredRecords {
  readonly questions: readonly (readonly [key: string, hash: string])[];
  readonly pages: readonly (readonly [name: string, basis: string, pictures: readonly string[], asked: number[]])[];
}

/** A question that fails has no hash, and the page that asks it reports the failure. */
async function settle(question: NotedQuestion, hashing: Promise<string>): Promise<string> {
  question.present = await hashing.catch(() => "");
  return question.present;
}

export class PageRecords {
  readonly #context: ViewContext;
  readonly #cache: DiskCache<StoredRecords> | undefined;
  readonly #questions = new Map<string, NotedQuestion>();
  readonly #earlier = new Map<string, PageRecord>();
  readonly #present = new Map<string, PageRecord>();

  constructor(context: ViewContext) {
    const { repository } = context.site;
    this.#context = context;
    this.#cache = repository && diskCache(repository, "exported-pages", commandLog.warn);
  }

  async restore(): Promise<void> {
    const stored = await this.#cache?.read(pageStamp(this.#context.site));
    const questions =
      stored?.questions.map(([key, earlier]): NotedQuestion => ({ key, earlier, present: undefined })) ?? [];
    for (const question of questions) this.#questions.set(question.key, question);
    for (const [name, basis, pictures, places] of stored?.pages ?? [])
      this.#earlier.set(name, { basis, pictures, asked: places.map((place) => questions[place] ?? { key: "" }) });
  }

  /**
   * `make` must read the site only through a `SiteView`. Calling it is put off if every question that it asked in the
   * last export still has the same answer.
   */
  async outline<Content>(name: string, make: MakePage<Content>): Promise<OutlinedPage<Content> | undefined> {
    const earlier = this.#earlier.get(name);
    if (earlier && (await this.#holds(earlier))) {
      this.#present.set(name, earlier);
      const { basis, pictures } = earlier;
      const makeLate: OutlinedPage<Content>["make"] = async () => {
        const made = await make(this.#context);
        return made && { content: made.content, isStandIn: made.basis !== basis };
      };
      return { basis, pictures, make: once(makeLate) };
    }
    const asked = new Set<NotedQuestion>();
    const onAsk: ViewContext["onAsk"] = (what, answer) => {
      const key = keyOfQuestion(what);
      const question = this.#questions.get(key) ?? { key };
      this.#questions.set(key, question);
      question.present ??= settle(question, hashOfAnswer(what.args, answer()));
      asked.add(question);
    };
    const made = await make({ ...this.#context, onAsk });
    if (!made) return undefined;
    const { basis, pictures } = made;
    this.#present.set(name, { basis, pictures, asked: [...asked] });
    return { basis, pictures, make: async () => made };
  }

  async save(): Promise<void> {
    const places = new Map<NotedQuestion, number>();
    const placeOf = (question: NotedQuestion): number =>
      places.get(question) ?? places.set(question, places.size).size - 1;
    const pages: StoredRecords["pages"] = Array.from(this.#present, ([name, page]) => [
      name,
      page.basis,
      page.pictures,
      page.asked.map(placeOf),
    ]);
    const questions: [string, string][] = [];
    for (const { key, present = "" } of places.keys())
      questions.push([key, typeof present === "string" ? present : await present]);
    await this.#cache?.write(pageStamp(this.#context.site), { questions, pages });
  }

  /**
   * Whether each of a page's questions still has its old answer. They are asked in the order in which the page asked
   * them, so each is about something that an earlier answer still names.
   */
  async #holds({ asked }: PageRecord): Promise<boolean> {
    for (const question of asked) {
      if (!question.earlier) return false;
      question.present ??= settle(question, hashOfPresentAnswer(this.#context, question.key));
      if (question.present !== question.earlier && (await question.present) !== question.earlier) return false;
    }
    return true;
  }
}
