import { leadingHeading } from "./leading-heading.js";

const leadingComments = /^(?:\s*(?:<!--(?:(?!-->)[\s\S])*-->|\[[^\]\n]*\]: \S+ \([^()\n]*\)\n))+/;
/** The marks of quotes, lists, tasks, alerts and headings, which may stand inside one another. */
const blockMarks = /^(?:[ \t]*(?:>|#+(?=\s)|[-*+:](?=\s)|\d+[.)](?=\s)|\[[ x]\](?=\s)|\[!\w+\]))+/gim;
/** HTML, definitions and other engines' tags can hide what follows them, so nothing after one is read. */
const mayHide = /<[a-z!?/](?![a-z]+:\/\/)|\{[{%#/:]|%%|^\s*(?:```|~~~|:::|\*?\[[^\]]*\]:|import\s)/im;
const longest = 60;

/** The start of a text as a reader sees it, to stand for a title. It is known without rendering the text. */
export function firstWordsOf(body: string): string | undefined {
  const [open = ""] = body.slice(0, 4000).replace(leadingComments, "").replace(blockMarks, "").split(mayHide);
  for (const paragraph of open.split(/\n\s*\n/)) {
    const line = paragraph
      // A table's row may have cells that are not shown, so only its head is read.
      .replace(/\n[ :|]*-[-:| ]*$[\s\S]*/m, "")
      .replace(/(?<!\\)\|/g, " ")
      .replace(/\]\[[^\]]*\]/g, "](#)")
      .replace(/\[\^[^\]]*\]|\s+/g, " ")
      .trim();
    const text = leadingHeading(`# ${line.slice(0, 999)}`)?.text;
    if (!text) continue;
    const characters = [...text];
    if (characters.length <= longest) return text;
    return `${characters
      .slice(0, longest)
      .join("")
      .replace(/(?<=.{30})[\s,;:.]+\S*$/u, "")}…`;
  }
  return undefined;
}
