import { type Problem, quoted, warningAt } from "../../../content/problem.js";
import type { Folder } from "../../engine.js";
import { doubtAbout } from "./filters.js";
import type { Route } from "./routes.js";
import type { Shown } from "./shown-collections.js";

/**
 * The routes with a filter that cannot be followed and that holds back the entries that it may hide. One that may hide
 * most of them, or of which nothing is known, gets a warning instead.
 */
export function doubtfulFilters(
  folder: Folder,
  collections: readonly Shown[],
): { holding: Set<Route>; problems: Problem[] } {
  const holding = new Set<Route>();
  const problems: Problem[] = [];
  for (const collection of collections) {
    for (const route of collection.routes.filter(({ code }) => code !== "")) {
      const doubts = collection.files.flatMap((file) => {
        const meta = { ...collection.defaults, ...folder.document(file)?.meta };
        const doubt = doubtAbout(route, meta);
        return doubt ? [{ file, ...doubt }] : [];
      });
      const held = doubts.filter(({ key }) => key).length;
      const message = `the route ${quoted(route.pattern)} filters posts with code that cannot be followed, so all are published; add draft: true to those that it hid`;
      if (held > 0 && held * 2 <= collection.files.length) holding.add(route);
      else if (doubts[0]) problems.push({ file: doubts[0].file, ...warningAt(1, message) });
    }
  }
  return { holding, problems };
}
