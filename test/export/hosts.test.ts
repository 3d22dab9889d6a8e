import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../support/blog.js";
import { openPage } from "../support/browser.js";
import { donabe } from "../support/command.js";
import { brokenIn, crawl } from "../support/crawl.js";
import { copyOfDemo } from "../support/demo.js";
import { chromiumPath } from "../support/programs.js";
import { cloneOf, newRepo, post, Repo } from "../support/repo.js";

/** Builds the blog for a plain file server on loopback, which redirects a folder's URL to add its slash. */
async function hosted(repo, base, config = "") {
  const out = new Repo();
  const server = express()
    .use(base || "/", express.static(out.dir, { dotfiles: "allow" }))
    .listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  repo.commit({ "config.yml": `url: ${origin}${base}/\n${config}` });
  const build = () => donabe(["build", repo.dir, "--out", out.dir]);
  return { origin, out, build, ...(await build()) };
}

const long = "茶".repeat(90);

test.each(["", "/my blog"].map(encodeURI))(
  "at %j, a crawl meets no dead link and no redirect from a canonical URL",
  async (base) => {
    const repo = copyOfDemo().write({
      "articles/odd.md": post(
        { tags: `["c#", "c~23", "c#.net", "what?", ".net", "a:b", con, "etc.", ${long}]` },
        "[Sharp](/tag/c%23)",
      ),
      "articles/odd.fr.md": post({ tags: '["c#"]' }),
      "articles/long.md": post({ slug: long, aliases: "[/old]" }),
      "articles/nearly.md": post({ slug: "茶".repeat(82) }),
      "static/.well-known/security.txt": "Contact: mailto:me@example.com",
    });
    const { origin, out, stderr, build } = await hosted(repo, base, "languages: [en, fr]");
    expect(stderr).not.toMatch(/left out|refuses|letter case/);
    const pages = await crawl(origin, [
      `${base}/`,
      `${base}/sitemap.xml`,
      `${base}/old/`,
      `${base}/.well-known/security.txt`,
    ]);
    expect(brokenIn(pages)).toEqual([]);
    const patterns = [
      /<loc>([^<]+)/g,
      /<link rel="canonical" href="([^"]+)/g,
      /property="og:(?:url|image)" content="([^"]+)/g,
      /hreflang="\w+" href="(http[^"]+)/g,
    ];
    const named = new Set(
      [...pages.values()].flatMap(({ text }) =>
        patterns.flatMap((pattern) => [...text.matchAll(pattern)].map(([, url]) => url)),
      ),
    );
    expect(named.size).toBeGreaterThan(40);
    for (const url of named)
      expect([url, url.startsWith(origin) && (await fetch(url, { redirect: "manual" })).status]).toEqual([url, 200]);

    const unportable = readdirSync(out.dir, { recursive: true }).filter((path) =>
      /[#?:]|(^|\/)(\.|con\b)|\.($|\/)/.test(path),
    );
    expect(unportable.sort()).toEqual([".donabe-export", ".nojekyll", ".well-known", ".well-known/security.txt"]);
    expect(
      ["tag/c~23/index.html", "tag/c~23.json", "fr/tag/c~23/feed.xml"].filter((path) => !existsSync(out.path(path))),
    ).toEqual([]);
    expect((await build()).stdout).toContain("Wrote 0 files");
    expect(await (await serve(repo)).status(`${base}/tag/c%23`)).toBe(200);
  },
);

test("names that only some systems can hold keep their URLs, and are warned of once", async () => {
  const { stderr, out } = await hosted(
    newRepo({ "articles/Tea.md": "A.", "articles/tea.md": "B.", "articles/why?.md": "C." }),
    "",
  );
  expect(stderr.trim().split("\n").sort()).toEqual([
    expect.stringMatching(/\/article\/tea and \/article\/tea differ only in letter case/i),
    expect.stringContaining("/article/why? has a name that Netlify or Windows refuses"),
  ]);
  expect(existsSync(out.path("article/why?/index.html"))).toBe(true);
});

test.skipIf(!chromiumPath)("an exported redirect keeps the fragment", async () => {
  const { origin } = await hosted(newRepo({ "articles/tea.md": post({ aliases: "[/old]" }, "## Water") }), "/blog");
  const { page } = await openPage();
  await page.goto(`${origin}/blog/old#water`);
  await expect.poll(() => page.url()).toBe(`${origin}/blog/article/tea/#water`);
});

test("a build in a shallow clone names the dates, the ids in feeds and the fix", async () => {
  const repo = newRepo({ "articles/a.md": "A." });
  repo.commit({ "articles/b.md": "B." });
  const clone = await cloneOf(`file://${repo.dir}`, "--depth=1");
  expect((await donabe(["build", clone.dir, "--out", new Repo().dir])).stderr).toMatch(
    /dates .* ids in feeds .* git fetch --unshallow .*fetch-depth: 0/,
  );
});
