#!/usr/bin/env node
// Generates Hugo sites, builds each with Hugo, serves it with donabe, and names every difference in what is published
// where. It needs `hugo` on PATH and a built donabe:  node scripts/compare-hugo.mjs [SITES] [FIRST_SEED]
//
// Two differences are meant. Hugo still writes a hidden page's files, aliases and terms, and donabe does not. And a page
// with `draft: false` under a cascade of `draft: true` is published, as it is from Hugo 0.123 on; none is generated.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import fc from "fast-check";
import { stringify as toToml } from "smol-toml";
import { stringify as toYaml } from "yaml";
import { createBlog } from "../dist/index.js";

const patterns = [
  "/:year/:month/:day/:slug/",
  "/:section/:year/:filename/",
  "/:sections/:slugorfilename",
  "blog/:monthname/:weekdayname/:title/",
  "/:yearday-:weekday/:sections[:1]/:slug/",
  "/:06/:Jan/:2/:sections[1:]/:filename/",
  "/Old/:slug.html",
];
const names = ["tea", "Big Pot", "2020-01-01-rice", "crème-brûlée", "v1.2-notes", "_under", "土鍋", "a+b"];
const titles = ["Tea", "Salt & Rice", "What's new?", "Crème - brûlée", "C++ (again)", "土鍋，ご飯", "1.5 cups"];
const folders = ["posts", "posts", "posts/_old", "posts/Deep/er", "notes", "notes/2020", ""];
const dates = ["2020-03-04", "2021-12-31T23:30:00-08:00", "2019-01-01T00:30:00+09:00", "2018-07-08 09:10:11"];
// In lower case, since Hugo 0.111 overlooks other keys in a list of cascades.
const hidingMarks = [
  { draft: true },
  { publishdate: "2999-01-01" },
  { expirydate: "2001-01-01" },
  { _build: { render: "never" } },
  { _build: { list: "never" } },
  { _build: { render: "link", publishResources: false } },
];

/** Each page and file holds a mark of its own, by which it is known on both sides. */
function generateSite(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 2000 });
  const pick = (list) => list[numbers.pop() % list.length];
  const oneIn = (count, value = true) => (numbers.pop() % count === 0 ? value : undefined);
  const files = {};
  let count = 0;
  const page = (file, meta) => {
    const front = oneIn(3) ? `+++\n${toToml(meta)}\n+++` : `---\n${toYaml(meta)}---`;
    files[file] = `${front}\nMark${++count}x\n`;
  };
  const attach = (file) => {
    files[file] = `Mark${++count}x`;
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
    ...oneIn(6, { cascade: [{ draft: true, _target: { path: "/notes/2020/**", kind: "page" } }] }),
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
    const cascade = {
      ...pick(hidingMarks),
      ...oneIn(2, { _target: pick([{ kind: "page" }, { path: `/${folder.toLowerCase()}/**` }, { lang: "fr" }]) }),
    };
    const meta = { title: `Section ${count}`, ...oneIn(4, { cascade: [cascade] }), ...oneIn(10, { draft: true }) };
    if (oneIn(2))
      for (const language of languages) files[fileIn(language, `${folder}/_index`)] = `---\n${toYaml(meta)}---\n`;
  }
  for (let index = 0; index < 24; index++) {
    const path = join(pick(folders), `${pick(names)}-${index}`);
    const isBundle = oneIn(3);
    for (const language of languages.filter((key) => key === "en" || oneIn(3))) {
      page(fileIn(language, isBundle ? `${path}/index` : path), {
        title: `${pick(titles)} ${count}`,
        date: pick(dates),
        ...oneIn(4, { slug: `${pick(names)} s${count}` }),
        ...oneIn(8, { url: pick([`/own/U${count}`, `own/${count}/`, `/own/${count}.html`]) }),
        ...oneIn(5, { aliases: [pick([`/was/${count}/`, `was-${count}`, `../was-${count}.html`])] }),
        ...oneIn(2, { [pick(["tags", "categories", "series"])]: [pick(["green tea", "Node.js", "Été", "C++"])] }),
        ...oneIn(4, pick(hidingMarks)),
        ...(isBundle && oneIn(8, { headless: true })),
      });
    }
    if (isBundle) attach(`${content}/${path}/${pick(["a.txt", "Files/B c.txt"])}`);
    if (isBundle && oneIn(2)) page(fileIn("en", `${path}/notes`), { title: "Notes" });
  }
  for (const file of ["static/s/One.txt", `${content}/loose.txt`, "assets/unused.txt"]) attach(file);
  files["layouts/_default/single.html"] = "{{ .Content }}";
  files["layouts/_default/list.html"] = "List{{ range .RegularPages }} {{ .RelPermalink }}{{ end }}";
  files["layouts/index.html"] = "Home{{ range .Site.RegularPages }} {{ .RelPermalink }}{{ end }}";
  return files;
}

const markIn = (text) => /Mark\d+x/.exec(text)?.[0];
const filesBelow = (dir) =>
  readdirSync(dir, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? relative(dir, join(entry.parentPath, entry.name)) : [],
  );

async function differencesIn(files, dir) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, "site", file)), { recursive: true });
    writeFileSync(join(dir, "site", file), text);
  }
  execFileSync("hugo", ["--quiet", "--source", join(dir, "site"), "--destination", join(dir, "hugo")]);
  const built = filesBelow(join(dir, "hugo"))
    .filter((file) => !file.endsWith(".xml"))
    .map((file) => ({
      path: `/${file}`.replace(/index\.html$/, ""),
      text: readFileSync(join(dir, "hugo", file), "utf8"),
    }));

  const differences = [];
  const sourceOf = (mark) => Object.keys(files).find((file) => markIn(files[file]) === mark);
  const pages = built.filter(({ text }) => text.startsWith("<p>Mark"));
  const pageAt = (url) => pages.find(({ path }) => path === decodeURI(url.replaceAll("&#43;", "+")));
  const sources = pages.map(({ text }) => sourceOf(markIn(text)));
  const listed = built.flatMap(({ text }) => (text.startsWith("Home") ? text.split(" ") : []));
  /** Not a list of hidden pages only, nor a hidden page's alias or file. */
  function isMeant({ path, text }) {
    if (text.startsWith("List")) return text.split(" ").some((url) => listed.includes(url) && pageAt(url));
    const redirect = /url=https:\/\/example\.com([^"]*)/.exec(text)?.[1];
    if (redirect) return pageAt(redirect) || /^\/(en\/)?$/.test(redirect);
    const [bundled] = /(a|Files\/B c)\.txt$/.exec(path) ?? [];
    if (!bundled) return true;
    const folder = path.slice(0, -bundled.length - 1);
    const isOwnerPublished = sources.includes(sourceOf(markIn(text)).replace(/(a|Files\/B c)\.txt$/, "index.md"));
    return isOwnerPublished && pages.some((one) => [`${folder}/`, `${folder}.html`].includes(one.path));
  }
  const meant = built.filter(isMeant);
  const blog = await createBlog({ dir: join(dir, "site"), log: { info() {}, warn() {}, error: console.error } });
  try {
    const { url } = await blog.listen(0);
    for (const { path, text } of meant) {
      const mark = markIn(text);
      const address = url + path.split("/").map(encodeURIComponent).join("/");
      const response = await fetch(address, {
        redirect: mark ? "manual" : "follow",
        headers: { accept: "application/json" },
      });
      const body = await response.text();
      const model = body.startsWith("{") ? JSON.parse(body) : undefined;
      const shown = model ? (model.article ?? model.page)?.html : body;
      if (!response.ok || (mark && markIn(shown ?? "") !== mark))
        differences.push(`${path} answers ${response.status}, not with ${mark ?? "a page"}`);
    }
  } finally {
    await blog.close();
  }

  // The export holds all that donabe publishes, at whatever URL.
  const command = new URL("../dist/cli/main.js", import.meta.url).pathname;
  execFileSync(process.execPath, [command, "build", join(dir, "site"), "--out", join(dir, "donabe")], {
    stdio: "pipe",
  });
  const published = new Set(built.map(({ text }) => markIn(text)));
  const exported = filesBelow(join(dir, "donabe")).flatMap(
    (file) => readFileSync(join(dir, "donabe", file), "utf8").match(/Mark\d+x/g) ?? [],
  );
  for (const mark of new Set(exported.filter((one) => !published.has(one)))) {
    differences.push(`${sourceOf(mark)} is published by donabe only`);
  }
  return { differences, compared: meant.length };
}

const [sites = 40, firstSeed = 1] = process.argv.slice(2).map(Number);
let [same, urls] = [0, 0];
for (let seed = firstSeed; seed < firstSeed + sites; seed++) {
  const dir = mkdtempSync(join(tmpdir(), "compare-hugo-"));
  const { differences, compared } = await differencesIn(generateSite(seed), dir);
  urls += compared;
  if (differences.length > 0) console.log([`Seed ${seed}, kept in ${dir}:`, ...differences].join("\n  "));
  else {
    same++;
    rmSync(dir, { recursive: true });
  }
}
console.log(`${same} of ${sites} sites are the same; ${urls} URLs were compared.`);
process.exitCode = same === sites ? 0 : 1;
