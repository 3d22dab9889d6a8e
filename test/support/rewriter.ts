import { readDocument } from "../../server/content/document.js";

/** An engine's `rewrite` for the body of `file`, in a blog of `files` that is only in memory. */
export function rewriterOf(engine, files, file) {
  const names = Object.keys(files).sort();
  const document = (name) => (name in files ? readDocument(Buffer.from(files[name])) : undefined);
  const folder = {
    files: names,
    has: (path) => names.some((name) => `${name}/`.startsWith(`${path}/`)),
    isListed: (name) => name in files,
    linkedTo: () => undefined,
    readConfig: (name) => files[name],
    document,
  };
  const blog = engine.read(folder, {});
  const described = names.map((name) => ({ file: name, paths: [], ...blog.describe(name, document(name)) }));
  const posts = described.filter((post) => post.document && !post.document.draft);
  return (body) => {
    const warnings = [];
    const markdown = blog.rewrite(body, {
      post: posts.find((post) => post.file === file),
      posts,
      linkable: posts,
      include: (name) => files[name],
      themeShortcode: () => undefined,
      warn: (line, message) => warnings.push([line, message]),
      noteUnknown: () => {},
    });
    return { markdown, warnings };
  };
}
