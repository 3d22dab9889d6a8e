import type { DateTime } from "luxon";
import type { Document } from "../content/document.js";

/** A post or page with its place and date settled. */
export interface PostInfo {
  readonly file: string;
  readonly kind: "article" | "page" | "introduction";
  readonly name: string;
  readonly category: string;
  readonly path: string;
  readonly title: string;
  readonly date: DateTime;
  /** The paths in the repository at which it has been. */
  readonly paths: readonly string[];
  /** Its entry in `languages`, if the blog has that setting. */
  readonly language: string | undefined;
  /** As `describe` gave it. */
  readonly document: Document;
}
