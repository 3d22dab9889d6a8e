import { expect, test } from "vitest";
import { withLoader } from "../../../server/cli/with-loader.js";
import { nearestPosts } from "../../../server/site/search/nearest-posts.js";
import { newRepo, post } from "../../support/repo.js";

const files = {
  "articles/green-tea.md": post({ title: "Brewing sencha" }),
  "articles/black-tea.md": post({ title: "Café au lait" }),
  "articles/kyoto/temples.md": post({ title: "京都のお寺", date: "2020-01-01" }),
  "articles/nara/temples.md": post({ title: "Deer", date: "2021-01-01" }),
  "articles/_pages/colophon.md": post({ title: "About this site" }),
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((n) => [`articles/diary-${n}.md`, post({ date: `200${n}-01-01` })])),
};
const hidden = {
  "articles/green-teas.md": post({ draft: true, title: "Resignation" }),
  "articles/green-tae.md": post({ unlisted: true, title: "Surprise party" }),
  "articles/wedding.md": post({ date: "2999-01-01" }),
  "articles/_pages/colofon.md": post({ unlisted: true }),
};

const expected = {
  "/article/green-tae": ["green-tea"],
  "/2019/03/Green_Tea.html": ["green-tea", "black-tea"],
  "/greentea/": ["green-tea"],
  "/article/brewing-sen": ["green-tea"],
  "/cafe-au-lait/index.html": ["black-tea"],
  "/colofon": ["colophon"],
  "/about": ["colophon"],
  "/kyoto/temple/2": ["kyoto/temples", "nara/temples"],
  "/京都": ["kyoto/temples"],
  "/diary": ["diary-7", "diary-6", "diary-5", "diary-4", "diary-3"],
  "/article/resignation": [],
  "/surprise-party": [],
  "/wedding": [],
  "/wp-login.php": [],
  "/article/nothing-like-it": [],
  "/2019/3": [],
  "/": [],
  [`/${"x-".repeat(5000)}`]: [],
};

test.each([
  ["without", files],
  ["with", { ...files, ...hidden }],
])("the nearest listed posts are found, %s hidden ones beside them", async (_how, blog) => {
  const site = await withLoader(newRepo(blog).dir, undefined, (loader) => loader.load());
  for (const [path, names] of Object.entries(expected)) {
    const found = nearestPosts(site, path).map(({ name }) => name);
    expect.soft(found, path).toEqual(names);
  }
});
