import { DateTime } from "luxon";
import { readDocument } from "../../server/content/document.js";

/** What `engine` makes of files in memory, with a `rewrite` for a text in the post `file`. */
export function readInMemory(engine, files, file) {
  const folder = {
    files: Object.keys(files).sort(),
    has: (path) => Object.keys(files).some((one) => `${one}/`.startsWith(`${path}/`)),
    isListed: (path) => Object.hasOwn(files, path),
    linkedTo: () => undefined,
    readConfig: (path) => files[path],
    document: (path) => readDocument(Buffer.from(files[path] ?? "")),
  };
  const blog = engine.read(folder, {});
  const warnings = [];
  const context = {
    post: { file, kind: "article", path: "/a/", title: "A", date: DateTime.utc(2020), document: folder.document(file) },
    posts: [],
    linkable: [],
    config: {},
    include: (path) => files[path],
    themeShortcode: () => undefined,
    warn: (line, message) => warnings.push({ line, message }),
    noteUnknown: () => {},
  };
  return {
    ...blog,
    isRecognised: engine.recognise(folder) !== undefined,
    warnings,
    pathOfPost: () => blog.describe(file, folder.document(file)).path(DateTime.utc(2020, 1, 2, 3, 4, 5)),
    rewrite: (text) => blog.rewrite(text, context),
  };
}
