import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { planStripping, stripMetadata } from "../../server/images/metadata/strip.js";
import { fromPhone, inserted, jpegSegment, noise, pngChunk, secret, unstrippable, xmp } from "./photos.js";

const pixelsOf = (file) =>
  sharp(file, { autoOrient: true, animated: false }).raw().toBuffer({ resolveWithObject: true });

async function expectStripped(original) {
  expect(original.includes(secret)).toBe(true);
  const stripped = stripMetadata(original);
  expect(stripped.includes(secret)).toBe(false);
  expect(await pixelsOf(stripped)).toEqual(await pixelsOf(original));
  expect((await sharp(stripped).metadata()).icc).toEqual((await sharp(original).metadata()).icc);
  expect(planStripping(stripped)).toEqual({ splices: [], secrets: [] });
  return stripped;
}

test.each([
  ["jpeg", {}],
  ["jpeg", { progressive: true }],
  ["png", {}],
  ["webp", {}],
  ["avif", { effort: 0 }],
  ["tiff", { compression: "lzw" }],
  ["tiff", { compression: "jpeg", tile: true, bigtiff: true }],
])("a %s %j loses its position and owner, and keeps its pixels, orientation and colours", async (format, options) => {
  const original = await fromPhone(noise(24, 16), format, options);
  expect(planStripping(original).secrets).toContain("a position");
  expect((await sharp(await expectStripped(original)).metadata()).icc).toBeDefined();
});

test("a JPEG loses IPTC, comments, thumbnails, stray bytes and whatever was appended", async () => {
  const photo = await fromPhone();
  const segments = [
    jpegSegment(0xe0, `JFIF\0\x01\x01\0\0\x01\0\x01\x02\x01${secret}`),
    jpegSegment(0xed, `Photoshop 3.0\u00008BIM\x04\x04\0\0\0\0\0\x0b\x1c\x02\x50\0\x06${secret}`),
    jpegSegment(0xe2, `MPF\0${secret}`),
    jpegSegment(0xfe, secret),
    Buffer.from(secret),
  ];
  const original = Buffer.concat([inserted(photo, 2, ...segments), photo, Buffer.from(`\0\0\0\x18ftypmp42${secret}`)]);
  expect(planStripping(original).secrets.sort()).toEqual([
    "a position",
    "a serial number",
    "a video",
    "an owner's name",
  ]);
  const stripped = stripMetadata(original);
  expect(stripped.includes(secret)).toBe(false);
  const scanOf = (file) => file.subarray(file.lastIndexOf(Buffer.of(0xff, 0xda)));
  expect(scanOf(stripped)).toEqual(scanOf(photo));
  expect(await pixelsOf(stripped)).toEqual(await pixelsOf(photo));
});

test("text in a PNG or GIF goes, as does what follows any format's end", async () => {
  const [png, gif, webp, avif, tiff] = await Promise.all(
    ["png", "gif", "webp", "avif", "tiff"].map((format) => noise(24, 16).toFormat(format, { effort: 1 }).toBuffer()),
  );
  await expectStripped(inserted(png, -12, pngChunk("tEXt", `Author\0${secret}`), pngChunk("caBX", secret)));
  await expectStripped(inserted(gif, -1, Buffer.from(`\x21\xfe\x06${secret}\0`, "latin1")));
  const countdown = Buffer.from([1, ...Array.from({ length: 256 }, (_, index) => 255 - index), 0]);
  await expectStripped(inserted(gif, -1, Buffer.from(`\x21\xff\x0bXMP DataXMP${xmp}`, "latin1"), countdown));
  for (const file of [png, gif, webp, avif, tiff]) await expectStripped(Buffer.concat([file, Buffer.from(secret)]));
});

test("a file with nothing to hide is left as it is", async () => {
  const pictures = await Promise.all(
    ["jpeg", "png", "gif", "webp", "avif", "tiff"].map((format) =>
      noise(24, 16).toFormat(format, { effort: 1 }).toBuffer(),
    ),
  );
  const turned = await noise(24, 16).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  const drawing = inserted(pictures[1], -12, pngChunk("tEXt", "mxfile\0<diagram/>"));
  const others = ["", "GIF89a is a format", `Exif and ${xmp} in a text`].map((text) => Buffer.from(text));
  for (const file of [...pictures, turned, drawing, pictures[1].subarray(0, 100), ...others])
    expect(stripMetadata(file)).toBe(file);
});

test("a picture that cannot be taken apart is held back", async () => {
  const endless = Buffer.from("II*\0\x08\0\0\0\0\0\x08\0\0\0");
  for (const file of [await unstrippable(), Buffer.from(`FUJIFILMCCD-RAW ${secret}`), endless])
    expect(stripMetadata(file)).toBeUndefined();
});

test("a photo that is cut off anywhere gives nothing away, and a damaged one never throws", async () => {
  for (const format of ["jpeg", "png", "webp", "avif", "tiff"]) {
    const photo = await fromPhone(noise(24, 16), format, { effort: 1 });
    fc.assert(
      fc.property(fc.nat(photo.length - 1), fc.nat(255), (at, byte) => {
        expect(stripMetadata(photo.subarray(0, at))?.includes(secret)).not.toBe(true);
        stripMetadata(Buffer.from(photo).fill(byte, at, at + 1));
      }),
      { numRuns: Number(process.env.RUNS ?? 100) },
    );
  }
});
