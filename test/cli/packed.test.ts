import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { create } from "tar";
import { expect, onTestFinished, test } from "vitest";
import { projectDir, startCommand } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { Repo } from "../support/repo.js";

const run = promisify(execFile);
const jsonAt = (path) => JSON.parse(readFileSync(projectDir + path, "utf8"));

/** A registry on loopback, of the packages that the lockfile has installed for production. */
async function startRegistry() {
  const installed = Object.entries(jsonAt("package-lock.json").packages)
    .filter(([folder, { dev }]) => folder && !dev && existsSync(projectDir + folder))
    .map(([folder]) => ({ folder, ...jsonAt(`${folder}/package.json`) }));
  const server = createServer(({ url, headers }, response) => {
    const packed = installed[/^\/-\/(\d+)\.tgz$/.exec(url)?.[1]];
    const options = { gzip: { level: 1 }, prefix: "package", filter: (path) => !path.startsWith("./node_modules") };
    if (packed) return create({ ...options, cwd: projectDir + packed.folder }, ["."]).pipe(response);
    const name = decodeURIComponent(url.slice(1));
    const versions = installed.flatMap((one, index) =>
      one.name === name ? [[one.version, { ...one, dist: { tarball: `http://${headers.host}/-/${index}.tgz` } }]] : [],
    );
    response
      .writeHead(versions.length > 0 ? 200 : 404)
      .end(JSON.stringify({ name, versions: Object.fromEntries(versions) }));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

test("the packed package, installed outside the checkout, serves a new blog and backs it up", {
  timeout: 300_000,
}, async () => {
  const home = new Repo();
  // Packing the checkout itself would build it again under the other tests.
  const { scripts: _, ...manifest } = jsonAt("package.json");
  for (const name of manifest.files) cpSync(projectDir + name, home.path(`source/${name}`), { recursive: true });
  home.write({ "source/package.json": JSON.stringify(manifest) });
  const env = { PATH: process.env.PATH, HOME: home.dir, npm_config_registry: await startRegistry() };
  const npm = (...args) =>
    run("npm", [...args, "--no-audit", "--no-fund", "--no-update-notifier"], { cwd: home.path("source"), env });
  await npm("install", "--global", "--prefix", home.path("usr"), `./${(await npm("pack")).stdout.trim()}`);

  const command = home.path("usr/bin/donabe");
  await run(command, ["init", home.path("blog")]);
  const blog = await startCommand([command, "serve", home.path("blog"), "--port=0", "--edit"]);
  const pages = await crawl(blog.url, ["/", "/admin", "/search?q=world"]);
  expect(brokenIn(pages)).toEqual([]);
  expect(pages.get("/article/hello-world").text).toContain("What next");
  expect((await run(command, ["backup", home.path("backup")], { cwd: home.path("blog") })).stdout).toContain("Wrote");
  expect(existsSync(home.path("usr/lib/node_modules/donabe/deploy/github-pages.yml"))).toBe(true);
});
