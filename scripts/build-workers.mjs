// Builds what the server reads from dist/ even when it runs from source: the code of the pool's threads and of the
// process that makes pictures, the search, the extras, the schemas, the precompiled themes and the fonts. The tests do so too, so they never run a stale copy.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { buildSync } from "esbuild";
import { buildExtras } from "./build-extras.mjs";
import { modelSchemas } from "./model-schemas.mjs";
import { precompiledThemes } from "./precompile.mjs";

// Node takes about a millisecond for each module it loads, so the libraries that every start needs are built in.
// The others load on first use, from node_modules.
const builtIn = `commander diff entities fastest-levenshtein github-slugger htmlparser2 lodash lru-cache luxon
  marked negotiator p-queue range-parser smol-toml yaml zod`.split(/\s+/);
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

export const forNode = {
  bundle: true,
  format: "esm",
  metafile: true,
  chunkNames: "chunks/[name]-[hash]",
  platform: "node",
  target: "node20",
  splitting: true,
  // Less text is read sooner and takes less memory. Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  external: Object.keys(dependencies).filter((name) => !builtIn.includes(name)),
  // For the libraries that are CommonJS.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
};

/** Link-preview cards must not depend on the server's fonts. Two of the package's fonts are enough. */
function copyFonts() {
  mkdirSync("dist/fonts", { recursive: true });
  for (const file of ["ttf/DejaVuSans.ttf", "ttf/DejaVuSans-Bold.ttf", "LICENSE"])
    copyFileSync(`node_modules/dejavu-fonts-ttf/${file}`, `dist/fonts/${basename(file)}`);
}

/** The export's search for a browser, and the stemmers, which the server loads too. */
function buildSearch() {
  const forBrowser = { bundle: true, format: "esm", metafile: true, minify: true, charset: "utf8" };
  const languages = JSON.parse(readFileSync("server/site/search/matching/stemmed-languages.json", "utf8"));
  const inEnglish = new Intl.DisplayNames("en", { type: "language" });
  const stemmers = languages.map((code) => {
    const name = code === "hi" ? "indian" : inEnglish.of(code).toLowerCase();
    // Orama's English is the first Porter algorithm, which takes "news" for a form of "new".
    const contents =
      code === "en" ? 'export { stem } from "porter2"' : `export { stemmer as stem } from "@orama/stemmers/${name}"`;
    const banner = {
      js:
        code === "en" ? "/* porter2, under the MIT licence */" : "/* Orama's stemmers, under the Apache licence 2.0 */",
    };
    return buildSync({
      ...forBrowser,
      banner,
      stdin: { contents, resolveDir: "." },
      outfile: `dist/search/${code}.js`,
    });
  });
  const banner = { js: "/* Includes fastest-levenshtein, under the MIT licence */" };
  const entryPoints = ["server/export/search/in-browser.ts"];
  return [...stemmers, buildSync({ ...forBrowser, banner, entryPoints, outfile: "dist/search/search.js" })];
}

export async function buildWorkers() {
  copyFonts();
  writeFileSync("dist/schemas.json", JSON.stringify(modelSchemas(["Model", "ArticleList", "ErrorAnswer"])));
  writeFileSync("dist/themes.cjs", precompiledThemes());
  const result = buildSync({
    ...forNode,
    entryPoints: {
      markdown: "server/markdown/worker.ts",
      export: "server/export/worker.ts",
      syntax: "server/site/rendering/syntax-worker.ts",
      pictures: "server/images/picture-process.ts",
    },
    outdir: "dist/workers",
    write: false,
  });
  // The render cache's keys hold this, so any change to the code or its libraries outdates the cache.
  const version = createHash("sha1").update(JSON.stringify(dependencies));
  for (const { path, contents } of result.outputFiles) {
    version.update(contents);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
  writeFileSync("dist/workers/version", version.digest("hex"));
  return [result, ...buildSearch(), ...(await buildExtras())];
}
