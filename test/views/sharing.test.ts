// What a page tells search engines, link previews and other programs.
import sharp from "sharp";
import { expect, test } from "vitest";
import { serveFiles } from "../support/blog.js";
import { png, post } from "../support/repo.js";
import { textsAt } from "../support/xml.js";

const posts = (all) =>
  Object.fromEntries(Object.entries(all).map(([name, given]) => [`articles/${name}.md`, post(...given)]));

test("metadata keeps a post from search engines, or only from the sitemap", async () => {
  const given = {
    a: [{ noindex: true }],
    b: [{ robots: "NoIndex, nofollow" }],
    c: [{ sitemap: false }],
    d: [{ canonical: "https://other.example/d" }],
    e: [{ robots: "nofollow", canonical: "https://example.com/article/e" }],
    f: [{ robots: "{friendly: true}", noindex: false }],
    "_pages/g": [{ noindex: true }],
  };
  const blog = await serveFiles({ "config.yml": "url: https://example.com", ...posts(given) });
  const listed = textsAt(await blog.text("/sitemap.xml"), "url/loc").filter((url) => /\/\w$/.test(url));
  expect(listed.sort()).toEqual(["https://example.com/article/e", "https://example.com/article/f"]);
  const tags = [];
  for (const name of Object.keys(given))
    tags.push(/name="robots" content="(.*)"/.exec(await blog.text(name.length > 1 ? "/g" : `/article/${name}`))?.[1]);
  expect(tags).toEqual(["noindex", "noindex, nofollow", undefined, undefined, "nofollow", undefined, "noindex"]);
});

test("a link preview is a JPEG or PNG of a fit size", async () => {
  const blank = (width, height) => sharp({ create: { width, height, channels: 3, background: "red" } });
  const noisy = sharp({
    create: { width: 2400, height: 1200, channels: 3, noise: { type: "gaussian", mean: 128, sigma: 60 } },
  });
  const blog = await serveFiles({
    "articles/a.svg": '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20"><circle r="9" cx="9" cy="9"/></svg>',
    "articles/huge.jpg": await noisy.jpeg({ quality: 95 }).toBuffer(),
    "articles/new.avif": await blank(300, 200).avif().toBuffer(),
    "articles/fit.png": await blank(300, 200).png().toBuffer(),
    "articles/icon.png": png(16, 16),
    ...posts({
      drawing: [{ cover: "a.svg" }],
      heavy: [{ cover: "huge.jpg" }],
      modern: [{ cover: "new.avif" }],
      next: [{}, "![](icon.png) ![](new.avif) ![](https://example.org/badge.svg)\n\n![](fit.png)"],
      none: [{ cover: "https://example.org/a.svg" }, "![](icon.png)"],
    }),
  });
  const shown = {};
  for (const name of ["drawing", "heavy", "modern", "next", "none"]) {
    const { body, type } = await blog.get(new URL((await blog.article(name)).image).pathname).expect(200);
    const { format, width, height } = await sharp(body).metadata();
    expect(type).toBe(`image/${format}`);
    shown[name] = `${format} ${width}×${height}`;
  }
  expect(shown).toEqual({
    drawing: "jpeg 1200×600",
    heavy: "jpeg 1200×600",
    modern: "jpeg 300×200",
    next: "png 300×200",
    none: "png 1200×630",
  });
});

test("a description reads as the paragraph looks", async () => {
  const blog = await serveFiles({
    "articles/a.md": "So $a^2$ is 10<sup>3</sup> in H<sub>2</sub>O, ~~5~~ 4 times by the 1<sup>st</sup>.",
  });
  expect((await blog.article("a")).description).toBe("So a² is 10³ in H₂O, 4 times by the 1st.");
});

test.each(["default", "folio", "slate"])(
  "in %s, a post is an h-entry by its fediverse creator, and Feed leads to /subscribe",
  async (theme) => {
    const config = `theme: ${theme}\nurl: https://example.com\nsocial: [https://mastodon.social/@ann]`;
    const blog = await serveFiles({ "config.yml": config, "articles/a.md": post({ tags: "t" }) });
    const page = await blog.text("/article/a");
    expect(page).toMatch(
      /h-entry.*p-name.*dt-published.*p-author h-card.*u-url[^>]*"https:\/\/example.com\/article\/a".*e-content.*p-category/s,
    );
    expect(page).toContain('<meta name="fediverse:creator" content="@ann@mastodon.social">');
    expect(page).toContain('href="/subscribe">Feed</a>');
    expect(await blog.text("/")).toMatch(/h-entry.*p-name u-url/s);
  },
);

test("an author's address is in no byline, feed or linked data", async () => {
  const blog = await serveFiles({ "articles/a.md": post({ authors: "[Ann, Bo <bo@example.com>]" }) });
  expect(await blog.json("/article/a")).toMatchObject({
    article: { author: "Ann, Bo" },
    linkedData: { author: { name: "Ann, Bo" } },
  });
  expect(await blog.text("/feed.json")).not.toContain("bo@");
});

test("an unlisted page is not named as another language's version of a theme's page", async () => {
  const blog = await serveFiles({
    "config.yml": "languages: [en, fr]\ntheme: mine",
    "themes/mine/templates/pages/plans.liquid": "Plans",
    "articles/_pages/plans.fr.md": post({ title: "Projets", unlisted: true }),
  });
  expect((await blog.json("/fr/plans")).page.state).toBe("unlisted");
  expect(await blog.json("/plans")).toMatchObject({
    page: { isFromTheme: true },
    alternates: [],
    languages: [{ url: "/plans" }, { url: "/fr/" }],
  });
});
