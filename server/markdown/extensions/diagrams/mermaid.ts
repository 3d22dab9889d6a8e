import mermaid, { MermaidError } from "mermaid";
import { reasonOf } from "../../../base/errors.js";
import { type DiagramResult, diagramFences } from "../../diagram.js";
import type { ExtensionFactory } from "../../types.js";

// Drawing cannot wait for a module, so every part that a diagram may name is loaded first.
await mermaid.preload({
  types: mermaid.getRegisteredDiagramsMetadata().flatMap(({ id }) => (id === "error" || id === "---" ? [] : id)),
  layouts: ["tree", "compass", "swimlane"],
  themes: "redux-dark redux-dark-color dark classic classic-dark forest neutral base neo neo-dark".split(" "),
});

const notes: readonly (readonly [RegExp, string])[] = [
  [/^MATH_/, "donabe cannot draw a formula inside a diagram, so it is shown as typed"],
  [/^ICON_/, "donabe does not have this diagram's icons, so it is drawn without them"],
];

// A Gantt chart is as wide as it is told. In less than this, its dates run together.
const config = { output: { cssVariables: false }, gantt: { useWidth: 900 } };
const settings = /^\s*---[\s\S]*?\n---|%%\{[\s\S]*?\}%%/g;
/** Font Awesome's icons are removed from a diagram, since Mermaid would print their names. */
const fontAwesomeIcons = /\bfa[bklrs]?:fa-[\w-]+ ?(?=[^\])"])|::icon\([^)]*\)/g;

function draw(text: string): DiagramResult {
  try {
    const plain = text.replace(fontAwesomeIcons, "");
    // The result is cached, so a chart can have no line for today.
    const { svg, warnings } = mermaid.renderSync(plain, { config, now: 0 });
    const codes = [...warnings.map(({ code }) => code), plain === text ? "" : "ICON_"];
    return {
      // A theme's rules would take hold of classes such as `task` and `section`.
      svg: svg.includes("<style") ? svg : svg.replace(/(<\w+[^<>]*?) class="[^"]*"/g, "$1"),
      isDark: /\btheme["']?\s*:\s*["']?[\w-]*dark/.test(text.match(settings)?.join() ?? ""),
      notes: notes.flatMap(([code, note]) => (codes.some((one) => code.test(one)) ? note : [])),
    };
  } catch (error) {
    if (!(error instanceof MermaidError)) return { failure: reasonOf(error) };
    const isUnknown = error.code === "UNSUPPORTED_DIAGRAM";
    return { failure: isUnknown ? "its first word names no kind that is known" : error.shortMessage, line: error.line };
  }
}

export const extension: ExtensionFactory = (context) => diagramFences(context, ["mermaid"], draw);
