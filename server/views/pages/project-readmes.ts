import * as z from "zod";
import { reasonOf } from "../../base/errors.js";
import type { Log } from "../../base/log.js";
import { decodeText } from "../../content/encoding.js";
import { limits } from "../../content/limits.js";
import { encodePath } from "../../files/url-spelling.js";
import type { Project } from "../../site/addresses/projects.js";

export class UpstreamError extends Error {}

export interface Readme {
  readonly text: string;
  /** The README's path within its repository. */
  readonly path: string;
  readonly pageUrl: string;
  readonly rawUrl: string;
}

interface Copy {
  readonly readme?: Readme | undefined;
  readonly etag?: string | null | undefined;
  readonly freshUntil: number;
  /** When the present run of failed fetches began. */
  readonly failingSince?: number;
  readonly isRefused?: boolean;
}

const webUrl = z.url({ protocol: /^https?$/ });
const contents = z.object({
  encoding: z.literal("base64"),
  content: z.string(),
  path: z.string(),
  html_url: webUrl,
  download_url: webUrl,
});
const timeoutMs = 5000;
const pauseAfterFailureMs = 5000;
// A wrong name or token is not soon mended, and each try uses up one of 60 an hour.
const pauseAfterRefusalMs = 300_000;
// A copy that cannot be confirmed for so long may have been withdrawn meanwhile.
const longestFailureMs = 24 * 3_600_000;

/** This is not the time of day, because setting the system clock back would then keep a copy fresh for longer. */
const now = (): number => performance.now();

/** READMEs from GitHub's contents API. They outlive any one site, so that a reload fetches nothing. */
export class ProjectPages {
  readonly #copies = new Map<string, Copy>();
  readonly #fetching = new Map<string, Promise<Copy>>();
  /** When GitHub's rate limit ends. It is kept by the API's address, since one limit covers all projects. */
  readonly #limitedUntil = new Map<string, number>();
  readonly #log: Log;
  #refusedToken: string | undefined;

  constructor(log: Log) {
    this.#log = log;
  }

  async read(api: string, { owner, name, file }: Project): Promise<Readme> {
    const url = `${api.replace(/\/$/, "")}/repos/${owner}/${name}/${file ? `contents/${encodePath(file)}` : "readme"}`;
    let copy = this.#copies.get(url);
    if (Math.max(copy?.freshUntil ?? 0, this.#limitedUntil.get(api) ?? 0) <= now()) {
      const fetching =
        this.#fetching.get(url) ?? this.#revalidate(api, url, copy).finally(() => this.#fetching.delete(url));
      this.#fetching.set(url, fetching);
      copy = await fetching;
      this.#copies.set(url, copy);
    }
    if (copy?.readme) return copy.readme;
    const outlook = copy?.isRefused ? "it may be private or deleted" : "try again later";
    throw new UpstreamError(`The page of ${name} could not be fetched from GitHub; ${outlook}`);
  }

  async #revalidate(api: string, url: string, copy: Copy | undefined): Promise<Copy> {
    try {
      const response = await this.#ask(url, copy?.etag);
      const freshUntil =
        now() + 1000 * Number(/\bmax-age=(\d+)/.exec(response.headers.get("cache-control") ?? "")?.[1] ?? 0);
      if (response.status === 304 && copy) return { readme: copy.readme, etag: copy.etag, freshUntil };
      if (response.ok)
        return { readme: readmeIn(await textOf(response)), etag: response.headers.get("etag"), freshUntil };
      const limit = rateLimitPause(response, await textOf(response).catch(() => ""));
      if (limit) this.#limitedUntil.set(api, now() + limit);
      if (limit || response.status >= 500 || response.status === 408) throw new Error(`it answered ${response.status}`);
      this.#log.warn(
        `${url} was refused (it answered ${response.status}), so its page is not served; if the repository is private or deleted, take it out of github.projects`,
      );
      return { freshUntil: now() + pauseAfterRefusalMs, isRefused: true };
    } catch (error) {
      const reason = reasonOf(error instanceof Error && error.cause ? error.cause : error);
      const failingSince = copy?.failingSince ?? now();
      const last = now() - failingSince < longestFailureMs ? copy : undefined;
      this.#log.warn(`${url} could not be fetched (${reason})${last?.readme ? "; the last copy is served" : ""}`);
      return { readme: last?.readme, etag: last?.etag, freshUntil: now() + pauseAfterFailureMs, failingSince };
    }
  }

  /** GitHub refuses a token that has expired even for a public repository, which needs none. */
  async #ask(url: string, etag: Copy["etag"]): Promise<Response> {
    const token = process.env.GITHUB_TOKEN === this.#refusedToken ? undefined : process.env.GITHUB_TOKEN;
    const response = await fetch(url, {
      signal: AbortSignal.timeout(timeoutMs),
      // No API version is named, since GitHub retires each one, and the fields read here are in all of them.
      headers: {
        accept: "application/vnd.github+json",
        "user-agent": "donabe",
        ...(token && { authorization: `Bearer ${token}` }),
        ...(etag && { "if-none-match": etag }),
      },
    });
    if (response.status !== 401 || !token) return response;
    await response.body?.cancel();
    if (this.#refusedToken !== token)
      this.#log.warn("GitHub refuses GITHUB_TOKEN, so project pages are fetched without it; set a new one and restart");
    this.#refusedToken = token;
    return this.#ask(url, etag);
  }
}

/** GitHub's rule: `retry-after` if given, else the reset time once the limit is used up, else a minute. 0 for no limit. */
function rateLimitPause({ status, headers }: Response, body: string): number {
  const isUsedUp = headers.get("x-ratelimit-remaining") === "0";
  // A secondary limit may be named only in the message.
  const isNamed = isUsedUp || headers.has("retry-after") || /rate limit/i.test(body);
  if (status !== 429 && !(status === 403 && isNamed)) return 0;
  const untilReset = Number(headers.get("x-ratelimit-reset")) * 1000 - Date.now();
  const asked = Number(headers.get("retry-after")) * 1000 || (isUsedUp && untilReset);
  return Math.min(Math.max(asked || 60_000, 1000), 3_600_000);
}

async function textOf(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > limits.postBytes) throw new Error("the answer is too large");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function readmeIn(json: string): Readme {
  const file = contents.safeParse(JSON.parse(json)).data;
  if (!file) throw new Error("the answer is not a file of 1 MB or less");
  return {
    text: decodeText(Buffer.from(file.content, "base64")),
    path: file.path,
    pageUrl: file.html_url,
    rawUrl: file.download_url,
  };
}
