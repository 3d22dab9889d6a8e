// Backlinks need the links of every post, and rendering them all would take far too long. This only scans the text.
import { decodeHTMLAttribute } from "entities/decode";
import { isExternal } from "../../markdown/html/schemes.js";
import { wikiAddress } from "../../markdown/wiki-address.js";

const textEnd = String.raw`(?![\s\S])`;
const comment = String.raw`<!--[\s\S]*?(?:-->|${textEnd})`;
/** From an opening fence, which may stand in a quote or a list item, to the closing one. */
const fencedCode = String.raw`^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) +)?(?<fence>\x60{3,}(?![^\n]*\x60)|~{3,}(?!~))[\s\S]*?(?:^[ \t>]*\k<fence>[\x60~]*[ \t]*$|${textEnd})`;
/** Between two equal runs of backticks in one paragraph. */
const codeSpan = String.raw`(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:.|\n(?!\n)){1,1000}?(?<!\x60)\k<ticks>(?!\x60)`;
const scriptElement = String.raw`<(?<element>script|style|textarea)\b[\s\S]*?(?:</\k<element>|${textEnd})`;
/** An escaped backtick or bracket, with the rest of what would have been a link's text. */
const escapedSign = String.raw`\\\x60|\\\[[^[\]\\\n]*\]`;
const codeAndComments = new RegExp([comment, fencedCode, codeSpan, scriptElement, escapedSign].join("|"), "gm");

/** A line whose indented sequel is no code: a list item, a footnote, a definition, a callout or HTML. */
const containerLine = /^ {0,3}(?:[-*+:] |\d+[.)] |\[\^|!!!|\?\?\?|<)/m;

/** `](address)` or `](<an address>)`, with brackets one deep. */
const inlineLink = /\]\(\s{0,40}(?:<([^<>\n]+)>|((?:[^\s()]|\([^\s()]*\)){1,2000}))/g;
const htmlLink = /<a\s(?:[^<>]{0,2000}?\s)?href=["']?([^\s"'<>]+)/gi;
/** `[[name]]`, `[[name#part]]` or `[[name|label]]`. */
const wikiLink = /\[\[(?!\s)([^[\]\n|#\\]{1,300})(?:[#|\\][^[\]\n]{0,600})?\]\](?![(\]])/g;
/** `[label]: address`, which is a link only where `[label]` is used. */
const definition = /^[ >]{0,8}\[(?!\^)([^[\]\n]+)\]:\s{0,40}<?([^\s<>]+)/gm;
const usedLabel = /\[([^[\]\n]+)\](?![:(])/g;
/** An address in running text, without the punctuation after it. */
const bareAddress = /(?<![^\s<(])https?:\/\/[^\s<>()"']{0,2000}[^\s<>()"'.,;:!?*]/g;
const scheme = /^(?:https?:)?\/\//i;

function withoutIndentedCode(text: string): string {
  let isInContainer = false;
  const blocks = text.split(/\n(?:[ \t]*\n)+/).filter((block) => {
    if (/^\n?( {4}|\t)/.test(block)) return isInContainer;
    isInContainer = containerLine.test(block) || (isInContainer && block.startsWith(" "));
    return true;
  });
  return blocks.join("\n\n");
}

/** An address on the blog's own host is given from its first slash. Undefined if it leads to no other page there. */
export function onHost(address: string, host: string): string | undefined {
  if (!isExternal(address)) return address.startsWith("#") ? undefined : address;
  const rest = address.replace(scheme, "");
  return rest.toLowerCase().startsWith(`${host}/`) ? rest.slice(host.length) : undefined;
}

/** The addresses of a text's links into the blog at `host`, as converting it would give them. */
export function internalLinksIn(markdown: string, host: string): string[] {
  const text = withoutIndentedCode(markdown.replace(codeAndComments, "\0"));
  const all = (pattern: RegExp): RegExpExecArray[] => [...text.matchAll(pattern)];
  const definitions = all(definition);
  const labels = new Set(definitions.length > 0 ? all(usedLabel).map(([, label = ""]) => label.toLowerCase()) : []);
  const written = [
    ...all(inlineLink).map(([, bracketed, plain = ""]) => bracketed ?? plain),
    ...all(htmlLink).map(([, address = ""]) => decodeHTMLAttribute(address)),
    ...definitions.flatMap(([, label = "", address = ""]) => (labels.has(label.toLowerCase()) ? address : [])),
    ...(text.includes(host) ? (text.replace(definition, "").match(bareAddress) ?? []) : []),
  ];
  const named = all(wikiLink).map(([, name = ""]) => wikiAddress(name.trim()));
  return [...new Set([...written.flatMap((address) => onHost(address, host) ?? []), ...named])];
}

/** The end of a link's text or label, unless a web address follows, or of a wiki link. */
const internalLinkSign = /\]\((?!https?:|#)|\]:|\]\]|<a\s/i;

/** A quicker look, which spares most texts the scan. */
export function mayLinkInternally(text: Buffer, host: string): boolean {
  const bytes = text.toString("latin1");
  return internalLinkSign.test(bytes) || bytes.includes(`//${host}/`);
}
