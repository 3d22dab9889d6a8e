import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { identify, isAlive } from "../../server/publish/lock/processes.js";
import { logIn, token } from "../support/blog.js";
import { program, startServer } from "../support/command.js";
import { findProgram } from "../support/programs.js";
import { cloneOf, newRepo, Repo } from "../support/repo.js";

const env = { DONABE_TOKEN: token };
const many = (round) =>
  Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`articles/many/p${i}.md`, `# Round ${round}\n`]));
const isWriting = (repo) => existsSync(repo.path(".git/donabe/writing"));

/** As in a power cut. Each git leads a process group of its own, which the end of the server's would not reach. */
function killWithGit(blog) {
  blog.child.kill("SIGSTOP");
  for (const pid of existsSync("/proc") ? readdirSync("/proc").filter(Number) : []) {
    try {
      const parent = /.*\) \S (\d+)/s.exec(readFileSync(`/proc/${pid}/stat`, "latin1"))[1];
      if (Number(parent) === blog.child.pid) process.kill(-pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  }
  return blog.killAll();
}

/** Starts a write, and comes back once it holds the lock or is over. */
async function underWay(repo, write) {
  let isOver = false;
  const done = write.finally(() => {
    isOver = true;
  });
  while (!isOver && !isWriting(repo)) await sleep(1);
  return { done };
}

const killsWanted = Number(process.env.KILLS ?? 12);

test(
  "killed at random points in pushes, saves and the publishing of branches, it restarts whole and loses nothing that it acknowledged",
  async () => {
    const served = newRepo({ ...many(0), "articles/saved.md": "Save 0.\n" });
    served.write({ "articles/own.md": "The author's, never committed." });
    let blog = await startServer(served.dir, { env });
    const writer = await cloneOf(blog.remote());
    const kills = fc.sample(fc.noBias(fc.record({ share: fc.nat(130), withGit: fc.boolean() })), killsWanted);
    // Each write is cut at a share of the time that an undisturbed one takes.
    const usualMs = { push: 0, save: 0, publish: 0 };
    let interrupted = 0;

    for (const [round, kill] of [undefined, undefined, undefined, ...kills].entries()) {
      const kind = ["push", "save", "publish"][round % 3];
      const text = `Save ${round}.\n`;
      await writer.tryGit("fetch", blog.remote(), "main");
      writer.git("reset", "--hard", "FETCH_HEAD");
      writer.commit(many(round + 1));
      const editor = await logIn(blog.url);
      const save = { file: "articles/saved.md", base: served.read("articles/saved.md"), text };
      const proposal = { branch: `round-${round}`, commit: writer.head() };
      if (kind === "publish") served.git("fetch", "-q", writer.dir, `main:${proposal.branch}`);
      const writes = {
        push: () => writer.tryGit("push", blog.remote(), "main"),
        save: () => editor.api("save", save),
        publish: () => editor.form("proposal/publish", proposal),
      };
      const write = writes[kind]().catch(() => ({ ok: false }));
      const { done } = await underWay(served, write);
      if (!kill) {
        const started = Date.now();
        expect((await done).ok).toBe(true);
        usualMs[kind] = Date.now() - started;
        continue;
      }

      await sleep((usualMs[kind] * kill.share) / 100);
      // Git's own processes either die with the server or are told to stop after it.
      if (kill.withGit) await killWithGit(blog);
      else await (blog.child.kill("SIGKILL") && blog.exited);
      if (isWriting(served)) interrupted++;
      blog = await startServer(served.dir, { env });
      const { ok } = await done;

      expect(served.status()).toBe("?? articles/own.md");
      expect((await served.tryGit("fsck", "--no-dangling", "--no-progress")).output).toBe("");
      expect((await blog.json("/healthz")).commit).toBe(served.head());
      const rounds = new Set((await blog.titles()).filter((title) => title.startsWith("Round")));
      expect(rounds.size).toBe(1);
      if (ok && kind !== "save") expect([...rounds]).toEqual([`Round ${round + 1}`]);
      // A proposal is live, or is still there to be published.
      if (kind === "publish" && !rounds.has(`Round ${round + 1}`))
        expect(served.git("rev-parse", proposal.branch)).toBe(proposal.commit);
      if (ok && kind === "save") expect(await blog.text("/article/saved")).toContain(text.trim());

      await writer.tryGit("fetch", blog.remote(), "main");
      writer.git("reset", "--hard", "FETCH_HEAD");
      writer.commit({ "articles/next.md": `After ${round}.` });
      expect(await writer.tryGit("push", blog.remote(), "main")).toMatchObject({ ok: true });
    }
    expect(interrupted).toBeGreaterThan(0);
    expect(served.read("articles/own.md")).toBe("The author's, never committed.");
  },
  120_000 + 20_000 * killsWanted,
);

test("a half-updated checkout is mended, but for what the author has written since", async () => {
  const served = newRepo({ "articles/a.md": "Old a.", "articles/b.md": "Old b.", "articles/z.stop": "Old." });
  const blog = await startServer(served.dir, { env });
  const writer = await cloneOf(blog.remote());
  // The last file's filter never ends, which holds git with the others rewritten and the index locked.
  served.write({ ".git/info/attributes": "*.stop filter=stop" }).git("config", "filter.stop.smudge", "sleep 600");
  writer.commit({
    "articles/a.md": "New a.",
    "articles/b.md": "New b.",
    "articles/new/c.md": "New c.",
    "articles/z.stop": "New.",
  });
  const push = writer.tryGit("push");
  await expect.poll(() => existsSync(served.path("articles/new/c.md"))).toBe(true);
  expect(await blog.text("/article/a")).toContain("Old a.");
  await killWithGit(blog);
  await push;

  served.write({ ".git/info/attributes": null, "articles/b.md": "The author's own." });
  // As a later git, which keeps its refs in a reftable, would have left it.
  served.write({ ".git/reftable/tables.list.lock": "" });
  expect(existsSync(served.path(".git/index.lock"))).toBe(true);
  const restarted = await startServer(served.dir, { env });
  expect([served.status(), existsSync(served.path(".git/reftable/tables.list.lock"))]).toEqual([
    "M articles/b.md",
    false,
  ]);
  expect(served.read("articles/b.md")).toBe("The author's own.");
  expect(await restarted.text("/article/a")).toContain("Old a.");
});

test("a lock of the author's own git is left alone", async () => {
  const served = newRepo({ "articles/a.md": "One." });
  const blog = await startServer(served.dir, { env });
  const writer = await cloneOf(blog.remote());
  served.write({ ".git/index.lock": "" });
  writer.commit({ "articles/a.md": "Two." });
  expect(await writer.tryGit("push")).toEqual({
    ok: false,
    output: expect.stringContaining("a git command is at work"),
  });
  expect(existsSync(served.path(".git/index.lock"))).toBe(true);
});

test("SIGTERM finishes a push and a save that are in flight, and exits", async () => {
  for (const kind of ["push", "save"]) {
    const served = newRepo({ ...many(0), "articles/a.md": "One." });
    const blog = await startServer(served.dir, { env });
    const [writer, editor] = [await cloneOf(blog.remote()), await logIn(blog.url)];
    writer.commit({ ...many(1), "articles/a.md": "Two." });
    const write =
      kind === "push"
        ? writer.tryGit("push")
        : editor.api("save", { file: "articles/a.md", base: "One.", text: "Two." }).then();
    const { done } = await underWay(served, write);
    blog.child.kill("SIGTERM");
    expect((await done).ok).toBe(true);
    expect(await blog.exited).toEqual([0, null]);
    expect([served.git("show", "HEAD:articles/a.md"), served.status(), isWriting(served)]).toEqual(["Two.", "", false]);
  }
});

/** A shell command that waits for as long as the file `hold` exists. `held` gives the process that waits. */
function newHold() {
  const gate = new Repo().write({ hold: "", pid: "" });
  return {
    gate,
    command: `echo $$ >${gate.path("pid")}; while [ -f ${gate.path("hold")} ]; do sleep 0.05; done`,
    release: () => gate.write({ hold: null }),
    async held() {
      await expect.poll(() => gate.read("pid")).not.toBe("");
      return identify(Number(gate.read("pid")));
    },
  };
}

/** An environment in which `script` runs before every git command that has `word` among its arguments. */
function beforeGit(folder, word, script) {
  const text = `#!/bin/sh\ncase " $* " in *" ${word} "*) ${script} ;; esac\nexec ${findProgram("git")} "$@"\n`;
  chmodSync(folder.write({ "bin/git": text }).path("bin/git"), 0o755);
  return { ...env, PATH: `${folder.path("bin")}:${process.env.PATH}` };
}

/** Serves a blog whose next push or save stops in the middle, when git is about to change the index. */
async function heldWrite(kind) {
  const hold = newHold();
  const served = newRepo({ "articles/a.md": "One." });
  const blog = await startServer(served.dir, { env: beforeGit(hold.gate, "update-index -z", hold.command) });
  const [writer, editor] = [await cloneOf(blog.remote()), await logIn(blog.url)];
  writer.commit({ "articles/a.md": "Two." });
  served.write({ ".git/info/attributes": "*.md filter=hold" });
  served.git("config", "filter.hold.smudge", `${hold.command}; cat`);
  const done =
    kind === "push"
      ? writer.tryGit("push")
      : editor.api("save", { file: "articles/a.md", base: "One.", text: "Two." }).catch(() => ({ ok: false }));
  return { served, blog, done, release: hold.release, waiting: await hold.held() };
}

const pressCtrlC = ({ pid }) => process.kill(-pid, "SIGINT");
const stopsListening = (blog) => expect.poll(() => blog.status("/").catch(() => "closed")).toBe("closed");

test.each(["push", "save"])("Ctrl-C, which npm passes on a second time, lets a %s finish", async (kind) => {
  const { served, blog, done, release } = await heldWrite(kind);
  pressCtrlC(blog.child);
  await stopsListening(blog);
  blog.child.kill("SIGINT");
  release();
  expect((await done).ok).toBe(true);
  expect(await blog.exited).toEqual([0, null]);
  expect([served.git("show", "HEAD:articles/a.md"), served.status(), isWriting(served)]).toEqual(["Two.", "", false]);
});

test.each(["commit-tree", "cat-file --batch"])(
  "git %s is run again if Ctrl-C catches it as it starts",
  async (word) => {
    const folder = new Repo();
    const served = newRepo({ "articles/a.md": "One." });
    const dieOnce = `! rm ${folder.path("die")} 2>/dev/null || kill -s INT $$`;
    const blog = await startServer(served.dir, { env: beforeGit(folder, word, dieOnce) });
    const [writer, editor] = [await cloneOf(blog.remote()), await logIn(blog.url)];
    folder.write({ die: "" });
    writer.commit({ "articles/b.md": "Bee." });
    expect(await writer.tryGit("push")).toMatchObject({ ok: true });
    await editor.api("save", { file: "articles/a.md", base: "One.", text: "Two." }).expect(200);
    expect(existsSync(folder.path("die"))).toBe(false);
  },
);

test.each([
  ["is killed", (blog) => blog.killAll()],
  ["gets Ctrl-C again and again", (blog) => expect.poll(() => !blog.child.kill("SIGINT")).toBe(true)],
])("a git that hangs does not outlive a server that %s", async (_how, end) => {
  const { served, blog, done, waiting } = await heldWrite("push");
  await end(blog);
  await expect.poll(() => isAlive(waiting)).toBe(false);
  expect((await done).ok).toBe(false);
  served.write({ ".git/info/attributes": null });
  expect(await (await startServer(served.dir)).text("/article/a")).toContain("One.");
  expect(served.status()).toBe("");
});

test.each([
  ["check", "log", () => ["check", newRepo({ "articles/a.md": "One." }).dir]],
  ["the first clone", "clone", () => ["serve", new Repo().dir, "--follow", newRepo().dir]],
])("in %s, git stays in the terminal's process group, and Ctrl-C ends both", async (_name, word, args) => {
  const { gate, command, held } = newHold();
  const noteCtrlC = `trap 'touch ${gate.path("interrupted")}; exit 1' INT; exec 2>/dev/null; ${command}`;
  const options = { env: { ...process.env, ...beforeGit(gate, word, noteCtrlC) }, detached: true };
  const child = spawn(process.execPath, [program, ...args()], options);
  onTestFinished(() => void child.kill("SIGKILL"));
  await held();
  pressCtrlC(child);
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  await expect.poll(() => existsSync(gate.path("interrupted"))).toBe(true);
});
