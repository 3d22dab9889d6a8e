// Builds dist/: the server, its types, and the editor's browser code.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { buildWorkers, forNode } from "./build-workers.mjs";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly"], { stdio: "inherit" });

const workers = await buildWorkers();
const server = buildSync({
  ...forNode,
  entryPoints: ["server/index.ts", "server/cli/main.ts"],
  outdir: "dist",
});
chmodSync("dist/cli/main.js", 0o755);

const editor = buildSync({
  bundle: true,
  format: "esm",
  metafile: true,
  entryPoints: ["editor.ts", "settings.ts", "proposal.ts", "admin.css"].map((name) => `server/admin/browser/${name}`),
  outdir: "dist/admin/bundle",
  minify: true,
  banner: {
    js: "/* May include CodeMirror, Lezer and Turndown, under the MIT licence; see THIRD-PARTY-LICENSES.txt. */",
  },
});

const inputs = [server, ...workers, editor].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const folders = new Set(inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...folders].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licences = readdirSync(folder).filter((file) => /^(?:licen[cs]e|third.party.notices)/i.test(file));
  if (licences.length === 0) throw new Error(`${name} has no licence file, so it cannot be built in`);
  return `${name} ${version}\n\n${licences.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim()).join("\n\n")}\n`;
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
