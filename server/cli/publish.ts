import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { publishedFileOf } from "../admin/edits/destinations.js";
import { readBytes, readText } from "../admin/edits/editable.js";
import { relocation } from "../admin/edits/move.js";
import { inFormOf } from "../admin/edits/saved-form.js";
import { withDraftFlag } from "../admin/metadata/draft-flag.js";
import { draftMarkOf } from "../admin/metadata/draft-mark.js";
import { commandLog } from "../base/log.js";
import { inFile, isError, ProblemsError, saysHeldBack } from "../content/problem.js";
import { blogsAbove, statOf } from "../files/blog-folder.js";
import { type FileWrites, Replacement } from "../files/replace-files.js";
import type { SiteLoader } from "../live/loader.js";
import { isAsOnDisk, unservedSites } from "../live/writer-access.js";
import { asChanges, filesOf } from "../publish/edit.js";
import { passGate } from "../publish/gate.js";
import { rehearse } from "../publish/rehearsal.js";
import { momentInWords } from "../site/moments.js";
import { postInFile } from "../site/posts/catalog.js";
import type { Post } from "../site/posts/post.js";
import { isPublicOrScheduled, stateOf } from "../site/posts/visibility.js";
import type { Site } from "../site/site.js";
import { withLoader } from "./with-loader.js";

async function filesToPublish(site: Site, post: Post, to: string): Promise<FileWrites> {
  const saved = await readText(site, post.file);
  const text = withDraftFlag(saved, false, draftMarkOf(site, to));
  if (to === post.file) return new Map([[to, inFormOf(await readBytes(site, to), text, site.format.culture)]]);
  return filesOf({ ...(await relocation(site, post, to, { meanwhile: saved, final: text })), message: "" });
}

async function publishPost(loader: SiteLoader, site: Site, post: Post): Promise<void> {
  if (post.markedState === "unreadable") throw new ProblemsError(inFile(post.file, post.faults.filter(isError)));
  const to = publishedFileOf(site, post.file);
  const files = await filesToPublish(site, post, to);
  const rehearsal = await rehearse(unservedSites(loader), { before: site, written: asChanges(files) });
  await passGate(rehearsal);
  const result = postInFile(rehearsal.after, to);
  const state = result && stateOf(result, Date.now());
  if (!result || !state || !isPublicOrScheduled(state)) {
    const reason = result?.faults.find(saysHeldBack)?.message;
    throw new Error(
      `${post.file} would stay hidden without its draft mark, so nothing was changed; ${reason ?? "see if it has expired, or if the config or its folder hides it"}`,
    );
  }
  const replacement = new Replacement(site.place.dir, undefined);
  try {
    await replacement.hold(files);
    if (![...files.keys()].every((file) => isAsOnDisk(site, file)))
      throw new Error(`${post.file} is being changed by another program; try again`);
    replacement.apply();
    for (const copy of replacement.rescueLateWrites())
      commandLog.warn(`another program wrote in the same moment; its text is in ${copy}`);
  } finally {
    replacement.close();
  }
  console.log(relative(".", join(site.place.dir, to)));
  const others = [...files.keys()].filter((file) => file !== post.file && site.sources.has(file));
  for (const file of others) console.error(`${file} uses a file that has moved, so it now has a copy of its own.`);
  const when = state === "scheduled" ? `, and goes live on ${momentInWords(result.liveAt, site.config)}` : "";
  console.error(
    post.markedState === "draft"
      ? `It is no longer a draft${when}. Nothing is committed; donabe status shows what a push would publish.`
      : `It was not a draft${when}, so nothing was changed.`,
  );
}

export async function publish(file: string, options: { config?: string }): Promise<void> {
  if (!statOf(file)) throw new Error(`there is no file ${file}; name a post's file, such as articles/tea.md`);
  const path = join(realpathSync(dirname(file)), basename(file));
  const here = realpathSync(".");
  for (const dir of new Set([...(path.startsWith(here + sep) ? [here] : []), ...blogsAbove(path)])) {
    const isDone = await withLoader(dir, options.config, async (loader) => {
      const site = await loader.load();
      const post = site.catalog.everything.find((one) => join(dir, one.file) === path);
      if (post) await publishPost(loader, site, post);
      return post !== undefined;
    });
    if (isDone) return;
  }
  throw new Error(
    `${file} is not a post or a page of a blog; run this in the blog's folder, where donabe check says why a file is left out`,
  );
}
