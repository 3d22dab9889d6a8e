import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serve } from "../../support/blog.js";
import { newRepo } from "../../support/repo.js";

const step = (...kinds) => fc.record({ kind: fc.constantFrom(...kinds), pick: fc.nat(99) });
const merge = fc.record({
  kind: fc.constant("merge"),
  side: fc.array(step("add", "edit", "move"), { minLength: 1, maxLength: 3 }),
  main: fc.array(step("add", "edit"), { maxLength: 2 }),
  fixesTypo: fc.boolean(),
  pick: fc.nat(99),
});
const steps = fc.array(
  fc.oneof({ weight: 4, arbitrary: step("add", "edit", "move", "copy", "delete", "readd") }, merge),
  {
    minLength: 6,
    maxLength: 12,
  },
);

/** Plays steps on a real repository, and writes down what each post's history should then be. */
class Story {
  repo = newRepo();
  posts = [];
  deleted = [];
  count = 0;

  unique() {
    return createHash("sha1")
      .update(String(++this.count))
      .digest("hex");
  }

  commit(post, files, changedText) {
    const date = new Date(Date.UTC(2020, 0, 1) + ++this.count * 3_600_000).toISOString();
    post.revisions.unshift({ sha: this.repo.commit(files, { date }), date, changedText });
  }

  /** Each branch edits a line of its own, so that merges are clean. `pathOf` is a post's path on this branch. */
  play({ kind, pick }, line = 0, among = this.posts, pathOf = (post) => post.path) {
    const fresh = () => `articles/${["", "x/", "x/y/"][pick % 3]}p${++this.count}.md`;
    const newText = () => `${Array.from({ length: 15 }, () => this.unique()).join("\n")}\n`;
    const post = among[pick % among.length];
    const text = post && this.repo.read(pathOf(post));
    if (kind === "readd" && this.deleted.length > 0) {
      const back = this.deleted.pop();
      this.posts.push(back);
      this.commit(back, { [back.path]: newText() }, true);
    } else if (!post || ["add", "readd", "copy"].includes(kind)) {
      const added = { path: fresh(), revisions: [], formerPaths: [] };
      this.posts.push(added);
      this.commit(added, { [added.path]: kind === "copy" && post ? text : newText() }, true);
    } else if (kind === "edit") {
      this.commit(post, { [pathOf(post)]: text.split("\n").with(line, this.unique()).join("\n") }, true);
    } else if (kind === "move") {
      post.formerPaths.push(post.path);
      post.path = fresh();
      this.commit(post, { [post.formerPaths.at(-1)]: null, [post.path]: text }, false);
    } else {
      this.deleted.push(...this.posts.splice(this.posts.indexOf(post), 1));
      this.repo.commit({ [post.path]: null });
    }
  }

  merge({ side, main, fixesTypo, pick }) {
    const onMain = new Map(this.posts.map((post) => [post, post.path]));
    // Git cannot tell which of two like files went where if both move at once, so a branch moves one post at most.
    const firstMove = side.findIndex(({ kind }) => kind === "move");
    this.repo.git("switch", "-C", "side");
    for (const [i, one] of side.entries())
      this.play(one.kind === "move" && i > firstMove ? { ...one, kind: "edit" } : one, 4);
    this.repo.git("switch", "main");
    for (const one of main) this.play(one, 9, [...onMain.keys()], (post) => onMain.get(post));
    this.repo.git("-c", "merge.directoryRenames=false", "merge", "--no-ff", "--no-commit", "side");
    if (fixesTypo) this.play({ kind: "edit", pick }, 14);
    else this.repo.commit();
  }
}

const urlOf = (path) => path.replace(/^articles/, "/article").replace(/\.md$/, "");

test("any history of adds, edits, moves, copies, deletions and merges is read as it was made", async () => {
  const property = fc.asyncProperty(steps, async (steps) => {
    const story = new Story();
    story.play({ kind: "add", pick: 0 });
    // One server reads the history as it grows, and another all at once.
    const running = await serve(story.repo);
    for (const one of steps) {
      if (one.kind === "merge") story.merge(one);
      else story.play(one);
      await running.reload();
    }
    for (const blog of [running, await serve(story.repo)]) {
      expect((await blog.json("/healthz")).articles).toBe(story.posts.length);
      for (const { path, revisions, formerPaths } of story.posts) {
        const { article } = await blog.json(urlOf(path));
        expect(article.revisions.map(({ sha }) => sha)).toEqual(revisions.map(({ sha }) => sha));
        expect(article.created).toBe(revisions.at(-1).date);
        expect(article.updated).toBe(revisions.find(({ changedText }) => changedText).date);
        for (const former of formerPaths) expect(await blog.location(urlOf(former))).toBe(urlOf(path));
      }
      await blog.close();
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 15), endOnFailure: true });
}, 600_000);
