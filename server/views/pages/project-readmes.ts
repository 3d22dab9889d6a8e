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
  /** Within the repository. */
  readonly path: string;
  readonly pageUrl: string;
  readonly rawUrl: string;
}

interface Copy {
  readonly readme: Readme | undefined;
  readonly etag: string | null;
  readonly freshUntil: number;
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

/** READMEs from GitHub's contents API. They outlive any one site, so that a reload fetches nothing. */
export class ProjectPages {
  readonly #copies = new Map<string, Copy>();
  readonly #fetching = new Map<string, Promise<Copy>>();
  /** By API address, since one limit covers all projects. */
  readonly #limitedUntil = new Map<string, number>();
  readonly #log: Log;

  constructor(log: Log) {
    this.#log = log;
  }

  async read(api: string, { owner, name, file }: Project): Promise<Readme> {
    const url = `${api.replace(/\/$/, "")}/repos/${owner}/${name}/${file ? `contents/${encodePath(file)}` : "readme"}`;
    let copy = this.#copies.get(url);
    if (Math.max(copy?.freshUntil ?? 0, this.#limitedUntil.get(api) ?? 0) <= Date.now()) {
      const fetching =
        this.#fetching.get(url) ?? this.#revalidate(api, url, copy).finally(() => this.#fetching.delete(url));
      this.#fetching.set(url, fetching);
      copy = await fetching;
      this.#copies.set(url, copy);
    }
    if (!copy?.readme) throw new UpstreamError(`The page of ${name} could not be fetched from GitHub; try again later`);
    return copy.readme;
  }

  async #revalidate(api: string, url: string, copy: Copy | undefined): Promise<Copy> {
    const token = process.env.GITHUB_TOKEN;
    let pauseMs = pauseAfterFailureMs;
    try {
      const response = await fetch(url, {
        signal: AbortSignal.timeout(timeoutMs),
        // No API version is named, since GitHub retires each one, and the fields read here are in all of them.
        headers: {
          accept: "application/vnd.github+json",
          "user-agent": "donabe",
          ...(token && { authorization: `Bearer ${token}` }),
          ...(copy?.etag && { "if-none-match": copy.etag }),
        },
      });
      const freshUntil =
        Date.now() + 1000 * Number(/\bmax-age=(\d+)/.exec(response.headers.get("cache-control") ?? "")?.[1] ?? 0);
      if (response.status === 304 && copy) return { ...copy, freshUntil };
      if (response.ok) return { readme: await readBody(response), etag: response.headers.get("etag"), freshUntil };
      await response.body?.cancel();
      const limit = rateLimitPause(response);
      if (limit) this.#limitedUntil.set(api, Date.now() + limit);
      else if (response.status < 500) pauseMs = pauseAfterRefusalMs;
      throw new Error(`it answered ${response.status}`);
    } catch (error) {
      const reason = reasonOf(error instanceof Error && error.cause ? error.cause : error);
      this.#log.warn(`${url} could not be fetched (${reason})${copy?.readme ? "; the last copy is served" : ""}`);
      return { readme: copy?.readme, etag: copy?.etag ?? null, freshUntil: Date.now() + pauseMs };
    }
  }
}

/** GitHub's rule: `retry-after` if given, else the reset time once the limit is used up, else a minute. 0 for no limit. */
function rateLimitPause({ status, headers }: Response): number {
  if (status !== 403 && status !== 429) return 0;
  const untilReset = Number(headers.get("x-ratelimit-reset")) * 1000 - Date.now();
  const asked =
    Number(headers.get("retry-after")) * 1000 || (headers.get("x-ratelimit-remaining") === "0" && untilReset);
  return Math.min(Math.max(asked || 60_000, 1000), 3_600_000);
}

async function readBody(response: Response): Promise<Readme> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > limits.postBytes) throw new Error("the answer is too large");
    chunks.push(chunk);
  }
  const file = contents.safeParse(JSON.parse(Buffer.concat(chunks).toString())).data;
  if (!file) throw new Error("the answer is not a file of 1 MB or less");
  return {
    text: decodeText(Buffer.from(file.content, "base64")),
    path: file.path,
    pageUrl: file.html_url,
    rawUrl: file.download_url,
  };
}
