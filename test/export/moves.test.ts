import { expect, test } from "vitest";
import { serve } from "../support/blog.js";
import { donabe } from "../support/command.js";
import { newRepo, png, post, Repo } from "../support/repo.js";

async function exported(repo) {
  const out = new Repo();
  expect(await donabe(["build", repo.dir, "--out", out.dir])).toMatchObject({ code: 0, stderr: "" });
  return out;
}
const config = { "config.yml": "url: https://example.com\nimages: {cards: false}" };
const target = (out, path) => /url=([^"]*)\/"/.exec(out.read(`${path}/index.html`))[1];

test("a renamed folder's category, feeds, files and versions lead on, on a server and in an export", async () => {
  const repo = newRepo({
    ...config,
    "articles/drinks/green/tea.md": "![](../pot.png) ![](tea/leaf.png)",
    "articles/drinks/green/tea/leaf.png": png(2, 2),
    "articles/drinks/pot.png": png(1, 1),
    "articles/plans/idea.md": post({ draft: true }, "A long idea.\n".repeat(9)),
    "articles/plans/map.png": png(3, 3),
  });
  const first = repo.head();
  repo.move("articles/drinks", "articles/beverages");
  repo.move("articles/plans", "articles/trips");
  repo.commit({ "articles/trips/idea.md": "A long idea.\n".repeat(9) });
  const [blog, out] = [await serve(repo), await exported(repo)];

  for (const path of [
    "category/drinks",
    "category/drinks/green",
    `${first}/drinks/green/tea`,
    `diff/${first}/drinks/green/tea`,
  ]) {
    const moved = `/${path.replace("drinks", "beverages")}`;
    expect([await blog.location(`/${path}`), target(out, path)]).toEqual([moved, moved]);
  }
  const files = ["feed.xml", "atom.xml", "green/feed.json", "green.json"].map((name) => `category/drinks/${name}`);
  files.push(
    ...["pot.png", "green/tea/leaf.png", "green/tea.json"].map((name) => `article/drinks/${name}`),
    `${first}/drinks/green/tea.json`,
  );
  for (const path of files) {
    expect(await blog.location(`/${path}`)).toBe(`/${path.replace("drinks", "beverages")}`);
    expect(out.read(path)).toBe(out.read(path.replace("drinks", "beverages")));
  }
  expect([await blog.status("/category/plans"), await blog.status("/article/plans/map.png")]).toEqual([404, 404]);
  expect(out.read(".donabe-export")).not.toContain("plans");
});

test("a subcategory named feed and its parent's feed both answer", async () => {
  const repo = newRepo({ ...config, "articles/farm/feed/oats.md": "Oats." });
  const [blog, out] = [await serve(repo), await exported(repo)];
  for (const read of [(path) => blog.text(`/${path}`), out.read.bind(out)]) {
    expect(JSON.parse(await read("category/farm/feed/index.json"))).toMatchObject({ view: "category", title: "feed" });
    expect(JSON.parse(await read("category/farm/feed.json")).items).toHaveLength(1);
  }
  expect(await blog.json("/category/farm/feed")).toMatchObject({ view: "category" });
});

test("an export has the changes, their feeds, and each old version beside the latest", async () => {
  const repo = newRepo(config);
  const shas = ["One.", "Two.", "Three."].map((text) => repo.commit({ "articles/a.md": text }));
  const out = await exported(repo);
  expect(JSON.parse(out.read("changes.json")).changes).toHaveLength(2);
  for (const file of ["index.html", "feed.xml", "atom.xml", "feed.json"])
    expect(out.read(`changes/${file}`)).toContain("<ins>Three</ins>");
  const { compareUrl } = JSON.parse(out.read(`${shas[0]}/a.json`)).revision;
  expect(out.read(`${compareUrl}/index.html`)).toContain("<del>One</del><ins>Three</ins>");
});
