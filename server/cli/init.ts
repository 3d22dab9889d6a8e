import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { stringify } from "yaml";
import { writeWhole } from "../base/whole-files.js";
import { createRepository } from "../git/setup.js";
import { shellQuoted } from "../publish/hooks/scripts.js";
import { preparePushes } from "./setup-push.js";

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
): string => `${stringify({ title }, { lineWidth: 0 })}# description: What this blog is about
# author: Your name
# intro: A few words in *markdown*, above the list of posts
# accent: teal
# url: https://blog.example.com/
# timezone: Europe/Paris
`;

export async function init(dir: string): Promise<void> {
  if (existsSync(dir) && (!statSync(dir).isDirectory() || readdirSync(dir).length > 0)) {
    throw new Error(`${dir} is not an empty folder; name a new one, or serve it as it is with: donabe serve ${dir}`);
  }
  const files = { "config.yml": configText(basename(resolve(dir))), "articles/hello-world.md": firstPost };
  try {
    for (const [file, text] of Object.entries(files)) writeWhole(join(dir, file), text);
    await createRepository(dir, Object.keys(files), "Start the blog");
  } catch (error) {
    // The folder was empty, and must be so again for a second try.
    for (const name of ["config.yml", "articles", ".git"]) rmSync(join(dir, name), { recursive: true, force: true });
    throw error;
  }
  await preparePushes(dir, undefined);
  console.log(
    `Made a blog in ${dir}. Serve it with:\n\n  donabe serve ${/^[\w./-]+$/.test(dir) ? dir : shellQuoted(dir)}\n`,
  );
}
