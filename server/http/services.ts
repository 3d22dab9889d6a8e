import type { Log } from "../base/log.js";
import type { Sign } from "../base/signatures.js";
import type { LiveSite } from "../live/live-site.js";
import type { Publisher } from "../publish/publisher.js";
import type { ProjectPages } from "../views/pages/project-readmes.js";
import type { Pages } from "./pages/pages.js";

/** What routes are built on. */
export interface Services {
  readonly live: LiveSite;
  readonly publisher: Publisher;
  readonly pages: Pages;
  readonly projects: ProjectPages;
  readonly log: Log;
  readonly isDev: boolean;
  /** Whether the command named a proxy, which is then trusted whatever the config says. */
  readonly isBehindProxy: boolean;
  /** Whether the editor is on for this machine alone, with no token that anyone knows. */
  readonly isLocalEditor: boolean;
  readonly token: string | undefined;
  /**
   * Gives the signing function, and is set only if there is a token. The key is slow to derive, so that waits for first
   * use.
   */
  readonly sign: (() => Promise<Sign>) | undefined;
  readonly webhook: string | undefined;
}
