import { expect, test } from "vitest";
import { serve } from "../../support/blog.js";
import { newRepo, post } from "../../support/repo.js";

const hugo = { "hugo.toml": 'baseURL = "https://tea.example/"\nparams.mainSections = ["trips", "home"]' };
const section = "content/trips/_index.md";
const defaults = (published) => `defaults:\n- scope: {path: _posts/trips}\n  values:\n    published: ${published}`;
const preprocessor = (body) =>
  `export default function (config) {\nconfig.addPreprocessor("early", "*", (data) => {\n${body}\n});\n}`;

test.each([
  ["a cascade", "hugo", "content", { ...hugo, [section]: post({ cascade: "{draft: true}" }) }, { [section]: null }, 2],
  ["defaults", "jekyll", "_posts", { "_config.yml": defaults(false) }, { "_config.yml": defaults(true) }, 1],
  [
    "a plugin",
    "jekyll",
    "_posts",
    { "_plugins/early.rb": 'site.posts.docs.reject! { |post| post.data["title"] == "Paris" }' },
    { "_plugins/early.rb": null },
    1,
  ],
  [
    "folder data",
    "eleventy",
    "posts",
    { "posts/trips/trips.json": '{"draft": true}' },
    { "posts/trips/trips.json": "{}" },
    2,
  ],
  [
    "a layout",
    "eleventy",
    "posts",
    { "posts/trips/trips.json": '{"layout": "trip.njk"}', "_includes/trip.njk": "---\npermalink: false\n---\n" },
    { "_includes/trip.njk": "{{ content }}" },
    1,
  ],
  ["global data", "eleventy", "posts", { "_data/permalink.json": "false" }, { "_data/permalink.json": null }, 1],
  [
    "a preprocessor",
    "eleventy",
    "posts",
    { "eleventy.config.js": preprocessor('if (data.title === "Paris") return false;') },
    { "eleventy.config.js": preprocessor("") },
    1,
  ],
])("a version that was hidden by %s stays hidden", async (_rule, engine, folder, hiding, lifting, elsewhere) => {
  const [trip, tea] = [`${folder}/trips/2020-01-02-paris.md`, `${folder}/home/2020-01-01-tea.md`];
  const text = (title, body) => post({ title, date: "2020-01-02" }, body);
  const repo = newRepo({
    "donabe.yml": `engine: ${engine}\nhistory: true`,
    ...hiding,
    [trip]: text("Paris", "A zebra."),
    [tea]: text("Tea", "Hot."),
  });
  const lifted = repo.commit({ ...lifting, [trip]: text("Paris", "A tower."), [tea]: text("Tea", "Warm.") });
  const latest = repo.commit({ [trip]: text("Paris", "A tall tower.") });
  const blog = await serve(repo);
  const { articles } = await blog.json("/archives");
  const revisionsOf = async (name) =>
    (await blog.json(articles.find(({ title }) => title === name).url)).article.revisions.map(({ sha }) => sha);
  expect(await revisionsOf("Paris")).toEqual([latest, lifted]);
  expect(await revisionsOf("Tea")).toHaveLength(elsewhere);
});
