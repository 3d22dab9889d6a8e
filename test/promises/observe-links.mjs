// Where addresses lead, for those whose whole answer is not recorded.
import { imageSize } from "image-size";
import { engineBlogs, makeEngineBlog } from "./30735fe/engine-blogs.mjs";
import { captures } from "./observe.mjs";
import { pathOf, request, withServer } from "./serving.mjs";

/** What an address gives after any redirects: a picture's size, or else where it ends and a feed's ids. */
export async function observeLink(origin, path, redirects = 3) {
  const { status, type, location, bytes, text, json } = await request(origin, path);
  if (location && redirects > 0) return observeLink(origin, pathOf(location), redirects - 1);
  if (status !== 200) return { status };
  // A copy or a card that is made anew may get another address, so long as the old one leads there.
  if (/^image\/(png|webp)/.test(type)) {
    const { width, height } = imageSize(bytes);
    return { status, type, width, height };
  }
  const entries = captures(text, /<(?:item|entry|url)>.*?<(?:guid|id|loc)\b[^>]*>([^<]+)/gs);
  return { status, type, at: path, ids: /^application.*xml$/.test(type) ? entries : json?.items?.map(({ id }) => id) };
}

export async function observeLinks(origin, paths) {
  const answers = {};
  for (const path of paths) answers[path] = await observeLink(origin, path);
  return answers;
}

/** The posts of one engine's blog, and where its addresses lead. `dir` is an empty folder. */
export function observeEngine(install, dir, engine) {
  makeEngineBlog(dir, engine);
  return withServer(install, dir, async (origin) => {
    const { config, articles } = (await request(origin, "/index.json")).json;
    const posts = [];
    for (const { id, url, title, date } of articles) {
      const { json } = await request(origin, url, { headers: { accept: "application/json" } });
      posts.push({ id, url, title, date, pictures: captures(json.article.html, /<img [^>]*?\bsrc="([^"]+)"/g) });
    }
    const paths = [
      ...posts.flatMap(({ url, pictures }) => [url, ...pictures]),
      ...engineBlogs[engine].paths.split(" "),
    ];
    return { engine: config.engine, posts, links: await observeLinks(origin, ["/feed.xml", ...paths]) };
  });
}
