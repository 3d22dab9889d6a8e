// What an installation of donabe gives. The recording script asks a release, and the tests ask the present code.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "yaml";
import { config } from "./blog.mjs";

export const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** A value that the theme printed: its name, and its JSON. */
const shownValue = /<script type="application\/json" data-name="([^"]+)">(.*?)<\/script>/gs;
/** The text of an element that identifies or dates an entry of a feed or a sitemap. */
const identifyingText = /<(?:guid|id|link|loc|pubDate|published)\b[^>]*(?<!\/)>([^<]+)</g;
/** A flag in `--help`, with the bracket that opens its value if it takes one. */
const flagInHelp = /^ {2}(?:-\w, )?(--[\w-]+(?: [<[])?)/gm;

/** The answer at one address: its status and type, then its target, JSON, template values, ids or text. */
export async function observeUrl(origin, path) {
  const get = (accept) => fetch(origin + path, { redirect: "manual", headers: { accept } });
  const response = await get("*/*");
  const { status, headers } = response;
  const text = await response.text();
  if (headers.has("location")) return { status, location: headers.get("location") };
  const type = headers.get("content-type")?.split(";")[0] ?? "";
  if (type === "text/html") {
    const shown = [...text.matchAll(shownValue)].map(([, name, json]) => [name, JSON.parse(json || "null")]);
    const model = await get("application/json");
    const json = model.headers.get("content-type")?.includes("json") ? await model.json() : undefined;
    return { status, type, json, template: status === 200 ? Object.fromEntries(shown) : undefined };
  }
  if (type.includes("json")) return { status, type, json: JSON.parse(text) };
  if (path.endsWith(".xml")) return { status, type, ids: captures(text, identifyingText) };
  const isBlogsOwn = status === 200 && !/\/(style\.css|prose\.css|robots\.txt)/.test(path);
  return { status, type, text: isBlogsOwn ? text : undefined };
}

/** A stand-in for GitHub, and the blog's config with a project on it. Its port varies, so it cannot be committed. */
export async function configWithProject(folder) {
  const readme = "# Cone chart\n\nTemperatures for each cone.\n\n## Use\n\nPrint it.\n";
  const file = {
    path: "README.md",
    encoding: "base64",
    content: btoa(readme),
    html_url: "https://code.example/potter/cone-chart/blob/main/README.md",
    download_url: "https://raw.code.example/potter/cone-chart/main/README.md",
  };
  const server = createServer((_request, response) => response.end(JSON.stringify(file)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const api = `http://127.0.0.1:${server.address().port}`;
  const path = join(folder, "with-project.yml");
  writeFileSync(path, `${config}github: {user: potter, projects: [cone-chart], api: "${api}"}\n`);
  return { path, api, close: () => server.close().closeAllConnections() };
}

export function runCommand(install, args, cwd) {
  return new Promise((resolve) => {
    execFile(process.execPath, [join(install, "dist/cli/main.js"), ...args], { cwd }, (error, stdout) =>
      resolve({ code: error?.code ?? 0, stdout }),
    );
  });
}

/** Each command's flags, and what some ordinary uses give. `scratch` is an empty folder. */
export async function observeCommands(install, scratch) {
  const help = async (...command) => (await runCommand(install, [...command, "--help"])).stdout;
  const flags = {};
  const commands = [[]];
  for (const command of commands) {
    const text = await help(...command);
    flags[command.join("-") || "donabe"] = captures(text, flagInHelp);
    const below = captures(text.split("Commands:")[1] ?? "", /^ {2}(?!help)([\w-]+)/gm);
    commands.push(...below.map((name) => [...command, name]));
  }
  const blog = join(scratch, "fresh");
  const init = await runCommand(install, ["init", "fresh"], scratch);
  const created = await runCommand(install, ["new", "Slip, twice", "--draft"], blog);
  const isCreated = existsSync(join(blog, created.stdout.trim()));
  writeFileSync(join(blog, "articles/late.md"), "---\ndate: soon\n---\n\nLate.\n");
  const check = await runCommand(install, ["check", "--json", "--all"], blog);
  const codeOf = async (...args) => (await runCommand(install, args, scratch)).code;
  return {
    flags,
    init: init.code,
    new: { ...created, isCreated },
    check: { code: check.code, ...JSON.parse(check.stdout) },
    failure: await codeOf("check", "absent"),
    wrongUsage: await codeOf("build"),
  };
}

/** Ordinary uses of `config`, `user` and `check --old-urls`, in the blog of 30735fe. */
export async function observeUses(install, dir) {
  const run = (...args) => runCommand(install, args, dir);
  const settings = await run("config");
  const added = await run("user", "add", "Flo", "--role", "editor");
  writeFileSync(join(dir, "old-urls.txt"), "https://kiln.example/blog/article/jug\nhttps://kiln.example/blog/teapot\n");
  const check = await run("check", "--old-urls", "old-urls.txt", "--json");
  const errors = JSON.parse(check.stdout).problems.filter(({ severity }) => severity === "error");
  return {
    config: { code: settings.code, settings: parse(settings.stdout) },
    add: { code: added.code, printsOnlyToken: /^\S{16,}\n$/.test(added.stdout) },
    remove: (await run("user", "remove", "Flo")).code,
    removeAgain: (await run("user", "remove", "Flo")).code,
    oldUrls: { code: check.code, problems: errors },
  };
}

/** The package's entry points, its exported values and types, and the members of a blog. */
export async function observePackage(install, dir) {
  const read = (file) => readFileSync(join(install, file), "utf8");
  const { bin, exports } = JSON.parse(read("package.json"));
  const library = await import(pathToFileURL(join(install, exports["."].default)).href);
  const kinds = (object) => Object.fromEntries(Object.entries(object).map(([name, value]) => [name, typeof value]));
  const blog = await library.createBlog({ dir, dev: false, log: console });
  const address = await blog.listen(0, "127.0.0.1");
  await blog.reload();
  await blog.close();
  const lists = captures(read(exports["."].types), /export (?:type )?\{([^}]*)\}/g);
  return {
    bin,
    entryPoints: Object.keys(exports),
    values: kinds(library),
    declared: lists.flatMap((list) => captures(list, /(\w+)\s*(?:,|$)/g)),
    blog: kinds(blog),
    listen: kinds(address),
  };
}
