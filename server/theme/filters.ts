import type { Config } from "../content/config.js";
import type { Urls } from "../files/url-spelling.js";
import { isExternal } from "../markdown/html/schemes.js";
import { toText } from "./built-in.js";
import { dateFormatter } from "./date-styles.js";
import type { Translate } from "./words.js";

export interface FilterNeeds {
  readonly config: Config;
  readonly translate: Translate;
  hashOf(path: string): string | null | undefined;
  /** Gives the URLs for the page that is being rendered. */
  urls(): Urls;
  markdownify(text: string): string;
}

const asPath = (value: unknown): string => `/${String(value ?? "").replace(/^\/+/, "")}`;

/** The filters that docs/themes.md describes. */
export const themeFilters = ({ config, translate, hashOf, urls, markdownify }: FilterNeeds) => ({
  format_date(value: unknown, style?: string): string {
    const formatter = dateFormatter(config, style);
    const date = Date.parse(String(value));
    return Number.isNaN(date) ? "" : formatter.format(date);
  },
  url: (value: unknown): unknown => (isExternal(String(value)) ? value : urls().of(asPath(value))),
  absolute_url(value: unknown): unknown {
    const { base, origin } = urls();
    if (isExternal(String(value))) return value;
    return origin + (asPath(value).startsWith(`${base}/`) ? "" : base) + asPath(value);
  },
  asset_url(value: unknown): string {
    const hash = hashOf(asPath(value));
    if (!hash) throw new Error(`the theme has no file public${asPath(value)}`);
    return `${urls().of(asPath(value))}?v=${hash}`;
  },
  t: (key: unknown, ...named: unknown[]): string =>
    translate(String(key), Object.fromEntries(named.filter(Array.isArray))),
  // A box that scrolls must be reachable by keyboard.
  scrollable: (html: unknown): string =>
    String(html ?? "").replace(
      /<(pre|table|figure class="diagram"|(?:div|span) class="(?:maths|long-formula)")(?=[ >])/g,
      '$& tabindex="0"',
    ),
  host: (value: unknown): string =>
    URL.canParse(String(value)) ? new URL(String(value)).hostname.replace(/^www\./, "") : "",
  markdownify: (text: unknown): string => markdownify(toText(text)),
  json: scriptSafeJson,
});

/** JSON that cannot end a script element or a single-quoted attribute. */
function scriptSafeJson(value: unknown): string {
  return JSON.stringify(value ?? null).replace(
    /[<>&'\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
