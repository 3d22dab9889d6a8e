// What a team did with the blog under 30735fe. Only the recording runs this; the tests get what it left behind.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { writeFiles } from "../blog.mjs";
import { runCommand } from "../observe.mjs";
import { logIn, pathOf, request, token, withServer } from "../serving.mjs";
import { post } from "./blog.mjs";

const git = (cwd, ...args) => promisify(execFile)("git", args, { cwd });

let day = 0;

/** Takes one step, a day after the last as far as git can tell. */
async function next(step) {
  const date = new Date(Date.UTC(2022, 0, ++day, 12)).toISOString();
  Object.assign(process.env, { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
  const answer = await step();
  if (answer.status >= 400) throw new Error(`Step ${day} was refused: ${answer.text}`);
  return answer;
}

async function work(install, dir, clone, origin) {
  const tokens = {};
  for (const [name, role] of Object.entries({ Ola: "owner", Bo: "editor", "Zoé Li": "contributor", Gil: "editor" })) {
    const email = `${role}@kiln.example`;
    tokens[name] = (
      await runCommand(install, ["user", "add", name, "--role", role, "--email", email], dir)
    ).stdout.trim();
  }
  const owner = await logIn(origin, { token, name: "The potter", email: "potter@kiln.example" });
  const [bo, zoe, gil, loggedOut] = await Promise.all(
    ["Bo", "Zoé Li", "Gil", "Bo"].map((name) => logIn(origin, { token: tokens[name] })),
  );
  await next(() => loggedOut.form("/logout"));

  const invite = async (name) => {
    const { text } = await next(() => owner.form("/people/invite", { name, role: "contributor" }));
    return /\/blog\/admin\/invitation\/\w+/.exec(text)[0];
  };
  const invitations = { open: await invite("Di"), used: await invite("Ed") };
  const welcome = await next(() => request(origin, invitations.used, { method: "POST" }));
  tokens.Ed = /readonly value="(\w+)"/.exec(welcome.text)[1];

  /** Saves a post with one more paragraph, in a new proposal or in that of an `earlier` save. */
  async function propose(writer, file, words, earlier) {
    const base = earlier?.text ?? readFileSync(join(dir, file), "utf8");
    const body = { file, base, text: `${base}\n${words}\n`, branch: earlier?.branch, propose: true };
    const { post, commit } = (await next(() => writer.api("save", body))).json;
    const { text } = await owner.get(`/proposal?${new URLSearchParams({ branch: post.branch })}`);
    const changes = /href="(\/blog\/preview\/[^"]+\?file=[^"]+)"/.exec(text)[1];
    return { ...post, commit, changes, preview: /\/blog\/preview\/[\w-]+\//.exec(text)[0] };
  }
  const replaced = await propose(zoe, "posts/centring.md", "Use more water.");
  const published = await propose(zoe, "posts/centring.md", "Then breathe out.", replaced);
  await next(() => bo.form("/proposal/publish", { branch: published.branch, commit: published.commit }));
  // This takes the published one's name again, so only the salts tell their addresses apart.
  const open = await propose(zoe, "posts/centring.md", "Close your eyes.");
  const discarded = await propose(bo, "posts/spout.md", "Butter it.");
  const { text: screen } = await next(() => bo.form("/proposal/discard", { branch: discarded.branch }));

  await git(dir, "clone", "-q", `${origin.replace("//", `//bo:${tokens.Bo}@`)}/blog/repo.git`, clone);
  writeFiles(clone, { "posts/lids.md": post("title: Lids\ndraft: true", "Measure twice.") });
  await git(clone, "add", "-A");
  await next(() =>
    git(clone, "-c", "user.name=Bo", "-c", "user.email=editor@kiln.example", "commit", "-m", "Add lids"),
  );
  const { stderr: report } = await git(clone, "push", "origin", "HEAD:Bo/lids");

  const share = async (writer, file) => pathOf((await next(() => writer.api("share", { file }))).json.url);
  const shares = {
    "a draft": await share(owner, "posts/raku.md"),
    "a draft that has moved": await share(bo, "posts/tenmoku.md"),
    "by a removed person": await share(gil, "posts/raku.md"),
  };
  shares["a draft's photo"] = /<img [^>]*?src="([^"]+\/shared\/[^"]+)"/.exec(
    (await request(origin, shares["a draft"])).text,
  )[1];
  await next(() => bo.api("move", { file: "posts/tenmoku.md", to: "glazes/tenmoku" }));
  await next(() => owner.form("/people/remove", { name: "Gil" }));

  return {
    tokens,
    logins: { owner: owner.login, Bo: bo.login, "logged out": loggedOut.login, "a removed person": gil.login },
    invitations,
    shares,
    previews: {
      open: `${open.preview}article/centring`,
      "its changes": open.changes,
      pushed: `${/\/blog\/preview\/[\w-]+\//.exec(report)[0]}article/lids`,
      published: `${published.preview}article/centring`,
      discarded: `${discarded.preview}article/spout`,
    },
    open: { branch: open.branch, commit: open.commit },
    discarded: { id: /name="id" value="([^"]+)"/.exec(screen)[1] },
    versions: { replaced: `/blog/${replaced.commit}/centring`, published: `/blog/${published.commit}/centring` },
  };
}

/**
 * Gives the tokens, cookies and links that the release handed out. Most last a week, so the release is told that
 * the year is 2120. Its commits are dated in the past all the same, or their posts would count as scheduled.
 */
export async function workAsTeam(install, dir, clone) {
  const { now } = Date;
  const shift = Date.UTC(2120, 0, 1) - now();
  Date.now = () => now() + shift;
  try {
    return await withServer(install, dir, (origin) => work(install, dir, clone, origin));
  } finally {
    Date.now = now;
    delete process.env.GIT_AUTHOR_DATE;
    delete process.env.GIT_COMMITTER_DATE;
  }
}
