// Builds dist/workers/: the code that runs in the pool's threads. The tests do so too, so they never run a stale copy.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { buildSync } from "esbuild";

// Node takes about a millisecond for each module it loads, so the libraries that every start needs are built in.
// The others load on first use, from node_modules.
const builtIn = `commander entities fastest-levenshtein github-slugger htmlparser2 liquidjs lru-cache luxon marked
  mime-types negotiator p-queue range-parser smol-toml yaml zod`.split(/\s+/);
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

export const forNode = {
  bundle: true,
  format: "esm",
  metafile: true,
  chunkNames: "chunks/[name]-[hash]",
  platform: "node",
  target: "node20",
  splitting: true,
  external: Object.keys(dependencies).filter((name) => !builtIn.includes(name)),
  // For the libraries that are CommonJS.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
};

export function buildWorkers() {
  const result = buildSync({
    ...forNode,
    entryPoints: { markdown: "server/markdown/worker.ts", export: "server/cli/export/worker.ts" },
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
  return result;
}
