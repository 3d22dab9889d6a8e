// Search in a static export: asks the export's own index in place of the server, and draws the search page.

/** `url` is the search page's, beside which the export lists the parts of its index. */
async function openIndex({ pathname }) {
  const response = await fetch(`${pathname.replace(/\/(index\.html)?$/, "")}/parts.json`, { cache: "no-cache" });
  if (!response.ok) throw new Error(`The search index answered ${response.status}`);
  const list = await response.json();
  return (await import(`${list.code}/search.js`)).openSearch(list);
}

/** A function from a search's URL to as much of the server's model as the index can give. */
export function indexSearch() {
  let opening;
  async function ask(url, perPage) {
    const query = (url.searchParams.get("q") ?? "").trim();
    const category = (url.searchParams.get("in") ?? "").normalize().replace(/^\/+|\/+$/g, "");
    opening ??= openIndex(url);
    const page = Number.parseInt(url.searchParams.get("page"), 10) || 1;
    const { respelled, ...found } = await (await opening)(query, category, page, perPage);
    const other = `${url.pathname}?${new URLSearchParams({ q: respelled, ...(category && { in: category }) })}`;
    return { ...found, query, suggestion: respelled ? { query: respelled, url: other } : null };
  }
  const afresh = (url, perPage) => {
    opening = undefined;
    return ask(url, perPage);
  };
  // A newer export may have replaced the files since the index was opened.
  return (url, _signal, perPage) => ask(url, perPage).catch(() => afresh(url, perPage));
}

function drawEntry(blank, { url, markedTitle, snippet, date }, { settings, marked }) {
  const entry = blank.cloneNode(true);
  Object.assign(entry.querySelector("a"), { href: url, dir: "auto" }).replaceChildren(marked(markedTitle));
  const day = new Date(date).toLocaleString([document.documentElement.lang || "en", "en"], settings.dateOptions);
  Object.assign(entry.querySelector("time") ?? {}, { dateTime: date, textContent: day });
  entry.querySelector(".snippet")?.append(marked(snippet));
  entry.querySelector(".snippet")?.setAttribute("dir", "auto");
  return entry;
}

function drawPages(pages, { element, marked }) {
  const row = ({ url, markedTitle, snippet }) =>
    element("li", { dir: "auto" }, element("a", { href: url }, marked(markedTitle)), element("p", {}, marked(snippet)));
  return element("ul", { className: "found-pages" }, ...pages.map(row));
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
  const pages = model?.pagination.page === 1 ? model.pages : [];
  const onPages = t("pageResults", { query, count: pages.length });
  const onPosts = t(model ? (count > 0 ? "results" : "noResults") : "searchFailed", { query, count });
  status.textContent = count || pages.length === 0 ? onPosts : onPages;
  if (model?.suggestion) {
    const link = element("a", { href: model.suggestion.url }, t("searchSuggestion", model.suggestion));
    status.after(element("p", { className: "suggestion" }, link));
  }
  if (!count && pages.length === 0) return;
  status.className = "byline results";
  if (!count) return status.after(drawPages(pages, search));
  if (pages.length > 0) status.before(element("p", { className: "byline results" }, onPages), drawPages(pages, search));
  const list = document.getElementById("search-entry").content.cloneNode(true);
  const blank = list.querySelector("article");
  blank.replaceWith(...model.articles.map((article) => drawEntry(blank, article, search)));
  results.append(list, drawPagination(model.pagination, search));
}
