// Markdown leaves HTML alone from a line that starts with a block's tag to the next empty line.
import { Parser } from "htmlparser2";

const blockTags = "article aside blockquote center details div dl figure footer h[1-6] header hr ol p section table ul";
const opensBlock = new RegExp(`^</?(${blockTags.replaceAll(" ", "|")})[\\s/>]`, "i");
const moreComment = /^<!--\s*more\s*-->$/i;
/** A tag alone on its line starts a block too, and this one shows nothing. */
const opener = "<span>\n</span>";

export const startsWithBlock = (html: string): boolean => opensBlock.test(html);

const withoutGaps = (html: string): string => html.replace(/[ \t\n]+/g, (gap) => (gap.includes("\n") ? "\n" : gap));

/** The stretches of HTML without empty lines or indentation, each ending where a summary could. */
function stretchesOf(html: string): string[] {
  const stretches: string[] = [];
  let [stretch, copied, preformatted, breaks, hasText] = ["", 0, 0, 0, false];
  let isCode = false;
  const copyTo = (end: number): void => {
    const text = html.slice(copied, end);
    stretch += preformatted > 0 ? text.replaceAll("\n", "&#10;") : withoutGaps(text);
    copied = Math.max(copied, end);
  };
  const cutAt = (end: number): void => {
    copyTo(end);
    stretches.push(stretch.trim());
    [stretch, hasText] = ["", false];
  };
  const parser: Parser = new Parser({
    onopentag(name) {
      breaks = name === "br" ? breaks + 1 : 0;
      isCode = name === "script" || name === "style";
      if (hasText && preformatted === 0 && (breaks === 2 || name === "pre" || opensBlock.test(`<${name}>`)))
        cutAt(parser.startIndex);
      if (name !== "pre" && name !== "textarea") return;
      copyTo(parser.endIndex + 1);
      preformatted++;
    },
    onclosetag(name) {
      isCode = false;
      if (name !== "pre" && name !== "textarea") return;
      copyTo(parser.startIndex);
      preformatted--;
    },
    ontext(text) {
      if (!isCode && text.trim()) [hasText, breaks] = [true, 0];
    },
    oncomment(text) {
      if (preformatted > 0 || !moreComment.test(`<!--${text}-->`)) return;
      cutAt(parser.startIndex);
      cutAt(parser.endIndex + 1);
    },
  });
  parser.end(html);
  cutAt(html.length);
  return stretches.filter(Boolean);
}

/** HTML that shows the same, and holds no empty line or indentation for markdown to trip over. */
export const compactHtml = (html: string): string => stretchesOf(html).join("\n");

/** Compact HTML as one block, in which markdown reads nothing. */
export const asHtmlBlock = (html: string): string => (opensBlock.test(html) ? html : opener + html);

/** An HTML body as markdown that shows the same. It is several blocks, so that a summary is only the first. */
export function htmlAsMarkdown(html: string): string {
  return stretchesOf(html)
    .map((stretch) => (moreComment.test(stretch) ? stretch : asHtmlBlock(stretch)))
    .join("\n\n");
}
