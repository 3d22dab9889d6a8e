import { parseMermaid, renderMermaidSVG } from "beautiful-mermaid";
import { diagramFences } from "../../diagram.js";
import type { ExtensionFactory } from "../../types.js";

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

const header = /^((?:\s*%%.*)*\s*(?:graph|flowchart))\b[ \t]*(TD|TB|LR|BT|RL)?/i;
const labelOrComment = /"[^"]*"|\[[^\]\n]*\]|\([^)\n]*\)|\{[^}\n]*\}|\|[^|\n]*\||%%.*/g;

/**
 * The drawing library reads only one way of spelling a flowchart, and silently drops or misreads the links in any
 * other, such as `A-->B`. This gives that spelling, and throws if a link would still be lost. Other diagrams pass through.
 */
function respelledFlowchart(text: string): string {
  if (!header.test(text)) return text;
  const labels: string[] = [];
  const bare = text
    .replace(header, (_all, kind, direction = "TD") => `${kind} ${direction}`)
    .replace(labelOrComment, (label) => `\0${labels.push(label) - 1}\0`)
    .replaceAll(";", "\n")
    .replace(/-{3,}>|={3,}>|-{4,}|={4,}|-\.{2,}-/g, (link) =>
      link.includes(".") ? "-.-" : link.slice(0, 2) + link.slice(-1),
    )
    .replace(/(?<![-=.])(--|==|-\.) *([^-=.>\s][^\n>]*?) *(-->|---|==>|===|\.->)/g, "$1 $2 $3")
    .replace(/(?<=\w)(?=--|-\.|==)/g, " ");
  const respelled = bare.replace(/\0(\d+)\0/g, (_all, index) => labels[Number(index)] ?? "");

  const links = bare.match(/-->|---|==>|===|\.-|--[ox]\b|~~~/g)?.length ?? 0;
  if (parseMermaid(respelled).edges.length < links) throw new Error("one of its links is of a kind that is not known");
  return respelled;
}
