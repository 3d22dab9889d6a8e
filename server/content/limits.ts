const KiB = 1024;
const MiB = 1024 * KiB;
const GiB = 1024 * MiB;

/** Each limit is far above real use. docs/security.md states them for users. */
export const limits = {
  postBytes: 4 * MiB,
  metadataBytes: 64 * KiB,
  aliasExpansions: 100,
  nesting: 100,
  renderMs: 3000,
  markupPieces: 200_000,
  referenceBytes: 10 * MiB,
  themeFileBytes: 32 * MiB,
  branchFileBytes: 64 * MiB,
  branchTextBytes: 64 * MiB,
  queryCharacters: 256,
  uploadBytes: 20 * MiB,
  webhookBytes: 25 * MiB,
  pushBytes: 2 * GiB,
} as const;

export function sizeInWords(bytes: number): string {
  const [unit, name] = bytes >= GiB ? [GiB, "GiB"] : bytes >= MiB ? [MiB, "MiB"] : [KiB, "KiB"];
  return `${Number((bytes / unit).toFixed(2))} ${name}`;
}
