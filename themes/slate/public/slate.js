// Changes pages through the JSON API. Whatever it cannot draw, or fetch, it leaves to the browser.
const { draw, titleOf, trusted } = await import(document.querySelector("script[data-views]").dataset.views);
const { home } = JSON.parse(document.getElementById("slate-settings").textContent);
const main = document.getElementById("site-main");

const pageOf = (url) => url.pathname + url.search;
let shown = pageOf(location);
let loading;

/** While another entry's page is being fetched, the one on the screen is not this entry's. */
function keepPlace() {
  if (shown === pageOf(location)) history.replaceState({ scrollY }, "");
}
// Going back or forward leaves an entry before any script hears of it.
addEventListener("scrollend", keepPlace);

/** The `.json` form of a URL, which a static export has too. */
function jsonUrl({ pathname, search }) {
  return `${pathname === home ? `${home}index` : pathname.replace(/\/$/, "")}.json${search}`;
}

/** A static export's search page, which has no JSON and draws itself. */
function isExportedSearch({ pathname }) {
  return pathname.endsWith("/search/") && pathname === document.querySelector("form.search")?.getAttribute("action");
}

async function show(url, isNewEntry) {
  loading?.abort();
  const loadWhole = () => (isNewEntry ? location.assign(url) : location.reload());
  if (isExportedSearch(url)) return loadWhole();
  loading = new AbortController();
  const { signal } = loading;
  const model = await fetch(jsonUrl(url), { signal })
    .then((response) => (response.ok ? response.json() : undefined))
    .catch(() => undefined);
  if (signal.aborted) return;
  // Another language has other words round the page too.
  const content = model?.lang === document.documentElement.lang && draw(model);
  if (!content) return loadWhole();

  if (isNewEntry) {
    keepPlace();
    history.pushState(null, "", model.url + url.hash);
  }
  const place = history.state;
  shown = pageOf(location);
  main.replaceChildren(...content);
  updateFrame(model);
  main.focus({ preventScroll: true });
  const target = url.hash && document.getElementById(decodeURIComponent(url.hash.slice(1)));
  if (target && !place) target.scrollIntoView();
  else scrollTo({ top: place?.scrollY ?? 0, behavior: "instant" });
}

function updateFrame(model) {
  document.title = titleOf(model);
  for (const link of document.querySelectorAll("link[rel=alternate][type]")) link.remove();
  for (const { type, title, url } of model.feeds)
    document.head.append(Object.assign(document.createElement("link"), { rel: "alternate", type, title, href: url }));
  document.getElementById("site-feed")?.setAttribute("href", model.subscribeUrl);
  document.querySelector("link[rel=canonical]")?.setAttribute("href", model.canonical);
  const sidebar = document.getElementById("site-sidebar");
  sidebar.replaceChildren(trusted(model.sidebar ?? ""));
  sidebar.hidden = !model.sidebar;
  for (const link of document.querySelectorAll(".menu a"))
    link.ariaCurrent = link.pathname === location.pathname ? "true" : null;
  for (const [index, link] of document.querySelectorAll(".languages a").entries())
    link.href = model.languages[index].url;
  for (const field of document.querySelectorAll(".search [name=q]")) field.value = model.query ?? "";
  if (!model.in) document.querySelector(".search [name=in]")?.remove();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const isModified = event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
  if (!link || isModified || link.target || link.hasAttribute("download")) return;
  const url = new URL(link.href);
  const isFile = /\.(?!html$)[a-z]\w{1,4}$/i.test(url.pathname);
  if (url.origin !== location.origin || !url.pathname.startsWith(home) || isFile || pageOf(url) === shown) return;
  event.preventDefault();
  show(url, true);
});

document.addEventListener("submit", (event) => {
  if (!event.target.matches(".search")) return;
  event.preventDefault();
  show(new URL(`?${new URLSearchParams(new FormData(event.target))}`, event.target.action), true);
});

addEventListener("popstate", () => {
  if (pageOf(location) === shown) loading?.abort();
  else show(new URL(location), false);
});
