import { imagesIn } from "../../content/metadata/images.js";
import { mounted } from "../../engines/kit/published-files.js";
import { below, parentOf } from "../../files/file-paths.js";
import { encodePath } from "../../files/url-spelling.js";
import { tidyPath } from "../posts/name-from-file.js";
import { isOpenNote } from "../posts/open-notes.js";
import { assetsFolderOf } from "../posts/own-folders.js";
import type { Post } from "../posts/post.js";
import { infoOf } from "../posts/post-info.js";
import type { Site } from "../site.js";

/** The files that the blog's engine publishes along with `posts`, each with its URL path; `evenUnused` adds uploads that no saved text shows yet. */
export function engineFiles(site: Site, posts: readonly Post[], evenUnused = false): [path: string, file: string][] {
  const { format, config, files } = site;
  if (!format.publishedFiles) return [];
  const infos = posts.map((post) => infoOf(post, config));
  const published = [...format.publishedFiles(infos, (note) => isOpenNote(site, note))];
  const known = new Set(published.map(([, file]) => file));
  const others = [...files.keys()]
    .filter((file) => !known.has(file) && /\.(png|jpe?g|gif|webp|avif|pdf|mp3|m4a|ogg|wav|flac)$/i.test(file))
    .sort();
  // The editor puts a post's pictures and attachments in its own folder, which not every engine publishes.
  const added = posts.flatMap((post) =>
    [...mounted(others, post.ownFolder), ...mounted(others, assetsFolderOf(post.file))]
      .filter(([, file]) => evenUnused || isUsedBy(post, file))
      .map(([, file]) => [`/article/${below(format.articles, file) ?? file}`, file] as const),
  );
  return [...published, ...added].map(([path, file]) => [tidyPath(path), file]);
}

function isUsedBy({ file: own, source: { document } }: Post, file: string): boolean {
  const address = encodePath(below(parentOf(own), file) ?? file);
  const forms = [`](${address})`, `](${address} "`, `src="${address}"`];
  return forms.some((form) => document.bodyBytes.includes(form)) || imagesIn(document.meta).includes(address);
}
