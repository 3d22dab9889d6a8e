import { join } from "node:path";
import { stringify } from "yaml";
import { fillEmptyFolder } from "../base/empty-folder.js";
import { writeWhole } from "../base/whole-files.js";
import { excludeLostAndFound } from "../git/exclude.js";
import { createRepository } from "../git/setup.js";

const firstPost = `---
title: Hello, world
tags: [meta]
---

This post is the file \`articles/hello-world.md\`. Change it, save, and reload the page.

<!--more-->

## What next

1. Start another post with \`donabe new "Its title"\`.
2. Commit it. The commit gives it its date, and each later one becomes a revision.
3. Put it in a folder under \`articles/\` to give it a category.
`;

const configText = (
  title: string,
  url: string | undefined,
): string => `${stringify({ title }, { lineWidth: 0 })}# description: What this blog is about
# author: Your name
# intro: A few words in *markdown*, above the list of posts
# accent: teal
${url ? `url: ${url}` : "# url: https://blog.example.com/"}
# timezone: Europe/Paris
`;

/** `dir` is new or empty. */
export async function makeBlog(dir: string, title: string, url?: string): Promise<void> {
  await fillEmptyFolder(dir, (scratch) => {
    writeWhole(join(scratch, "config.yml"), configText(title, url));
    writeWhole(join(scratch, "articles/hello-world.md"), firstPost);
    return createRepository(scratch, [{ paths: ["."] }]);
  });
  excludeLostAndFound(dir);
}
