import { printable } from "../base/printable.js";
import type { Problem } from "../content/problem.js";
import { counted } from "../content/problem-report.js";
import { blogsAbove, findBlogFolder } from "../files/blog-folder.js";
import { differences } from "../git/checkout.js";
import { countOwnCommits, mergeBase, symbolicRefs, upstreamOf } from "../git/refs.js";
import { findCommit, hasDotGit, type Repository } from "../git/repository.js";
import { withSnapshot } from "../git/snapshot.js";
import type { SiteLoader } from "../live/loader.js";
import { isEmptyBlog } from "../live/nothing-found.js";
import { unservedSites } from "../live/writer-access.js";
import { refusalsOf } from "../publish/gate.js";
import { rehearseCommit, siteAt } from "../publish/rehearsal.js";
import { asError, asWarnings, changeLines, postsIn, problemsAbout } from "../publish/report.js";
import { consentByTrailer } from "../publish/side-effects.js";
import type { ReaderChanges } from "../site/changes/types.js";
import type { Site } from "../site/site.js";
import { withLoader } from "./with-loader.js";

interface Status extends ReaderChanges {
  /** The upstream branch, or `HEAD`. */
  readonly against: string;
  /** How many of its commits the checkout lacks. What those change is left out. */
  readonly behind: number;
  /** Whether the push would be refused, for the errors among `problems`. */
  readonly refused: boolean;
  readonly problems: readonly Problem[];
}

/** Rehearses a push of the working tree, at the gate that the push itself will pass. */
async function statusOf(loader: SiteLoader, site: Site): Promise<Status> {
  const { repository } = site;
  if (!repository)
    throw new Error(
      "this folder is not in a git repository, so there is nothing to compare it with; run git init there",
    );
  const sites = unservedSites(loader);
  const [head, upstream] = await Promise.all([findCommit(repository, "HEAD"), upstreamOf(repository)]);
  const base = head && upstream ? ((await mergeBase(repository, head, upstream.commit)) ?? upstream.commit) : head;
  const behind = head && upstream ? await countOwnCommits(repository, upstream.commit, [head]) : 0;
  return withSnapshot(repository, head, async (at) => {
    const before = await siteAt(sites, site, at, base);
    const rehearsal = await rehearseCommit(sites, before, at, await differences(at.repository, base, at.commit));
    const refusals = await refusalsOf(rehearsal, consentByTrailer(at.repository, at.commit));
    const files = [...rehearsal.written.keys()];
    const problems = refusals.length > 0 ? refusals : await problemsAbout(site, files, postsIn(site, files));
    return { against: upstream?.name ?? "HEAD", behind, refused: refusals.length > 0, ...rehearsal.changes, problems };
  });
}

/** What the comparison leaves out, or may be wrong to assume. */
async function caveatsOf({ against, behind }: Status, repository: Repository): Promise<string[]> {
  if (against === "HEAD") return ["There is no upstream branch, so what is committed already was not compared."];
  const remoteHead = `refs/remotes/${against.split("/", 1).join()}/HEAD`;
  const main = (await symbolicRefs(repository)).get(remoteHead)?.slice("refs/remotes/".length);
  return [
    main &&
      main !== against &&
      `That holds only if ${against} is the branch that is served. If ${main} is, this push publishes nothing, and gets a preview.`,
    behind > 0 && `${against} has ${counted(behind, "commit")} that this branch lacks; run git pull before you push.`,
  ].flatMap((line) => (line ? printable(line) : []));
}

async function linesOf(status: Status, { config, repository }: Pick<Site, "config" | "repository">): Promise<string[]> {
  const { against, refused, problems } = status;
  if (refused) return [...problems.map(asError), "A push would be refused."];
  return [
    printable(`Against ${against}, committing and pushing everything here would give:`),
    ...asWarnings(problems),
    ...changeLines(status, config, true),
    ...(repository ? await caveatsOf(status, repository) : []),
  ];
}

/**
 * Like `git status`, this works in any folder of the blog. It looks upwards for the blog, because a folder that holds
 * none would give a false all-clear.
 */
export async function status(dir: string, options: { config?: string; json?: boolean }): Promise<void> {
  const start = findBlogFolder(dir, undefined).dir;
  const folders = [start, ...(hasDotGit(start) ? [] : blogsAbove(start))];
  for (const folder of folders) {
    const isDone = await withLoader(folder, options.config, async (loader) => {
      const site = await loader.load();
      const isBlog =
        !isEmptyBlog(site) ||
        site.format.recognisedBy ||
        site.tree.has(site.place.configFile) ||
        site.tree.has(site.format.articles);
      if (!isBlog && folder !== folders.at(-1)) return false;
      const found = await statusOf(loader, site);
      if (!isBlog && found.posts.length === 0)
        throw new Error(`there is no blog in ${dir} or above it; name the blog's folder`);
      process.exitCode = found.refused ? 1 : 0;
      console.log(options.json ? JSON.stringify(found, null, 2) : (await linesOf(found, site)).join("\n"));
      return true;
    });
    if (isDone) return;
  }
}
