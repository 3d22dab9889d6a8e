import { expect, test } from "vitest";
import { serve } from "../../support/blog.js";
import { newRepo } from "../../support/repo.js";

const text = `---
title: Tea
layout: post
---

Heat
====

Boil *some* water, to 80 - 5
degrees. 今天煮了一锅汤。

Since 1990. At -5 or 80. Use --hot, #tea, x = 2 + 1.

* one
* two

1. first
1. second

|a|b|
|-|-|
|1|2|
`;
const reformats = {
  lineEnds: text.replaceAll("\n", "\r\n"),
  spaces: `${text.replace("water, to", "water,\nto ").replace("煮了", "煮了\n").replace("Boil ", "Boil\u00a0")}\n\n`,
  rewrapped: text.replace(/ (?=1990|-5|80\.|--hot|#tea|= 2)/g, "\n").replace(/ (?=- 5|\+ 1)/g, "\n\\"),
  bullets: text.replace(/^\* /gm, "-   ").replace("1. second", "2) second"),
  layout: text.replace("layout: post", "layout: single\ntoc: true"),
  marks: text.replace("*some*", "_some_").replace("Heat\n====", "# Heat"),
  table: text.replace("|a|b|\n|-|-|", "| a | b |\n| :-- | --- |"),
  comment: `${text}<!-- check this -->\n`,
};
const edits = {
  title: text.replace("title: Tea", "title: Green tea"),
  word: text.replace("Boil", "Warm"),
  sign: text.replace("80 - 5", "80 + 5"),
  year: text.replace(" 1990", "\n1991"),
  minus: text.replace(" -5", "\n5"),
  joined: text.replace("to 80", "to80"),
};

test("updated moves only when the title or the words do", async () => {
  const asFiles = (texts) =>
    Object.fromEntries(Object.entries(texts).map(([name, one]) => [`articles/${name}.md`, one]));
  const names = [...Object.keys(reformats), ...Object.keys(edits), "ignored"];
  const repo = newRepo(asFiles(Object.fromEntries(names.map((name) => [name, text]))), { date: "2024-01-10" });
  repo.commit(asFiles({ ...reformats, ...edits }), { date: "2024-06-10" });
  const ignored = repo.commit(asFiles({ ignored: edits.word }), { date: "2024-07-10" });
  repo.commit({ ".git-blame-ignore-revs": `# Spelling\r\n${ignored}\r\n` });
  const blog = await serve(repo);

  const [feed, sitemap, archive] = await Promise.all([
    blog.json("/feed.json"),
    blog.text("/sitemap.xml"),
    blog.json("/archives"),
  ]);
  for (const name of names) {
    const expected = name in edits ? "2024-06-10T00:00:00.000Z" : "2024-01-10T00:00:00.000Z";
    expect(await blog.article(name), name).toMatchObject({
      updated: expected,
      wasUpdated: name in edits,
      revisions: { length: 2 },
    });
    expect(feed.items.find(({ url }) => url.endsWith(name)).date_modified).toBe(expected);
    expect(archive.articles.find((entry) => entry.name === name).updated).toBe(expected);
    expect(sitemap).toContain(`/${name}</loc><lastmod>${expected}`);
  }
});

test("a reformat on a side branch is no edit", async () => {
  const lines = (first, last) => ({ "articles/a.md": `${first}\n\nb\n\nc\n\nd\n\n${last}\n` });
  const repo = newRepo(lines("Tea.", "* pot"), { date: "2024-01-10" });
  repo.git("branch", "side");
  repo.commit(lines("Green tea.", "* pot"), { date: "2024-02-10" });
  repo.git("switch", "side");
  repo.commit(lines("Tea.", "- pot"), { date: "2024-03-10" });
  repo.git("switch", "main");
  repo.gitAt("2024-04-10", "merge", "side");
  repo.commit(lines("Green  tea.", "- pot"), { date: "2024-05-10" });
  expect((await (await serve(repo)).article("a")).updated).toBe("2024-02-10T00:00:00.000Z");
});
