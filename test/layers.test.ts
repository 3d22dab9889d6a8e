import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { projectDir } from "./support/command.js";

const layers = [
  ...[
    "index.ts",
    "cli",
    "hosting",
    "moving",
    "export",
    "http",
    "admin",
    "publish",
    "views",
    "live",
    "site",
    "engines",
    "theme",
    "images",
  ],
  ...["markdown", "files", "content", "git", "base"],
];
const layerOf = (file) => layers.indexOf(file.split("/")[0]);

const sources = readdirSync(`${projectDir}server`, { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => ({ file, text: readFileSync(`${projectDir}server/${file}`, "utf8") }));

const imports = sources.flatMap(({ file, text }) =>
  [...text.matchAll(/(?:from |import\(|require\()["`]([\w@./:-]+)/g)].map(([, target]) => ({ file, target })),
);

test("imports point down the layers only", () => {
  const own = imports.filter(({ target }) => target.startsWith("."));
  expect(own.length).toBeGreaterThan(100);
  expect(
    own.filter(({ file, target }) => layerOf(file) < 0 || layerOf(join(dirname(file), target)) < layerOf(file)),
  ).toEqual([]);
});

test("only git/, hosting/ and images/ start processes, and only http/ knows Fastify", () => {
  const layersUsing = (pattern) => [
    ...new Set(imports.filter(({ target }) => pattern.test(target)).map(({ file }) => layers[layerOf(file)])),
  ];
  expect(layersUsing(/child_process|simple-git/)).toEqual(["git", "hosting", "images"]);
  expect(layersUsing(/fastify/)).toEqual(["http"]);
});

test("no two types or classes share a name", () => {
  const names = sources.flatMap(({ text }) => text.match(/(?<=^(?:export )?(?:interface|type|class) )\w+/gm) ?? []);
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});

test("every dependency is used, and the lockfile names no registry", () => {
  const { dependencies } = JSON.parse(readFileSync(`${projectDir}package.json`, "utf8"));
  const unused = Object.keys(dependencies).filter(
    (name) => !imports.some(({ target }) => `${target}/`.startsWith(`${name}/`)),
  );
  // Listed only to hold Fastify to a release that supports Node 20.
  expect(unused).toEqual(["light-my-request"]);
  expect(readFileSync(`${projectDir}package-lock.json`, "utf8")).not.toContain('"resolved"');
});
