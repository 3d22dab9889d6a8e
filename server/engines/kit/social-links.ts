// A writer's other sites, in the many shapes that themes ask for: a list or a section, of addresses or of user names.
import { textOf } from "../../content/metadata/text-of.js";
import { isList, isMapping, type Value } from "../../content/metadata/values.js";
import { textAt, valueAt } from "./mappings.js";

/** What comes before a user's name. */
const profiles: ReadonlyMap<string, string> = new Map(
  Object.entries({
    bilibili: "https://space.bilibili.com/",
    bluesky: "https://bsky.app/profile/",
    codeberg: "https://codeberg.org/",
    codepen: "https://codepen.io/",
    dribbble: "https://dribbble.com/",
    facebook: "https://www.facebook.com/",
    github: "https://github.com/",
    gitlab: "https://gitlab.com/",
    instagram: "https://www.instagram.com/",
    keybase: "https://keybase.io/",
    linkedin: "https://www.linkedin.com/in/",
    mastodon: "",
    medium: "https://medium.com/@",
    stackoverflow: "https://stackoverflow.com/users/",
    telegram: "https://t.me/",
    threads: "https://www.threads.net/@",
    twitter: "https://x.com/",
    weibo: "https://weibo.com/",
    x: "https://x.com/",
    youtube: "https://www.youtube.com/",
    zhihu: "https://www.zhihu.com/people/",
  }),
);

const serviceOf = (key: string): string => key.toLowerCase().replace(/[-_]?(username|user|handle|url|link)$/, "");

/** What a theme's sample config has in place of a real name. */
const sample = /(^|[/@:.])(your[\w-]*|user_?name|example|jekyll(rb)?|xxx+|true|false|\w+_username)([/@.]|$)/i;

const holdsSecret =
  /^https?:\/\/[^/]*@|[?&#][\w-]*(token|key|secret|auth|sig|pass)|\/(api|webhooks?|hooks)\/|\/\/(api|hooks)\./i;
/** The keys in a section of links that hold something other than a link, such as an icon or a token. */
const isNoLink = /^(icon|image|avatar|qrcode)|(^|[-_])(api|key|repo)|hook|token|secret|endpoint|server/i;

function addressOf(label: string, written: string): string | undefined {
  // Hexo's themes put an icon after `||`.
  const text = written.split("||")[0]?.trim() ?? "";
  if (sample.test(text) || text === "") return undefined;
  if (/^(https?:\/\/|mailto:)/i.test(text)) return URL.canParse(text) && !holdsSecret.test(text) ? text : undefined;
  const service = serviceOf(label);
  if (/^e?-?mail$/.test(service)) return /^[^\s@]+@[^\s@]+$/.test(text) ? `mailto:${text}` : undefined;
  const [, name, host] = /^@?([\w.-]+)@([\w.-]+)$/.exec(text) ?? [];
  if (service === "mastodon") return name && `https://${host}/@${name}`;
  const start = profiles.get(service);
  const user = text.replace(service === "youtube" ? /^$/ : /^@|^(in|users)\//, "");
  return start && /^@?[\w./-]+$/.test(user) ? start + user : undefined;
}

function linksIn(value: Value | undefined, label = ""): string[] {
  if (isList(value)) {
    // Pelican writes each link as a pair of a label and an address.
    const isPair = value.length === 2 && typeof value[0] === "string" && !value[0].includes(":") && label === "";
    return isPair ? linksIn(value[1], textOf(value[0])) : value.flatMap((item) => linksIn(item));
  }
  if (!isMapping(value)) return [addressOf(label, textOf(value)) ?? []].flat();
  if (value.enable === false || value.enabled === false || value.active === false) return [];
  const [own, instance] = [textAt(value, "url", "link", "href", "username", "user", "id"), textAt(value, "instance")];
  if (own)
    return linksIn(instance ? `${own}@${instance}` : own, label || textAt(value, "platform", "type", "name", "icon"));
  return Object.entries(value).flatMap(([key, item]) =>
    isNoLink.test(key) && key !== "keybase" ? [] : linksIn(item, key.replace(/^links$/, "")),
  );
}

const sections = `social socials socialIcons social_icons socialLinks social_links social-network-links footer-links
  minima.social_links author.links author.social profiles about.icons`.split(/\s+/);

/** An e-mail address counts only in a section of links, since elsewhere it may be for the feed alone. */
export function socialLinksIn(settings: Value | undefined): string[] {
  const listed = sections.flatMap((path) => linksIn(valueAt(settings, path)));
  const loose = [settings, valueAt(settings, "author"), valueAt(settings, "owner")]
    .flatMap((section) => (isMapping(section) ? Object.entries(section) : []))
    .flatMap(([key, value]) =>
      profiles.has(serviceOf(key)) ? linksIn(isMapping(value) ? value.username : value, key) : [],
    );
  return [...listed, ...loose];
}

/** Drops each link that differs from an earlier one only in its spelling, such as by `www.` or a final slash. */
export function distinctLinks(links: readonly string[]): string[] {
  const keyOf = (link: string): string =>
    link
      .toLowerCase()
      .replace(/^https?:\/\/(www\.)?|\/$|(?<=\/)@/g, "")
      .replace(/^twitter\.com/, "x.com");
  return links.filter((link, index) => links.findIndex((other) => keyOf(other) === keyOf(link)) === index);
}
