const codeOrMaths = /(?<!`)(`+)[^`]+?\1(?!`)|\$\$[^$]+\$\$|(?<![\w\\])\$(?!\s)[^$]+(?<!\s)\$(?!\d)|\\\([^()]*\\\)/g;
const barePipe = /(?<!\\)\|/g;

/** The cells of a table's row, as typed. */
export const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, "")
    .split(barePipe);

/** The row with a backslash before each pipe that is in code or maths. */
export const withPipesEscaped = (row: string): string =>
  row.replace(codeOrMaths, (span) => span.replace(barePipe, "\\|"));
