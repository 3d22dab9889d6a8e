// One small blog of each engine that 30735fe reads. The record holds their ids and URLs, so never edit them.
import { makeRepository } from "../commits.mjs";
import { photo, post } from "./blog.mjs";

const bowl = (meta = "", body = "Open the clay.") => post(`title: Rice bowl\ndate: 2020-01-02${meta}`, body);
const jug = (meta = "") => post(`title: Jug\ndate: 2020-03-04${meta}`, "Pull a handle.");
const raku = (meta) => post(`title: Raku\ndate: 2020-05-06${meta}`, "Not tried yet.");
const about = post("title: About", "One wheel.");
const inToml = (meta, body) => `+++\n${meta}\n+++\n\n${body}\n`;
const tags = "\ntags: [Wheel Work]";
const withPhoto = "![Its side](side.png)";

/** `paths` are the addresses to ask for besides those of the posts: lists, feeds, pages, files and drafts. */
export const engineBlogs = {
  astro: {
    files: {
      "astro.config.mjs": 'export default defineConfig({ site: "https://kiln.example" });\n',
      "src/content.config.ts": `const blog = defineCollection({ loader: glob({ base: "./src/content/blog", pattern: "**/*.md" }) });
export const collections = { blog };\n`,
      "src/pages/notes/[...slug].astro": `---
export async function getStaticPaths() {
  const posts = await getCollection("blog", ({ data }) => !data.draft);
  return posts.map((post) => ({ params: { slug: post.id }, props: post }));
}
const { Content } = await render(Astro.props);
---
<Content />\n`,
      "src/pages/rss.xml.js": "",
      "src/pages/about.md": about,
      "src/content/blog/Rice Bowl.md": bowl(tags),
      "src/content/blog/jug.md": jug("\nslug: pitcher"),
      "src/content/blog/raku.md": raku("\ndraft: true"),
      "public/side.png": photo,
    },
    paths: "/rss.xml /about/ /side.png /notes/raku/",
  },
  docusaurus: {
    files: {
      "docusaurus.config.js":
        'export default { title: "Kiln", url: "https://kiln.example", baseUrl: "/", presets: [["classic", {}]] };\n',
      "blog/2020-01-02-rice-bowl/index.md": bowl(tags, withPhoto),
      "blog/2020-01-02-rice-bowl/side.png": photo,
      "blog/jug.mdx": jug("\nslug: pitcher"),
      "blog/raku.md": raku("\ndraft: true"),
      "docs/01-about.md": about,
    },
    paths: "/blog/rss.xml /blog/tags/wheel-work /docs/about /blog/raku",
  },
  eleventy: {
    files: {
      "eleventy.config.js": 'export default function (eleventy) { eleventy.addPassthroughCopy("img"); }\n',
      "_data/metadata.json": '{"title": "Kiln", "url": "https://kiln.example"}\n',
      "posts/posts.json": '{"tags": "posts"}\n',
      "posts/rice-bowl.md": bowl(tags),
      "posts/jug.md": jug('\npermalink: "/forms/{{ title | slugify }}/"'),
      "posts/raku.md": raku("\ndraft: true"),
      "about.md": about,
      "img/side.png": photo,
    },
    paths: "/about/ /img/side.png /posts/raku/",
  },
  hexo: {
    files: {
      "_config.yml":
        "title: Kiln\nurl: https://kiln.example\ntimezone: UTC\npermalink: :year/:month/:day/:title/\npost_asset_folder: true\n",
      "source/_posts/rice-bowl.md": bowl(tags, "{% asset_img side.png %}"),
      "source/_posts/rice-bowl/side.png": photo,
      "source/_posts/jug.md": jug("\npermalink: pitcher/"),
      "source/_drafts/raku.md": raku(""),
      "source/about/index.md": about,
    },
    paths: "/atom.xml /tags/Wheel-Work/ /about/ /2020/05/06/raku/",
  },
  hugo: {
    files: {
      "hugo.toml": 'baseURL = "https://kiln.example/"\ntitle = "Kiln"\n[permalinks]\nposts = "/:year/:slug/"\n',
      "content/posts/bowl/index.md": bowl(tags, withPhoto),
      "content/posts/bowl/side.png": photo,
      "content/posts/jug.md": jug("\nguid: https://old.example/?p=7\naliases: [/pitcher/]"),
      "content/posts/raku.md": raku("\ndraft: true"),
      "content/about.md": about,
    },
    paths: "/index.xml /tags/wheel-work/ /pitcher/ /about/ /2020/raku/",
  },
  jekyll: {
    files: {
      "_config.yml": "title: Kiln\nurl: https://kiln.example\nplugins: [jekyll-feed]\n",
      "_posts/2020-01-02-rice-bowl.md": bowl("\ncategories: [forms]", "![Its side](/assets/side.png)"),
      "_posts/2020-03-04-jug.md": jug("\nguid: tag:old.example,2020:jug\nredirect_from: /pitcher/"),
      "_posts/2020-05-06-raku.md": raku("\npublished: false"),
      "about.md": about,
      "assets/side.png": photo,
    },
    paths: "/pitcher/ /about.html /2020/05/06/raku.html",
  },
  obsidian: {
    files: {
      ".obsidian/app.json": "{}\n",
      "Forms/Rice bowl.md": bowl("\npublish: true", "![[side.png]]"),
      "Jug.md": jug("\npublish: true\npermalink: pitcher"),
      "Raku.md": raku(""),
      "files/side.png": photo,
    },
    paths: "/Forms/Rice+bowl /Jug /Raku",
  },
  pelican: {
    files: {
      "pelicanconf.py": 'SITENAME = "Kiln"\nSITEURL = "https://kiln.example"\nPATH = "content"\nTIMEZONE = "UTC"\n',
      "content/bowl.md":
        "Title: Rice bowl\nDate: 2020-01-02\nTags: Wheel Work\n\n![Its side]({static}/images/side.png)\n",
      "content/jug.md": "Title: Jug\nDate: 2020-03-04\nSlug: pitcher\n\nPull a handle.\n",
      "content/raku.md": "Title: Raku\nDate: 2020-05-06\nStatus: draft\n\nNot tried yet.\n",
      "content/pages/about.md": "Title: About\n\nOne wheel.\n",
      "content/images/side.png": photo,
    },
    paths: "/feeds/all.atom.xml /tag/wheel-work.html /pages/about.html /raku.html",
  },
  quartz: {
    files: {
      "quartz.config.ts": `const config: QuartzConfig = {
  configuration: { pageTitle: "Kiln", baseUrl: "kiln.example", ignorePatterns: ["private"] },
  plugins: { transformers: [Plugin.ObsidianFlavoredMarkdown()], filters: [Plugin.RemoveDrafts()] },
};
export default config;\n`,
      "content/Forms/Rice bowl.md": bowl("\ntags: [wheel]", "![[side.png]]"),
      "content/Forms/side.png": photo,
      "content/Jug.md": jug("\naliases: [Pitcher]"),
      "content/private/Raku.md": raku(""),
    },
    paths: "/index.xml /tags/wheel /Pitcher /private/Raku",
  },
  zola: {
    files: {
      "config.toml":
        'base_url = "https://kiln.example"\ntitle = "Kiln"\ngenerate_feeds = true\ntaxonomies = [{name = "tags"}]\n',
      "content/blog/_index.md": inToml('sort_by = "date"', ""),
      "content/blog/2020-01-02-rice-bowl/index.md": inToml(
        'title = "Rice bowl"\n[taxonomies]\ntags = ["Wheel Work"]',
        withPhoto,
      ),
      "content/blog/2020-01-02-rice-bowl/side.png": photo,
      "content/blog/jug.md": inToml('title = "Jug"\ndate = 2020-03-04\npath = "pitcher"', "Pull a handle."),
      "content/blog/raku.md": inToml('title = "Raku"\ndate = 2020-05-06\ndraft = true', "Not tried yet."),
      "content/about.md": inToml('title = "About"', "One wheel."),
    },
    paths: "/atom.xml /tags/wheel-work/ /about/ /blog/raku/",
  },
};

export const makeEngineBlog = (dir, engine) =>
  makeRepository(dir, [["2021-03-01T10:00:00Z", "Begin", engineBlogs[engine].files]]);
