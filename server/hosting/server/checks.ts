// What must hold before `setup-server` changes anything. Each check gives a sentence that says how to mend it, or nothing.

import { existsSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isNewOrEmpty } from "../../base/empty-folder.js";
import { readOrEmpty } from "../../base/whole-files.js";
import { foldersUpFrom } from "../../files/file-paths.js";
import { donabeProgram, homeOfUser, isRoot, tryProgram } from "../programs.js";
import { isOwnFile } from "./file-texts.js";
import type { HostedBlog } from "./names.js";

type Finding = string | false | undefined;

export function gitFinding(): Finding {
  const version = /\d+\.\d+/.exec(tryProgram(["git", "--version"])?.output ?? "")?.[0];
  if (!version) return "git is not installed; run: apt install git";
  return (
    version.localeCompare("2.39", "en", { numeric: true }) < 0 &&
    `git 2.39 or later is needed, and this is ${version}; install a newer one, as Debian 12 and Ubuntu 24.04 have`
  );
}

/** A version manager puts Node into one person's home, where the blog's user cannot read it. */
function installFinding(name: string, path: string): Finding {
  const real = realpathSync(path);
  const isClosed = foldersUpFrom(real).some((one) => (statSync(one).mode & (one === real ? 0o4 : 0o1)) === 0);
  const isUnseen = /^\/(root|tmp|var\/tmp|run\/user)\//.test(real);
  return (
    (isClosed || isUnseen) &&
    `${name} lies at ${real}, where the blog's own user cannot run it; install it for all users, below /usr or /opt, and run that copy`
  );
}

function portFinding(port: number): Finding {
  const listening = tryProgram(["ss", "-Hltnp", `sport = :${port}`])?.output ?? "";
  const other = [...listening.matchAll(/\("([^"]+)",pid=/g)].map(([, name]) => name).find((name) => name !== "caddy");
  return (
    other &&
    `${other} is using port ${port}, which Caddy needs; stop it, or put donabe behind it as docs/deployment.md shows`
  );
}

/** These checks are about the machine itself, and so do not apply to a folder that `--root` names. */
export function machineFindings(): Finding[] {
  return [
    !isRoot() && "this must be run as root; put sudo in front of the command",
    !existsSync("/run/systemd/system") &&
      "systemd is not running here; use Debian or Ubuntu on a server, or run donabe serve yourself",
    !tryProgram(["caddy", "version"]) && "Caddy is not installed; run: apt install caddy",
    installFinding("Node", process.execPath),
    installFinding("donabe", donabeProgram),
    portFinding(80),
    portFinding(443),
  ];
}

/**
 * Reports what is already in the way of the blog. `setup-server` writes the file of secrets first, so if that file is
 * donabe's, the rest was left by an earlier run and is not in the way.
 */
export function takenFindings(blog: HostedBlog, makesUser: boolean): Finding[] {
  const wasBegun = isOwnFile(readOrEmpty(blog.secretsFile)) || isOwnFile(readOrEmpty(blog.unitFile));
  const others = [blog.secretsFile, blog.siteFile, blog.unitFile].filter((path) => existsSync(path) && !wasBegun);
  if (!wasBegun && !isNewOrEmpty(blog.home)) others.push(blog.home);
  if (wasBegun && existsSync(blog.unitFile) && !isOwnFile(readOrEmpty(blog.unitFile))) others.push(blog.unitFile);
  const home = makesUser ? homeOfUser(blog.user) : undefined;
  return [
    ...others.map(
      (path) => `${path} is there already, and setup-server did not make it; move it away, or choose another domain`,
    ),
    home !== undefined &&
      home !== blog.home &&
      `there is already a user ${blog.user}, whose home is ${home}; remove or rename that user`,
  ];
}

/** Has Caddy read its config with the new site added, which starts nothing and asks for no certificate. */
export function caddyFinding({ caddyfile, siteFile, domain }: HostedBlog, site: string): Finding {
  if (!readOrEmpty(caddyfile).trim() || existsSync(siteFile)) return undefined;
  const adapt = (file: string) => tryProgram(["caddy", "adapt", "--adapter", "caddyfile", "--config", file]);
  const before = adapt(caddyfile);
  const isNamed = before?.isOk
    ? [...before.output.matchAll(/"host":(\[[^\]]*\])/g)].some(([, hosts]) =>
        hosts?.toLowerCase().includes(`"${domain}"`),
      )
    : readOrEmpty(caddyfile)
        .replace(/#.*/g, "")
        .toLowerCase()
        .split(/[\s,:/{]+/)
        .includes(domain);
  if (isNamed) return `${caddyfile} already has a site for ${domain}; take that out, or choose another domain`;
  const scratch = mkdtempSync(join(tmpdir(), "donabe-"));
  try {
    writeFileSync(join(scratch, "Caddyfile"), `import \`${caddyfile}\`\n${site}`);
    const after = before?.isOk ? adapt(join(scratch, "Caddyfile")) : before;
    const fix = before?.isOk ? "put braces round each site in it" : "mend it first";
    return (
      after?.isOk === false && `Caddy cannot add a site to ${caddyfile} (${after.output.split("\n").at(-1)}); ${fix}`
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
