// Data that is written in JavaScript: a data file, or front matter that opens with `---js`.
import { bodyOf, type Document, readDocument } from "../../../content/document.js";
import { isMapping, type Mapping } from "../../../content/metadata/values.js";
import { lineAt } from "../../../content/problem.js";
import { readScript } from "../../kit/javascript-literals.js";
import { mappingAt } from "../../kit/mappings.js";
import { yamlFrontMatter } from "../../kit/new-file.js";

/** A `permalink` function, up to the first template literal in it that holds a path and a value. */
const permalinkFunction = /\bpermalink\b[^`]{0,400}`([^`\n]*\/[^`\n]*\$\{[^`\n]*)`/;
/** `data.page.fileSlug`, `slugify(data.title)` or `this.slug(title)`. */
const simpleValue = /^(?:(?:\w+\.)?(slug(?:ify)?)\()?(?:data\.|(?=page\.|title\b))([\w.]+)\)?$/;

/** A permalink function that only fills values into a path, as a template. */
function permalinkTemplate(source: string): string | undefined {
  const template = permalinkFunction.exec(source)?.[1]?.replace(/\$\{([^{}]*)\}/g, (written, code: string) => {
    const [, filter, name] = simpleValue.exec(code.trim()) ?? [];
    return name ? `{{ ${name}${filter ? ` | ${filter}` : ""} }}` : written;
  });
  return template?.includes("${") ? undefined : template;
}

/** The condition under which a function gives `false`, and so no page. */
const conditionForNoPage = /\bif\s*\((.{1,300}?)\)\s*\{?\s*return\s+false\b|([^;{}]{1,300})\?[^;]{0,200}?\bfalse\b/gs;

/** What can be read from a data file's permalink function: its path, and the keys for which it may give no page. */
export function permalinkFunctionIn(file: string, source: string): Mapping {
  const conditions = [...source.matchAll(conditionForNoPage)].map(([, first, second]) => first ?? second).join("\n");
  // Donabe goes by drafts and dates itself.
  const tests = [...conditions.matchAll(/(!?)\bdata\??\.(?!(?:draft|date|page|permalink|title|eleventy)\b)(\w+)/g)];
  const keys = (sign: string): string[] => tests.filter(([, one]) => one === sign).map(([, , key = ""]) => key);
  return { functionIn: file, build: permalinkTemplate(source) ?? null, hidesWith: keys(""), hidesWithout: keys("!") };
}

function withPermalinkRead(data: Mapping, source: string): Mapping {
  const computed = mappingAt(data, "eleventyComputed");
  const permalink = data.permalink === null || computed.permalink === null ? permalinkTemplate(source) : undefined;
  if (!permalink) return data;
  return data.permalink === null ? { ...data, permalink } : { ...data, eleventyComputed: { ...computed, permalink } };
}

/** The document with the literals of its JavaScript front matter as metadata. Any other is returned as it is. */
export function withScriptFrontMatter(document: Document): Document {
  if (!document.unreadable) return document;
  const text = bodyOf(document);
  const [block, code] = /^---(?:js|javascript|node)[ \t]*\n(.*?)\n---[ \t]*(?:\n|$)/s.exec(text) ?? [];
  if (!block || code === undefined) return document;
  const isObject = code.trimStart().startsWith("{");
  const script = readScript("front-matter.js", isObject ? `export default ${code}` : code);
  const data = isObject ? script.exported : script.constants;
  if (script.problems.length > 0 || !isMapping(data)) return document;
  // Whether it is a draft must not be left to code.
  const meta = withPermalinkRead(data.draft === null ? { ...data, draft: true } : data, code);
  const head = yamlFrontMatter({ title: null, ...meta }).trimEnd();
  const read = readDocument(Buffer.from(`${head}\n${text.slice(block.length)}`));
  return { ...read, bodyLine: read.bodyLine - lineAt(head, head.length) + lineAt(text, block.length) - 1 };
}
