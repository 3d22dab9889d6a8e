import { diagramToSVG } from "aasvg/text2svg.js";
import { diagramFences } from "../../diagram.js";
import type { ExtensionFactory } from "../../types.js";

export const extension: ExtensionFactory = (context) =>
  diagramFences(context, ["aasvg", "markdeep"], (text) => ({
    svg: diagramToSVG(`${text}\n`, { style: {}, compatible: true }),
  }));
