import { posix } from "node:path";
import { below, isWithin, joinPath, lastPartOf, parentOf } from "../../../files/file-paths.js";
import { withCodeMasked } from "../../../markdown/code-spans.js";
import type { EditingRules } from "../../engine.js";
import { withNamesReplaced } from "../../kit/references.js";
import type { HugoSite } from "./site.js";

const referenceName = /(?<=\{\{[<%]\s*(?:rel)?ref\s+(?:path=)?")[^"#]+/g;

export function editingRules({ tree, mounts, liveLanguages }: HugoSite): EditingRules {
  return {
    // Only in a bundle does a page's address lead to its files, and only there does a draft hide them.
    asBundle(post) {
      const page = tree.pageAt(post);
      if (page?.form !== "single" || tree.pages.some(({ path }) => below(page.path, path))) return post;
      const name = lastPartOf(page.path);
      return joinPath(parentOf(post), name, `index${lastPartOf(post).slice(name.length)}`);
    },
    inLanguage(post, wanted) {
      const page = tree.pageAt(post);
      const language = liveLanguages.find(({ key }) => key === wanted.toLowerCase());
      if (!page || !language || page.language === language) return undefined;
      const from = mounts.find(({ source }) => isWithin(source, post));
      const to = mounts.find((mount) => mount.language === language.key && mount.target === from?.target);
      const bare = post.replace(`.${page.language.key}.`, ".");
      return from && to && to.source !== from.source
        ? joinPath(to.source, below(from.source, bare) ?? "")
        : bare.replace(/\.\w+$/, `.${language.key}$&`);
    },
    withOwnReferencesFixed(text, post) {
      const [page, masked] = [tree.pageAt(post), withCodeMasked(text, "templated")];
      return text.replace(referenceName, (name: string, at: number) => {
        if (!page || name.startsWith("/") || !masked.startsWith(name, at)) return name;
        const bare = name.replace(/(\/_?index)?\.\w+$|\/$/, "");
        const folders = page.form === "single" ? [parentOf(page.path)] : [page.path, parentOf(page.path)];
        const path = folders
          .map((folder) => posix.join(folder, bare))
          .find((one) => tree.pagesAt(one, page.language).length > 0);
        return path ? `/${path}` : name;
      });
    },
    withReferencesMoved(text, from, to) {
      const files = tree.pages
        .filter(({ language }) => language === tree.pageAt(from)?.language)
        .map(({ file }) => file);
      const path = tree.pageAt(to)?.path;
      return path === undefined ? text : withNamesReplaced(text, referenceName, { from, files }, `/${path}`);
    },
  };
}
