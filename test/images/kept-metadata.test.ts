import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { readConfig } from "../../server/content/config.js";
import { holdsPosition } from "../../server/images/metadata/recordings.js";
import { keptMetadataOfUpload } from "../../server/site/pictures/kept-metadata.js";
import { logIn, serveWithToken } from "../support/blog.js";
import { problemsOf } from "../support/command.js";
import { cloneOf, newRepo } from "../support/repo.js";

const bytesOf = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : part)));

function box(kind, ...parts) {
  const bytes = bytesOf("size", kind, ...parts);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}

const place = "+48.8584+002.2945+035.000/";
const brand = box("ftyp", "qt  \0\0\0\0qt  ");
// What looks like a position among the frames is none.
const video = (...boxes) => bytesOf(brand, box("mdat", place), box("moov", box("mvhd", "\0".repeat(100)), ...boxes));
const appleKeys = box("keys", "com.apple.quicktime.location.ISO6709");
const fromAndroid = video(box("udta", box("©xyz", "\0\x12\x15\xc7", place)));
const pdf = (...parts) => bytesOf("%PDF-1.7\n", ...parts, "\n%%EOF\n");
const packed = (type, text) =>
  pdf(`4 0 obj\n<</Type /${type} /Filter /FlateDecode>>\nstream\r\n`, deflateSync(text), "\nendstream\nendobj");
const creator = (name) => `<dc:creator><rdf:Seq>\n <rdf:li>${name}</rdf:li></rdf:Seq></dc:creator>`;
const signed = pdf("1 0 obj <</Author (Ada)>> endobj");
const warningFor = (bytes, config = "") => keptMetadataOfUpload(readConfig(Buffer.from(config), ""), bytes);

test.each([
  ["Android's box", fromAndroid, "position"],
  ["Apple's keys", video(box("meta", appleKeys, box("ilst", box("data", place)))), "position"],
  ["3GPP's box in a track", video(box("trak", box("udta", box("loci", "\0".repeat(20))))), "position"],
  ["a video that is cut short", fromAndroid.subarray(0, -4), "position"],
  ["a WebM tag", bytesOf("\x1a\x45\xdf\xa3", "LOCATION", place), "position"],
  ["a PDF's properties", signed, "author"],
  ["a name in UTF-16", pdf("<</Author<FEFF004100640061>>>"), "author"],
  ["a name in an object of its own", pdf("<</Author 7 0 R>>\n17 0 obj\n()\n7 0 obj\n(Ada)"), "author"],
  ["compressed properties", packed("ObjStm", "1 0 <</Author(Ada)>>"), "author"],
  ["compressed XMP", packed("Metadata", creator("Ada")), "author"],
  ["the end of a long PDF", pdf(Buffer.alloc(17 * 1024 * 1024), creator("Ada")), "author"],
])("a warning finds what is in %s", async (_where, bytes, word) => {
  expect(await warningFor(bytes)).toContain(word);
});

test.each([
  ["a video with no position", video(box("udta", box("©too", "Lavf")))],
  ["a video whose position was blanked", video(box("meta", appleKeys, box("ilst", box("data", ""))))],
  ["a box of an impossible size", bytesOf(brand, "\0\0\0\x01moov\0\0\0\0\0\0\0\0")],
  ["a PDF whose author is blank", pdf("<</Author ()/Author<FEFF>/Author 7 0 R>>\n7 0 obj\n()", creator(" "))],
  ["a text about PDFs", bytesOf("Write /Author (Ada) for it.")],
  ["an empty file", bytesOf()],
])("%s gets none", async (_what, bytes) => {
  expect(await warningFor(bytes)).toBeUndefined();
});

test("images.metadata: keep ends the warnings", async () => {
  expect(await warningFor(signed, "images: {metadata: keep}")).toBeUndefined();
});

test("of a video of 8 GiB, only the headers and the metadata are read", async () => {
  const start = bytesOf(brand, "\0\0\0\x01mdat\0\0\0\x02\0\0\0\0");
  const [end, endAt] = [box("moov", box("udta", box("©xyz", place))), brand.length + 2 ** 33];
  let total = 0;
  const read = async (at, length) => {
    total += length;
    return (at < endAt ? start.subarray(at) : end.subarray(at - endAt)).subarray(0, length);
  };
  expect(await holdsPosition({ size: endAt + end.length, read }, start)).toBe(true);
  expect(total).toBeLessThan(1000);
});

test("a push and the check name the files, which are served as they are", async () => {
  const blog = await serveWithToken(newRepo({ "articles/a.md": "Text." }));
  const writer = await cloneOf(blog.remote());
  writer.commit({ "articles/a/clip.mp4": fromAndroid, "articles/a/clean.mp4": video(), "static/cv.pdf": signed });
  const { output } = await writer.tryGit("push");
  expect(output).toMatch(/clip\.mp4:1: this recording holds the position.*cv\.pdf:1: this PDF holds its author/s);
  expect((await problemsOf(writer)).map(({ file }) => file)).toEqual(["articles/a/clip.mp4", "static/cv.pdf"]);
  expect((await blog.get("/cv.pdf")).body).toEqual(signed);
});

test("the editor says so of an upload, and of a file on the line that uses it", async () => {
  const [file, text] = ["articles/a.md", 'One.\n\n<video src="a/clip.mp4"></video>\n'];
  const editor = await logIn((await serveWithToken(newRepo({ [file]: text, "articles/a/clip.mp4": fromAndroid }))).url);
  const upload = await editor.send("api/image").query({ file, name: "cv.pdf" }).type("application/pdf").send(signed);
  expect(upload.body.warning).toContain("cv.pdf: this PDF holds its author");
  expect((await editor.api("preview", { file, text })).body.problems).toMatchObject([
    { line: 3, message: expect.stringContaining("holds the position") },
  ]);
});
