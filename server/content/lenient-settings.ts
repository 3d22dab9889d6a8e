// Format 1 passed these keys to themes unread, so a blog may use them for something else. A value of another shape is
// therefore ignored with a warning, never refused, and reaches templates as written.
import colourNames from "color-name";
import * as z from "zod";
import { memo } from "../base/memo.js";
import { languageTag } from "./config-schema.js";

const link = z.object({ title: z.union([z.string(), z.number()]).transform(String), url: z.string() });
const profile = z.string().refine((address) => /^(https?:\/\/|mailto:.)/i.test(address) && URL.canParse(address));

const author = z.object({ bio: z.string().nullish(), image: z.string().nullish(), url: z.string().nullish() });
const images = z.object({
  metadata: z.enum(["keep", "strip"]).optional(),
  resize: z.boolean().optional(),
  cards: z.union([z.boolean(), z.number().min(0)]).optional(),
});
const markdown = z.object({ breaks: z.boolean().optional(), typographer: z.boolean().optional() });

const lenient = <Schema extends z.ZodType>(schema: Schema, shape: string) =>
  schema.optional().catch(undefined).describe(shape);

const colour = /^(?:#(?:[\da-f]{3}){1,2}|(?:rgb|hsl|hwb|(?:ok)?l(?:ab|ch))\([\d\s.,%-]+(?:deg[\d\s.,%]+)?\))$/i;

const settings = z.object({
  accent: lenient(
    z.string().refine((text) => colour.test(text) || Object.hasOwn(colourNames, text.toLowerCase())),
    'a colour such as teal or "#b02f1c"',
  ),
  authors: lenient(
    z.record(z.string(), author.nullable()),
    "a section that holds, under each name, a bio, an image and a url",
  ),
  editUrl: lenient(
    z.string().refine((address) => /^https?:\/\/.*:path/i.test(address) && URL.canParse(address)),
    "an address with :path in it, such as https://github.com/me/blog/edit/main/:path",
  ),
  engine: lenient(z.string(), "the name of an engine, or none"),
  feedIds: lenient(z.record(z.string(), z.string()), "a section that holds, under a post's path, its id in feeds"),
  footer: lenient(z.string(), "a text in markdown"),
  holdBack: lenient(z.array(z.string()), "a list of files and folders, such as [notes/diary.md]"),
  image: lenient(z.string(), "the address of a picture, such as /preview.png"),
  images: lenient(
    images,
    "a section that holds metadata (keep or strip), resize (true or false) and cards (true, false or a number)",
  ),
  intro: lenient(z.string(), "a text in markdown"),
  languages: lenient(z.array(languageTag).min(1), "a list of language tags such as [en, fr]"),
  logo: lenient(z.string(), "the address of a picture, such as /logo.svg"),
  markdown: lenient(markdown, "a section that holds breaks and typographer, each true or false"),
  menu: lenient(z.array(link), "a list such as [{title: About, url: /about}]"),
  redirects: lenient(
    z.record(z.string(), z.string()),
    "a section that holds, under each old path, a new path or address",
  ),
  social: lenient(z.array(profile), "a list of addresses that each start with https://, http:// or mailto:"),
});

type GivenSettings = Readonly<Record<string, unknown>>;

export const lenientSettingsOf = memo(
  (config: GivenSettings): Readonly<z.output<typeof settings>> => settings.parse(config),
);

/** Each key that is ignored, with the shape that it would need. */
export function misshapenSettings(config: GivenSettings): { key: string; shape: string }[] {
  return Object.entries(settings.shape)
    .filter(([key, schema]) => (config[key] ?? undefined) !== undefined && schema.parse(config[key]) === undefined)
    .map(([key, { description = "" }]) => ({ key, shape: description }));
}

export const lenientSettingNames: readonly string[] = Object.keys(settings.shape);
