// Front matter that is written in JavaScript, and opens with `---js`.

import { bodyOf, type Document, readDocument } from "../../../content/document.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { lineAt } from "../../../content/problem.js";
import { readScript } from "../../kit/javascript/literals.js";
import { defaultExportOf, variablesOf } from "../../kit/javascript/modules.js";
import type { ScriptObject } from "../../kit/javascript/values.js";
import { isObject } from "../../kit/javascript/values.js";
import { yamlFrontMatter } from "../../kit/new-file.js";
import { moduleOf } from "./modules.js";

/** Whether it is a draft must not be left to code. */
export const withDraftRead = (data: Mapping): Mapping => (data.draft === null ? { ...data, draft: true } : data);

/** The document has the literals of any JavaScript front matter as its metadata, and `data` has the functions too. */
export function withScriptFrontMatter(file: string, document: Document): { document: Document; data: ScriptObject } {
  const asWritten = { document, data: document.meta };
  if (!document.unreadable) return asWritten;
  const text = bodyOf(document);
  const [block, code] = /^---(?:js|javascript|node)[ \t]*\n(.*?)\n---[ \t]*(?:\n|$)/s.exec(text) ?? [];
  if (!block || code === undefined) return asWritten;
  const isOneObject = code.trimStart().startsWith("{");
  const script = readScript("front-matter.js", isOneObject ? `export default ${code}` : code);
  const module = moduleOf(file, script);
  const data = isOneObject ? defaultExportOf(module.exports) : variablesOf(module);
  if (script.problems.length > 0 || !isObject(data)) return asWritten;
  const meta = withDraftRead(isOneObject ? script.exported : script.constants);
  const head = yamlFrontMatter({ title: null, ...meta }).trimEnd();
  const read = readDocument(Buffer.from(`${head}\n${text.slice(block.length)}`));
  const bodyLine = read.bodyLine - lineAt(head, head.length) + lineAt(text, block.length) - 1;
  return { document: { ...read, bodyLine }, data };
}
