export interface FollowOptions {
  /** A URL, a path, or the name of one of the checkout's remotes. */
  readonly remote: string;
  /** By default the checked-out branch, which in a new clone is the remote's default. */
  readonly branch?: string | undefined;
  /** Seconds between fetches; 60 by default. */
  readonly interval?: number | undefined;
}
