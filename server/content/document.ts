import { DeadlineError, withDeadline } from "./deadline.js";
import { type Decoded, decode, withUnixLineEnds } from "./encoding.js";
import { headingBelowPictures, type LeadingHeading, leadingHeading } from "./leading-heading.js";
import { limits, sizeInWords } from "./limits.js";
import { isPassword } from "./metadata/audience.js";
import { type Fields, readFields } from "./metadata/fields.js";
import { type FrontMatter, readFrontMatter } from "./metadata/front-matter.js";
import { strandedMetadata } from "./metadata/stranded.js";
import type { Mapping, MetadataEntry } from "./metadata/values.js";
import { errorAt, type Fault, isError, lineAt, warningAt } from "./problem.js";

/** All that a markdown file says of itself, wherever it lies and whatever its history. */
export interface Document extends Fields {
  readonly meta: Mapping;
  /** The heading that was taken out of the body to be the title. */
  readonly heading: LeadingHeading | undefined;
  /** How its metadata is written. */
  readonly form: FrontMatter["form"];
  /** The metadata again, each entry with its line. */
  readonly entries: readonly MetadataEntry[];
  /** UTF-8 with Unix line ends. As bytes, a large blog's text is no work for the garbage collector. */
  readonly bodyBytes: Buffer;
  /** The line of the file on which the body starts. */
  readonly bodyLine: number;
  readonly unreadable: boolean;
  /** Whether the file is the text in composed UTF-8, which is what `git grep` can search. */
  readonly isPlainUtf8: boolean;
}

export const bodyOf = (document: Document): string => document.bodyBytes.toString();

/** `culture` helps to guess an encoding that is not Unicode. */
export function readDocument(bytes: Buffer, culture?: string): Document {
  if (bytes.length > limits.postBytes) return oversizedDocument();
  const decoded = decode(bytes, culture);
  // A deadline costs more than reading a short file can.
  if (bytes.length < 16 * 1024) return readDecoded(decoded, bytes);
  try {
    return withDeadline(limits.renderMs, () => readDecoded(decoded, bytes));
  } catch (error) {
    if (!(error instanceof DeadlineError || error instanceof RangeError)) throw error;
    return withheldDocument(errorAt(1, `the metadata cannot be read because ${error.message}; simplify it`));
  }
}

function readDecoded(decoded: Decoded, bytes: Buffer): Document {
  const whole = withUnixLineEnds(decoded.text);
  const front = readFrontMatter(whole);
  // Metadata inside the body leaves blank lines, so that every line keeps its number.
  const text = front.start
    ? whole.slice(0, front.start) + whole.slice(front.start, front.end).replace(/.+/g, "") + whole.slice(front.end)
    : whole;
  const afterMetadata = front.start ? 0 : front.end;
  const fields = readFields(front.entries);
  const stranded = strandedMetadata(whole, front.end);
  const heading = leadingHeading(text.slice(afterMetadata));
  const titleIsHeading = heading && (fields.title === undefined || fields.title === heading.typed);
  const bodyStart = afterMetadata + (titleIsHeading ? heading.length : 0);
  const below = heading || fields.title !== undefined ? undefined : headingBelowPictures(text.slice(bodyStart));
  const isUtf8 = decoded.encoding === "UTF-8";
  const isAsSaved = !below && isUtf8 && !decoded.hasMark && text.length === decoded.text.length && !bytes.includes(13);
  return Object.assign(fields, {
    title: fields.title ?? (heading ?? below?.heading)?.text,
    heading: titleIsHeading ? heading : below?.heading,
    ...(stranded?.holds && !fields.draft && { draft: true, heldBy: stranded.fault }),
    meta: metaOf(front.entries),
    form: front.form,
    entries: front.entries,
    bodyBytes: isAsSaved
      ? bytes.subarray(Buffer.byteLength(text.slice(0, bodyStart)))
      : Buffer.from(below?.rest ?? text.slice(bodyStart)),
    bodyLine: lineAt(text, bodyStart),
    unreadable: front.faults.some(isError),
    isPlainUtf8: isUtf8 && (text.length === bytes.length || text === text.normalize()),
    faults: decoded.faults.concat(front.faults, fields.faults, stranded?.holds === false ? stranded.fault : []),
  });
}

export function metaOf(entries: readonly MetadataEntry[]): Mapping {
  return Object.fromEntries(entries.filter(({ key }) => !isPassword(key)).map(({ key, value }) => [key, value]));
}

export function oversizedDocument(): Document {
  return withheldDocument(errorAt(1, `the file is over the limit of ${sizeInWords(limits.postBytes)}; split it`));
}

export function withheldDocument(fault: Fault): Document {
  return { ...readDocument(Buffer.alloc(0)), unreadable: true, faults: [fault] };
}

/** The document as a draft, with a warning that says why. */
export const heldBack = (document: Document, why: string, line = 1): Document =>
  document.draft ? document : { ...document, draft: true, heldBy: warningAt(line, `held back, because ${why}`) };

/** A body that has a letter or a sign near its start is not decoded to find out. */
export const hasEmptyBody = (document: Document): boolean =>
  !/[!-~]/.test(document.bodyBytes.toString("latin1", 0, 100)) && bodyOf(document).trim() === "";
