// Compares what an engine and donabe publish of one site.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { run } from "./programs.mjs";
import { readOutput, wordsIn, writeSite } from "./sites.mjs";

const isFeed = ({ text }) => /<(rss|feed)\b|jsonfeed\.org\/version/.test(text.slice(0, 500));
const isSitemap = ({ text }) => text.includes("<urlset");
/** A site may have a template that writes this, and then the title of all that the engine lists. */
const isEngineList = ({ text }) => text.includes("Listed:");
const isDonabeList = ({ path, text }) => path.endsWith(".json") && text.includes('"articles":');

const wordsOf = (outputs) => new Set(outputs.flatMap(({ path, text }) => wordsIn(`${path} ${text}`)));

/** Without what an engine and donabe may spell differently. */
const plainPath = (path) => path.replace(/(\/index)?\.html$|\/$/, "");

/** The titles of the pages that a site's sitemaps name. A page names its neighbours too, but after itself. */
function titlesInSitemaps(outputs) {
  const addresses = outputs.filter(isSitemap).flatMap(({ text }) => text.match(/(?<=<loc>)[^<]*/g) ?? []);
  const pathOf = (address) => new URL(address.replaceAll("&#43;", "+").replaceAll("&amp;", "&")).pathname;
  const paths = new Set(addresses.map((address) => plainPath(decodeURIComponent(pathOf(address)))));
  const pages = outputs.filter((one) => paths.has(plainPath(one.path)) && !isEngineList(one));
  return new Set(pages.flatMap(({ text }) => wordsIn(/<title>[^<]*/.exec(text)?.[0] ?? text)[0] ?? []));
}

async function serve(donabe, dir) {
  const { createBlog } = await import(pathToFileURL(join(donabe, "dist/index.js")));
  const blog = await createBlog({ dir, log: { info() {}, warn() {}, error() {} } });
  const { url } = await blog.listen(0);
  async function get(path, query = "") {
    const response = await fetch(url + path.split("/").map(encodeURIComponent).join("/") + query, {
      redirect: "manual",
    });
    return {
      path,
      status: response.status,
      location: response.headers.get("location") ?? "",
      text: await response.text(),
    };
  }
  async function follow(path, hops = 5) {
    const answer = await get(path);
    return answer.location.startsWith("/") && hops > 0 ? follow(decodeURIComponent(answer.location), hops - 1) : answer;
  }
  const finds = async (word) => JSON.parse((await get("/search.json", `?q=${word}`)).text).articles.length > 0;
  return { get, follow, finds, close: () => blog.close() };
}

/** How donabe shows each file's words where the engine does not. */
async function leaksOf({ files, words, built, exported }, server) {
  const leaks = new Map();
  const leak = (word, how) => leaks.has(words.get(word).file) || leaks.set(words.get(word).file, how);
  const published = wordsOf(built);

  // The export has all that donabe means to publish, at whatever URL. The server is asked for the same, and for each
  // source file, with and without the folders that it lies in.
  const sources = Object.keys(files).flatMap((file) =>
    file.split("/").map((_, index, parts) => `/${parts.slice(index).join("/")}`),
  );
  const answers = [...exported];
  for (const path of new Set([...exported.map(({ path }) => path), ...sources]))
    if (!path.endsWith(".png")) answers.push(await server.get(path));
  for (const { path, text, location = "" } of answers)
    for (const word of wordsIn(`${path} ${location} ${text}`))
      if (!published.has(word)) leak(word, `is published at ${path}`);
  for (const word of words.keys())
    if (!published.has(word) && (await server.finds(word))) leak(word, "is found by a search");

  const titles = [...published].filter((word) => words.get(word).kind === "TITLE");
  const [listed, inLists] = [wordsOf(built.filter(isEngineList)), wordsOf(exported.filter(isDonabeList))];
  for (const word of titles) if (await server.finds(word)) inLists.add(word);
  for (const [name, theirs, ours] of [
    ["lists", listed, inLists],
    ["feeds", wordsOf(built.filter(isFeed)), wordsOf(exported.filter(isFeed))],
    ["sitemaps", titlesInSitemaps(built), titlesInSitemaps(exported)],
  ]) {
    for (const word of theirs.size > 0 ? titles : [])
      if (ours.has(word) && !theirs.has(word)) leak(word, `is in donabe's ${name}, and not in the engine's`);
  }
  return [...leaks].map(([file, how]) => `${file} ${how}`);
}

/** What the engine publishes, and donabe does not at the same URL. */
async function gapsOf({ files, words, built, exported, warnings }, server, engine) {
  const [differences, heldBack] = [[], []];
  const shown = wordsOf(exported);
  const isShown = (file) => [...shown].some((word) => words.get(word).file === file);
  // A title alone may be part of a link or a redirect.
  const hasText = ({ text }) => wordsIn(text).some((word) => words.get(word).kind !== "TITLE");
  const pages = built.filter((one) => hasText(one) && !isFeed(one));
  for (const { path, text } of pages) {
    // Jekyll writes the page whose URL is `/tea` to tea.html.
    const answers = [await server.get(path), await server.get(path.replace(/\.html$/, ""))];
    const answer = answers.find(({ status }) => status === 200) ?? answers[0];
    const missing = wordsIn(text).filter((word) => answer.status !== 200 || !answer.text.includes(word));
    if (missing.length === 0) continue;
    const { file } = words.get(missing[0]);
    const kinds = missing.map((word) => words.get(word).kind);
    const said = (await warnings()).find(
      (line) => line.startsWith(`${file}:`) && /held back(?! from lists)|not published/.test(line),
    );
    const reason =
      said?.replace(/^.*?:\d+: |;.*/g, "") ??
      (kinds.includes("HELD") && !kinds.includes("WORD") ? "as the manual says" : undefined) ??
      engine.whyHeldBack?.({ file, files, isShown });
    if (reason) heldBack.push(`${file}: ${reason}`);
    else differences.push(`${file} is not whole at ${path}, which answers ${answer.status}`);
  }

  const others = engine.listsAndRedirects?.(built, ({ text }) => wordsIn(text).some((word) => shown.has(word))) ?? [];
  for (const path of others) {
    const { status } = await server.follow(path);
    if (status !== 200) differences.push(`${path} leads to no page, but to ${status}`);
  }
  return { differences, heldBack, urls: pages.length + others.length };
}

/** `donabe` is the folder of a built copy. `build` has the engine write a site to a folder. */
export async function compare({ files, dir, donabe, build, engine }) {
  const site = join(dir, "site");
  const words = writeSite(site, files);
  const command = (...args) => run(dir, process.execPath, join(donabe, "dist/cli/main.js"), ...args);
  const unbuilt = (why) => ({
    leaks: [],
    differences: [why],
    heldBack: [],
    urls: 0,
    hidden: 0,
    warnings: async () => [],
  });
  try {
    await build(site, join(dir, "engine"));
    await command("build", site, "--no-search", "--out", join(dir, "donabe"));
  } catch (error) {
    return unbuilt(`the site cannot be built: ${`${error.message}${error.stdout}`.slice(0, 1000)}`);
  }
  const [built, exported] = ["engine", "donabe"].map((name) => readOutput(join(dir, name)));
  if (wordsOf(built).size === 0) return unbuilt("the engine published no word, so the site shows nothing");

  let checked;
  async function warnings() {
    // `check` exits with 1 on an error, and prints it all the same.
    checked ??= await command("check", "--all", site).catch((error) => error);
    return checked.stdout.split("\n").filter((line) => /:\d+: /.test(line) && !line.startsWith("donabe.yml"));
  }
  const both = { files, words, built, exported, warnings };
  const server = await serve(donabe, site);
  try {
    const hidden = words.size - wordsOf(built).size;
    return { leaks: await leaksOf(both, server), ...(await gapsOf(both, server, engine)), hidden, warnings };
  } finally {
    await server.close();
  }
}
