/** A file that may be too large to hold. */
export interface FileInParts {
  readonly size: number;
  /** Fewer bytes if the file ends sooner. */
  read(start: number, length: number): Promise<Buffer>;
}

/** The whole of a short file, or else `length` bytes from each of its ends. */
export async function endsOf({ size, read }: FileInParts, length: number): Promise<Buffer[]> {
  return size <= 2 * length ? [await read(0, size)] : [await read(0, length), await read(size - length, length)];
}
