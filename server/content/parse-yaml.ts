import { type Document, Lexer, Parser, parseDocument, YAMLParseError } from "yaml";
import { limits } from "./limits.js";

/**
 * As `parseDocument`, but nesting without end is an error before it is followed. The library would catch the stack's
 * overflow and go on, and V8 ends the whole process if it then has to compile a regular expression.
 */
export function parseYaml(source: string, options: Parameters<typeof parseDocument>[1]): Document.Parsed {
  const parser = new Parser();
  for (const lexeme of source.length > 4 * limits.nesting ? new Lexer().lex(source) : []) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length <= limits.nesting) continue;
    const refused = parseDocument("");
    refused.errors.push(
      new YAMLParseError([parser.offset, parser.offset], "RESOURCE_EXHAUSTION", "it is nested too deeply"),
    );
    return refused;
  }
  return parseDocument(source, options);
}
