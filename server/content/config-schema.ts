import { posix } from "node:path";
import { IANAZone } from "luxon";
import * as z from "zod";
import { orUndefined } from "../base/errors.js";
import { parseDate } from "./dates.js";

const text = z.string("text");
const flag = z.boolean("true or false");

function wholeNumber(min: number, max: number): z.ZodNumber {
  const allowed = `a whole number from ${min} to ${max}`;
  return z.int(allowed).min(min, allowed).max(max, allowed);
}

function oneOf<const Values extends readonly [string, ...string[]]>(
  values: Values,
): z.ZodEnum<z.util.ToEnum<Values[number]>> {
  return z.enum(values, `one of ${values.join(", ")}`);
}

function textThat(allowed: string, test: (value: string) => unknown): z.ZodString {
  return z.string(allowed).refine((value) => Boolean(orUndefined(() => test(value))), allowed);
}

function webAddress(example: string): z.ZodString {
  return textThat(`an http or https address such as ${example}`, (value) => {
    const url = new URL(value);
    return /^https?:$/.test(url.protocol) && !url.username && !url.search && !url.hash && decodeURI(url.pathname);
  });
}

const tidyFolder = (value: string): string => posix.normalize(value.replaceAll("\\", "/")).replace(/(.)\/$/, "$1");
const folder = textThat("a folder inside the blog, such as content/posts", (value) => {
  return !/^(\/|[a-z]:|\.\.(\/|$))|(^|\/)\.git(\/|$)/i.test(tidyFolder(value));
}).transform(tidyFolder);

export const defaultPermalink = "/article/:name";

/** The placeholders of a permalink. */
export const placeholder = /:(name|slug|title|year|month|day|categories|category|section|lang|meta\.[\w-]*\w)/g;

const permalinkValues =
  "a path that starts with / and holds :name or :slug, :title or :meta.KEY, and may hold :year, :month, :day, :category, :categories, :section and :lang; or folders, each with such a path";
const permalinkPattern = textThat(
  permalinkValues,
  (value) => /^\/.*:(name|slug|title|meta\.)/.test(value) && !/[:?#]/.test(value.replace(placeholder, "")),
);

export const languageTag = textThat("a language tag such as en or pt-BR", (value) =>
  Intl.getCanonicalLocales(value.replace("_", "-")),
);

const historyValues = "true, false or a date such as 2026-03-14";
const isPlainDate = (value: string): boolean =>
  typeof parseDate(value, { timezone: "UTC", culture: "en", dateOrder: undefined }) === "number";

const project = z
  .string("a list of names such as tool, owner/tool or tool:docs/intro.md")
  .regex(/^([\w-]+\/)?(?!\.)[\w.-]+(:(?!.*\.\.)[\w./ -]+)?$/, "a name such as tool, owner/tool or tool:docs/intro.md");

/** Each message says what is allowed. */
export const configSchema = z.looseObject({
  title: text.optional(),
  description: text.optional(),
  author: text.optional(),
  url: webAddress("https://example.com/blog/").optional(),
  port: wholeNumber(0, 65535).default(5678),
  articleDir: folder.default("articles"),
  themeDir: folder.default("themes"),
  theme: textThat("the name of a theme's folder", (value) => /^[^./\\][^/\\]*$/.test(value)).default("default"),
  static: z
    .record(z.string(), folder, "URL prefixes with their folders, such as {/images: assets/images}")
    .default({ "/": "static" }),
  ext: textThat("one file extension, such as mdown", (value) => /^\.?\w+$/.test(value)).optional(),
  permalink: z
    .union([permalinkPattern, z.record(z.string(), permalinkPattern)], permalinkValues)
    .default(defaultPermalink),
  culture: languageTag.transform((value) => value.replace("_", "-")).default("en"),
  timezone: textThat(
    "a time zone such as Europe/Paris",
    (value) => value === "UTC" || IANAZone.isValidZone(value),
  ).default("UTC"),
  format: oneOf(["d", "D", "f", "F", "short", "medium", "long", "full"]).default("D"),
  dateOrder: oneOf(["dmy", "mdy"]).optional(),
  summary: z
    .looseObject(
      { delim: textThat("a regular expression", (value) => new RegExp(value)).optional() },
      "a section that holds delim",
    )
    .default({}),
  perPage: wholeNumber(1, 1000).default(10),
  feed: z.looseObject({ limit: wholeNumber(1, 1000).default(20) }, "a section that holds limit").default({ limit: 20 }),
  html: oneOf(["sanitize", "allow", "escape"]).default("sanitize"),
  history: z.union([z.boolean(), textThat(historyValues, isPlainDate)], historyValues).default(true),
  disqus: textThat("the site's Disqus shortname", (value) => /^[a-z\d-]+$/i.test(value)).optional(),
  giscus: z
    .looseObject(
      {
        repo: textThat("owner/name", (value) => /^[\w.-]+\/[\w.-]+$/.test(value)),
        repoId: z.string("the id that giscus.app shows"),
        category: text.optional(),
        categoryId: z.string("the id that giscus.app shows"),
      },
      "a section that holds repo, repoId, category and categoryId",
    )
    .optional(),
  github: z
    .looseObject(
      {
        user: textThat("a GitHub account's name", (value) => /^[\w-]+$/.test(value)).optional(),
        projects: z.array(project, "a list such as [tool, other-tool]").default([]),
        api: webAddress("https://api.github.com").default("https://api.github.com"),
      },
      "a section that holds user, projects and api",
    )
    .refine((github) => github.user || github.projects.every((name) => /^[^:]*\//.test(name)), {
      path: ["user"],
      error: "the account that owns the projects",
    })
    .prefault({}),
  trustProxy: flag.default(false),
});
