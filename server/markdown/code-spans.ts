/** The fenced blocks and code spans of a markdown text, in order, for engines whose syntax does not reach into them. */
export function codeSpans(text: string): [start: number, end: number][] {
  const spans: [number, number][] = [];
  let fence: { start: number; mark: string } | undefined;
  let paragraph = 0;
  const endParagraph = (end: number): void => {
    for (const span of inlineSpans(text, paragraph, end)) spans.push(span);
  };
  for (const { 0: line, index } of text.matchAll(/[^\n]*\n?/g)) {
    const [, mark = "", info = ""] = /^(?:[ \t>]|[-*+] |\d{1,9}[.)] )*(`{3,}|~{3,})(.*)/.exec(line) ?? [];
    const end = index + line.length;
    if (fence) {
      if (!mark.startsWith(fence.mark) || info.trim() !== "") continue;
      spans.push([fence.start, end]);
      fence = undefined;
    } else if (mark.startsWith("~") || (mark && !info.includes("`"))) {
      endParagraph(index);
      fence = { start: index, mark };
    } else if (line.trim() === "") endParagraph(index);
    else continue;
    paragraph = end;
  }
  if (fence) spans.push([fence.start, text.length]);
  return spans;
}

/** A run of backticks is closed by the next one of the same length. */
function inlineSpans(text: string, start: number, end: number): [number, number][] {
  const runs = [...text.slice(start, end).matchAll(/`+/g)];
  const nextAlike = new Map<number, number>();
  const latest = new Map<number, number>();
  for (const [index, [run]] of runs.entries()) {
    nextAlike.set(latest.get(run.length) ?? -1, index);
    latest.set(run.length, index);
  }
  const spans: [number, number][] = [];
  for (let index = 0; index < runs.length; index++) {
    const [opening, closing] = [runs[index], runs[nextAlike.get(index) ?? -1]];
    if (!opening || !closing || text[start + opening.index - 1] === "\\") continue;
    spans.push([start + opening.index, start + closing.index + closing[0].length]);
    index = nextAlike.get(index) ?? index;
  }
  return spans;
}

/** The text with its code blanked out, so that a search of it finds syntax only in prose, at the same offsets. */
export function withCodeMasked(text: string): string {
  let masked = "";
  for (const [start, end] of codeSpans(text))
    masked += text.slice(masked.length, start) + text.slice(start, end).replace(/[^\n]/g, "x");
  return masked + text.slice(masked.length);
}
