// Builds the scripts, styles and fonts that only some pages load. server/theme/extras.ts serves them.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { buildSync } from "esbuild";
import subsetFont from "subset-font";

/** The letters of most formulas, and every sign that stretches, which a browser takes from the first font alone. */
const commonSigns = `20-7e a0-b7 d7 f7 2c6-2dd 300-30c 391-3c9 2016 2026 2032-2034 203e 2061-2064 20d7 2102 210b-2115 2119-211d
  2124 212c 2130-2133 2190-2195 21a6 21d0-21d5 2200-2230 223c 2248 2260-2265 2282-2287 2295-2299 22c0-22c5 22ee-22f1 2308-230b
  23b4-23b5 23dc-23df 27e6-27e9 27f5-27fa 2a00-2a06 1d434-1d467 1d49c-1d4b5 1d538-1d550 1d6fc-1d71b`;

/** The whole font has 400 kB. */
async function writeCommonMathsFont(file) {
  const signs = commonSigns.split(/\s+/).flatMap((range) => {
    const [first, last = first] = range.split("-").map((digits) => Number.parseInt(digits, 16));
    return Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
  });
  const whole = readFileSync("node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2");
  writeFileSync(file, await subsetFont(whole, signs.join(""), { targetFormat: "woff2" }));
}

export async function buildExtras() {
  const outdir = "dist/extras";
  const font = `./${outdir}/common-maths.woff2`;
  mkdirSync(outdir, { recursive: true });
  await writeCommonMathsFont(font);
  const banner = {
    js: "/* May include PhotoSwipe, under the MIT licence */",
    css: "/* Includes Temml's rules, under the MIT licence; STIX Two Math is under the SIL Open Font License */",
  };
  const files = {};
  const results = ["maths.css", "viewer.ts", "player.ts"].map((entry) => {
    const result = buildSync({
      ...{ bundle: true, format: "esm", metafile: true, minify: true, splitting: true, banner, outdir },
      entryPoints: [`server/theme/browser/${entry}`],
      alias: { "common-maths-font": font },
      entryNames: "[name]-[hash]",
      loader: { ".woff2": "file", ...(entry.endsWith(".ts") && { ".css": "text" }) },
    });
    files[entry.replace(/\..*/, "")] = Object.keys(result.metafile.outputs).map((path) => basename(path));
    return result;
  });
  writeFileSync(`${outdir}/files.json`, JSON.stringify(files));
  rmSync(font);
  return results;
}
