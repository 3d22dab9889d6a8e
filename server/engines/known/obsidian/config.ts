import { itemsOf } from "../../../content/metadata/text-of.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { errorAt, lineAt, type Problem, quoted } from "../../../content/problem.js";
import { isWithin } from "../../../files/file-paths.js";
import type { Probe } from "../../engine.js";
import { parseSettings } from "../../kit/data-files.js";
import { flagAt, textAt } from "../../kit/mappings.js";
import { fromTop } from "../../kit/paths.js";

export const appFile = ".obsidian/app.json";

const comparable = (path: string): string => path.normalize().toLowerCase();

export function readVaultConfig(folder: Probe) {
  const problems: Problem[] = [];
  function read(file: string): Mapping {
    const settings = parseSettings(file, folder.readConfig(file));
    problems.push(...settings.problems);
    return settings.value;
  }
  const app = read(appFile);
  const templates = [
    ...["daily-notes", "zk-prefixer", "note-composer"].map((name) =>
      textAt(read(`.obsidian/${name}.json`), "template")?.replace(/(\.md)?$/i, ".md"),
    ),
    textAt(read(".obsidian/templates.json"), "folder"),
    textAt(read(".obsidian/plugins/templater-obsidian/data.json"), "templates_folder"),
  ].flatMap((path) => comparable(path ?? "").replace(/^\/|\/$/g, "") || []);
  const unpublished = itemsOf(read(".obsidian/publish.json").excluded).map((path) => fromTop(path));

  /** A filter is the start of a path, or a regular expression between slashes. */
  const filters = itemsOf(app.userIgnoreFilters).map((filter): ((file: string) => boolean) => {
    const [, source] = /^\/(.+)\/$/.exec(filter) ?? [];
    if (!source) return (file) => file.startsWith(filter.toLowerCase());
    try {
      const pattern = new RegExp(source, "i");
      return (file) => pattern.test(file);
    } catch {
      const text = folder.readConfig(appFile) ?? "";
      const message = `the excluded files ${quoted(filter)} are not a regular expression; correct it`;
      problems.push({ file: appFile, ...errorAt(lineAt(text, text.indexOf("userIgnoreFilters")), message) });
      return () => true;
    }
  });
  return {
    hasStrictLineBreaks: flagAt(app, "strictLineBreaks") ?? false,
    hasRelativeLinks: app.newLinkFormat === "relative",
    /** Whether a file is a template, or among the "excluded files". */
    isExcluded(file: string): boolean {
      const path = comparable(file);
      return templates.some((one) => isWithin(one, path)) || filters.some((matches) => matches(path));
    },
    /** Whether it lies in one of Publish's "excluded folders". */
    isKeptFromPublish: (file: string): boolean => unpublished.some((one) => isWithin(one, file.normalize())),
    problems,
  };
}
