import type { Log } from "../base/log.js";
import { formatProblem } from "../content/problem.js";
import { createUrls } from "../files/url-spelling.js";
import type { Site } from "../site/site.js";
import { holdsAt } from "./schedule.js";
import { logFailure, logProblems } from "./site-log.js";

/** The site that readers get, and whether it is behind the files. It logs each change of either, and tells listeners. */
export class ServedSite {
  readonly #log: Log;
  readonly #listeners = new Set<() => void>();
  #site: Site;
  #failure: Error | undefined;
  #address: string | undefined;

  constructor(site: Site, log: Log) {
    this.#site = site;
    this.#log = log;
    logProblems(log, site.problems);
  }

  get current(): Site {
    return this.#site;
  }

  get failure(): Error | undefined {
    return this.#failure;
  }

  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  useAddress(address: string): void {
    this.#address = address;
    this.replace(this.#site);
  }

  /** For the same files at another time or address. */
  replace(site: Site): void {
    this.#site = this.#address && !site.config.url ? { ...site, urls: createUrls(this.#address) } : site;
  }

  adopt(site: Site): void {
    const previous = this.#site;
    const hadFailed = this.#failure !== undefined;
    this.#failure = undefined;
    if (hadFailed) this.#log.info("The site is up to date again");
    // Keeping the same object keeps everything that is cached for it.
    if (!isSameSite(site, previous)) this.replace(site);
    else if (!hadFailed) return;
    logProblems(this.#log, site.problems, previous.problems);
    for (const listener of this.#listeners) listener();
  }

  fail(error: Error): void {
    const isNew = error.message !== this.#failure?.message;
    this.#failure = error;
    if (!isNew) return;
    logFailure(this.#log, error);
    for (const listener of this.#listeners) listener();
  }
}

function isSameSite(site: Site, previous: Site): boolean {
  if (site.files.size !== previous.files.size || !holdsAt(previous.catalog, site.catalog.now)) return false;
  for (const [file, info] of site.files) if (previous.files.get(file) !== info) return false;
  const sameProblems = site.problems.map(formatProblem).join() === previous.problems.map(formatProblem).join();
  // An engine's config may be in no listing.
  const configOf = ({ format }: Site): string => JSON.stringify([...format.configTexts]);
  return (
    configOf(site) === configOf(previous) &&
    site.config === previous.config &&
    site.record?.history === previous.record?.history &&
    sameProblems
  );
}
