// A theme written against format 1. It prints every documented variable and filter as JSON, for the test to read back.
// Like the blog, it must never be edited.

const modelFields = `view title url canonical indexable config sidebar home searchUrl icon menu breadcrumbs feeds
  articles pagination introduction category tag period years months query in categories tags article linkedData
  revision diff page project`.split(/\s+/);

const show = (name, expression = name) =>
  `<script type="application/json" data-name="${name}">{{ ${expression} | json | raw }}</script>\n`;
const showEach = (names) => names.map((name) => show(name)).join("");

const dateStyles = ["short", "medium", "long", "full", "d", "D", "f", "F", "day", "month", "time"];

export const theme = {
  "themes/kiln/templates/layout.liquid": `<!doctype html>
<html lang="{{ lang }}" dir="{{ dir }}"><title>{{ title }}</title>
${showEach(modelFields)}{{ content | raw }}</html>\n`,
  "themes/kiln/templates/article.liquid": `<h1>{{ article.title }}</h1>
{% render "partials/byline" %}{{ article.html | raw }}\n`,
  "themes/kiln/templates/partials/byline.liquid": [
    show("byline", "article.author"),
    show("format_date", "article.date | format_date"),
    show("absolute_url", "article.url | absolute_url"),
    show("scrollable", "article.html | scrollable"),
  ].join(""),
  "themes/kiln/templates/partials/entries.liquid": show("entries", 'articles | map: "name"'),
  "themes/kiln/templates/pages/colophon.liquid": [
    showEach(["lang", "dir", "words", "assets", "dateOptions"]),
    ...dateStyles.map((style) => show(`format_date ${style}`, `"2021-03-04T23:30:15Z" | format_date: "${style}"`)),
    show("url filter", '"tags" | url'),
    show("asset_url", '"custom.css" | asset_url'),
    show("own word", "words.archives"),
    show("t one", '"posts" | t: count: 1'),
    show("t other", '"posts" | t: count: 3'),
    '<script type="application/json" data-name="escaped">"{{ config.description }}"</script>\n',
  ].join(""),
  "themes/kiln/templates/pages/plain.html": "<p>A page of the theme's.</p>\n",
  "themes/kiln/locales/en.yml": 'archives: Shelves\nposts:\n  one: "{count} firing"\n  other: "{count} firings"\n',
  "themes/kiln/public/custom.css": ":root { --color-accent: sienna; }\n",
  "themes/kiln/public/favicon.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>\n',
};
