import { memo } from "../../../base/memo.js";
import { bodyOf, type Document } from "../../../content/document.js";
import { leadingHeading } from "../../../content/leading-heading.js";

/** Paragraphs that start with `import`, at the top of a text. */
const leadingImports = /^\s*(?:import\s.*\n(?:.+\n)*\n+)+/;

/** A first heading is the title, and leaves the text, also where imports stand before it. */
export const withHeadingAfterImports = memo((document: Document): Document => {
  if (!document.bodyBytes.subarray(0, 20).includes("import")) return document;
  const body = bodyOf(document);
  const [imports = ""] = leadingImports.exec(body) ?? [];
  const heading = imports ? leadingHeading(body.slice(imports.length)) : undefined;
  if (!heading || (document.title ?? heading.typed) !== heading.typed) return document;
  const end = imports.length + heading.length;
  const emptied = body.slice(imports.length, end).replace(/.+/g, "");
  return {
    ...document,
    title: document.title ?? heading.text,
    heading,
    bodyBytes: Buffer.from(imports + emptied + body.slice(end)),
  };
});
