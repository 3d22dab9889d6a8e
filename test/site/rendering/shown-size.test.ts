import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { shownSize } from "../../../server/site/rendering/shown-size.js";

// Each is stored 4 by 2, with a note to turn it a quarter. The sizes expected are those that Chromium shows.
test.each([
  ["avif", { width: 2, height: 4 }],
  ["png", { width: 2, height: 4 }],
  ["webp", { width: 4, height: 2 }],
])("a turned %s has the size that a browser shows", (kind, size) => {
  expect(shownSize(readFileSync(new URL(`turned-images/turned.${kind}`, import.meta.url)))).toEqual(size);
});

test("an SVG has a size only if it names a width or a height", () => {
  const sizeOf = (attributes) => shownSize(Buffer.from(`<svg ${attributes}></svg>`));
  expect(sizeOf('viewBox="0 0 2 1"')).toBeUndefined();
  expect(sizeOf('viewBox="0 0 2 1" width="100%" stroke-width="2"')).toBeUndefined();
  expect(sizeOf('viewBox="0 0 2 1" width="200"')).toEqual({ width: 200, height: 100 });
});
