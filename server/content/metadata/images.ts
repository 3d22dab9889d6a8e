import { canonicalKey, isList, isMapping, type Mapping, type Value } from "./values.js";

const imageKeys = [
  "image",
  "cover",
  "images",
  "heroimage",
  "featuredimage",
  "featureimage",
  "coverimage",
  "ogimage",
  "banner",
  "thumbnail",
];
const addressKeys = ["image", "path", "src", "url", "feature", "overlayimage", "teaser"];

/** The addresses that metadata gives for a post's own picture, best first, in the shapes that themes use. */
export function imagesIn(meta: Mapping): string[] {
  const nested = valuesUnder(meta, ["extra", "params"]).filter(isMapping);
  const pictures = [meta, ...nested].flatMap((mapping) => valuesUnder(mapping, imageKeys));
  return [...pictures, ...valuesUnder(meta, ["header"]).filter(isMapping)].flatMap(addressesIn);
}

function valuesUnder(mapping: Mapping, keys: readonly string[]): Value[] {
  const entries = Object.entries(mapping).map(([key, value]) => [canonicalKey(key), value] as const);
  return keys.flatMap((wanted) => entries.filter(([key]) => key === wanted).map(([, value]) => value));
}

function addressesIn(value: Value): string[] {
  if (isList(value)) return value.flatMap(addressesIn);
  if (isMapping(value)) return valuesUnder(value, addressKeys).flatMap(addressesIn);
  return typeof value === "string" && value.trim() ? [value.trim()] : [];
}
