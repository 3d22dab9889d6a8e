import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, get as httpGet } from "node:http";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

export const token = "a-token-for-the-benchmark";

const children = new Set();
process.on("exit", () => {
  for (const child of children) child.kill();
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

export function start(command, args, options) {
  const child = spawn(command, args, options);
  children.add(child.on("exit", () => children.delete(child)));
  return child;
}

export const stop = (child) => child.kill() && once(child, "exit");

export async function run(command, args, cwd) {
  return (await promisify(execFile)(command, args, { cwd, maxBuffer: 1e9 })).stdout;
}

export const git = (cwd, ...args) =>
  run("git", ["-c", "user.name=Bench", "-c", "user.email=bench@example.com", ...args], cwd);

const agent = new Agent({ keepAlive: true });

/** The body. Any status but 200 is an error, unless it is the one `tolerated`. */
export async function get(url, headers = {}, tolerated = 200) {
  const [response] = await once(httpGet(url, { agent, headers }), "response");
  const chunks = [];
  await once(
    response.on("data", (chunk) => chunks.push(chunk)),
    "end",
  );
  if (response.statusCode !== 200 && response.statusCode !== tolerated)
    throw new Error(`${url} answered ${response.statusCode}`);
  return Buffer.concat(chunks);
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Asks for `url` until its body holds `text`. */
export async function untilServed(url, text, everyMs = 2) {
  const deadline = Date.now() + 120_000;
  while (!(await get(url).catch(() => undefined))?.includes(text)) {
    if (Date.now() > deadline) throw new Error(`${url} never showed "${text}"`);
    await sleep(everyMs);
  }
}

/** Takes a built command and its own copy of the blog. Resolves once the index page has arrived. */
export async function startDonabe({ program, dir }, env = {}) {
  const child = start(process.execPath, [program, "serve", dir, "--port", "0"], { env: { ...process.env, ...env } });
  let errors = "";
  child.stderr.on("data", (chunk) => {
    errors += chunk;
  });
  const [line] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const url = /http:\S+/.exec(line)?.[0];
  if (!url) throw new Error(errors);
  await get(`${url}/`);
  return { program, dir, child, url };
}
