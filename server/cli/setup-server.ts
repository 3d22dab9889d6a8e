import { existsSync, mkdirSync, renameSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../base/errors.js";
import { commandLog } from "../base/log.js";
import { givenToken } from "../base/signatures.js";
import { unfinishedUntilExit } from "../base/unfinished.js";
import { readOrEmpty } from "../base/whole-files.js";
import { foldersUpFrom } from "../files/file-paths.js";
import { patienceMs, withoutCredentials } from "../git/process.js";
import { hasDotGit } from "../git/repository.js";
import { donabeProgram, runSystemProgram } from "../hosting/programs.js";
import { caddyFinding, gitFinding, machineFindings, takenFindings } from "../hosting/server/checks.js";
import { servedIn, siteText } from "../hosting/server/file-texts.js";
import type { HostedBlog } from "../hosting/server/names.js";
import { hostedBlog, parseDomain } from "../hosting/server/names.js";
import type { BlogInCheckout } from "../hosting/server/source.js";
import { commitPlainFolder, fetchBlog, requireServable, sourceFinding } from "../hosting/server/source.js";
import type { SetupStep } from "../hosting/server/steps.js";
import { portFor, secretsSteps, serviceSteps, startSteps, userSteps } from "../hosting/server/steps.js";
import { preparePushes } from "./setup-push.js";
import { withLoader } from "./with-loader.js";

interface SetupOptions {
  readonly from?: string;
  readonly dryRun?: boolean;
  readonly root?: string;
}

const servedArguments = (dir: string, { folder, config }: BlogInCheckout): string[] => [
  join(dir, folder),
  ...(config ? ["--config", join(dir, config)] : []),
];

export async function setupServer(typed: string, { from, dryRun, root }: SetupOptions): Promise<void> {
  if (root !== undefined && !/^[^\p{Cc}`]+$/u.test(root))
    throw new Error("--root must name a folder, with no line break or backtick in its name");
  const [blog, isMachine] = [hostedBlog(parseDomain(typed), resolve(root ?? "/")), root === undefined];
  const [port, token] = [await portFor(blog), givenToken()];
  const isNew = !hasDotGit(blog.dir);
  const findings = [
    ...(isMachine ? machineFindings() : []),
    gitFinding(),
    ...takenFindings(blog, isMachine),
    caddyFinding(blog, siteText(blog, port)),
    isNew && sourceFinding(from),
    token &&
      !/^[\w+/=.~-]+$/.test(token) &&
      "DONABE_TOKEN has characters that systemd would read otherwise; unset it, and a new token is made",
  ].flatMap((finding) => finding || []);
  const stepsFor = (served: readonly string[], placeBlog: () => void): SetupStep[] => {
    const making = `Make ${from ? `the blog from ${withoutCredentials(from)}` : "a new blog"} in ${blog.dir}`;
    const files = [
      ...secretsSteps(blog, token),
      // The unit is written before the blog is made, since only the unit tells a later run where the blog lies in its
      // checkout.
      ...serviceSteps(blog, port, served),
      ...(isNew ? [{ text: making, run: placeBlog }] : []),
    ];
    return isMachine ? [...files, ...userSteps(blog), ...startSteps(blog, files.length > 0)] : files;
  };
  const servedSoFar = servedIn(readOrEmpty(blog.unitFile)) ?? [blog.dir];

  if (dryRun) {
    console.log(
      stepsFor(servedSoFar, () => {})
        .map(({ text }) => text)
        .join("\n") || "There is nothing to change.",
    );
    for (const finding of findings) commandLog.warn(`a real run would stop, because ${finding}`);
    return;
  }
  if (findings.length > 0) throw new Error([...findings, "nothing was changed"].join("\n"));
  // Caddy's own user must be able to read its files, whatever root's mask is.
  process.umask(0o022);
  if (!isNew && from) commandLog.warn(`there is a blog in ${blog.dir} already, so --from was not used`);
  if (isNew) await withNewBlog(blog, from, (served, placeBlog) => carryOut(stepsFor(served, placeBlog)));
  else carryOut(stepsFor(servedSoFar, () => {}));
  if (isMachine) await untilAnswered(blog, port);
  printAddresses(blog);
}

/** The blog is made and tried apart first, so that a source that fails leaves the machine as it was. */
async function withNewBlog(
  blog: HostedBlog,
  from: string | undefined,
  use: (served: readonly string[], placeBlog: () => void) => void,
): Promise<void> {
  const scratch = unfinishedUntilExit(foldersUpFrom(blog.home).find(existsSync) ?? "/");
  mkdirSync(scratch, { mode: 0o700 });
  const dir = join(scratch, "blog");
  const inCheckout = await fetchBlog(from, blog, dir);
  const [folder = dir, , config] = servedArguments(dir, inCheckout);
  const site = await withLoader(folder, config, (loader) => loader.load());
  await requireServable(site, withoutCredentials(from ?? dir));
  if (!hasDotGit(dir)) await commitPlainFolder(site);
  if (site.config.url && site.urls.origin !== new URL(blog.url).origin)
    commandLog.warn(
      `feeds and the sitemap will name ${site.config.url}, as the blog's config says; to change that, push "url: ${blog.url}"`,
    );
  await preparePushes(folder, config);
  use(servedArguments(blog.dir, inCheckout), () => {
    mkdirSync(dirname(blog.home), { recursive: true });
    mkdirSync(blog.home, { recursive: true, mode: 0o700 });
    renameSync(dir, blog.dir);
  });
}

function carryOut(steps: readonly SetupStep[]): void {
  try {
    for (const step of steps) step.run();
  } catch (error) {
    throw new Error(`${reasonOf(error)}\nonce that is mended, run this command again, and it goes on from there`);
  }
}

async function untilAnswered({ unit }: HostedBlog, port: number): Promise<void> {
  for (const deadline = Date.now() + patienceMs(); Date.now() < deadline; await sleep(250))
    if (
      await fetch(`http://127.0.0.1:${port}/healthz`).then(
        ({ ok }) => ok,
        () => false,
      )
    )
      return;
  throw new Error(`the blog is set up, but does not answer; to see why, run: journalctl -u ${unit}`);
}

function printAddresses(blog: HostedBlog): void {
  const [cwd = blog.dir, ...config] = servedIn(readOrEmpty(blog.unitFile)) ?? [];
  const { pathname } = new URL(runSystemProgram([process.execPath, donabeProgram, "login", ...config], cwd));
  const address = `https://${blog.domain}${pathname.replace(/\/admin\/login\/[^/]*$/, "")}`;
  console.log(`Your blog is at  ${address}/
Log in           https://${blog.domain}${pathname}   (works once)
Push to          ${address}/repo.git

Git's password is the token in ${blog.secretsFile}, with any user name.
Caddy gets the certificate once ${blog.domain} points to this machine, and ports 80 and 443 are open.`);
}
