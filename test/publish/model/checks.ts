// What must hold after every step.
import { dirname } from "node:path";
import { expect } from "vitest";
import { crawl } from "../../support/crawl.js";
import { filesIn, wordsIn } from "./world.js";

const entrances = [
  "/",
  "/index.json",
  "/archives",
  "/categories",
  "/feed.xml",
  "/atom.xml",
  "/feed.json",
  "/sitemap.xml",
];

/** All that a reader can get: by following links, by guessing at every file's name, and by every address that once answered. */
export async function whatReadersGet(world, before) {
  const { url } = world.blog;
  const files = [...filesIn(world.repo).keys()].map((file) => file.replace("articles", "/article"));
  const guesses = files.flatMap((path) =>
    path.endsWith(".md") ? ["", ".json", ".md"].map((end) => path.slice(0, -3) + end) : path,
  );
  const pages = await crawl(url, [...entrances, ...guesses, ...(before?.known ?? [])]);
  const answering = [...pages].filter(([, { status }]) => status === 200);
  const { articles } = JSON.parse(pages.get("/index.json").text);
  const posts = new Map();
  for (const { url: path } of articles) posts.set(path, (await world.blog.json(path)).article);
  return {
    posts,
    files: new Set(answering.map(([path]) => path).filter((path) => path.endsWith(".png") && !path.includes(".card."))),
    known: new Set([
      ...(before?.known ?? []),
      ...answering.map(([path]) => path).filter((path) => !path.includes(".card.")),
    ]),
    ended: new Set([...pages].filter(([, { status }]) => status === 404).map(([path]) => path)),
    /** Where each word was found. */
    words: new Map(
      [...pages].flatMap(([path, { status, text, headers }]) =>
        status === 404 ? [] : wordsIn(text + (/^location,.*/m.exec(headers) ?? "")).map((word) => [word, path]),
      ),
    ),
  };
}

/** The words that readers may have. */
function allowedWords(world, before, now, said) {
  const allowed = new Set();
  for (const post of world.posts.filter(({ isPublic }) => isPublic)) {
    for (const word of post.lines) post.shown.add(word);
    for (const word of post.shown) allowed.add(word);
  }
  const files = filesIn(world.repo);
  for (const photo of world.photos) {
    const path = now.words.get(photo.word);
    const folder = path && dirname(path.replace("/article", "articles"));
    // One that was public stays so if its folder holds other posts, or if a push left its post behind.
    const staysBehind =
      before.words.has(photo.word) &&
      (said?.lines || [...files.keys()].some((file) => file.startsWith(`${folder}/`) && file.endsWith(".md")));
    const wasAnnounced = said?.lines?.some((line) => line.startsWith("Public ") && line.endsWith(path));
    const isUsed = [...photo.users].some(({ isPublic }) => isPublic);
    photo.isLoose =
      path !== undefined && Boolean(photo.isLoose || wasAnnounced || (staysBehind && (!isUsed || said?.lines)));
    if (photo.isLoose || isUsed) allowed.add(photo.word);
  }
  return allowed;
}

export async function requireNothingHiddenShown(world, before, now, said) {
  const allowed = allowedWords(world, before, now, said);
  expect(
    [...now.words].filter(([word]) => !allowed.has(word)),
    "hidden words that readers get",
  ).toEqual([]);
  const hidden = world.words.filter((word) => !allowed.has(word));
  const found = await Promise.all(
    hidden
      .filter((word) => before.words.has(word) || !before.searched?.has(word) || world.random(10) === 0)
      .map(async (word) => ({
        word,
        found: (await world.blog.json(`/search?q="${word}"`)).articles.filter(({ snippet }) => snippet.includes(word)),
      })),
  );
  now.searched = new Set(hidden);
  expect(
    found.filter(({ found }) => found.length > 0),
    "hidden words that a search finds",
  ).toEqual([]);
}

export function requireNothingLost(world, now) {
  const onDisk = [...filesIn(world.repo).values()].join();
  const stored = onDisk + world.repo.git("log", "--all", "--patch", "--text", "--format=");
  expect(
    [...world.acknowledged].filter((word) => !stored.includes(word)),
    "acknowledged words that are nowhere",
  ).toEqual([]);
  const served = world.committed.size > 0 ? world.repo.git("grep", "-h", "zq", "HEAD", "--", "*.md") : "";
  expect(
    [...world.committed].filter((word) => !served.includes(word)),
    "saved words that HEAD lacks",
  ).toEqual([]);
  for (const post of world.present) {
    const words = new Set(wordsIn(world.find(post).text?.split("---\n").at(-1) ?? ""));
    expect([...words].sort(), `the words of ${post.anchor}`).toEqual([...post.lines].sort());
  }
  const shown = [...now.posts.values()].map(({ html }) => [...new Set(wordsIn(html))].sort().join());
  const meant = world.posts.filter(({ isPublic }) => isPublic).map(({ lines }) => [...lines].sort().join());
  expect(shown.sort(), "the public posts").toEqual(meant.sort());
}

function requireLinesTrue(world, before, now, lines) {
  const all = lines.map((line) => line.replaceAll(world.blog.url, ""));
  const named = (verb) => all.flatMap((line) => new RegExp(`^${verb} +([^\\s,]+)`).exec(line)?.[1] ?? []).sort();
  const byId = ({ posts }) => new Map([...posts.values()].map((post) => [post.id, post]));
  const [was, is] = [byId(before), byId(now)];
  const only = (some, others) =>
    [...some.values()]
      .filter(({ id }) => !others.has(id))
      .map(({ url }) => url)
      .sort();
  const changed = [...is.values()].filter(
    ({ id, html, url }) =>
      was.has(id) && (was.get(id).url !== url || wordsIn(was.get(id).html).join() !== wordsIn(html).join()),
  );
  expect(
    { published: named("Published"), removed: named("Removed"), updated: named("Updated"), files: named("Public") },
    all.join("\n"),
  ).toEqual({
    published: only(is, was),
    removed: only(was, is),
    updated: changed.map(({ url }) => url).sort(),
    files: [...now.files].filter((path) => !before.files.has(path)).sort(),
  });
  for (const path of named("Gone")) expect(now.ended, all.join("\n")).toContain(path);
  for (const url of only(is, was)) {
    const count =
      /with (\d+) earlier/.exec(all.find((line) => new RegExp(`^Published +${url}(,|$)`).test(line)))?.[1] ?? 0;
    expect(Number(count), `the earlier versions of ${url}`).toBe(now.posts.get(url).revisions.length - 1);
  }
}

export function requireReportTrue(world, before, now, said) {
  if (said?.lines) return requireLinesTrue(world, before, now, said.lines);
  if (!said) return undefined;
  const { state, url } = said.answer.post;
  const shown = [...now.posts.values()].find(({ html }) => html.includes(said.post.anchor));
  return expect({ isLive: state === "published", url }, "what the editor said").toEqual({
    isLive: shown !== undefined,
    url: shown?.url ?? null,
  });
}
