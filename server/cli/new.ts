import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DateTime } from "luxon";
import { withKey } from "../admin/metadata/with-value.js";
import type { NewFile } from "../site/format/format.js";
import type { Site } from "../site/site.js";
import { blogHere } from "./blog-here.js";

/** `notes/hello` is in a folder, and `TCP/IP` is a title, unless the blog has a folder `TCP`. */
function titledPost({ format }: Site, typed: string, isDraft: boolean): NewFile {
  const [, folder = "", title = ""] = /^([^\s./_][^\s.]*)\/([^/]+)$/.exec(typed) ?? [];
  const isFolder = folder !== "" && (!/\p{Lu}/u.test(folder) || existsSync(join(format.articles, folder)));
  return isFolder ? format.newPost(title.replace(/\.md$/, ""), folder, isDraft) : format.newPost(typed, "", isDraft);
}

/** A note is named by the second in which it is made, in a spelling that stays whole in its URL. */
function note({ format, config }: Site, words: string, isDraft: boolean): NewFile {
  for (let moment = DateTime.now().setZone(config.timezone).setLocale("en"); ; moment = moment.plus({ seconds: 1 })) {
    const { file, text } = format.newPost(moment.toFormat("yyyyMMdd'T'HHmmss"), "notes", isDraft);
    const untitled = withKey(withKey(text, "type", "note"), "title", undefined);
    if (!existsSync(file)) return { file, text: untitled + (words && `${words}\n`) };
  }
}

export async function newPost(
  words: string,
  options: { draft?: boolean; note?: boolean; config?: string },
): Promise<void> {
  const { file, text } = (options.note ? note : titledPost)(
    await blogHere(options.config),
    words,
    options.draft ?? false,
  );
  if (existsSync(file)) throw new Error(`${file} already exists; edit it, or choose another title`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: "wx" });
  console.log(file);
}
