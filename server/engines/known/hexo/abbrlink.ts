import { crc32 } from "node:zlib";
import type { HexoConfig } from "./config.js";

/** The number that hexo-abbrlink would store in a post that has none yet: a checksum of its title. */
export function abbrlinkOf(config: HexoConfig, title: string): string {
  const sum = config.text("abbrlink.alg") === "crc32" ? crc32(title) : crc16(title);
  return sum.toString(config.text("abbrlink.rep") === "hex" ? 16 : 10);
}

/** CRC-16/ARC. */
function crc16(text: string): number {
  let sum = 0;
  for (const byte of Buffer.from(text)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return sum;
}
