import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { printable } from "../base/printable.js";
import { nearMiss } from "../content/near-miss.js";
import { quoted } from "../content/problem.js";
import { compareText, joinPath, withoutExtension } from "../files/file-paths.js";
import { blogHere } from "./blog-here.js";

export async function listTheme(options: { config?: string }): Promise<void> {
  const { theme } = await blogHere(options.config);
  const files = [...theme.files].filter(([path]) => path.includes("/")).sort(([a], [b]) => compareText(a, b));
  const width = Math.max(...files.map(([path]) => path.length));
  for (const [path, { file, isBuiltIn }] of files) {
    const origin = theme.madeFrom.has(file)
      ? file + (isBuiltIn ? " (an unchanged copy)" : "")
      : `built in, ${file.split("/")[2]}`;
    console.log(printable(`${path.padEnd(width)}  ${origin}`));
  }
}

/** `name` may be the end of a path, with or without its extension. */
export async function copyFromTheme(name: string, options: { config?: string }): Promise<void> {
  const { theme, format } = await blogHere(options.config);
  const paths = [...theme.files.keys()];
  const wanted = name.replaceAll("\\", "/");
  const matching = paths.filter((path) =>
    [path, withoutExtension(path)].some((one) => `/${one}`.endsWith(`/${wanted}`)),
  );
  const [path, ...others] = paths.includes(wanted) ? [wanted] : matching;
  const found = path === undefined ? undefined : theme.files.get(path);
  if (!path || !found) {
    const meant = nearMiss(wanted, paths);
    throw new Error(
      `the theme has no file ${quoted(name)}; ${meant ? `did you mean ${meant}?` : "donabe theme list names them all"}`,
    );
  }
  if (others.length > 0) throw new Error(`${quoted(name)} may be ${matching.join(" or ")}; give the whole path`);
  const target = joinPath(format.theme, path);
  if (existsSync(target)) throw new Error(`${target} already exists; edit it, or delete it to start again`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, found.bytes, { flag: "wx" });
  console.log(target);
}
