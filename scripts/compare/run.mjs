// Builds generated sites with another blog engine, serves the same folders with donabe, and compares the two.
// There is a small site for each way in which the engine hides something, and there are larger, seeded ones.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { builtRelease } from "../built-release.mjs";
import { compare } from "./compare.mjs";
import { diceOf } from "./sites.mjs";

const usage = `Usage: node scripts/compare/run.mjs hugo|jekyll|eleventy|astro [options]
  --sites N      how many seeded sites (default 10)
  --seed S       the seed of the first (default 1)
  --only REGEXP  only the sites whose names match, such as "^seed" or "cascade"
  --in FOLDER    work there, and keep an engine from npm for the next run
RELEASE_DIR names a built donabe to use in place of this one.`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sites: { type: "string", default: "10" },
    seed: { type: "string", default: "1" },
    only: { type: "string", default: "" },
    in: { type: "string" },
  },
});
if (
  !/^(hugo|jekyll|eleventy|astro)$/.test(positionals.join()) ||
  !/^\d+ \d+$/.test(`${options.sites} ${options.seed}`)
) {
  console.error(usage);
  process.exit(2);
}

const engine = await import(`./${positionals[0]}.mjs`);
const seeds = Array.from({ length: Number(options.sites) }, (_, index) => Number(options.seed) + index);
const sites = [
  ...Object.entries(engine.ways),
  ...seeds.map((seed) => [`seed ${seed}`, engine.seededSite(diceOf(seed))]),
].filter(([name]) => new RegExp(options.only).test(name));

const donabe = process.env.RELEASE_DIR ? builtRelease("that release") : resolve(import.meta.dirname, "../..");
if (options.in) mkdirSync(options.in, { recursive: true });
const work = realpathSync(options.in ?? mkdtempSync(join(tmpdir(), "donabe-compare-")));
const { version, build } = engine.prepare(work);
console.log(version);

const total = { sites: sites.length, urls: 0, hidden: 0, leaks: 0, differences: 0, heldBack: 0 };
const [heldBack, promised] = [[], []];
for (const [name, files] of sites) {
  const dir = mkdtempSync(join(work, "site-"));
  const found = await compare({ files, dir, donabe, build, engine });
  if (engine.publishedOnPurpose?.test(name)) promised.push(...found.leaks.splice(0).map((line) => `${name}: ${line}`));
  total.urls += found.urls;
  total.hidden += found.hidden;
  for (const key of ["leaks", "differences", "heldBack"]) total[key] += found[key].length;
  heldBack.push(...found.heldBack.map((line) => `${name}: ${line}`));
  const faults = [...found.leaks.map((line) => `LEAK ${line}`), ...found.differences.map((line) => `DIFFERS ${line}`)];
  if (faults.length > 0) {
    const said = (await found.warnings()).slice(0, 3).map((line) => `donabe says: ${line}`);
    console.log([`${name} (kept in ${dir})`, ...faults, ...said].join("\n  "));
  } else rmSync(dir, { recursive: true });
}

if (heldBack.length > 0)
  console.log(["\nHeld back on purpose, though the engine publishes it:", ...heldBack].join("\n  "));
if (promised.length > 0) console.log(["\nPublished on purpose, though the engine does not:", ...promised].join("\n  "));
console.log(
  `\n${total.sites} sites, with ${total.urls} URLs and ${total.hidden} hidden words:`,
  `${total.leaks} leaks, ${total.differences} other differences, ${total.heldBack} held back and ${promised.length} published on purpose.`,
);
process.exitCode = total.sites === 0 || total.leaks + total.differences > 0 ? 1 : 0;
if (process.exitCode === 0 && !options.in) rmSync(work, { recursive: true });
