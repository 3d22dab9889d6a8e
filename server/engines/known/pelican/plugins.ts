// What a blog's own plugins, or code in its config, may hide. They are read, and never run.
import { itemsOf } from "../../../content/metadata/text-of.js";
import { below } from "../../../files/file-paths.js";
import type { Folder } from "../../engine.js";
import { readUnrunCode, type UnrunCode } from "../../kit/unrun-code.js";
import type { PelicanConfig } from "./config.js";

const hidesPosts =
  /\.(status|articles|pages)(\[:\])?\s*=(?!=)|\b(articles|pages)\.(remove|pop)\(|\[["']status["']\]\s*=(?!=)/;
/**
 * Signs that a config may hide posts without a plain assignment: by `exec`, by the settings of one of I18N_SUBSITES, or
 * by a function that a signal calls.
 */
const hidesInConfig = /(\bexec\(|\bglobals\(\)|["'](ARTICLE_PATHS|\w+_EXCLUDES|IGNORE_FILES)["']\s*:|\.connect\()/;

export function readPlugins(folder: Folder, config: PelicanConfig): UnrunCode {
  // A folder of plugins often holds hundreds, so only those that the config names count.
  const named = new Set(config.files.flatMap((file) => (folder.readConfig(file) ?? "").split(/#.*|[^\w-]/)));
  const tops = [...config.paths("PLUGIN_PATHS"), ...config.paths("PLUGIN_PATH")];
  const isPlugin = (file: string): boolean => {
    const path = tops.map((top) => below(top, file)).find(Boolean) ?? file;
    return file.endsWith(".py") && !config.files.includes(file) && named.has(path.replace(/[/.].*/, ""));
  };
  const plugins = folder.files.filter(isPlugin);
  const signs = [
    ...plugins.map((file) => [file, hidesPosts, folder.readConfig(file)] as const),
    ...config.files.map((file) => [file, hidesInConfig] as const),
  ];
  return readUnrunCode(folder, signs, plugins);
}

/** Without PLUGINS, Pelican loads every plugin that is installed. */
export function usesJinja(folder: Folder, config: PelicanConfig): boolean {
  const listed =
    config.value("PLUGINS") ?? ["requirements.txt", "pyproject.toml"].map((file) => folder.readConfig(file) ?? "");
  return (
    config.value("JINJA2CONTENT_TEMPLATES") !== undefined ||
    itemsOf(listed).some((one) => one.includes("jinja2content"))
  );
}
