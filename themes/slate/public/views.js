// The browser's twin of the templates: a view model in, the content of <main> out.
const { words, dateOptions, hasOwnViews } = JSON.parse(document.getElementById("slate-settings").textContent);
const { lang } = document.documentElement;

function t(key, values = {}) {
  const word =
    words[key] ?? words[`${key}.${new Intl.PluralRules(lang).select(values.count)}`] ?? words[`${key}.other`];
  return word.replace(/\{(\w+)\}/g, (_all, name) => values[name]);
}

/** `h("p.byline", { title }, child…)`. Strings become text; false and null are left out. */
function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  if (classes.length > 0) element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** For the model's HTML fields only. */
export function trusted(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  for (const box of template.content.querySelectorAll("pre, table, .diagram, .maths, .long-formula")) box.tabIndex = 0;
  return template.content;
}

const day = (date, options = dateOptions) => new Date(date).toLocaleString([lang, "en"], options);
const medium = { dateStyle: "medium", timeZone: dateOptions.timeZone };
const time = (date, options, name = "time") => h(name, { datetime: date }, day(date, options));
const link = (href, ...text) => h("a", { href }, ...text);
const items = (list, drawItem) => list.map((item) => h("li", {}, drawItem(item)));
const byline = (tag, ...parts) =>
  h(
    `${tag}.byline`,
    {},
    parts.filter(Boolean).flatMap((part) => [part, " "]),
  );
/** For the words of a post that is in another language than the page. */
const ownLanguage = (post) => (post.lang === lang ? {} : { lang: post.lang, dir: post.dir });
const span = (...children) => h("span", {}, ...children);

function picture({ url, srcset, width, height, alt }, sizes, isFirst) {
  // The address comes last, since setting it starts the download.
  return h("img", {
    ...(isFirst ? { fetchpriority: "high" } : { loading: "lazy" }),
    ...(width && { width, height }),
    ...(srcset && { sizes, srcset }),
    alt,
    src: url,
  });
}

function media({ cover, html, audio }) {
  const sizes = "(min-width: 44rem) 44rem, (min-resolution: 2.5dppx) 67vw, 100vw";
  return [
    cover && !html.includes(cover.url) && h("div.look-cover.prose", {}, picture(cover, sizes, true)),
    audio && h("audio.look-recording", { preload: "none", controls: "", "aria-label": t("listen"), src: audio.url }),
  ];
}

function heading({ breadcrumbs, title, article }, ...rest) {
  const trail = h(
    "ol",
    {},
    items(breadcrumbs, (crumb) => link(crumb.url, crumb.title)),
  );
  const nav = breadcrumbs.length > 0 && h("nav.breadcrumbs", { "aria-label": t("breadcrumbs") }, trail);
  return h(
    "header.heading",
    {},
    nav,
    h(article ? "h1.p-name" : "h1", {}, article?.titleHtml ? trusted(article.titleHtml) : title),
    ...rest,
  );
}

function entries({ view, articles, pagination }) {
  const firstCover = articles.find(({ cover }) => cover)?.cover;
  const thumbnail = (href, cover) =>
    h(
      "a.look-thumbnail.prose",
      { href, "aria-hidden": true, tabindex: -1 },
      picture(cover, "10rem", cover === firstCover),
    );
  const entry = ({
    date,
    url,
    title,
    titleHtml,
    markedTitle = titleHtml,
    snippet,
    description,
    cover,
    pinned,
    ...post
  }) =>
    h(
      "article.entry.h-entry",
      {},
      time(date, medium, "time.dt-published"),
      h(
        "h2",
        ownLanguage(post),
        h("a.p-name.u-url", { href: url }, markedTitle ? trusted(markedTitle) : title),
        pinned && view === "index" && [" ", h("strong.look-pin", {}, t("pinned"))],
      ),
      h("p.p-summary", ownLanguage(post), view === "search" ? trusted(snippet) : description),
      cover && thumbnail(url, cover),
    );
  const { previous, next, pages } = pagination;
  const nav = h(
    "nav.pagination",
    { "aria-label": t("pages") },
    previous && h("a", { rel: "prev", href: previous }, t("previous")),
    span(t("pageOf", pagination)),
    next && h("a", { rel: "next", href: next }, t("next")),
  );
  return [...articles.map(entry), pages > 1 && nav];
}

function group(model) {
  const { pagination, subscribeUrl, introduction, category, title } = model;
  const isFirst = pagination.page === 1;
  const children = items(category?.children ?? [], (node) =>
    link(node.url, `${node.title} `, h("span.count", {}, `${node.count}`)),
  );
  return [
    heading(model, byline("p", span(t("posts", { count: pagination.total })), span(link(subscribeUrl, t("feed"))))),
    isFirst && introduction && h("div.prose.introduction", {}, trusted(introduction)),
    isFirst && children.length > 0 && h("ul.tags", { "aria-label": t("subcategoriesOf", { name: title }) }, children),
    ...entries(model),
  ];
}

function contents(toc) {
  const headings = toc.filter(({ level }) => level <= 3);
  const list = headings.map(({ level, id, text }) => h(`li.level-${level}`, {}, link(`#${id}`, text)));
  const details = h("details", { open: "" }, h("summary", {}, t("contents")), h("ol", {}, list));
  return headings.length >= 4 && h("nav.contents", { "aria-label": t("contents") }, details);
}

function correction({ date, text, diffUrl }) {
  const when = h("time", { datetime: date }, t("correctedOn", { date: day(date) }));
  const diff = h("a", { rel: "nofollow", href: diffUrl }, when);
  return h("p.correction", { role: "note" }, diff, " ", h("span", { dir: "auto" }, text));
}

function foundPages({ pages, query, pagination }) {
  const row = ({ url, markedTitle, snippet }) =>
    h("li", { dir: "auto" }, link(url, trusted(markedTitle)), " ", h("p", {}, trusted(snippet)));
  const count = h("p.byline.results", {}, t("pageResults", { query, count: pages.length }));
  return pages.length > 0 && pagination.page === 1 ? [count, h("ul.found-pages", {}, pages.map(row))] : [];
}

function articleFooter({ tags, revisions, corrections, editUrl, nearRevisions: { offset, limit, olderUrl }, ...post }) {
  const revision = ({ url, diffUrl, message, sha, date, author }) => [
    link(url, message || sha),
    byline("span", time(date, medium), span(author), span(link(diffUrl, t("changes")))),
  ];
  const older = olderUrl && h("p", {}, h("a", { rel: "nofollow", href: olderUrl }, t("olderRevisions")));
  const summary = h("summary", {}, t("revisions", { count: revisions.length }));
  return h(
    "footer.post-footer",
    post.lang === lang ? {} : { lang, dir: document.dir },
    corrections.map(correction),
    tags.length > 0 &&
      h(
        "ul.tags",
        { "aria-label": t("tags") },
        items(tags, (tag) => h("a.p-category", { rel: "tag", href: tag.url }, tag.name)),
      ),
    revisions.length > 1 &&
      h("details.revisions", {}, summary, h("ol", {}, items(revisions.slice(offset, offset + limit), revision)), older),
    editUrl && h("p.byline.suggest-fix", {}, h("a", { rel: "nofollow", href: editUrl }, t("suggestFix"))),
  );
}

const authorLinks = (authors) =>
  authors.flatMap(({ name, url }, index) => [
    index > 0 && ", ",
    url ? h("a.p-author.h-card", { rel: "author", href: url }, name) : h("span.p-author.h-card", {}, name),
  ]);

function seriesParts({ article, lang }) {
  const series = article.series?.total > 1 && article.series;
  const part = ({ url, title }) => h("a", { href: url, ...(url === article.url && { "aria-current": "page" }) }, title);
  const details =
    series &&
    h(
      "details",
      {},
      h("summary", {}, t("partOf", series)),
      h("ol", {}, items(series.articles, part)),
      series.url && h("p", {}, link(series.url, t("wholeSeries"))),
    );
  return series && h("nav.series", { "aria-label": t("series"), lang, dir: document.dir }, details);
}

function furtherReading({ series, related, backlinks }) {
  const dated = ({ url, title, date }) => [link(url, title), " ", time(date, medium)];
  const section = (word, posts) =>
    posts.length > 0 && h("section.post-links", {}, h("h2", {}, t(word)), h("ul", {}, items(posts, dated)));
  const next = series?.next;
  return [
    next && h("p.series-next", {}, link(next.url, h("small", {}, t("nextInSeries", series)), ` ${next.title}`)),
    section("related", related),
    section("backlinks", backlinks),
  ];
}

const views = {
  index: (model) => [
    h("h1.unseen", {}, model.title),
    model.pagination.page === 1 && model.introduction && h("div.prose.introduction", {}, trusted(model.introduction)),
    model.articles.length === 0 && h("p.empty", {}, t("noPosts")),
    ...entries(model),
  ],
  category: group,
  tag: group,
  search(model) {
    const { query, pagination, suggestion } = model;
    const found = h("p.byline.results", {}, t("results", { query, count: pagination.total }));
    const archives = link(model.searchUrl.replace(/search$/, "archives"), t("browseAll"));
    const nothing = query ? [t("noResults", { query }), " ", archives] : t("searchHelp");
    return [
      heading(model),
      ...foundPages(model),
      pagination.total > 0 ? found : model.pages.length === 0 && h("p.empty", {}, nothing),
      suggestion && h("p.suggestion", {}, link(suggestion.url, t("searchSuggestion", suggestion))),
      ...entries(model),
    ];
  },
  article(model) {
    const { date, updated, updateUrl, wasUpdated, authors, readingMinutes, toc, html, previous, next } = model.article;
    const since = t("updated", { date: day(updated) });
    const update = updateUrl ? h("a", { rel: "nofollow", href: updateUrl }, since) : since;
    const changed = wasUpdated && h("time.updated.dt-updated", { datetime: updated }, update);
    const facts = byline(
      "p",
      time(date, dateOptions, "time.dt-published"),
      authors.length > 0 && span(authorLinks(authors)),
      readingMinutes > 1 && span(t("minutes", { count: readingMinutes })),
      changed,
    );
    if (model.article.lang !== lang) Object.assign(facts, { lang, dir: document.dir });
    const neighbour = (post, rel, word) =>
      post && h("a", { rel, href: post.url }, h("small", {}, t(word)), ` ${post.title}`);
    return [
      h(
        "article.post.h-entry",
        ownLanguage(model.article),
        heading(model, facts, h("data.u-url.u-uid", { value: new URL(model.article.url, model.config.url) })),
        media(model.article),
        seriesParts(model),
        contents(toc),
        h("div.prose.e-content", {}, trusted(html)),
        articleFooter(model.article),
      ),
      ...furtherReading(model.article),
      (previous || next) &&
        h(
          "nav.neighbours",
          { "aria-label": t("morePosts") },
          neighbour(previous, "prev", "older"),
          neighbour(next, "next", "newer"),
        ),
    ];
  },
};

export function titleOf({ view, title, pagination, config }) {
  return [view !== "index" && title, pagination?.page > 1 && t("pageOf", pagination), config.title]
    .filter(Boolean)
    .join(" · ");
}

/** What the server adds to a page's head, by the element that needs it. */
const extras = { maths: "math", viewer: "a.enlarge", player: "a.video-link" };

/** Undefined for a page that needs loading whole: another view, one with templates of the blog's own, notes, link posts, scripts,
 * comments or a new extra, or a preview. */
export function draw(model) {
  const posts = model.articles ?? [model.article].filter(Boolean);
  const needsLoading = posts.some(
    (post) =>
      post.comments || post.isNote || post.link || post.state !== "published" || /<script/i.test(post.html ?? ""),
  );
  const content = needsLoading || hasOwnViews || model.layout ? undefined : views[model.view]?.(model).filter(Boolean);
  const lacks = ([name, selector]) =>
    content.some((part) => part.querySelector(selector)) && !document.querySelector(`[data-extra=${name}]`);
  return content && !Object.entries(extras).some(lacks) ? content : undefined;
}
