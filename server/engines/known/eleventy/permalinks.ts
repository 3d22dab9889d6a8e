import { posix } from "node:path";
import type { DateTime } from "luxon";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { below, joinPath, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { startEvaluation } from "../../syntax/liquid/evaluation.js";
import { hasTemplateSyntax, type TemplateLanguage } from "../../syntax/liquid/scan.js";
import type { EleventyConfig } from "./config.js";

const withoutDate = (name: string): string => /\d{4}-\d\d-\d\d-(.*)/.exec(name)?.[1] ?? name;

interface PageNames {
  readonly inputPath: string;
  readonly fileSlug: string;
  readonly filePathStem: string;
}

/** As in Eleventy's `page`. */
export function pageNames(config: EleventyConfig, file: string): PageNames {
  const inner = below(config.input, file) ?? file;
  const name = withoutDate(withoutExtension(lastPartOf(inner)));
  return {
    inputPath: `./${file}`,
    fileSlug: name === "index" ? withoutDate(lastPartOf(parentOf(inner))) : name,
    filePathStem: `/${joinPath(parentOf(inner), name)}`,
  };
}

/** A file named `index`, or as its folder is, stands for that folder. */
export function defaultPath(config: EleventyConfig, file: string): string {
  const stem = withoutExtension(below(config.input, file) ?? file);
  const isIndex = ["index", lastPartOf(parentOf(stem))].includes(lastPartOf(stem));
  return posix.join("/", isIndex ? parentOf(stem) : stem, "/");
}

export const pathOfPermalink = (permalink: string): string =>
  posix.join("/", decodeLeniently(permalink.trim())).replace(/\/index(\.html|\/)?$/, "/");

/** A value of the metadata that is a template. Shortcodes give nothing. */
export function evaluate(template: string, language: TemplateLanguage | undefined, variables: object): string {
  if (!language || !hasTemplateSyntax(template)) return template;
  const options = { flavour: language, timezone: "UTC", variables, escapes: false, warn() {}, tag: () => "" };
  return startEvaluation(options).render(template);
}

export function variablesAt(config: EleventyConfig, file: string, data: Mapping, date?: DateTime): object {
  const instant = date?.toISO();
  return { ...data, date: instant ?? data.date, page: { ...pageNames(config, file), date: instant } };
}
