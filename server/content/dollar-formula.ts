/** The stretch from one variable of make or a shell to the next, as in `$(A)/lib/$(B)` and `$HOME/$(B)`. */
const betweenVariables = String.raw`\$(?:[({][^$]*|[^$]*[/:=_.-])\$\(`;

/**
 * A pattern with one group for each way to write a formula between dollars: doubled, in backticks, and plain.
 * No space inside either dollar and no letter or digit outside, which keeps prices and shell variables prose.
 */
export const dollarFormula = String.raw`\$\$([^$\x60]+)\$\$|\$\x60([^\x60]+)\x60\$|(?!${betweenVariables})\$(?!\s)((?:\\.|[^$\x60\\])+)(?<!\s)\$(?![\w{])`;
