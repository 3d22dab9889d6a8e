// Search in a static export: asks Pagefind in place of the server, and draws the search page.

/** Chinese and Japanese. In an index of another language, donabe has put spaces round their words. */
const unspaced = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]`;
const unspacedRun = new RegExp(`${unspaced}+`, "gu");
const unspacedOrStop = `(?:${unspaced}|[、。「」，！？：])`;
const gapInRun = new RegExp(`(?<=${unspacedOrStop}(?:</mark>)?) +(?=(?:<mark>)?${unspacedOrStop})`, "gu");
const hasGaps = !/^(zh|ja)\b/i.test(document.documentElement.lang);

const withoutGaps = (text) => (hasGaps ? text.replace(gapInRun, "").replace(/ +/g, " ").trim() : text);

function withGaps(query) {
  if (!Intl.Segmenter) return query;
  const segmenter = new Intl.Segmenter("ja", { granularity: "word" });
  const inWords = (run) => ` ${Array.from(segmenter.segment(run), ({ segment }) => segment).join(" ")} `;
  return query.replace(unspacedRun, inWords);
}

async function openIndex([first, ...others]) {
  const options = { baseUrl: "/", excerptEllipsis: "…" };
  const { createInstance } = await import(`${first}pagefind.js`);
  const index = createInstance({ ...options, basePath: first });
  await Promise.all(others.map((part) => index.mergeIndex(part, options)));
  return index;
}

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const punctuation = /[^\p{L}\p{N}\s+#_]/gu;
const unspacedStart = new RegExp(`^${unspaced}`, "u");

/** Whether a word of a page starts with `word`. `node.js` counts as one word, and as two. */
function hasStart({ content, meta }, word) {
  const [text, start] = [folded(`${content} ${meta.title} ${meta.tags}`), folded(word).replace(punctuation, "")];
  if (unspacedStart.test(start)) return text.includes(start);
  // Only Pagefind knows where it cut these into words.
  if (/\p{sc=Thai}/u.test(start)) return true;
  return ["", " "].some((gap) => ` ${text.replace(punctuation, gap)}`.replace(/\s/g, " ").includes(` ${start}`));
}

/**
 * Where a part of the index lacks a word, Pagefind settles for a shorter one ("the" for "theory") or goes without.
 * Those hits would crowd out another part's true ones, so a part counts only if it has every word, whole or begun.
 */
async function searchStrictly(index, query, options) {
  const { results } = await index.search(query, options);
  if (results.length === 0 || /^".+"$/.test(query)) return results;
  const partOf = ({ id }) => id.split("_")[0];
  const bestOfParts = new Map(results.toReversed().map((hit) => [partOf(hit), hit]));
  for (const word of new Set(query.replaceAll('"', " ").match(/\S+/g))) {
    const haveWhole = new Set((await index.search(`"${word}"`)).results.map(partOf));
    const unsure = [...bestOfParts].filter(([part]) => !haveWhole.has(part));
    await Promise.all(unsure.map(async ([part, hit]) => hasStart(await hit.data(), word) || bestOfParts.delete(part)));
  }
  return results.filter((hit) => bestOfParts.has(partOf(hit)));
}

function articleOf({ url, meta, excerpt, filters }) {
  // Pagefind escapes angle brackets, and nothing else.
  const snippet = withoutGaps(excerpt).replace(/&(?![lg]t;)/g, "&amp;");
  return { url, title: withoutGaps(meta.title), snippet, date: filters.date[0] };
}

/** A function from a search's URL to as much of the server's model as the index can give. */
export function indexSearch(settings) {
  let opening;
  async function find(query, category) {
    if (settings.index.length === 0) return [];
    opening ??= openIndex(settings.index);
    try {
      return await searchStrictly(await opening, withGaps(query), { filters: category ? { in: category } : {} });
    } catch (error) {
      opening = undefined;
      throw error;
    }
  }
  return async ({ searchParams }, _signal, perPage) => {
    const query = (searchParams.get("q") ?? "").trim().normalize();
    const hits = await find(
      query,
      searchParams
        .get("in")
        ?.normalize()
        .replace(/^\/+|\/+$/g, ""),
    );
    const pages = Math.max(1, Math.ceil(hits.length / perPage));
    const page = Math.min(pages, Math.max(1, Number.parseInt(searchParams.get("page"), 10) || 1));
    const shown = await Promise.all(hits.slice((page - 1) * perPage, page * perPage).map((hit) => hit.data()));
    return { query, articles: shown.map(articleOf), pagination: { page, pages, total: hits.length }, suggestion: null };
  };
}

function drawEntry(blank, { url, title, snippet, date }, { settings, marked }) {
  const entry = blank.cloneNode(true);
  Object.assign(entry.querySelector("a"), { href: url, textContent: title });
  const day = new Date(date).toLocaleString([document.documentElement.lang || "en", "en"], settings.dateOptions);
  Object.assign(entry.querySelector("time") ?? {}, { dateTime: date, textContent: day });
  entry.querySelector(".snippet")?.append(marked(snippet));
  return entry;
}

function drawPagination({ page, pages }, { element, t }) {
  const link = (rel, word, to) => {
    const url = new URL(location);
    url.searchParams.set("page", to);
    return to >= 1 && to <= pages && element("a", { rel, href: url }, t(word));
  };
  const place = element("span", {}, t("pageOf", { page, pages }));
  const parts = [link("prev", "previous", page - 1), place, link("next", "next", page + 1)];
  return pages > 1 ? element("nav", { className: "pagination", ariaLabel: t("pages") }, ...parts) : "";
}

/** Does in the page what the server would have done with its address. */
export async function showResults(results, search) {
  const { ask, element, settings, t } = search;
  const url = new URL(location);
  const [query, category] = [url.searchParams.get("q")?.trim(), url.searchParams.get("in")];
  for (const field of document.querySelectorAll("form.search [name=q]")) {
    field.defaultValue = query ?? "";
    if (category) field.after(element("input", { type: "hidden", name: "in", value: category }));
  }
  if (!query) return;

  document.title = document.title.replace(t("search"), () => t("searchFor", { query }));
  const status = results.querySelector("[role=status]");
  status.textContent = "";
  const model = await ask(url, undefined, settings.perPage).catch(() => undefined);
  const count = model?.pagination.total;
  status.textContent = t(model ? (count > 0 ? "results" : "noResults") : "searchFailed", { query, count });
  if (!count) return;
  status.className = "byline results";
  const list = document.getElementById("search-entry").content.cloneNode(true);
  const blank = list.querySelector("article");
  blank.replaceWith(...model.articles.map((article) => drawEntry(blank, article, search)));
  results.append(list, drawPagination(model.pagination, search));
}
