// Search as you type, for every `form.search`. Until a reader enters one it only listens, and whatever fails here
// leaves the plain form. Words and addresses come from the search page's partials/search-results.liquid.
const pauseMs = 150;
const shownHits = 6;
const triesWhenBusy = 3;

/** Strings among the children become text. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** For a snippet or a marked title, in which all but `<mark>` is escaped. */
const marked = (html) => element("template", { innerHTML: html }).content;

/** Two lines of a snippet are shown, so its first match must come early. */
const longLead = /^[^<]+? (?=[^<]{20,36}<mark>)/;

function translator(words) {
  const plurals = new Intl.PluralRules(document.documentElement.lang || undefined);
  return (key, values = {}) =>
    (words[key] ?? words[`${key}.${plurals.select(values.count)}`] ?? words[`${key}.other`]).replace(
      /\{(\w+)\}/g,
      (all, name) => values[name] ?? all,
    );
}

const wait = (ms, signal) =>
  new Promise((resolve, reject) => setTimeout(() => (signal.aborted ? reject(signal.reason) : resolve()), ms));

/** The search page's model. */
async function askServer(url, signal) {
  for (let tries = 1; ; tries++) {
    const response = await fetch(`${url.pathname.replace(/\/$/, "")}.json${url.search}`, { signal });
    if (response.ok) return response.json();
    if (response.status !== 503 || tries === triesWhenBusy) throw new Error(`The search answered ${response.status}`);
    await wait(1000 * (Number(response.headers.get("Retry-After")) || 1), signal);
  }
}

async function fetchPage(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The search page answered ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

/** Undefined if the theme's search page does without the partial. */
async function loadSearch(pageUrl) {
  const page = document.getElementById("search-settings") ? document : await fetchPage(pageUrl);
  const settings = JSON.parse(page.getElementById("search-settings")?.textContent ?? "null");
  if (!settings) return undefined;
  const style = element("link", { rel: "stylesheet", href: settings.style });
  const styled = new Promise((onload, onerror) => Object.assign(style, { onload, onerror }));
  // First, so that a theme's own rules win.
  document.head.prepend(style);
  const [exported] = await Promise.all([settings.index && import(settings.script), styled]);
  const ask = exported ? exported.indexSearch(settings) : askServer;
  return { settings, exported, ask, t: translator(settings.words) };
}

let loading;
function searchAt(pageUrl) {
  loading ??= loadSearch(pageUrl).catch(() => {
    loading = undefined;
  });
  return loading;
}

/** What the list of results holds, and what a screen reader is told of it. */
function drawAnswer({ articles, pages = [], pagination, query, suggestion }, url, t) {
  const row = (href, ...content) => element("li", {}, element("a", { href }, ...content));
  const note = (text) => element("li", { className: "search-note" }, text);
  if (articles.length + pages.length === 0) {
    const nothing = t("noResults", { query });
    const other = suggestion && t("searchSuggestion", suggestion);
    return { rows: [note(nothing), other && row(suggestion.url, other)], said: `${nothing} ${other ?? ""}` };
  }
  const said = t(pagination.total > 0 ? "results" : "pageResults", { query, count: pagination.total || pages.length });
  const hits = [...pages.slice(0, Math.max(2, shownHits - articles.length)), ...articles]
    .slice(0, shownHits)
    .map(({ url, title, markedTitle, snippet }) => {
      const name = element("strong", { dir: "auto" }, markedTitle ? marked(markedTitle) : title);
      return row(url, name, " ", element("span", { dir: "auto" }, marked(snippet.replace(longLead, "… "))));
    });
  return { rows: [...hits, Object.assign(row(url, said), { className: "search-all" })], said };
}

/** Under the form, or over it if that has far more room, and clear of a keyboard on the screen. */
function placeBeside(form, list) {
  const gap = 6;
  const { left, right, top, bottom, width } = form.getBoundingClientRect();
  const { clientWidth } = document.documentElement;
  const [above, below] = [top - visualViewport.offsetTop, visualViewport.offsetTop + visualViewport.height - bottom];
  const isAbove = below < 320 && above > below;
  const listWidth = Math.min(Math.max(width, 440), clientWidth - 2 * gap);
  const start = left > clientWidth - right ? right - listWidth : left;
  Object.assign(list.style, {
    width: `${listWidth}px`,
    maxHeight: `${(isAbove ? above : below) - 2 * gap}px`,
    left: `${Math.max(gap, Math.min(start, clientWidth - listWidth - gap))}px`,
    top: `${isAbove ? top - gap : bottom + gap}px`,
    translate: isAbove ? "0 -100%" : "",
  });
}

function enhance(form) {
  const field = form.elements.q;
  const status = element("span", { className: "search-status", role: "status" });
  // A popover lies over the page, whatever box the theme has put the form in.
  const list = element("ul", { className: "search-hits", popover: "manual" });
  const isOpen = () => list.matches(":popover-open");
  const place = () => isOpen() && placeBeside(form, list);
  let asking;

  function close() {
    asking?.abort();
    if (isOpen()) list.hidePopover();
    status.textContent = "";
  }

  async function update() {
    if (!field.value.trim()) return close();
    asking?.abort();
    asking = new AbortController();
    const { signal } = asking;
    const [search] = await Promise.all([searchAt(form.action), wait(pauseMs, signal).catch(() => {})]);
    if (!search || signal.aborted) return;
    const { ask, t } = search;
    const url = new URL(`?${new URLSearchParams(new FormData(form))}`, form.action);
    const model = await ask(url, signal, shownHits).catch(() => undefined);
    if (signal.aborted) return;
    const failure = t("searchFailed");
    const { rows, said } = model
      ? drawAnswer(model, url, t)
      : { rows: [element("li", { className: "search-note" }, failure)], said: failure };
    if (list.contains(document.activeElement)) field.focus();
    list.replaceChildren(...rows.filter(Boolean));
    list.ariaLabel = t("search");
    status.textContent = said;
    if (!isOpen()) list.showPopover();
    list.scrollTop = 0;
    place();
  }

  function onKey(event) {
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!isOpen()) {
      if (step === 1 && event.target === field) update();
    } else if (step) {
      event.preventDefault();
      const stops = [field, ...list.querySelectorAll("a")];
      stops.at((Math.max(0, stops.indexOf(event.target)) + step) % stops.length).focus();
    } else if (event.key === "Escape") {
      event.preventDefault();
      field.focus();
      close();
    } else if (list.contains(event.target) && /^(\S|Backspace)$/u.test(event.key)) field.focus();
  }

  // The browser's own list of earlier entries would cover this one.
  field.autocomplete = "off";
  form.append(status, list);
  field.addEventListener("input", (event) => (event.isComposing ? asking?.abort() : update()));
  field.addEventListener("compositionend", update);
  form.addEventListener("keydown", onKey);
  form.addEventListener("submit", close);
  form.addEventListener("focusout", ({ relatedTarget }) => form.contains(relatedTarget) || close());
  // Safari gives a clicked link no focus, so the list would close before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", ({ target }) => target.closest("a") && close());
  addEventListener("scroll", place, { capture: true, passive: true });
  visualViewport.addEventListener("resize", place);
  searchAt(form.action);
  if (field.value !== field.defaultValue) update();
}

const enhanced = new WeakSet();
function onFocus(target) {
  const form = target?.closest("form.search");
  if (!form?.elements.q || !form.showPopover || enhanced.has(form)) return;
  enhanced.add(form);
  enhance(form);
}
document.addEventListener("focusin", ({ target }) => onFocus(target));
onFocus(document.activeElement);

const results = document.getElementById("search-results");
if (results) {
  const search = await searchAt();
  search?.exported.showResults(results, { ...search, element, marked });
}
