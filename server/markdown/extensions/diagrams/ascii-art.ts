import { diagramToSVG } from "aasvg/text2svg.js";
import { diagramFences } from "../../diagram.js";
import type { ExtensionFactory } from "../../types.js";

const colours = ":root { --aasvg-b: currentColor; --aasvg-w: var(--diagram-background, white); }";

export const extension: ExtensionFactory = (context) =>
  diagramFences(context, ["aasvg", "markdeep"], (text) =>
    diagramToSVG(`${text}\n`, { style: {} }).replace(/:root \{.*\}/, colours),
  );
