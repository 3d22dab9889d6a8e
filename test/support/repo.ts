import { execFile, execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export function tempDir() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "donabe-test-")));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  return dir;
}

const identity = ["-c", "user.name=Test Author", "-c", "user.email=author@example.com"];

let minutes = 0;

/** Many files share a process, and a test's commits must not drift into the next day with theirs. */
export function restartCommitClock() {
  minutes = 0;
}

/** A folder, and real git run in it. */
export class Repo {
  constructor(public dir = tempDir()) {}

  path(file) {
    return join(this.dir, file);
  }

  read(file) {
    return readFileSync(this.path(file), "utf8");
  }

  /** Null deletes a file. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      if (content === null) rmSync(this.path(file));
      else writeFileSync(this.path(file), content);
    }
    return this;
  }

  git(...args) {
    return this.gitAt(undefined, ...args);
  }

  /** Without a date, each command is a minute after the last, starting in January 2024. */
  gitAt(date, ...args) {
    const when = new Date(date ?? Date.UTC(2024, 0, 1) + ++minutes * 60_000).toISOString();
    const env = { ...process.env, GIT_AUTHOR_DATE: when, GIT_COMMITTER_DATE: when };
    return execFileSync("git", [...identity, ...args], { cwd: this.dir, env, encoding: "utf8", stdio: "pipe" }).trim();
  }

  /** For commands that talk to a server in this process, or that may fail. */
  tryGit(...args) {
    return new Promise((resolve) => {
      execFile("git", [...identity, ...args], { cwd: this.dir }, (error, stdout, stderr) => {
        resolve({ ok: !error, output: (stdout + stderr).replace(/ +$/gm, "") });
      });
    });
  }

  commit(files = {}, { date, message = "Change", author } = {}) {
    this.write(files).git("add", "-A");
    this.gitAt(date, "commit", "--allow-empty", "-m", message, ...(author ? ["--author", author] : []));
    return this.head();
  }

  move(from, to, options) {
    mkdirSync(dirname(this.path(to)), { recursive: true });
    this.git("mv", from, to);
    return this.commit({}, options);
  }

  head() {
    return this.git("rev-parse", "HEAD");
  }

  status() {
    return this.git("status", "--porcelain");
  }
}

/** A repository, with `files` as its first commit if given. */
export function newRepo(files, options) {
  const repo = new Repo();
  repo.git("init", "-b", "main");
  if (files) repo.commit(files, options);
  return repo;
}

export async function cloneOf(remote, ...options) {
  const clone = new Repo();
  const { ok, output } = await clone.tryGit("clone", ...options, remote, ".");
  if (!ok) throw new Error(output);
  return clone;
}

/** A post's text with YAML front matter, whose values are written as given. */
export function post(meta, body = "Some text.") {
  const lines = Object.entries(meta).map(([key, value]) => `${key}: ${value}\n`);
  return `---\n${lines.join("")}---\n\n${body}\n`;
}

/** A PNG's header, which is all that measuring one reads. */
export function png(width, height, padding = "") {
  const header = Buffer.from("89504e470d0a1a0a0000000d4948445200000000000000000802000000", "hex");
  header.writeUInt32BE(width, 16);
  header.writeUInt32BE(height, 20);
  return Buffer.concat([header, Buffer.from(`....${padding}`)]);
}
