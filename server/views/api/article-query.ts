import * as z from "zod";
import { parseDate } from "../../content/dates.js";
import { limits } from "../../content/limits.js";
import { asLanguage } from "../../content/metadata/fields.js";
import { nearMiss } from "../../content/near-miss.js";
import { quoted } from "../../content/problem.js";
import { BadQueryError } from "../bad-query.js";

const inUtc = { timezone: "UTC", culture: "en", dateOrder: undefined };

/** The `+` of an offset arrives as a space unless it was escaped. */
export function instantOf(text: string): number | undefined {
  const instant = /^\d{4}-\d\d-\d\d/.test(text)
    ? parseDate(text.replace(/(?<=T[\d:.]+) (?=\d)/, "+"), inUtc)
    : undefined;
  return typeof instant === "number" ? instant : undefined;
}

const name = (description: string) => z.string().min(1).describe(description).optional();

/** The parameters of `/api/articles`. Each description says what is allowed, in an error and in the OpenAPI document. */
export const articleQuery = z.object({
  tag: name("the name of a tag"),
  category: name("the path of a category, which includes those below it"),
  author: name("the name of an author"),
  lang: z.string().refine(asLanguage).describe("a language tag such as en or pt-BR").optional(),
  q: z
    .string()
    .trim()
    .max(limits.queryCharacters)
    .describe(`words to search for, in up to ${limits.queryCharacters} characters`)
    .optional(),
  since: z
    .string()
    .refine((text) => instantOf(text) !== undefined)
    .describe("a date or an instant such as 2026-03-14T09:30:00Z, at or after which a post was updated")
    .optional(),
  limit: z.int().min(1).max(100).describe("a whole number from 1 to 100, of posts on a page").optional(),
  page: z.int().min(1).describe("a whole number from 1").optional(),
  full: z.boolean().describe("true for whole articles, or false").optional(),
});

export type ArticleQuery = z.output<typeof articleQuery>;

function typed(key: string, text: string): unknown {
  if (key === "full") return text === "true" ? true : text === "false" ? false : text;
  return (key === "limit" || key === "page") && /^\d+$/.test(text) ? Number(text) : text.normalize();
}

/** Throws a `BadQueryError` that names the parameter. */
export function readArticleQuery(parameters: URLSearchParams): ArticleQuery {
  const fields = new Map(Object.entries(articleQuery.shape));
  for (const [key, text] of parameters) {
    const field = fields.get(key)?.unwrap();
    if (!field) {
      const meant = nearMiss(key, [...fields.keys()]);
      const advice = meant ? `did you mean ${meant}?` : `the parameters are ${[...fields.keys()].join(", ")}`;
      throw new BadQueryError(`${quoted(key)} is not a parameter; ${advice}`);
    }
    if (parameters.getAll(key).length > 1) throw new BadQueryError(`${key} is given twice; give it once`);
    if (!field.safeParse(typed(key, text)).success)
      throw new BadQueryError(`${key} cannot be ${quoted(text)}; it must be ${field.description}`);
  }
  return articleQuery.parse(Object.fromEntries([...parameters].map(([key, text]) => [key, typed(key, text)])));
}

/** The same query is always spelled the same. */
export function articleQueryString(query: ArticleQuery): string {
  const given = Object.entries(query).filter(([key, value]) => value !== undefined && !(key === "page" && value === 1));
  const parameters = new URLSearchParams(given.map(([key, value]): [string, string] => [key, String(value)]).sort());
  return parameters.size > 0 ? `?${parameters}` : "";
}
