import { crc32 } from "node:zlib";
import sharp from "sharp";

/** Every private value in these photos starts with this. */
export const secret = "SECRET";

const exif = {
  IFD0: { Make: "Kiln", Artist: `${secret} owner` },
  IFD2: { BodySerialNumber: `${secret} serial` },
  IFD3: { GPSLatitudeRef: "N", GPSLatitude: "34/1 46/1 7/1", GPSMapDatum: `${secret} datum` },
};

export const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:GPSLatitude="${secret}"/></rdf:RDF></x:xmpmeta>`;

/** Seeded noise, which no format can make small. */
export function noise(width, height, seed = 1) {
  let state = seed;
  const pixels = Buffer.alloc(width * height * 3).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  });
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

export const plain = (width, height, background = "#a6441e") =>
  sharp({ create: { width, height, channels: 3, background } });

/** As a phone saves it: on its side, in a wide colour space, and with all that it knows. */
export function fromPhone(image = noise(24, 16), format = "jpeg", options = {}) {
  return image
    .withMetadata({ orientation: 6 })
    .withExifMerge(exif)
    .withXmp(xmp)
    .withIccProfile("p3")
    .toFormat(format, options)
    .toBuffer();
}

export function jpegSegment(marker, ...parts) {
  const bytes = Buffer.concat([Buffer.of(0xff, marker, 0, 0), ...parts.map((part) => Buffer.from(part, "latin1"))]);
  bytes.writeUInt16BE(bytes.length - 2, 2);
  return bytes;
}

export function pngChunk(kind, text) {
  const bytes = Buffer.from(`....${kind}${text}....`, "latin1");
  bytes.writeUInt32BE(text.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

export const inserted = (file, at, ...parts) => Buffer.concat([file.subarray(0, at), ...parts, file.subarray(at)]);

/** Its first segment claims more bytes than there are, so nobody can tell where its metadata ends. */
export const unstrippable = async () => inserted(await fromPhone(), 2, Buffer.of(0xff, 0xe2, 0xff, 0xff));

export const urlsIn = (srcset) => srcset.split(", ").map((candidate) => candidate.split(" ")[0]);

export const imagesIn = (html) =>
  [...html.matchAll(/<img [^>]*>/g)].map(([tag]) =>
    Object.fromEntries([...tag.matchAll(/(\w+)="([^"]*)"/g)].map(([, ...pair]) => pair)),
  );
