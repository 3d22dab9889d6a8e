import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { imagesIn, plain, urlsIn } from "../images/photos.js";
import { logIn, token } from "../support/blog.js";
import { donabe, projectDir, startServer } from "../support/command.js";
import { cloneOf, newRepo, post, Repo, tempDir } from "../support/repo.js";
import { pushBranch } from "../support/team.js";
import { newUpstream } from "../support/upstream.js";

const word = "zibbelwort";
const manual = readFileSync(`${projectDir}docs/deployment.md`, "utf8");
const [, steps] = /## Purging a version.*?```sh\n(.*?)```/s.exec(manual);
const files = { "config.yml": "url: https://tea.example", "articles/tea.md": post({ title: "Tea" }) };

/** Every file below `dir` that has one of `marks` in its name or its content. The search index is compressed. */
function filesWith(dir, marks) {
  return readdirSync(dir, { recursive: true }).filter((file) => {
    if (!statSync(join(dir, file)).isFile()) return false;
    const bytes = readFileSync(join(dir, file));
    const content = bytes.toString("hex", 0, 3) === "1f8b08" ? gunzipSync(bytes) : bytes;
    return marks.some((mark) => file.includes(mark) || content.includes(mark));
  });
}

const ways = {
  async "takes pushes"() {
    return { served: newRepo(files), args: [] };
  },
  async "follows a remote"() {
    const { upstream } = await newUpstream(files);
    return { served: new Repo(), remote: upstream.dir, args: ["--follow", upstream.dir, "--interval", "1"] };
  },
};

test.each(Object.keys(ways))(
  "the manual's steps leave a version nowhere on a server that %s",
  async (way) => {
    const { served, remote, args } = await ways[way]();
    const start = () => startServer(served.dir, { args: ["--port", "0", ...args], env: { DONABE_TOKEN: token } });
    const stop = ({ child, exited }) => child.kill() && exited;
    const until = (find) => expect.poll(find, { timeout: 30_000, interval: 200 });
    const out = tempDir();
    const build = async () => expect((await donabe(["build", served.dir, "--out", out])).code).toBe(0);
    const blog = await start();
    const writer = await cloneOf(remote ?? blog.remote());
    const clean = writer.head();

    // The word gets into a version, its message, a save from the editor, and two proposals, of which one is discarded.
    const text = post({ title: `Tea ${word}`, tags: `[${word}]` }, `The key is ${word}.\n\n![](tea/key.jpg)`);
    const photo = await plain(900, 600).jpeg().toBuffer();
    writer.commit({ "articles/tea.md": text, "articles/tea/key.jpg": photo }, { message: `Add ${word}` });
    const marks = [word, writer.git("rev-parse", "HEAD:articles/tea/key.jpg").slice(0, 12)];
    expect((await writer.tryGit("push")).ok).toBe(true);
    for (const name of ["open", "discarded"]) await pushBranch(writer, name, { [`articles/${name}.md`]: word });
    await until(() => blog.text("/article/tea")).toContain(word);
    await blog.get(urlsIn(imagesIn((await blog.article("tea")).html)[0].srcset)[0]).expect(200);
    const owner = await logIn(blog.url);
    await until(async () => (await owner.form("proposal/discard", { branch: "discarded" })).status).toBe(200);
    await owner.api("save", { file: "articles/tea.md", base: text, text: `${text}\nMore.\n` }).expect(200);
    await build();
    expect(filesWith(out, [word])).not.toEqual([]);

    writer.git("checkout", "-q", "-B", "main", clean);
    const rewritten = writer.commit({ "articles/tea.md": post({ title: "Tea" }, "There is no key.") });
    expect((await writer.tryGit("push", "--force", "origin", "main", ":open")).ok).toBe(true);
    await until(() => served.head()).toBe(rewritten);
    await stop(blog);
    const objects = () => served.git("cat-file", "--batch-all-objects", "--batch");
    expect(objects()).toContain(word);
    expect(filesWith(served.dir, [word]).join()).toContain("cache/rendered");

    execFileSync("sh", ["-e", "-c", steps], { cwd: served.dir, stdio: "pipe" });
    const restarted = await start();
    expect(await restarted.text("/article/tea")).toContain("There is no key.");
    expect([await restarted.search(word), (await restarted.json("/healthz")).status]).toEqual([[], "ok"]);
    await build();
    await stop(restarted);
    expect(marks.filter((mark) => objects().includes(mark))).toEqual([]);
    expect([...filesWith(served.dir, marks), ...filesWith(out, marks)]).toEqual([]);
  },
  180_000,
);
