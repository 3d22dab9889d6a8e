// Past versions read whole, for where their few cached facts do not tell their URL or whether they were public.
import { LRUCache } from "lru-cache";
import { memo } from "../../base/memo.js";
import { type Document, readDocument } from "../../content/document.js";
import type { Revision } from "../../git/history/file-revisions.js";
import type { Site } from "../site.js";
import type { PastVersions } from "./past-versions.js";
import type { Source } from "./sources.js";

const documentsOf = memo(
  (_past: PastVersions) =>
    new LRUCache<string, Document>({
      maxSize: 32 * 1024 * 1024,
      sizeCalculation: ({ bodyBytes }) => 1024 + bodyBytes.length,
    }),
);

export async function pastDocument({ record, layout }: Site, { blob }: Revision): Promise<Document | undefined> {
  const known = record && documentsOf(record.past).get(`${layout.culture} ${blob}`);
  const bytes = known ? undefined : await record?.past.bytes(blob);
  if (!record || !bytes) return known;
  const document = readDocument(bytes, layout.culture);
  documentsOf(record.past).set(`${layout.culture} ${blob}`, document);
  return document;
}

/** A version at the path that it had then, by today's config. */
export async function pastSource(site: Site, { info }: Source, revision: Revision): Promise<Source | undefined> {
  const root = site.record?.root ?? "";
  const document = revision.path.startsWith(root) ? await pastDocument(site, revision) : undefined;
  return document && site.format.sourceAt(revision.path.slice(root.length), info, document);
}
