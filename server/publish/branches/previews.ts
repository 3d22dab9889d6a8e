import { LRUCache } from "lru-cache";
import { jobLimit } from "../../base/job-limit.js";
import type { Sign } from "../../base/signatures.js";
import { createUrls, type Urls } from "../../files/url-spelling.js";
import type { Tip } from "../../git/refs.js";
import type { LiveSite } from "../../live/live-site.js";
import { type BranchSite, loadBranchSite } from "./branch-site.js";
import type { Branches } from "./branches.js";
import { branchOfKey, keyOf } from "./preview-keys.js";

const MiB = 1024 * 1024;
const mostBytes = 128 * MiB;

/** The sites of the other branches. Each is made when it is first asked for, and dropped when the served site changes. */
export class Previews {
  readonly #live: LiveSite;
  readonly #branches: Branches;
  readonly #sign: () => Promise<Sign>;
  readonly #limited = jobLimit("previews being made", 1, 16);
  readonly #underWay = new Map<string, Promise<BranchSite>>();
  readonly #ready = new LRUCache<string, BranchSite>({
    max: 4,
    maxSize: mostBytes,
    // A site that is larger than the whole cache is kept as its only entry, since making it for every request would
    // cost more.
    sizeCalculation: ({ bytes }) => Math.min(bytes + 1, mostBytes),
    ttl: 10 * 60_000,
    ttlAutopurge: true,
    updateAgeOnGet: true,
  });

  constructor(live: LiveSite, branches: Branches, sign: () => Promise<Sign>) {
    this.#live = live;
    this.#branches = branches;
    this.#sign = sign;
    live.onChange(() => this.#ready.clear());
  }

  list(name?: string): Promise<Tip[]> {
    return this.#branches.list(name);
  }

  async urlsOf(branch: string): Promise<Urls> {
    const { repository, urls } = this.#live.current;
    const own = createUrls(urls.absolute(`/preview/${repository && keyOf(repository, await this.#sign(), branch)}/`));
    // A post's links may start with the served site's base path.
    return { ...own, pathOf: (url) => (`${url}/`.startsWith(`${own.base}/`) ? own : urls).pathOf(url) };
  }

  /** Undefined for a key that is wrong, or whose branch has ended. */
  async tipOfKey(key: string): Promise<Tip | undefined> {
    const { repository } = this.#live.current;
    const branch = repository && branchOfKey(repository, await this.#sign(), key);
    return branch ? (await this.list(branch))[0] : undefined;
  }

  async open(tip: Pick<Tip, "name" | "commit">, isUnmerged = false): Promise<BranchSite> {
    const urls = await this.urlsOf(tip.name);
    const live = this.#live.current;
    const { repository } = this.#branches;
    const name = `${urls.base} ${isUnmerged}`;
    const known = this.#ready.get(name);
    if (known?.live === live && known.tip === tip.commit && known.site.catalog.expires > Date.now()) return known;

    const job = `${name} ${tip.commit} ${live.catalog.now}`;
    const make = async (): Promise<BranchSite> => {
      const made = await loadBranchSite(this.#live.forWriters, { repository, live, tip, urls, isUnmerged });
      if (live === this.#live.current) this.#ready.set(name, made);
      return made;
    };
    const making = this.#underWay.get(job) ?? this.#limited(make).finally(() => this.#underWay.delete(job));
    this.#underWay.set(job, making);
    return making;
  }
}
