// Format 1 passed these keys to themes unread, so a blog may use them for something else. A value of another shape is
// therefore ignored with a warning, never refused, and reaches templates as written.
import * as z from "zod";
import { memo } from "../base/memo.js";
import { languageTag } from "./config-schema.js";

const link = z.object({ title: z.union([z.string(), z.number()]).transform(String), url: z.string() });
const profile = z.string().refine((address) => /^(https?:\/\/|mailto:.)/i.test(address) && URL.canParse(address));

const author = z.object({ bio: z.string().nullish(), image: z.string().nullish(), url: z.string().nullish() });

const schemas = {
  authors: z
    .record(z.string(), author.nullable())
    .describe("a section that holds, under each name, a bio, an image and a url"),
  engine: z.string().describe("the name of an engine, or none"),
  image: z.string().describe("the address of a picture, such as /preview.png"),
  images: z
    .object({
      metadata: z.enum(["keep", "strip"]).optional(),
      resize: z.boolean().optional(),
      cards: z.union([z.boolean(), z.number().min(0)]).optional(),
    })
    .describe(
      "a section that holds metadata (keep or strip), resize (true or false) and cards (true, false or a number)",
    ),
  languages: z.array(languageTag).min(1).describe("a list of language tags such as [en, fr]"),
  logo: z.string().describe("the address of a picture, such as /logo.svg"),
  markdown: z
    .object({ breaks: z.boolean().optional(), typographer: z.boolean().optional() })
    .describe("a section that holds breaks and typographer, each true or false"),
  menu: z.array(link).describe("a list such as [{title: About, url: /about}]"),
  social: z.array(profile).describe("a list of addresses that each start with https://, http:// or mailto:"),
};

export type LenientSettings = { readonly [Key in keyof typeof schemas]: z.output<(typeof schemas)[Key]> | undefined };

type GivenSettings = Readonly<Record<string, unknown>>;

export const lenientSettingsOf = memo(
  (config: GivenSettings): LenientSettings => ({
    authors: schemas.authors.safeParse(config.authors).data,
    engine: schemas.engine.safeParse(config.engine).data,
    image: schemas.image.safeParse(config.image).data,
    images: schemas.images.safeParse(config.images).data,
    languages: schemas.languages.safeParse(config.languages).data,
    logo: schemas.logo.safeParse(config.logo).data,
    markdown: schemas.markdown.safeParse(config.markdown).data,
    menu: schemas.menu.safeParse(config.menu).data,
    social: schemas.social.safeParse(config.social).data,
  }),
);

/** Each key that is ignored, with the shape that it would need. */
export function misshapenSettings(config: GivenSettings): { key: string; shape: string }[] {
  return Object.entries(schemas)
    .filter(([key, schema]) => (config[key] ?? undefined) !== undefined && !schema.safeParse(config[key]).success)
    .map(([key, { description = "" }]) => ({ key, shape: description }));
}

export const isLenientSetting = (key: string): boolean => Object.hasOwn(schemas, key);
