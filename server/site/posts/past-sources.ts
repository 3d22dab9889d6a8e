// Past versions read whole, for where their few cached facts do not tell their URL or whether they were public.
import type { Document } from "../../content/document.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Site } from "../site.js";
import type { Source } from "./sources.js";

export const pastDocument = async ({ record, format }: Site, { blob }: Revision): Promise<Document | undefined> =>
  record?.past.read(blob, format.culture);

/** A version at the path that it had then, by today's config. */
export async function pastSource(site: Site, { info }: Source, revision: Revision): Promise<Source | undefined> {
  const root = site.record?.root ?? "";
  const document = revision.path.startsWith(root) ? await pastDocument(site, revision) : undefined;
  return document && site.format.sourceAt(revision.path.slice(root.length), info, document);
}
