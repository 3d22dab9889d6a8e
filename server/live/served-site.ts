import type { Log } from "../base/log.js";
import { formatProblem, isError, type Problem, saysHeldBack } from "../content/problem.js";
import { reportLines } from "../content/problem-report.js";
import { createUrls } from "../files/url-spelling.js";
import type { Site } from "../site/site.js";
import type { SiteLoader } from "./loader.js";
import { holdsAt } from "./schedule.js";

/** The site that readers get, and whether it is behind the files. It logs each change of either, and tells listeners. */
export class ServedSite {
  readonly loader: SiteLoader;
  readonly #log: Log;
  readonly #listeners = new Set<() => void>();
  #site: Site;
  #failure: Error | undefined;

  constructor(site: Site, loader: SiteLoader, log: Log) {
    this.loader = loader;
    this.#site = site;
    this.#log = log;
    logProblems(log, site.problems);
  }

  get current(): Site {
    return this.#site;
  }

  /** Why the site is behind the files, if it is. */
  get failure(): Error | undefined {
    return this.#failure;
  }

  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Sets the address that stands in for the `url` setting. */
  useAddress(address: string): void {
    this.loader.address = address;
    this.replace(this.#site);
  }

  /** Serves a site that has the same files as the present one, at another time or address. */
  protected replace(site: Site): void {
    const { address } = this.loader;
    this.#site = address && !site.config.url ? { ...site, urls: createUrls(address) } : site;
  }

  protected adopt(site: Site): void {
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

  protected fail(error: Error): void {
    const isNew = error.message !== this.#failure?.message;
    this.#failure = error;
    if (!isNew) return;
    this.#log.error("The change cannot be served, so readers keep the last good site:");
    for (const line of error.message.split("\n")) this.#log.error(line);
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

const mostLines = 10;
const mostHeldBack = 50;

/** Logs the problems that `earlier` lacks: each post that is held back, and a sample of the rest. */
function logProblems(log: Log, problems: readonly Problem[], earlier: readonly Problem[] = []): void {
  const known = new Set(earlier.map(formatProblem));
  const added = problems.filter((problem) => !known.has(formatProblem(problem)));

  const heldBack = added.filter(saysHeldBack);
  for (const problem of heldBack.slice(0, mostHeldBack))
    log[isError(problem) ? "error" : "warn"](formatProblem(problem));
  if (heldBack.length > mostHeldBack)
    log.warn(`… and ${heldBack.length - mostHeldBack} more held back; donabe check lists them`);

  const others = added.filter((problem) => !saysHeldBack(problem));
  const lines = reportLines(others, 1);
  const errors = others.filter(isError).length;
  for (const [index, line] of lines.slice(0, mostLines).entries()) log[index < errors ? "error" : "warn"](line);
  if (lines.length > mostLines) log.warn(`${added.length} problems in all; donabe check lists them`);
}
