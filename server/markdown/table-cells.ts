import { blanked, withCodeMasked } from "./code-spans.js";

const maths = /\$\$[^$]+\$\$|(?<![\w\\])\$(?!\s)[^$]+(?<!\s)\$(?!\d)|\\\([^()]*\\\)/g;
const barePipe = /(?<!\\)\|/g;

/** The cells of a table's row, as typed. */
export const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, "")
    .split(barePipe);

/** The row with a backslash before each pipe that is in code or maths. */
export function withPipesEscaped(row: string): string {
  const prose = withCodeMasked(row, "templated").replace(maths, blanked);
  return row.replace(barePipe, (pipe, at: number) => (prose[at] === pipe ? pipe : "\\|"));
}
