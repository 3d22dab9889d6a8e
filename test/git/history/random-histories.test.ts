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
const alone = ["add", "edit", "move", "copy", "delete", "rewrite", "copyAndEdit"];
const withReusedPaths = ["readd", "reuse", "vacate", "swap", "chain"];
const mergedReuse = fc.record({
  kind: fc.constant("merge"),
  side: fc.array(step("delete", ...withReusedPaths), { minLength: 1, maxLength: 3 }),
  main: fc.constant([]),
  fixesTypo: fc.boolean(),
  pick: fc.nat(99),
});
const steps = fc.array(fc.oneof({ weight: 4, arbitrary: step(...alone, ...withReusedPaths) }, merge, mergedReuse), {
  minLength: 6,
  maxLength: 12,
});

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

  newText() {
    return `${Array.from({ length: 15 }, () => this.unique()).join("\n")}\n`;
  }

  newPost(path) {
    const post = { path, revisions: [], formerPaths: [] };
    this.posts.push(post);
    return post;
  }

  commit(post, files, changedText) {
    this.commitAll(files, [[post, changedText]]);
  }

  commitAll(files, changed) {
    const date = new Date(Date.UTC(2020, 0, 1) + ++this.count * 3_600_000).toISOString();
    const sha = this.repo.commit(files, { date });
    for (const [post, changedText] of changed) post.revisions.unshift({ sha, date, changedText });
  }

  /** Once a post has moved away from a path, no post that was deleted there comes back. */
  leave(posts) {
    this.deleted = this.deleted.filter(({ path }) => posts.every((post) => post.path !== path));
  }

  /** Each post takes the next one's path, and the last takes `end`. A path that is left gets a new post. */
  shift(posts, end, edits) {
    const paths = [...posts.map(({ path }) => path), end];
    const files = {};
    for (const [i, post] of posts.entries()) {
      const text = this.repo.read(post.path);
      post.formerPaths.push(post.path);
      post.path = paths[i + 1];
      files[post.path] = edits ? text.split("\n").with(2, this.unique()).join("\n") : text;
    }
    const changed = posts.map((post) => [post, edits]);
    if (end !== paths[0]) changed.push([this.newPost(paths[0]), true]);
    this.commitAll({ [paths[0]]: this.newText(), ...files }, changed);
  }

  /** Each branch edits a line of its own, so that merges are clean. `pathOf` is a post's path on this branch. */
  play({ kind, pick }, line = 0, among = this.posts, pathOf = (post) => post.path) {
    const fresh = () => `articles/${["", "x/", "x/y/"][pick % 3]}p${++this.count}.md`;
    const edited = (text) => text.split("\n").with(line, this.unique()).join("\n");
    const returning = this.deleted.filter(({ path }) => this.posts.every((other) => other.path !== path)).at(-1);
    const post = among[pick % among.length];
    const text = post && this.repo.read(pathOf(post));
    // Git cannot tell a copy from its original, so only a text that no other post resembles is moved in these ways.
    const [first, second] = [...among.slice(pick % among.length), ...among].filter((one) => !one.isCopied);
    if (kind === "readd" && returning) {
      this.posts.push(...this.deleted.splice(this.deleted.indexOf(returning), 1));
      this.commit(returning, { [returning.path]: edited(returning.lastText) }, true);
    } else if (kind === "reuse" && returning) {
      this.commit(this.newPost(returning.path), { [returning.path]: this.newText() }, true);
    } else if (["vacate", "swap", "chain"].includes(kind) && first) {
      const moving = kind === "vacate" || !second || second === first ? [first] : [first, second];
      this.leave(moving);
      this.shift(moving, kind === "swap" && moving.length > 1 ? first.path : fresh(), pick % 2 === 0);
    } else if (!post || ["add", ...withReusedPaths].includes(kind)) {
      const added = this.newPost(fresh());
      this.commit(added, { [added.path]: this.newText() }, true);
    } else if (kind === "copy" || kind === "copyAndEdit") {
      const copy = this.newPost(fresh());
      copy.isCopied = post.isCopied = true;
      const changed = (kind === "copy" ? [copy] : [copy, post]).map((one) => [one, true]);
      this.commitAll({ [copy.path]: text, [post.path]: kind === "copy" ? text : edited(text) }, changed);
    } else if (kind === "edit") {
      this.commit(post, { [pathOf(post)]: edited(text) }, true);
    } else if (kind === "rewrite") {
      const added = this.newPost(fresh());
      const changed = [post, added].map((one) => [one, true]);
      this.commitAll({ [post.path]: this.newText(), [added.path]: this.newText() }, changed);
    } else if (kind === "move") {
      this.leave([post]);
      post.formerPaths.push(post.path);
      post.path = fresh();
      this.commit(post, { [post.formerPaths.at(-1)]: null, [post.path]: text }, false);
    } else {
      post.lastText = text;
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
    if (fixesTypo && this.posts.length > 0) this.play({ kind: "edit", pick }, 14);
    else this.repo.commit();
  }
}

const urlOf = (path) => path.replace(/^articles/, "/article").replace(/\.md$/, "");

test("any history of adds, edits, moves, copies, deletions, reused paths and merges is read as it was made", async () => {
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
    const held = story.posts.flatMap(({ path, formerPaths }) => [path, ...formerPaths]);
    for (const blog of [running, await serve(story.repo)]) {
      const ids = new Set();
      expect((await blog.json("/healthz")).articles).toBe(story.posts.length);
      for (const { path, revisions, formerPaths } of story.posts) {
        const { article } = await blog.json(urlOf(path));
        expect(article.revisions.map(({ sha }) => sha)).toEqual(revisions.map(({ sha }) => sha));
        expect(article.created).toBe(revisions.at(-1).date);
        expect(article.updated).toBe(revisions.find(({ changedText }) => changedText).date);
        ids.add(article.id);
        for (const former of formerPaths.filter((one) => held.filter((other) => other === one).length === 1))
          expect(await blog.location(urlOf(former))).toBe(urlOf(path));
      }
      expect(ids.size).toBe(story.posts.length);
      await blog.close();
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 15), endOnFailure: true });
}, 600_000);
