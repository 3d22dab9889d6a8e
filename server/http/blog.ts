import type { Log } from "../base/log.js";
import type { FollowOptions } from "../publish/follow-options.js";

export interface BlogOptions {
  /** The blog's folder; by default the current one. */
  readonly dir?: string | undefined;
  /** A config file to use in place of `config.yml`. */
  readonly config?: string | undefined;
  /** Shows drafts and problems, and reloads the browser on a change. */
  readonly dev?: boolean | undefined;
  readonly follow?: FollowOptions | undefined;
  /** By default, standard error. */
  readonly log?: Log | undefined;
}

export interface Blog {
  /** A Node request listener, which can also be mounted in Express. Node's types are not named, so that a program need not have them. */
  handler(this: void, request: object, response: object): void;
  /** Resolves once pages can be fetched. The port defaults to the config's, and 0 picks a free one. */
  listen(port?: number, host?: string): Promise<{ url: string; port: number }>;
  /** Resolves once every change made so far is served. Changes are also picked up without it. */
  reload(): Promise<void>;
  /** Finishes writes in flight, then lets go of everything. */
  close(): Promise<void>;
}
