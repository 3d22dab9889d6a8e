import { quoted } from "../../../content/problem.js";
import { pairUp } from "../shortcodes/tags.js";
import type { TemplatePiece, Warn } from "./scan.js";

const deepest = 40;

/** A stray end tag is dropped, and a tag that nothing ends stands alone. */
export function nest(pieces: readonly TemplatePiece[], warn: Warn = () => {}): TemplatePiece[] {
  const marks = pieces.map((piece) => {
    if (piece.type !== "tag") return piece;
    return { type: /^end./.test(piece.name) ? "close" : "open", name: piece.name.replace(/^end(?=.)[_-]?/, "") };
  });
  const closings = pairUp(marks);

  function partsIn(first: number, last: number, depth: number): TemplatePiece[] {
    const parts: TemplatePiece[] = [];
    for (let index = first; index < last; index = (closings.get(index) ?? index) + 1) {
      const [piece, closing] = [pieces[index], closings.get(index)];
      if (!piece) break;
      if (piece.type === "tag" && marks[index]?.type === "close")
        warn(piece.line, `${quoted(piece.name)} ends nothing; remove it, or add its opening tag`);
      else if (piece.type !== "tag" || closing === undefined) parts.push(piece);
      else if (depth < deepest) parts.push({ ...piece, inner: partsIn(index + 1, closing, depth + 1) });
      else warn(piece.line, `tags are nested more than ${deepest} deep, so this one is left out; flatten them`);
    }
    return parts;
  }
  return partsIn(0, pieces.length, 0);
}
