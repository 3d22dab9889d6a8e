/** The stretch from one variable of make or a shell to the next, as in `$(A)/lib/$(B)` and `$HOME/$(B)`. */
const betweenVariables = String.raw`\$(?:[({][^$]*|[^$]*[/:=_.-])\$\(`;

/** Words within a formula may hold another, as in `\text{if $x$}`. */
const textWithFormula = String.raw`\\(?:text|mbox|tag)\{[^{}$]{0,200}\$[^$]{1,200}\$[^{}$]{0,200}\}`;

/**
 * A pattern with one group for each way to write a formula between dollars: doubled, in backticks, and plain.
 * No space inside either dollar and no letter or digit outside, which keeps prices and shell variables prose.
 */
export const dollarFormula = String.raw`\$\$((?:${textWithFormula}|[^$\x60])+)\$\$|\$\x60([^\x60]+)\x60\$|(?!${betweenVariables})\$(?!\s)((?:${textWithFormula}|\\.|[^$\x60\\])+)(?<!\s)\$(?![\w{])`;
