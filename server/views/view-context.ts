import type { HiddenFileUrl } from "../site/rendering/links.js";
import type { Site } from "../site/site.js";
import type { ProjectPages } from "./pages/project-readmes.js";

/** A question of `site-view.ts`, as one page asked it. */
export interface Asked {
  readonly name: string;
  /** The prefix of the page's language. */
  readonly edition: string;
  readonly args: readonly unknown[];
}

/** Everything besides the URL that a view depends on. */
export interface ViewContext {
  readonly site: Site;
  readonly isExport?: boolean;
  /** In an export, the URLs of the parts of the index, by the prefix of each language that has a search. */
  readonly searchIndexes?: ReadonlyMap<string, readonly string[]> | undefined;
  /** Set for a preview, which may show the files of a hidden post. */
  readonly hiddenFileUrl?: HiddenFileUrl;
  readonly projects?: ProjectPages;
  /** Whether the working tree is still this site, and so can be searched by git. */
  readonly isOnDisk?: () => boolean;
  /** Set by an export, which keeps what each page has asked. */
  readonly onAsk?: (asked: Asked, answer: () => unknown) => void;
}
