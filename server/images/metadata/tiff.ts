import { Directories, type Directory } from "./directories.js";
import { secretsIn } from "./secrets.js";
import { overwrite, type Splice } from "./splices.js";

const [compression, photometric, subDirectories, dngVersion] = [259, 262, 330, 50706];
const [oldJpeg, sensorPattern] = [6, 32803];
/** The tags that say where the pixels lie, and how long each part is: for strips, and for tiles. */
const pixelTags = [
  [273, 279],
  [324, 325],
] as const;

/** How the pixels are stored, their orientation and colour, the program and the date. */
const harmlessTags = new Set([
  ...[254, 255, 256, 257, 258, 259, 262, 263, 266, 273, 274, 277, 278, 279, 280, 281, 282, 283, 284, 292, 293, 296],
  ...[297, 301, 305, 306, 317, 318, 319, 320, 322, 323, 324, 325, 330, 332, 338, 339, 340, 341, 347, 529, 530, 531],
  ...[532, 34675],
]);
const mostDirectories = 10_000;

/** Drops all other tags, and blanks every byte that the remaining ones do not use. */
export function tiffRemovals(file: Buffer): Splice[] {
  const directories = new Directories(file);
  const removals: Splice[] = [];
  const used = [{ start: 0, end: directories.headerLength }];
  const pending = [directories.first];
  let room = file.length;
  for (const directory of pending) {
    room -= directory.end - directory.start;
    if (room < 0 || pending.length > mostDirectories) throw new RangeError("directories in a circle");
    if (needsItsMetadata(directories, directory)) throw new RangeError("a raw photo");
    const kept = directory.entries.filter(({ tag }) => harmlessTags.has(tag));
    if (kept.length < directory.entries.length)
      removals.push(overwrite(directory.start, directory.end, directories.rewritten(directory, kept)));
    used.push(directory, ...kept);
    for (const [offsets, lengths] of pixelTags) {
      const starts = directories.numbers(directory, offsets);
      const sizes = directories.numbers(directory, lengths);
      if (sizes.length !== starts.length) throw new RangeError("pixels of unknown length");
      for (const [index, start] of starts.entries()) used.push({ start, end: start + (sizes[index] ?? 0) });
    }
    for (const at of [directory.next, ...directories.numbers(directory, subDirectories)])
      if (at > 0) pending.push(directories.at(at));
  }

  let at = 0;
  for (const { start, end } of [...used.sort((a, b) => a.start - b.start), { start: file.length, end: file.length }]) {
    if (end > file.length) throw new RangeError("a value past the end");
    if (start > at) removals.push(overwrite(at, start));
    at = Math.max(at, end);
  }
  // The tags lie all over the file, so they are named once for the whole of it.
  const secrets = secretsIn(file);
  return removals.map((one) => ({ ...one, secrets }));
}

function needsItsMetadata(directories: Directories, directory: Directory): boolean {
  return (
    directory.entries.some(({ tag }) => tag === dngVersion) ||
    directories.numbers(directory, photometric).includes(sensorPattern) ||
    directories.numbers(directory, compression).includes(oldJpeg)
  );
}
