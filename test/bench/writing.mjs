// From a push or a saved file until the post is served, beside a plain push into an equal checkout and `hugo server`.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathOfPost, urlOfPost } from "./blog.mjs";
import { get, git, run, token, untilServed } from "./processes.mjs";
import { alternate, forEachSide, millisecondsOf } from "./rounds.mjs";

export async function measurePushes({ servers, scratch, pauseMs }) {
  const [plain, writer] = [`${scratch}/plain`, `${scratch}/writer`];
  for (const clone of [plain, writer]) await git(scratch, "clone", "-q", servers.present.dir, clone);
  await git(plain, "config", "receive.denyCurrentBranch", "updateInstead");
  for (const { program, dir } of Object.values(servers)) await run(process.execPath, [program, "setup-push", dir]);
  const checkouts = [plain, ...Object.values(servers).map(({ dir }) => dir)];
  // Git rereads every file that is as new as the index, until a later command rewrites the index.
  await sleep(1100);
  for (const checkout of [...checkouts, writer]) await git(checkout, "status");

  let posts = 0;
  const push = async (remote, url) => {
    const name = `pushed-${++posts}`;
    writeFileSync(`${writer}/articles/${name}.md`, `# ${name}\n\nA new post.\n`);
    await git(writer, "add", "articles");
    await git(writer, "commit", "-qm", name);
    await sleep(pauseMs);
    const ms = await millisecondsOf(async () => {
      await git(writer, "push", "-q", remote, "main");
      if (url) await get(`${url}/article/${name}`);
    });
    // The other checkouts catch up, so that all stay equal.
    await Promise.all(checkouts.map((checkout) => git(writer, "push", "-q", checkout, "main")));
    return ms;
  };
  const remoteOf = ({ url }) => `${url.replace("//", `//bench:${token}@`)}/repo.git`;
  // From main's commit, or from one before it, for which the preview needs a merge.
  const preview = async (start) => {
    const name = `proposed-${++posts}`;
    await git(writer, "checkout", "-q", "-b", name, start);
    writeFileSync(`${writer}/articles/${name}.md`, `# ${name}\n\nA new post.\n`);
    await git(writer, "add", "articles");
    await git(writer, "commit", "-qm", name);
    await sleep(pauseMs);
    const ms = await millisecondsOf(async () => {
      const said = await run("sh", ["-c", 'git -C "$0" push "$1" "$2" 2>&1', writer, remoteOf(servers.present), name]);
      await get(`${servers.present.url}${/\/preview\/[\w-]+/.exec(said)[0]}/article/${name}`);
    });
    await git(writer, "checkout", "-q", "main");
    return ms;
  };
  return alternate(5, {
    plainPush: () => push(plain),
    ...forEachSide(servers, "httpPush", (server) => push(remoteOf(server), server.url)),
    ...forEachSide(servers, "pathPush", ({ dir, url }) => push(dir, url)),
    branchPush: () => preview("main"),
    olderBranchPush: () => preview("main~"),
  });
}

export async function measureSaves({ servers, hugoServer, pauseMs }) {
  const save = async (dir, page, round) => {
    await get(page);
    await sleep(pauseMs);
    return millisecondsOf(() => {
      writeFileSync(`${dir}/${pathOfPost(3)}`, `Saved ${round} times.\n`);
      return untilServed(page, `Saved ${round} times`);
    });
  };
  const saves = await alternate(5, {
    ...forEachSide(servers, "savedFile", ({ dir, url }, round) => save(dir, url + urlOfPost(3), round)),
    ...(hugoServer && { hugoSavedFile: (round) => save(hugoServer.dir, hugoServer.urlOfPost(3), round) }),
  });
  for (const { dir } of Object.values(servers)) await git(dir, "checkout", ".");
  return saves;
}
