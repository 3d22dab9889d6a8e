import { execFile } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { program, projectDir, startCommand, startUnit } from "../support/command.js";
import { Repo } from "../support/repo.js";

const page = readFileSync(`${projectDir}docs/start.md`, "utf8");
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms"))].map(([, text]) => text);

test("the commands of Getting started, as they are written, end in a hosted blog with a pushed post", async () => {
  const [laptop, server, bin] = [new Repo(), new Repo(), new Repo()];
  // The server is a folder here, and these stand in for the way to it.
  const programs = {
    donabe: `exec "${process.execPath}" "${program}" "$@"`,
    scp: `cp "$1" "${server.dir}"`,
    sudo: `case $1 in donabe) exec "$@" --root "${server.dir}" ;; *) exec "$1" "${server.dir}$2" ;; esac`,
    askpass: 'echo "$TYPED"',
  };
  for (const [name, text] of Object.entries(programs))
    chmodSync(bin.write({ [name]: `#!/bin/sh\n${text}\n` }).path(name), 0o755);
  laptop.write({ ".gitconfig": "[user]\nname = A Writer\nemail = writer@example.com\n" });
  const env = {
    PATH: `${bin.dir}:${process.env.PATH}`,
    HOME: laptop.dir,
    GIT_CONFIG_GLOBAL: laptop.path(".gitconfig"),
    GIT_ASKPASS: bin.path("askpass"),
    PORT: "0",
  };
  let cwd = laptop.dir;
  async function run(block, more = {}) {
    const options = { cwd, env: { ...process.env, ...env, ...more } };
    const { stdout, stderr } = await promisify(execFile)("bash", ["-ec", `${block}pwd`], options);
    cwd = stdout.trimEnd().split("\n").at(-1);
    return stdout + stderr;
  }

  const [install, init, serve, write, check, commit, copy, setUp, push, ...others] = blocksOf("sh");
  expect(others).toEqual([]);
  // Installing is tested with the packed package.
  expect(readFileSync(`${projectDir}README.md`, "utf8")).toContain(install);
  await run(init);
  const local = await startCommand(["bash", "-c", `cd "$0"; exec ${serve}`, cwd], env);
  expect(local.output()).toContain("/admin/login/");
  await run(write);
  await expect.poll(() => local.status("/article/tea")).toBe(200);
  expect(await run(check)).toBe(`${cwd}\n`);
  await run(commit + copy);

  const [, token] = /DONABE_TOKEN=(\w+)/.exec(await run(setUp, { HOME: server.dir }));
  const hosted = await startUnit(server.read("etc/systemd/system/donabe-blog.example.com.service"), 0);
  laptop.git("config", "--file", ".gitconfig", `url.${hosted.url}/.insteadOf`, "https://blog.example.com/");
  expect(await run(push, { TYPED: token })).toContain(blocksOf("console")[0].trim());
  expect((await hosted.titles()).sort()).toEqual(["Hello, world", "Tea, twice", "The third cup"]);
  expect((await hosted.article("the-third-cup")).html).toContain("mostly water");
});
