import { expect, test } from "vitest";
import { serveFiles } from "../support/blog.js";
import { post } from "../support/repo.js";

test("a post's audio, canonical address and pin reach its model, and the audio all three feeds", async () => {
  const blog = await serveFiles({
    "config.yml": "url: https://kiln.example",
    "articles/a.md": post({ audio: "a.mp3", canonical: "https://other.example/a", pinned: true, date: "2023-01-02" }),
    "articles/a.mp3": "Sound.",
    "articles/b.md": post({ audio: "https://other.example/b.m4a?x=1&y=2", date: "2023-01-01" }),
    "articles/_pages/about.md": post({ canonical: "https://other.example/about" }),
  });
  expect(await blog.json("/article/a")).toMatchObject({
    canonical: "https://other.example/a",
    article: { pinned: true, audio: { url: "/article/a.mp3", type: "audio/mpeg", bytes: 6 } },
  });
  expect(await blog.json("/article/b")).toMatchObject({
    canonical: "https://kiln.example/article/b",
    article: { pinned: false },
  });
  expect((await blog.json("/about")).canonical).toBe("https://other.example/about");

  const [own, other] = ["https://kiln.example/article/a.mp3", "https://other.example/b.m4a?x=1&y=2"];
  expect((await blog.json("/feed.json")).items.map(({ attachments }) => attachments)).toEqual([
    [{ url: own, mime_type: "audio/mpeg", size_in_bytes: 6 }],
    [{ url: other, mime_type: "audio/mp4" }],
  ]);
  expect((await blog.text("/feed.xml")).match(/<enclosure[^>]*>/g)).toEqual([
    `<enclosure length="6" type="audio/mpeg" url="${own}"/>`,
    `<enclosure length="0" type="audio/mp4" url="${other.replace("&", "&amp;")}"/>`,
  ]);
  expect((await blog.text("/atom.xml")).match(/<link rel="enclosure"[^>]*>/g)).toEqual([
    `<link rel="enclosure" href="${own}" type="audio/mpeg" length="6"/>`,
    `<link rel="enclosure" href="${other.replace("&", "&amp;")}" type="audio/mp4"/>`,
  ]);
});
