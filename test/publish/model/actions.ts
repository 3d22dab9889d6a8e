// What writers do. Each action gives its outcome, and as `said` whatever the write reported. Undefined means that there
// was nothing to do it to.
import { appendFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, posix } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { png } from "../../support/repo.js";
import { filesIn, wordsIn } from "./world.js";

// Few names, so that they are reused, end alike, and are a category's too.
const titles = ["Tea", "Green tea", "Kitchen", "Holiday", "Recipe", "Notes"];
const names = ["tea", "green-tea", "kitchen", "holiday", "kitchen/knife", "kitchen/tea", "tea/leaf", "summer"];

const outcomeOf = ({ status, body }) => {
  if (status >= 500) throw new Error(`The editor answered ${status}: ${body.error?.message}`);
  return status === 200 ? "done" : body.question ? "asked" : body.conflict ? "conflict" : "refused";
};
const fromEditor = (answer, post) => ({
  outcome: outcomeOf(answer),
  said: answer.status === 200 && { post, answer: answer.body },
});
const withoutLine = (world, text, word) => text.replace(world.paragraph(word), "");
const atTop = (world, text, word) => text.replace(/\nzq.*\n/, (first) => first + world.paragraph(word));
const withPost =
  (act, fits = () => true) =>
  (world) => {
    const post = world.pick(world.present.filter(fits));
    return post && act(world, post);
  };
const [isDraft, isPublic] = [(post) => !post.isPublic, (post) => post.isPublic];

async function create(world) {
  const title = world.pick(titles);
  const made = await world.editor.form("new", { title, folder: world.pick(["", "", "", "kitchen"]) });
  if (made.status !== 303) return { outcome: "refused" };
  const file = new URL(made.headers.location, world.blog.url).searchParams.get("file");
  const [text, anchor, second] = [world.repo.read(file), world.word(), world.word()];
  await world.editor
    .api("save", { file, base: text, text: text + world.paragraph(anchor) + world.paragraph(second) })
    .expect(200);
  world.addPost(anchor, false, [second]);
  return { outcome: "done" };
}

/** Adds a paragraph, and sometimes takes one out, in a page that may have been open for many steps. */
async function edit(world, post, opened) {
  const [word, old] = [world.word(), world.pick([undefined, ...wordsIn(opened.text.split("---\n").at(-1))])];
  const gone = post.lines.has(old) && old !== post.anchor && post.lines.size > 2 ? old : undefined;
  const kept = gone ? withoutLine(world, opened.text, gone) : opened.text;
  const text = world.random(2) ? kept + world.paragraph(word) : atTop(world, kept, word);
  let answer = await world.act("save", opened, { text });
  const { conflict } = answer.body;
  if (conflict?.theirs && conflict.marked) {
    // The writer keeps both sides of each passage, which brings back whatever one of them had taken out.
    const both = conflict.marked.replace(/^(<{7}|={7}|>{7}).*\n/gm, "");
    answer = await world.act("save", { ...opened, text: conflict.theirs }, { text: both });
    if (answer.status === 200) for (const back of wordsIn(both)) if (post.removed.delete(back)) post.lines.add(back);
    if (answer.status === 200) world.addLine(post, word, true);
    if (answer.status === 200 && gone && !both.includes(gone)) world.removeLine(post, gone);
    return { ...fromEditor(answer, post), outcome: `conflict, then ${outcomeOf(answer)}` };
  }
  if (answer.status === 200) world.addLine(post, word, true);
  if (answer.status === 200 && gone && kept !== opened.text) world.removeLine(post, gone);
  return fromEditor(answer, post);
}

async function upload(world, post) {
  const [opened, word] = [await world.open(post), world.word()];
  const added = await world.editor
    .send("api/image")
    .query({ file: opened.file, name: "image.png" })
    .type("image/png")
    .send(png(1, 1, word));
  if (added.status !== 200) return { outcome: outcomeOf(added) };
  world.photos.push({ word, users: new Set([post]) });
  world.acknowledged.add(word);
  return fromEditor(await world.act("save", opened, { text: `${opened.text}\n![](${added.body.address})\n` }), post);
}

/** A draft shows a photo that lies with another post. */
async function borrow(world, post) {
  const [path, bytes] = world.pick([...filesIn(world.repo)].filter(([file]) => file.endsWith(".png"))) ?? [];
  if (!path) return undefined;
  const opened = await world.open(post);
  const answer = await world.act("save", opened, {
    text: `${opened.text}\n![](${posix.relative(dirname(opened.file), path)})\n`,
  });
  if (answer.status === 200) world.photos.find(({ word }) => bytes.includes(word)).users.add(post);
  return fromEditor(answer, post);
}

async function setDraft(world, post, draft) {
  const opened = await world.open(post);
  const answers = await Promise.all(
    Array.from({ length: 1 + world.random(2) }, () => world.act("save", opened, { draft })),
  );
  const answer = answers.find(({ status }) => status === 200) ?? answers[0];
  if (answer.status === 200) post.isPublic = !draft;
  return fromEditor(answer, post);
}

/** Such a title must not reach readers through the address. */
async function beginWithWorkingTitle(world) {
  const made = await world.editor.form("new", { title: `Rant ${world.word()}` }).expect(303);
  const file = new URL(made.headers.location, world.blog.url).searchParams.get("file");
  const [base, anchor, second] = [world.repo.read(file), world.word(), world.word()];
  const text =
    base.replace(/title: .*/, `title: ${world.pick(titles)}`) + world.paragraph(anchor) + world.paragraph(second);
  await world.editor.api("save", { file, base, text }).expect(200);
  return setDraft(world, Object.assign(world.addPost(anchor, false, [second]), { isOnlyForEditor: true }), false);
}

async function move(world, post) {
  const to = `${post.isPublic || world.random(3) ? "" : "_drafts/"}${world.pick(names)}`;
  return fromEditor(await world.act("move", await world.open(post), { to }), post);
}

async function remove(world, post) {
  const opened = await world.open(post);
  post.loosePhotos = world.photos.filter(({ isLoose }) => isLoose);
  const answer = await world.act("delete", opened);
  if (answer.status !== 200) return { outcome: outcomeOf(answer) };
  post.trashed = { file: opened.file, commit: answer.body.commit, wasPublic: post.isPublic };
  world.removePost(post);
  return { outcome: "done" };
}

/** The writer presses twice, and agrees if asked. */
async function bringBack(world) {
  const post = world.pick(world.posts.filter(({ trashed }) => trashed));
  if (!post) return undefined;
  const { wasPublic, ...asked } = post.trashed;
  const send = (more) => world.editor.form("trash/restore", { ...asked, ...more });
  const confirmed = /name="confirmed" value="([^"]+)/.exec((await send()).text)?.[1];
  const { status, headers } = await send(confirmed && { confirmed });
  if (status >= 500) throw new Error(`The trash answered ${status}`);
  if (status !== 303) return { outcome: "refused" };
  // Under another name it is a draft.
  const isInPlace = new URL(headers.location, world.blog.url).searchParams.get("file") === asked.file;
  Object.assign(post, { trashed: undefined, isDeleted: false, isPublic: wasPublic && isInPlace });
  // A photo that a push had left in its folder was public until it went into the trash with the post.
  if (post.isPublic) for (const photo of post.loosePhotos) photo.isLoose = true;
  return { outcome: isInPlace ? "done" : "done, as a draft" };
}

/** The first save may or may not have arrived. The second takes its paragraph back, and adds another. */
async function saveUnanswered(world, post) {
  const [opened, first, second] = [await world.open(post), world.word(), world.word()];
  const lost = opened.text + world.paragraph(first);
  const hasLanded = world.random(3) > 0 && (await world.act("save", opened, { text: lost })).status === 200;
  if (hasLanded && post.isPublic) post.shown.add(first);
  const answer = await world.act("save", opened, { text: opened.text + world.paragraph(second), unanswered: [lost] });
  if (answer.body.conflict) throw new Error("The writer met a conflict with their own save");
  if (answer.status === 200) world.addLine(post, second, true);
  return fromEditor(answer, post);
}

function appendOnDisk(world, post) {
  const word = world.word();
  appendFileSync(world.repo.path(world.find(post).file), world.paragraph(word));
  world.addLine(post, word, false);
  return { outcome: "done" };
}

async function commitLocally(world) {
  // Git turns a writer away while another command holds its lock, and they try again.
  while (!(await world.repo.tryGit("commit", "--all", "--allow-empty", "-m", "By hand")).ok) await sleep(5);
  return { outcome: "done" };
}

async function pull({ writer }) {
  await writer.tryGit("fetch", "--prune");
  writer.git("reset", "--hard", "origin/main");
}

/** `change` commits in the writer's clone, and gives what to do to the model once that is accepted. */
const pushing =
  (change) =>
  async (world, post, beforePush = async () => {}) => {
    await pull(world);
    const commit = (files, message = "Change") => world.writer.commit(files, { date: Date.now(), message });
    const accept = change(world, post, commit);
    if (!accept) return undefined;
    await beforePush();
    const { ok, output } = await world.writer.tryGit("push");
    if (ok) accept();
    return { outcome: ok ? "done" : "refused", said: ok && { lines: output.match(/(?<=^remote: ).*/gm) ?? [] } };
  };

const pushNew = pushing((world, _post, commit) => {
  const file = `articles/${world.pick(names)}.md`;
  if (existsSync(world.writer.path(file))) return undefined;
  const [isPublic, anchor, rough, second] = [world.random(3) > 0, world.word(), world.word(), world.word()];
  const head = `---\ntitle: ${world.pick(titles)}\n${isPublic ? "" : "draft: true\n"}---\n${world.paragraph(anchor)}`;
  commit({ [file]: head + world.paragraph(rough) }, "Rough notes");
  commit({ [file]: head + world.paragraph(second) });
  return () => {
    const post = world.addPost(anchor, isPublic, [second]);
    // A pushed version is public, which the push must say.
    if (isPublic) post.shown.add(rough);
  };
});

const pushEdit = pushing((world, post, commit) => {
  const [{ file, text }, word] = [world.find(post, world.writer), world.word()];
  commit({ [file]: text + world.paragraph(word) });
  return () => world.addLine(post, word, true);
});

const pushMark = pushing((world, post, commit) => {
  const { file, text } = world.find(post, world.writer);
  if (file.includes("_drafts") || post.isOnlyForEditor) return undefined;
  commit({ [file]: post.isPublic ? text.replace("---\n", "---\ndraft: true\n") : text.replace("draft: true\n", "") });
  return () => Object.assign(post, { isPublic: !post.isPublic });
});

/** Without its photos, which the push must then account for. */
const pushMove = pushing((world, post, commit) => {
  const [{ file }, to] = [world.find(post, world.writer), `articles/${world.pick(names)}.md`];
  if (file.includes("_drafts") || existsSync(world.writer.path(to))) return undefined;
  mkdirSync(dirname(world.writer.path(to)), { recursive: true });
  world.writer.git("mv", file, to);
  commit({});
  return () => {};
});

const pushDelete = pushing((world, post, commit) => {
  commit({ [world.find(post, world.writer).file]: null });
  return () => world.removePost(post);
});

/** It must be refused: the model does not change, so the crawl would miss every post. */
const pushTypo = pushing((world, _post, commit) => {
  commit({ "config.yml": `${world.writer.read("config.yml")}articleDir: artcles\n` });
  return () => {};
});

async function propose(world, post) {
  const [opened, word] = [await world.open(post), world.word()];
  // A proposal starts from what is committed, and a second about one file would join the first.
  const isProposed = world.proposals.some((one) => one.post === post || one.file === opened.file);
  if (isProposed || world.repo.git("status", "--porcelain", "--", opened.file)) return undefined;
  const unpublishes = post.isPublic && world.random(3) === 0;
  const answer = await world.act("save", opened, {
    text: atTop(world, opened.text, word),
    propose: true,
    ...(unpublishes && { draft: true }),
  });
  if (answer.status !== 200) return { outcome: outcomeOf(answer) };
  world.proposals.push({
    post,
    word,
    unpublishes,
    file: opened.file,
    branch: answer.body.post.branch,
    commit: answer.body.commit,
  });
  world.acknowledged.add(word);
  return { outcome: "done" };
}

async function settleProposal(world) {
  const [proposal] = world.proposals.splice(world.random(world.proposals.length), 1);
  if (!proposal) return undefined;
  const { post, word, unpublishes, branch } = proposal;
  const { commits, files } = (await world.editor.api("conflicts", { branch }).expect(200)).body;
  const passages = files.flatMap(({ conflict }) => conflict?.passages ?? []);
  // The reviewer keeps the live side of each passage, and the proposed paragraph with it.
  const keep = ({ yours, theirs }) => theirs + (yours.includes(word) ? `${world.paragraph(word)}\n` : "");
  const choices = files.flatMap(({ file, conflict }) =>
    conflict?.theirs.includes(post.anchor)
      ? {
          file,
          text: conflict.between
            .map((part, at) => part + (conflict.passages[at] ? keep(conflict.passages[at]) : ""))
            .join(""),
        }
      : [],
  );
  if (choices.length === files.length) await world.act("settle", { branch }, { commits, choices });
  const commit = world.repo.git("rev-parse", branch);
  const screen = (await world.editor.get("/proposal").query({ branch }).expect(200)).text;
  const changes = /name="changes" value="([^"]*)"/.exec(screen)?.[1];
  const { status } = await world.editor.form("proposal/publish", { branch, commit, changes });
  if (status !== 200) {
    await world.editor.form("proposal/discard", { branch }).expect(200);
    return { outcome: "discarded" };
  }
  world.addLine(post, word, true);
  if (unpublishes) post.isPublic = false;
  const items = /<ul class="effects">(.*?)<\/ul>/s.exec(screen)?.[1].match(/<li>.*?<\/li>/gs) ?? [];
  return {
    outcome: passages.length > 0 ? "conflict, then done" : "done",
    said: { lines: items.map((item) => item.replace(/<cite>.*?<\/cite>|<[^>]+>/g, "").replaceAll("&quot;", '"')) },
  };
}

/** A save, with something else at a random moment of it. That may have a `head` start, in milliseconds. */
const overlapping = (other, head) =>
  withPost(async (world, post) => {
    const [opened, word, delay] = [await world.open(post), world.word(), world.random(120 + head) - head];
    const target = world.random(2) ? post : world.pick(world.present);
    let saving = Promise.resolve();
    world.isCalm = false;
    const begin = async () => {
      saving = sleep(Math.max(0, -delay)).then(() =>
        world.act("save", opened, { text: atTop(world, opened.text, word) }),
      );
      await sleep(Math.max(0, delay));
    };
    const second = await other(world, target, begin);
    const answer = await saving;
    world.isCalm = true;
    if (answer.status === 200) world.addLine(post, word, true);
    return { outcome: `${outcomeOf(answer)} and ${second.outcome}` };
  });
const after = (act) => async (world, post, begin) => {
  await begin();
  return act(world, post);
};

/** Each with how likely it is. */
export const actions = {
  create: [5, create],
  "working title": [2, beginWithWorkingTitle],
  edit: [4, withPost(async (world, post) => edit(world, post, await world.open(post)))],
  "open a tab": [
    4,
    withPost(async (world, post) => Object.assign(post, { tab: await world.open(post) }) && { outcome: "done" }),
  ],
  "save an old tab": [
    5,
    (world) => {
      // Its post may have been moved or deleted since, and its name taken.
      const post = world.pick(world.posts.filter(({ tab }) => tab));
      const tab = post?.tab;
      return post && edit(world, Object.assign(post, { tab: undefined }), tab);
    },
  ],
  upload: [6, withPost(upload)],
  borrow: [6, withPost(borrow, isDraft)],
  publish: [9, withPost((world, post) => setDraft(world, post, false), isDraft)],
  unpublish: [2, withPost((world, post) => setDraft(world, post, true), isPublic)],
  "save without the mark": [
    1,
    withPost(
      async (world, post) => {
        const opened = await world.open(post);
        return fromEditor(await world.act("save", opened, { text: opened.text.replace("draft: true\n", "") }), post);
      },
      (post) => isDraft(post),
    ),
  ],
  move: [5, withPost(move, (post) => post.isPublic || !post.isOnlyForEditor)],
  delete: [4, withPost(remove)],
  "edit on disk": [2, withPost(appendOnDisk)],
  "commit locally": [3, commitLocally],
  "push a post": [4, pushNew],
  "push an edit": [3, withPost(pushEdit)],
  "push a mark": [2, withPost(pushMark)],
  "push a move": [2, withPost(pushMove, (post) => post.isPublic || !post.isOnlyForEditor)],
  "push a deletion": [1, withPost(pushDelete)],
  "push a typo": [1, withPost(pushTypo, isPublic)],
  "bring back": [8, bringBack],
  "lose a reply": [3, withPost(saveUnanswered)],
  "propose against an edit": [
    3,
    withPost(async (world, post) => {
      if ((await propose(world, post))?.outcome !== "done") return undefined;
      const [opened, word] = [await world.open(post), world.word()];
      const answer = await world.act("save", opened, { text: atTop(world, opened.text, word) });
      if (answer.status === 200) world.addLine(post, word, true);
      return fromEditor(answer, post);
    }),
  ],
  propose: [5, withPost(propose)],
  "settle a proposal": [12, settleProposal],
  "save and edit on disk": [3, overlapping(after(appendOnDisk), 0)],
  "save and commit": [3, overlapping(after(commitLocally), 20)],
  "save and push": [3, overlapping(pushEdit, 250)],
};
