import { below, joinPath, withoutExtension } from "../../../files/file-paths.js";
import { encodePath } from "../../../files/url-spelling.js";
import type { EditingRules } from "../../engine.js";
import { withNamesReplaced } from "../../kit/references.js";
import { folderAt, type JekyllConfig } from "./config.js";

/** Jekyll copies no file out of `_posts`, so each post has a folder in `assets`. */
export function editingRules(
  { source, values, folder }: JekyllConfig,
  isSource: (file: string) => boolean,
): EditingRules {
  const root = joinPath(source, "assets");
  const inSource = (file: string): string => below(source, file) ?? file;
  return {
    uploads: {
      root,
      folderOf(post) {
        const path = withoutExtension(inSource(post));
        // Leading underscores are dropped, since Jekyll copies no folder whose name starts with one.
        return joinPath(root, /(^|\/)_/.test(path) ? path.replace(/(?<=^|\/)_+/g, "") : `pages/${path}`);
      },
      addressOf: (file) => `${folderAt(values, "baseurl") && "{{site.baseurl}}"}/${encodePath(inSource(file))}`,
    },
    withReferencesMoved(text, from, to) {
      const moved = { from, files: folder.files.filter(isSource) };
      const name = withoutExtension(to.replace(/^(.*\/)?_posts\//, ""));
      const withUrls = withNamesReplaced(text, /(?<=\{%-?\s*post_url\s+)[^\s%]+/g, moved, name);
      return withNamesReplaced(withUrls, /(?<=\{%-?\s*link\s+)[^\s%]+/g, moved, inSource(to));
    },
  };
}
