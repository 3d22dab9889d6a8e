// A served blog with its writers, and what they have meant to do with it. Nothing here asks donabe what is true: a post is
// found on the disk by its first word, and who may read it follows from the actions that were acknowledged.
import { readdirSync, readFileSync } from "node:fs";
import { logIn, token } from "../../support/blog.js";
import { startServer } from "../../support/command.js";
import { cloneOf, newRepo } from "../../support/repo.js";

export const wordsIn = (text) => text.match(/zq\d+[a-z]/g) ?? [];

/** Every file below a folder, with its content. */
export const filesIn = (repo) =>
  new Map(
    readdirSync(repo.path("articles"), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => [
        `${parentPath}/${name}`.slice(repo.dir.length + 1),
        readFileSync(`${parentPath}/${name}`, "latin1"),
      ]),
  );

export class World {
  /**
   * Each has its `anchor`, which is never removed; `isPublic`; the words that its text must hold, in `lines`, and must
   * not, in `removed`; and in `shown` every word that its writers have meant readers to have.
   */
  posts = [];
  /** Each has its `word`, and the posts that it was put in, as `users`. */
  photos = [];
  proposals = [];
  /** While nothing else is writing, a request is sometimes sent again. */
  isCalm = true;
  /** Every word that has been written, and those that a write has acknowledged. */
  words = [];
  acknowledged = new Set();
  /** The words that must be in the served commit. */
  committed = new Set();

  static async start(seed, install) {
    const world = new World(seed);
    world.repo = newRepo({
      "config.yml": "title: Model\nperPage: 50\nfeed: {limit: 50}\nimages: {cards: false}\n",
      "articles/keep.txt": "Keeps the folder.\n",
    });
    world.blog = await startServer(world.repo.dir, { env: { DONABE_TOKEN: token }, install });
    world.editor = await logIn(world.blog.url, { name: "Editor", email: "editor@example.com" });
    world.writer = await cloneOf(world.blog.remote());
    return world;
  }

  constructor(seed) {
    this.state = (seed * 2_654_435_761) >>> 0;
  }

  /** A whole number below `limit`. */
  random(limit) {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(items) {
    return items[this.random(items.length)];
  }

  word() {
    this.words.push(`zq${this.words.length}${"abcdefghijklmnopqrstuvwxyz"[this.random(26)]}`);
    return this.words.at(-1);
  }

  /** Long enough that git tells posts apart by their words, and not by their metadata. */
  paragraph = (word) => `\n${`${word} `.repeat(8).trim()}.\n`;

  addPost(anchor, isPublic, more = []) {
    const post = { anchor, isPublic, lines: new Set([anchor, ...more]), removed: new Set(), shown: new Set() };
    this.posts.push(post);
    for (const word of post.lines) this.acknowledged.add(word);
    return post;
  }

  addLine(post, word, isCommitted) {
    post.lines.add(word);
    this.acknowledged.add(word);
    if (isCommitted) this.committed.add(word);
  }

  removeLine(post, word) {
    post.lines.delete(word);
    post.removed.add(word);
    // Its writer has taken it back, and it may never have been committed.
    if (!this.committed.delete(word)) this.acknowledged.delete(word);
  }

  removePost(post) {
    Object.assign(post, { isPublic: false, isDeleted: true });
    for (const word of post.lines) this.committed.delete(word);
  }

  get present() {
    return this.posts.filter((post) => !post.isDeleted);
  }

  /** The post's file and text, in the served checkout or in a clone. */
  find(post, repo = this.repo) {
    const [file, text] =
      [...filesIn(repo)].find(([file, text]) => file.endsWith(".md") && text.includes(post.anchor)) ?? [];
    return { file, text };
  }

  /** What the editor's page holds once a post is opened. */
  async open(post, branch) {
    const { file } = this.find(post);
    const page = await this.editor.get("/edit").query({ file, branch }).expect(200);
    const entities = { quot: '"', amp: "&", lt: "<", gt: ">", "#39": "'" };
    const start = /data-start="([^"]*)"/
      .exec(page.text)[1]
      .replace(/&(quot|amp|lt|gt|#39);/g, (_, name) => entities[name]);
    return JSON.parse(start).post;
  }

  /** Sends an action as the editor's page does. Of its questions, only one about a post's own past or a taken address gets a yes. */
  async act(action, { file, id, branch, text }, more) {
    const body = { file, id, branch, base: text, text, ...more };
    const answer = await this.editor.api(action, body);
    const { effects = [], digest } = answer.body.question ?? {};
    const isAboutPast =
      more?.draft === false &&
      effects.length > 0 &&
      effects.every(({ verb, remark }) => verb === "Taken" || remark.includes("earlier version"));
    const sent = isAboutPast ? { ...body, confirmed: digest } : body;
    const last = isAboutPast ? await this.editor.api(action, sent) : answer;
    if (last.status === 200 && this.isCalm && this.random(3) === 0) {
      const refs = this.repo.git("for-each-ref");
      await this.editor.api(action, sent).expect(200);
      if (this.repo.git("for-each-ref") !== refs) throw new Error(`${action} was sent twice, and happened twice`);
    }
    return last;
  }
}
