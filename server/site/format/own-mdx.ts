import { memo } from "../../base/memo.js";
import type { Folder } from "../../engines/engine.js";
import { fromTop } from "../../engines/kit/paths.js";
import { plainMdx } from "../../engines/known/plain/plain.js";
import { rewriteMdx } from "../../engines/syntax/mdx/mdx.js";
import { parentOf } from "../../files/file-paths.js";
import type { BlogFormat } from "./format.js";

/** Only an import of a text or a component needs its file found. Other addresses are left to donabe's own rules. */
const mdx = plainMdx(
  (path, from) => (path.startsWith(".") && /\.(mdx|[jt]sx)$/.test(path) ? fromTop(parentOf(from), path) : undefined),
  () => undefined,
);

const noFolder: Folder = {
  files: [],
  has: () => false,
  readConfig: () => undefined,
  isListed: () => false,
  linkedTo: () => undefined,
  document: () => undefined,
};

/** Donabe's own format for a blog with `ext: mdx`. Another thread reads a long text as it would in a plain folder. */
export const withMdx = memo(
  (format: BlogFormat): BlogFormat => ({
    ...format,
    engine: { name: "plain", folder: noFolder, given: {} },
    rewrite: (body, context) => (mdx.isMdx(context.post.file, {}) ? rewriteMdx(body, context, mdx) : body),
  }),
);
