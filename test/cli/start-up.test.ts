import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { projectDir } from "../support/command.js";
import { newRepo } from "../support/repo.js";

test("a start reads no CommonJS library from disk but Piscina", () => {
  const script = `import("donabe").then(async ({ createBlog }) => {
    await (await createBlog({ dir: process.argv[1] })).close();
    console.log(Object.keys(require.cache).join("\\n"));
  })`;
  const { dir } = newRepo({ "articles/a.md": "A." });
  const loaded = execFileSync(process.execPath, ["-e", script, dir], { cwd: projectDir, encoding: "utf8" });
  const { dependencies } = JSON.parse(readFileSync(`${projectDir}package.json`, "utf8"));
  const libraries = Object.keys(dependencies).filter((name) => loaded.includes(`node_modules/${name}/`));
  expect(libraries).toEqual(["piscina"]);
});
