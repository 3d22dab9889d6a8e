import { quoted } from "../../../content/problem.js";
import type { TagPiece, TemplatePiece, Warn } from "./scan.js";

/** A piece, where a tag that has an end tag holds what lies between the two. */
export type TemplatePart = Exclude<TemplatePiece, TagPiece> | TagPart;

export interface TagPart extends TagPiece {
  readonly inner?: readonly TemplatePart[];
}

const deepest = 40;

/** A stray end tag is dropped, and a tag that nothing ends stands alone. */
export function nest(pieces: readonly TemplatePiece[], warn: Warn): TemplatePart[] {
  const parts: TemplatePart[] = [];
  const open = new Map<string, number[]>();
  const opened: { name: string; index: number }[] = [];
  const depths = new WeakMap<TemplatePart, number>();
  for (const piece of pieces) {
    if (piece.type !== "tag" || !/^end./.test(piece.name)) {
      if (piece.type === "tag") {
        if (!open.get(piece.name)?.push(parts.length)) open.set(piece.name, [parts.length]);
        opened.push({ name: piece.name, index: parts.length });
      }
      parts.push(piece);
      continue;
    }
    const start = open.get(piece.name.replace(/^end[_-]?/, ""))?.at(-1) ?? -1;
    const tag = parts[start];
    if (tag?.type !== "tag") {
      warn(piece.line, `${quoted(piece.name)} ends nothing; remove it, or add its opening tag`);
      continue;
    }
    while ((opened.at(-1)?.index ?? -1) >= start) open.get(opened.pop()?.name ?? "")?.pop();
    const inner = parts.splice(start).slice(1);
    const depth = 1 + inner.reduce((most, part) => Math.max(most, depths.get(part) ?? 0), 0);
    if (depth > deepest) {
      warn(tag.line, `tags are nested more than ${deepest} deep, so this one is left out; flatten them`);
      continue;
    }
    const block = { ...tag, inner };
    depths.set(block, depth);
    parts.push(block);
  }
  return parts;
}
