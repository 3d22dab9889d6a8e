import type { Secret } from "./secrets.js";

/** A part of a file that is taken out. `end` is exclusive. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  /** What takes its place, if anything does. */
  readonly bytes?: Buffer;
  /** The secrets in the part, if a search of its bytes would not find them. */
  readonly secrets?: readonly Secret[];
}

/** A stretch of the original file, or new bytes. */
export type FilePiece = { readonly start: number; readonly end: number } | Buffer;

/**
 * A splice that keeps the file's length, for formats that hold offsets into themselves. What `bytes` does not cover is
 * filled with `fill`.
 */
export function overwrite(start: number, end: number, bytes: Buffer = Buffer.alloc(0), fill = 0): Splice {
  const padded = Buffer.alloc(end - start, fill);
  if (bytes.length <= padded.length) bytes.copy(padded);
  return { start, end, bytes: padded };
}

/** What a file of `size` bytes is made of after the splices, which must be in order. */
export function piecesOf(size: number, splices: readonly Splice[]): FilePiece[] {
  const kept = (index: number, end: number): FilePiece => ({ start: splices[index - 1]?.end ?? 0, end });
  const pieces = splices.flatMap(({ start, bytes = Buffer.alloc(0) }, index) => [kept(index, start), bytes]);
  return [...pieces, kept(splices.length, size)];
}

export const lengthOf = (piece: FilePiece): number => (Buffer.isBuffer(piece) ? piece.length : piece.end - piece.start);

export function spliced(file: Buffer, splices: readonly Splice[]): Buffer {
  if (splices.length === 0) return file;
  return Buffer.concat(
    piecesOf(file.length, splices).map((piece) =>
      Buffer.isBuffer(piece) ? piece : file.subarray(piece.start, piece.end),
    ),
  );
}
