// Ordinary uses of the commands that b631fda added, in its blog.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { parse } from "yaml";
import { photo, post } from "../30735fe/blog.mjs";
import { writeFiles } from "../blog.mjs";
import { makeRepository } from "../commits.mjs";
import { runCommand } from "../observe.mjs";
import { observeLinks } from "../observe-links.mjs";
import { request, withServer } from "../serving.mjs";

async function observeWriting(install, dir) {
  const run = (...args) => runCommand(install, args, dir);
  const read = (file) => readFileSync(join(dir, file), "utf8");
  const published = await run("publish", "posts/raku.md");
  writeFiles(dir, {
    "donabe.yml": read("donabe.yml").replace("accent: teal", "accent: sienna"),
    "posts/spout.md": read("posts/spout.md").replace("Spouts", "Lips"),
    "posts/firing/ramp.py": "start = 30\nstep = 100\n",
    "posts/later.md": post("title: Later\ndate: 2120-01-05", "[Gone](gone.md)"),
  });
  for (const file of ["posts/quiet.md", "posts/jug/jug.png"]) rmSync(join(dir, file));
  const status = await run("status", "--json");
  const note = await run("new", "--note", "Dry at last.");
  const copied = await run("theme", "copy", "templates/tags.liquid");
  const listed = await run("theme", "list");
  await run("user", "add", "Flo", "--role", "editor");
  const renewed = await run("user", "renew", "Flo");
  const login = await run("login", "Flo");
  return {
    publish: { ...published, text: read("posts/raku.md") },
    status: { code: status.code, ...JSON.parse(status.stdout) },
    strict: [(await run("check")).code, (await run("check", "--strict")).code],
    note: { code: note.code, file: note.stdout.replace(/\d/g, "0"), text: read(note.stdout.trim()) },
    copy: { ...copied, isCopied: existsSync(join(dir, copied.stdout.trim())) },
    list: { code: listed.code, line: /^templates\/layout\.liquid +(.*)/m.exec(listed.stdout)?.[1] },
    renew: { code: renewed.code, printsOnlyToken: /^\S{16,}\n$/.test(renewed.stdout) },
    login: { code: login.code, link: login.stdout.replace(/[^/]+\n$/, "") },
  };
}

/** A folder of markdown with no engine, and what it serves under the config that `adopt` gave it then. */
async function observeAdopting(install, dir, recordedConfig) {
  const files = {
    "data/blog/rice-bowl.mdx": post("title: Rice bowl\ndate: 2020-01-02", "![Its side](/side.png)"),
    "data/blog/jug.md": post("title: Jug\ndate: 2020-03-04", "Pull a handle."),
    "data/blog/raku.md": post("title: Raku\ndate: 2020-05-06", "Not tried yet."),
    "public/side.png": photo,
    "public/unused.png": photo,
    "old-urls.txt": "https://kiln.example/2020/rice-bowl/\nhttps://kiln.example/2020/jug/\n",
  };
  makeRepository(dir, [["2021-03-01T10:00:00Z", "Begin", files]]);
  const { code } = await runCommand(install, ["adopt", "--old-urls", "old-urls.txt"], dir);
  const settings = parse(readFileSync(join(dir, "donabe.yml"), "utf8"));
  writeFiles(dir, { "donabe.yml": JSON.stringify(recordedConfig ?? settings) });
  const paths = "/feed.xml /2020/rice-bowl/ /2020/jug/ /2020/raku/ /side.png /unused.png".split(" ");
  return withServer(install, dir, async (origin) => ({
    code,
    settings,
    ids: (await request(origin, "/index.json")).json.articles.map(({ id }) => id),
    links: await observeLinks(origin, paths),
  }));
}

async function observeHosting(install, root) {
  const { code } = await runCommand(install, ["setup-server", "kiln.example", "--root", root]);
  const found = readdirSync(join(root, "etc"), { recursive: true, withFileTypes: true });
  const files = found.filter((entry) => entry.isFile()).map((one) => relative(root, join(one.parentPath, one.name)));
  return {
    code,
    files: Object.fromEntries(files.sort().map((file) => [file, true])),
    hasBlog: existsSync(join(root, "srv/donabe/kiln.example/blog/.git")),
  };
}

/** `newFolder` gives an empty folder. */
export const observeNewerUses = async (install, dir, newFolder, recorded) => ({
  ...(await observeWriting(install, dir)),
  adopt: await observeAdopting(install, newFolder(), recorded?.adopt.settings),
  host: await observeHosting(install, newFolder()),
});
