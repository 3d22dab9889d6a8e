import { renderMermaidSVG } from "beautiful-mermaid";
import { diagramFences } from "../../diagram.js";
import type { ExtensionFactory } from "../../types.js";
import { respelledFlowchart } from "./mermaid-flowchart.js";

const colours = {
  bg: "var(--diagram-background, white)",
  fg: "currentColor",
  muted: "currentColor",
  transparent: true,
};

// The layout engine swaps globals while it starts, which the render deadline must not interrupt.
renderMermaidSVG("graph LR\nA --> B");

export const extension: ExtensionFactory = (context) =>
  diagramFences(context, ["mermaid"], (text) =>
    renderMermaidSVG(respelledFlowchart(text), colours).replace("'Inter', ", ""),
  );
