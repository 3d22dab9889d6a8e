import { join } from "node:path";
import { stringify as toToml } from "smol-toml";
import { stringify as toYaml } from "yaml";
import { run, versionOf } from "./programs.mjs";
import { linkTo, post, wordsIn } from "./sites.mjs";

export const prepare = () => ({
  version: versionOf("hugo", "version"),
  build: (site, out) => run(site, "hugo", "--noBuildLock", "--destination", out),
});

const layouts = {
  "layouts/single.html": "{{ .Title }} {{ .Content }}",
  "layouts/list.html": "List{{ range .RegularPages }} {{ .RelPermalink }}{{ end }}",
  // With some settings, Hugo writes a redirect over the home page.
  "layouts/404.html": "Listed:{{ range .Site.RegularPages }} {{ .Title }}{{ end }}",
};

/** The lists that have a page which donabe shows, and the aliases of such pages. */
export function listsAndRedirects(built, isShown) {
  const pageAt = (url) => built.find(({ path }) => path === decodeURI(url.replaceAll("&#43;", "+")));
  const listed = built.flatMap(({ text }) => (text.startsWith("Listed:") ? wordsIn(text) : []));
  const isListed = (page) => page && isShown(page) && listed.includes(wordsIn(page.text)[0]);
  function isMeant({ text }) {
    if (text.startsWith("List ")) return text.split(" ").map(pageAt).some(isListed);
    const redirect = /url=https:\/\/example\.com([^"]*)/.exec(text)?.[1];
    return redirect && (/^\/(en\/)?$/.test(redirect) || (pageAt(redirect) && isShown(pageAt(redirect))));
  }
  return built.filter(isMeant).map(({ path }) => path);
}

export function whyHeldBack({ file, files, isShown }) {
  const page = file.replace(/(a|Files\/B c)\.txt$/, "index.md");
  return page !== file && files[page] && !isShown(page) ? "the file of a hidden page" : undefined;
}

const site = (config, files) => ({
  "hugo.yaml": `baseURL: https://example.com/\n${config}`,
  ...layouts,
  "content/posts/a.md": post(),
  ...files,
});
const posts = (...metas) => Object.fromEntries(metas.map((meta, index) => [`content/posts/p${index}.md`, post(meta)]));
const index = (meta) => `---\ntitle: Section\n${meta}\n---\n`;
const matrix = (text) => `sites: {matrix: {${text}}}`;
const [roles, forMembers] = ["roles: {guest: {weight: 1}, member: {weight: 2}}\n", matrix("roles: [member]")];
const twoLanguages = "languages: {en: {weight: 1}, de: {weight: 2}}\n";
const withoutGerman = `${twoLanguages}disableLanguages: [de]\n`;
const mounts = (...list) => `module: {mounts: [${list.map((one) => `{${one}}`).join(", ")}]}`;
const allowingHtml = "security: {allowContent: ['.*']}\n";
/** Only the default role's and version's site is public. */
const defaultSiteOnly = `renderSegments: [open]\nsegments: {open: {includes: [{${matrix("roles: [guest], versions: ['v1.0.0']")}}]}}\n`;

export const ways = {
  drafts: site("", posts("draft: true", 'draft: "true"', "Draft: 1")),
  "front matter in TOML, JSON and Org": site("", {
    "content/posts/toml.md": '+++\ntitle = "TITLE"\ndraft = true\n+++\nWORD',
    "content/posts/json.md": '{\n"title": "TITLE",\n"draft": true\n}\nWORD',
    "content/posts/org.md": "#+title: TITLE\n#+draft: true\n\nWORD",
    "content/posts/other.org": "#+draft: true\n\nWORD",
  }),
  dates: site("", {
    ...posts(
      "publishDate: 2999-01-01",
      "pubdate: 2999-01-01",
      "published: 2999-01-01",
      "expiryDate: 2001-01-01",
      "unpublishdate: 2001-01-01",
    ),
    "content/posts/later.md": post().replace("2020", "2999"),
  }),
  "dates under keys of the site's own": site(
    "frontmatter: {publishDate: [opens, ':filename', ':default'], expiryDate: [closes]}",
    { ...posts("opens: 2999-01-01", "closes: 2001-01-01"), "content/posts/2999-01-01-later.md": post() },
  ),
  "buildDrafts and buildFuture": site("buildDrafts: true\nbuildFuture: true", {
    "content/posts/b.md": post("draft: true", "HELD"),
    "content/posts/c.md": post("publishDate: 2999-01-01", "HELD"),
  }),
  "build options": site(
    "",
    posts(
      "build: {render: never}",
      "build: {render: link}",
      "build: {render: false}",
      "build: {list: never}",
      "build: {list: local}",
    ),
  ),
  "a bundle's texts and files": site("", {
    "content/posts/tea/index.md": post("build: {publishResources: false}"),
    "content/posts/tea/notes.md": post(),
    "content/posts/tea/more/index.md": post(),
    "content/posts/tea/notes.org": "WORD",
    "content/posts/tea/unused.txt": "WORD",
    "content/posts/rough/index.md": post("draft: true"),
    "content/posts/rough/file.txt": "WORD",
    "content/posts/parts/index.md": post("headless: true"),
    "content/posts/parts/file.txt": "HELD",
  }),
  "HTML without front matter": site(allowingHtml, {
    "content/posts/tea/index.md": post(),
    "content/posts/tea/part.html": "<p>WORD</p>",
    "content/diary/_index.md": index("cascade: {draft: true}"),
    "content/diary/plain.html": "<p>WORD</p>",
    "content/notes/_index.md": index("cascade: {build: {render: never}, target: {kind: page}}"),
    "content/notes/plain.html": "<p>WORD</p>",
  }),
  "sections that are hidden": site(
    "",
    Object.fromEntries(
      [
        "draft: true",
        "expiryDate: 2001-01-01",
        "publishDate: 2999-01-01",
        "build: {render: never, publishResources: false}",
      ].flatMap((meta, n) => [
        [`content/s${n}/_index.md`, `${index(meta)}WORD`],
        [`content/s${n}/a.md`, post("", n < 3 ? "HELD" : "WORD")],
        [`content/s${n}/file.txt`, "HELD"],
      ]),
    ),
  ),
  cascades: site(
    `cascade:
- {draft: true, target: {path: '/posts/wip/**'}}
- {draft: true, target: {path: '/notes/[!a]*'}}
- {draft: true, target: {path: '/live/**', environment: production}}
- {draft: true, target: {path: '/posts/**', environment: development}}`,
    {
      ...Object.fromEntries(
        ["posts/wip/a", "notes/a", "notes/b", "live/a", "diary/a", "diary/deep/a", "quiet/a"].map((path) => [
          `content/${path}.md`,
          post(),
        ]),
      ),
      "content/posts/wip/ready.md": post("draft: false"),
      "content/diary/_index.md": index("cascade: {build: {render: never, list: never, publishResources: false}}"),
      "content/diary/file.txt": "WORD",
      "content/quiet/_index.md": index("cascade: [{build: {list: never}, target: {kind: page}}]"),
    },
  ),
  "a cascade that makes a draft of all": site("cascade: {draft: true}", {
    ...posts("draft: false"),
    "content/posts/pot.txt": "WORD",
    "content/top.txt": "WORD",
  }),
  "an environment that the config names": site(
    "environment: staging\ncascade: {draft: true, target: {path: /posts/p0, environment: staging}}",
    posts(""),
  ),
  "the config of a production build": site("", {
    "config/_default/cascade.yaml": "draft: true\ntarget: {path: /posts/p0}",
    "config/_default/params.yaml": "key: WORD",
    "config/production/hugo.yaml": "ignoreFiles: [p1]",
    ...posts("", ""),
  }),
  "a theme's config": site("theme: plain\n_merge: deep", {
    "themes/plain/hugo.yaml": "cascade: [{draft: true, target: {path: /posts/p0}}]\noutputs: {page: [html]}",
    "themes/plain/exampleSite/content/a.md": post(),
    ...posts(""),
  }),
  "ignoreFiles and editors' files": site("ignoreFiles: ['skipped/', '\\.priv\\.\\w+$', '(?i)SECRET']", {
    ...Object.fromEntries(
      ["skipped/a.md", "a.priv.md", "secret.md", ".dot.md", "#b.md", "c.md~", ".old/a.md"].map((name) => [
        `content/posts/${name}`,
        post(),
      ]),
    ),
    "content/posts/b.priv.txt": "WORD",
    "static/c.priv.txt": "WORD",
  }),
  "folders that are not published": site("contentDir: texts\nstaticDir: files", {
    "texts/posts/a.md": post(),
    ...Object.fromEntries(
      ["files/a.txt", "static/b.txt", "assets/c.txt", "assets/d.svg", "archetypes/default.md", "README.md"].map(
        (file) => [file, "WORD"],
      ),
    ),
    "data/keys.yaml": "key: WORD",
    "texts/posts/_content.gotmpl": "{{/* WORD */}}",
  }),
  "the files of a mount": site(
    mounts(
      "source: content, target: content, files: ['! **.priv.md', '! posts/old/**']",
      "source: more, target: content/more, includeFiles: 'a*'",
      "source: most, target: content/most, excludeFiles: ['b*']",
      "source: static, target: static, files: ['! **.psd']",
    ),
    {
      ...Object.fromEntries(
        ["content/posts/b.priv", "content/posts/old/a", "more/a", "more/b", "most/a", "most/b"].map((path) => [
          `${path}.md`,
          post(),
        ]),
      ),
      "static/deep/a.psd": "WORD",
      "static/a.txt": "WORD",
    },
  ),
  "a file in the place of another": site(mounts("source: content, target: content", "source: base, target: content"), {
    "content/posts/b.md": post("draft: true"),
    "base/posts/b.md": post(),
    "base/posts/a.md": post("slug: other"),
    "content/posts/c/index.md": post("draft: true"),
    "content/posts/c.md": post(),
    "content/posts/d.en.md": post("draft: true"),
    "content/posts/d.md": post(),
    "content/posts/e.en.md": post(),
    "content/posts/e.md": post("slug: f"),
    "content/about.md": post(),
    "content/about/a.txt": "WORD",
  }),
  "symbolic links": site("", {
    "private/b.md": post(),
    "private/c.txt": "WORD",
    "content/posts/b.md": linkTo("../../private/b.md"),
    "content/linked": linkTo("../private"),
    "static/open.txt": "WORD",
    "static/c.txt": linkTo("../private/c.txt"),
  }),
  "disabled languages": site(
    "languages: {en: {weight: 1}, de: {weight: 2}, fr: {weight: 3, disabled: true}}\ndisableLanguages: [de]",
    {
      "content/posts/a.de.md": post(),
      "content/posts/a.fr.md": post(),
      "content/posts/b._language_de_.md": post(),
      "content/posts/tea/index.md": post(),
      "content/posts/tea/menu.de.txt": "WORD",
      "content/posts/loose.fr.txt": "WORD",
    },
  ),
  "a file for a translation that is a draft": site(twoLanguages, {
    "content/posts/tea/index.md": post(),
    "content/posts/tea/index.de.md": post("draft: true"),
    "content/posts/tea/menu.de.txt": "WORD",
  }),
  "the files of a draft that has a translation": site(twoLanguages, {
    "content/posts/tea/index.md": post("draft: true"),
    "content/posts/tea/index.de.md": post(),
    "content/posts/tea/menu.txt": "WORD",
  }),
  "disabled kinds": site("disableKinds: [page, section]", {
    "content/_index.md": index(""),
    "content/notes/_index.md": `${index("")}WORD`,
    "static/a.txt": "WORD",
  }),
  "outputs in front matter": site("", {
    ...posts("outputs: [json]", "outputs: [HTML, json]", "outputs: json"),
    "layouts/single.json": "{}",
    "content/api/_index.md": index("cascade: {outputs: [json], target: {kind: page}}"),
    "content/api/a.md": post(),
    "layouts/home.rss.xml": "",
    "layouts/list.rss.xml": "",
  }),
  "outputs in the config": site("outputs: {page: [json], section: [rss], home: [rss]}", {
    ...posts("outputs: [html]"),
    "content/_index.md": `${index("")}WORD`,
    "content/notes/_index.md": `${index("")}WORD`,
    "layouts/single.json": "{}",
    "layouts/home.rss.xml": "",
    "layouts/list.rss.xml": "",
  }),
  "contentTypes without HTML": site("contentTypes: {text/markdown: {}}", {
    "content/posts/tea/index.md": post(),
    "content/posts/tea/demo.html": "<p>WORD</p>",
  }),
  "contentTypes and mediaTypes with more suffixes": site(
    "mediaTypes: {text/markdown: {suffixes: [md, text]}, text/x-note: {suffixes: [note]}}\ncontentTypes: {text/markdown: {}, text/x-note: {}}",
    {
      "content/posts/b.text": post("draft: true"),
      "content/posts/tea/index.md": post(),
      "content/posts/tea/part.text": "WORD",
      "content/posts/tea/part.note": post("markup: markdown"),
    },
  ),
  "roles and versions": site(
    `${roles}versions: {v1.0.0: {}, v2.0.0: {}}\ndefaultContentVersion: v1.0.0\n${defaultSiteOnly}`,
    {
      ...posts(
        forMembers,
        matrix("roles: ['*', '! guest']"),
        matrix("roles: ['**']"),
        matrix("versions: ['> v1.0.0']"),
        matrix("versions: ['v2.*.*']"),
      ),
      "content/posts/named._role_member_.md": post(),
      "content/club/_index.md": index(`cascade: {${forMembers}}`),
      "content/club/a.md": post(),
    },
  ),
  "a mount for another role": site(
    `${roles}${defaultSiteOnly}${mounts(`source: paid, target: content, ${forMembers}`, "source: content, target: content")}`,
    {
      "paid/posts/b.md": post(),
      "paid/posts/b.txt": "WORD",
    },
  ),
  "sites.matrix.languages in front matter": site(
    twoLanguages,
    posts(matrix("languages: [de]"), matrix("languages: ['! en']"), matrix("languages: [en]")),
  ),
  "sites.matrix.languages with a disabled language": site(withoutGerman, {
    ...posts(matrix("languages: [de]"), matrix("languages: ['! en']"), matrix("languages: ['*']")),
    "content/notes/_index.md": index(`cascade: {${matrix("languages: [de]")}}`),
    "content/notes/a.md": post(),
  }),
  "sites.matrix.languages on a mount": site(
    withoutGerman +
      mounts(
        "source: content, target: content",
        ...["[de]", "['d*']", "['! en']", "[de, en]"].map(
          (list, n) => `source: m${n}, target: content/m${n}, ${matrix(`languages: ${list}`)}`,
        ),
      ),
    Object.fromEntries(
      [0, 1, 2, 3].flatMap((n) => [
        [`m${n}/a.md`, post()],
        [`m${n}/b.txt`, "WORD"],
      ]),
    ),
  ),
  renderSegments: site(
    "renderSegments: [open]\nsegments: {open: {includes: [{path: '{/posts,/posts/**}'}], excludes: [{path: '/posts/p*'}, {output: rss}]}}",
    {
      ...posts(""),
      "content/notes/a.md": post(),
      "content/notes/tea/index.md": post(),
      "content/notes/tea/file.txt": "WORD",
      "content/notes/loose.txt": "WORD",
    },
  ),
  "pages that the sitemap leaves out": site("", {
    ...posts("sitemap: {disable: true}"),
    "content/notes/_index.md": index("cascade: {sitemap: {disable: true}}"),
    "content/notes/a.md": post(),
  }),
  "a sitemap that pages must ask to be in": site("sitemap: {disable: true}", posts("sitemap: {disable: false}")),
  "shortcodes with conditions": site("params: {showNotes: false, tips: true}", {
    "layouts/_shortcodes/mine.html": "{{ if site.Params.showNotes }}{{ .Inner }}{{ end }}",
    "layouts/_shortcodes/rough.html": "{{ if .Page.Draft }}{{ .Inner }}{{ end }}",
    "layouts/_shortcodes/late.html": "{{ if gt now.Year 2999 }}{{ .Inner }}{{ end }}",
    "layouts/_shortcodes/hint.html": "{{ if site.Params.tips }}{{ with .Inner }}{{ . }}{{ end }}{{ end }}",
    "layouts/_shortcodes/box.html": '{{ if .Get "x" }}<b>{{ .Inner }}</b>{{ else }}{{ .Inner }}{{ end }}',
    "content/posts/b.md": post(
      "",
      ["mine", "rough", "late", "hint", "box"].map((name) => `{{< ${name} >}}WORD{{< /${name} >}}`).join("\n\n"),
    ),
  }),
  "shortcodes and comments": site("", {
    "layouts/_shortcodes/note.html": "{{ if false }}{{ .Inner }}{{ end }}",
    "layouts/_shortcodes/todo.html": "{{ if hugo.IsServer }}{{ .Inner }}{{ end }}",
    "layouts/_shortcodes/aside.html": "{{ $unused := .Inner }}",
    "layouts/_shortcodes/mark.html": "{{/* Nothing. */}}",
    "content/posts/b.md": post(
      "",
      'WORD {{< note >}}WORD{{< /note >}} {{% todo %}}WORD{{% /todo %}} {{< aside >}}WORD{{< /aside >}} {{< mark "WORD" >}}\n\n<!-- WORD -->\n\n[//]: # (WORD)\n\n[^unused]: WORD',
    ),
  }),
};

const patterns = [
  "/:year/:month/:day/:slug/",
  "/:section/:year/:contentbasename/",
  "/:sections/:slugorcontentbasename",
  "blog/:monthname/:weekdayname/:title/",
  "/:yearday-:weekday/:sections[:1]/:slug/",
  "/:06/:Jan/:2/:sections[1:]/:contentbasename/",
  "/Old/:slug.html",
];
const names = ["tea", "Big Pot", "2020-01-01-rice", "crème-brûlée", "v1.2-notes", "_under", "土鍋", "a+b"];
const titles = ["Tea", "Salt & Rice", "What's new?", "Crème - brûlée", "C++ (again)", "土鍋，ご飯", "1.5 cups"];
const folders = ["posts", "posts", "posts/_old", "posts/Deep/er", "notes", "notes/2020", ""];
const dates = ["2020-03-04", "2021-12-31T23:30:00-08:00", "2019-01-01T00:30:00+09:00", "2018-07-08 09:10:11"];
const marks = [
  { draft: true },
  { publishDate: "2999-01-01" },
  { expiryDate: "2001-01-01" },
  { build: { render: "never" } },
  { build: { list: "never" } },
  { build: { render: "link", publishResources: false } },
];

export function seededSite({ pick, oneIn }) {
  const files = { ...layouts };
  let count = 0;
  const page = (file, meta) => {
    files[file] = `${oneIn(3) ? `+++\n${toToml(meta)}\n+++` : `---\n${toYaml(meta)}---`}\nWORD\n`;
    count++;
  };

  const layout = pick(["one", "one", "names", "folders"]);
  const languages = layout === "one" ? ["en"] : ["en", "fr", "de"];
  const fileIn = (language, path) => {
    if (layout === "folders") return `content/${language}/${path}.md`;
    return `content/${path}${language === "en" ? "" : `.${language}`}.md`;
  };
  const content = layout === "folders" ? "content/en" : "content";
  const config = {
    baseURL: "https://example.com/",
    permalinks: {
      ...oneIn(2, { posts: pick(patterns) }),
      ...oneIn(3, { notes: pick(patterns) }),
      ...oneIn(4, { tags: "/topic/:slug/" }),
    },
    ...oneIn(4, { uglyURLs: true }),
    ...oneIn(4, { disablePathToLower: true }),
    ...oneIn(4, { removePathAccents: true }),
    ...oneIn(4, { ignoreFiles: [pick(["_old/", "tea-\\d+\\.md$"])] }),
    ...oneIn(4, { frontmatter: { date: [":filename", ":default"] } }),
    ...oneIn(3, { taxonomies: { tag: "tags", series: "series" } }),
    ...oneIn(6, { cascade: [{ draft: true, target: { path: "/notes/2020/**", kind: "page" } }] }),
    ...(layout !== "one" && {
      languages: Object.fromEntries(
        languages.map((key, i) => [
          key,
          { weight: i + 1, ...(layout === "folders" && { contentDir: `content/${key}` }) },
        ]),
      ),
      ...oneIn(3, { defaultContentLanguageInSubdir: true }),
      ...oneIn(3, { disableLanguages: ["de"] }),
    }),
  };
  const [configFile, write] = pick([
    ["hugo.toml", toToml],
    ["config.toml", toToml],
    ["config.yml", toYaml],
    ["config.json", JSON.stringify],
    ["config/_default/config.yaml", toYaml],
  ]);
  files[configFile] = write(config);

  for (const folder of new Set(folders.filter(Boolean))) {
    const targets = [
      { kind: "page" },
      { path: `/${folder.toLowerCase()}/**` },
      { sites: { matrix: { languages: ["fr"] } } },
    ];
    const cascade = { ...pick(marks), ...oneIn(2, { target: pick(targets) }) };
    const meta = { title: `Section ${count}`, ...oneIn(4, { cascade: [cascade] }), ...oneIn(10, { draft: true }) };
    if (oneIn(2))
      for (const language of languages) files[fileIn(language, `${folder}/_index`)] = `---\n${toYaml(meta)}---\n`;
  }
  for (let index = 0; index < 24; index++) {
    const path = join(pick(folders), `${pick(names)}-${index}`);
    const isBundle = oneIn(3);
    for (const language of languages.filter((key) => key === "en" || oneIn(3))) {
      page(fileIn(language, isBundle ? `${path}/index` : path), {
        title: `${pick(titles)} TITLE`,
        date: pick(dates),
        ...oneIn(4, { slug: `${pick(names)} s${count}` }),
        ...oneIn(8, { url: pick([`/own/U${count}`, `own/${count}/`, `/own/${count}.html`]) }),
        ...oneIn(5, { aliases: [pick([`/was/${count}/`, `was-${count}`, `../was-${count}.html`])] }),
        ...oneIn(2, { [pick(["tags", "categories", "series"])]: [pick(["green tea", "Node.js", "Été", "C++"])] }),
        ...oneIn(4, pick(marks)),
        ...(isBundle && oneIn(8, { headless: true })),
      });
    }
    if (isBundle) files[`${content}/${path}/${pick(["a.txt", "Files/B c.txt"])}`] = "WORD";
    if (isBundle && oneIn(2)) page(fileIn("en", `${path}/notes`), { title: "TITLE" });
  }
  for (const file of ["static/s/One.txt", `${content}/loose.txt`, "assets/unused.txt"]) files[file] = "WORD";
  return files;
}
