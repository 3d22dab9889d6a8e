// Blogs whose size is fixed: one of a single post, one in Jekyll's format, and one with a very long post.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { commitBlog, postWriter } from "./blog.mjs";
import { megabytesNow } from "./memory.mjs";
import { get, startDonabe, stop, untilServed } from "./processes.mjs";
import { alternate, forEachSide, millisecondsOf } from "./rounds.mjs";
import { timeToIndex } from "./starting.mjs";

const idleMs = 30_000;

export async function measureOnePost({ sides, scratch }) {
  const files = { "articles/tea.md": postWriter()(0).first };
  const blogs = Object.fromEntries(
    Object.entries(sides).map(([side, { program }]) => [
      side,
      { program, dir: commitBlog(`${scratch}/one-${side}`, files) },
    ]),
  );
  const times = await alternate(11, forEachSide(blogs, "onePostStart", timeToIndex));
  const sizes = Object.entries(blogs).map(async ([side, blog]) => {
    const { child, url } = await startDonabe(blog);
    // A text that no earlier start has rendered, as on a blog that is in use.
    writeFileSync(`${blog.dir}/articles/tea.md`, `${files["articles/tea.md"]}\nOne more line.\n`);
    await untilServed(`${url}/article/tea`, "One more line.");
    await sleep(idleMs);
    const megabytes = megabytesNow(child.pid);
    await stop(child);
    return [`${side}.onePostMegabytes`, megabytes];
  });
  return { ...times, ...Object.fromEntries(await Promise.all(sizes)) };
}

/** The same 3,000 posts in both formats. */
export async function measureJekyll({ sides: { present }, scratch }) {
  const write = postWriter();
  const texts = Array.from({ length: 3000 }, (_, n) => write(n).first);
  const formats = {
    jekyllSavedFile: { "_config.yml": "permalink: /article/:title\n", fileOf: (n) => `_posts/2020-01-02-post-${n}.md` },
    ownSavedFile: { fileOf: (n) => `articles/post-${n}.md` },
  };
  const [saves, children] = [{}, []];
  for (const [name, { fileOf, ...config }] of Object.entries(formats)) {
    const files = { ...config, ...Object.fromEntries(texts.map((text, n) => [fileOf(n), text])) };
    const { dir, url, child } = await startDonabe({ ...present, dir: commitBlog(`${scratch}/${name}`, files) });
    children.push(child);
    saves[name] = async (round) => {
      await get(`${url}/article/post-3`);
      await sleep(1500);
      return millisecondsOf(() => {
        writeFileSync(`${dir}/${fileOf(3)}`, `${texts[3]}\nSaved ${round} times.\n`);
        return untilServed(`${url}/article/post-3`, `Saved ${round} times`);
      });
    };
  }
  const times = await alternate(7, saves);
  for (const child of children) await stop(child);
  return times;
}

/** Each search is for a word in the post's last paragraph, and is new to the cache. */
export async function measureLongSearch({ sides: { present }, scratch }) {
  const paragraph = `${"Plain words about tea and rice. ".repeat(8)}\n\n`;
  const words = Array.from({ length: 6 }, (_, round) => `needle${round}x`);
  const [searches, children] = [{}, []];
  for (const [name, bytes] of Object.entries({ shortSearch: 100_000, longSearch: 1_000_000 })) {
    const files = { "articles/tea.md": `# Tea\n\n${paragraph.repeat(bytes / paragraph.length)}${words.join(" ")}\n` };
    const { url, child } = await startDonabe({ ...present, dir: commitBlog(`${scratch}/${name}`, files) });
    children.push(child);
    const search = async (word) => {
      const { articles } = JSON.parse(await get(`${url}/search.json?q=rice+${word}`));
      if (articles.length !== 1) throw new Error(`a search for ${word} missed the long post`);
    };
    await search(words[5]);
    searches[name] = (round) => millisecondsOf(() => search(words[round]));
  }
  const times = await alternate(5, searches);
  for (const child of children) await stop(child);
  return times;
}
