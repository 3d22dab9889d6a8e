import { mounted } from "../../engines/shared/published-files.js";
import { below, parentOf } from "../../files/file-paths.js";
import { encodePath } from "../../files/url-spelling.js";
import { tidyPath } from "../posts/name-from-file.js";
import type { Post } from "../posts/post.js";
import { infoOf } from "../posts/post-info.js";
import type { Site } from "../site.js";

/** The files that the blog's engine publishes along with `posts`, each with its URL path. */
export function engineFiles(
  { engine, config, files, layout }: Site,
  posts: readonly Post[],
): [path: string, file: string][] {
  const published = [...(engine?.blog.publishedFiles(posts.map((post) => infoOf(post, config))) ?? [])];
  const known = new Set(published.map(([, file]) => file));
  const others = [...files.keys()]
    .filter((file) => !known.has(file) && /\.(png|jpe?g|gif|webp|avif)$/i.test(file))
    .sort();
  // The editor puts a post's pictures in its own folder, which not every engine publishes.
  const added = posts.flatMap(({ file, ownFolder, source }) =>
    [...mounted(others, ownFolder)]
      .map(([, picture]) => picture)
      .filter((picture) =>
        source.document.bodyBytes.includes(`](${encodePath(below(parentOf(file), picture) ?? picture)})`),
      )
      .map((picture) => [`/article/${below(layout.articles, picture) ?? picture}`, picture] as const),
  );
  return [...published, ...added].map(([path, file]) => [tidyPath(path), file]);
}
