// What is removed is decided by lists of what is harmless. These patterns only name it, for the writer's warning.
import { orUndefined } from "../../base/errors.js";
import { Directories, type Directory } from "./directories.js";

export type Secret = "a position" | "a serial number" | "an owner's name" | "maker notes" | "a video";

export const exifTag = 0x8769;
const gpsTag = 0x8825;
const latitudeTag = 2;

const secretTags: readonly (readonly [Secret, readonly number[]])[] = [
  ["a serial number", [0xa431, 0xa435, 0xc62f]],
  ["an owner's name", [0x013b, 0x8298, 0x9c9d, 0xa430]],
  ["maker notes", [0x927c]],
];

/** XMP's property names, and IPTC's marks: byte 28, record 2, and the number of a field. */
const secretWords: readonly (readonly [Secret, readonly string[]])[] = [
  ["a position", ["GPSLatitude", "GpsLatitude", "photoshop:City", ":Location", "\x1c\x02\x5a\0", "\x1c\x02\x5c\0"]],
  ["a serial number", ["SerialNumber"]],
  [
    "an owner's name",
    ["dc:creator", "dc:rights", "OwnerName", "CreatorContactInfo", "\x1c\x02\x50\0", "\x1c\x02\x74\0"],
  ],
  ["a video", ["ftypmp4", "ftypisom", "ftypqt"]],
];

/** The secrets that a block of any kind holds: XMP, IPTC, EXIF, or whole files that were appended. */
export function secretsIn(block: Buffer): Secret[] {
  const named = secretWords.filter(([, words]) => words.some((word) => block.includes(word, 0, "latin1")));
  const exifStarts = [block.indexOf("II*\0"), block.indexOf("MM\0*")].filter((at) => at >= 0);
  const inTags = exifStarts.flatMap((at) => orUndefined(() => secretsInTags(block.subarray(at))) ?? []);
  return [...named.map(([secret]) => secret), ...inTags];
}

function secretsInTags(tiff: Buffer): Secret[] {
  const directories = new Directories(tiff);
  const hasAny = (among: readonly Directory[], tags: readonly number[]): boolean =>
    among.some(({ entries }) => entries.some(({ tag, start, end }) => tags.includes(tag) && end - start > 1));
  const main = [directories.first, ...directories.under(exifTag)];
  const found = secretTags.filter(([, tags]) => hasAny(main, tags)).map(([secret]) => secret);
  return hasAny(directories.under(gpsTag), [latitudeTag]) ? ["a position", ...found] : found;
}
