// What made the old site its writer's own lies in its theme's settings. No engine has a rule for those, but themes agree on
// much. Only what a theme shows to readers is taken, since these settings reach the public JSON.
import { canonicalKey, isMapping, type Mapping, type Value } from "../../content/metadata/values.js";
import { isWebAddress } from "../../markdown/html/schemes.js";
import type { Derived, EngineSettings, Folder } from "../engine.js";
import { isImage } from "../syntax/shortcodes/arguments.js";
import { flagAt, textAt, valueAt } from "./mappings.js";
import { fromTop } from "./paths.js";
import { distinctLinks, socialLinksIn } from "./social-links.js";

type ThemeSettings = Pick<EngineSettings, "intro" | "logo" | "social" | "giscus" | "disqus">;

const isSwitchedOff = (section: Value | undefined): boolean =>
  (flagAt(section, "enable") ?? flagAt(section, "enabled")) === false;

/** Whether no section on the way to `path` is switched off. */
function isOn(settings: Value | undefined, path: string): boolean {
  const sections = path.split(".").map((_, index, keys) => valueAt(settings, keys.slice(0, index + 1).join(".")));
  return !sections.some(isSwitchedOff);
}

/** The first text at one of `paths`, which are separated by spaces, in the first of `sources` that has any. */
export function firstText(sources: readonly Derived[], paths: string): Derived | undefined {
  for (const { value: settings, from } of sources) {
    const value = paths
      .split(/\s+/)
      .map((path) => isOn(settings, path) && valueAt(settings, path))
      .find((one) => typeof one === "string" && one.trim());
    if (typeof value === "string") return { value: value.trim(), from };
  }
  return undefined;
}

const introPaths = `homeInfoParams.content profileMode.subtitle home.profile.subtitle intro introduction about.intro bio author.bio owner.bio
  author.summary author.headline author.description profile.bio sidebar.subtitle aside.card_author.description`;
const picturePaths = `avatar avatarURL avatar.url avatar.img author.avatar author.image owner.avatar profileMode.imageUrl home.profile.avatarURL
  home.profile.avatar_url sidebar.avatar.src about.avatar profile.avatar logo logo.src siteLogo navbar.logo.src`;
/** Where engines and their themes look for a picture that a setting names. */
const pictureFolders = [
  "static",
  "public",
  "source",
  "assets",
  "",
  "src",
  "content",
  "images",
  "assets/images",
  "src/assets",
];

/** The picture that the settings name: a web address, or the path of the blog's own file from the blog's top. */
function pictureIn(sources: readonly Derived[], folder: Pick<Folder, "isListed">): Derived | undefined {
  for (const path of picturePaths.split(/\s+/)) {
    const found = firstText(sources, path);
    const address = String(found?.value);
    if (found && isWebAddress(address)) return found;
    const file = pictureFolders.map((top) => fromTop(top, address)).find(folder.isListed);
    if (found && file && isImage(file)) return { ...found, value: `/${file}` };
  }
  return undefined;
}

/** The settings of a service for comments, unless they are switched off or another service is chosen. */
function serviceIn(settings: Value | undefined, service: string, depth = 0): Value | undefined {
  if (!isMapping(settings) || depth > 3 || isSwitchedOff(settings)) return undefined;
  const key = ["provider", "active", "use"].find((one) => one in settings);
  const own = Object.entries(settings).find(([name]) => name.toLowerCase().replace(/config$/, "") === service)?.[1];
  // Hexo's themes name the chosen service in a `comments` section that lies beside the services' own sections.
  const choice = key
    ? JSON.stringify(settings[key])
    : textAt(settings, "comments.active", "comments.use", "post.comments.type");
  if (own) return isOn(settings, service) && (choice?.toLowerCase().includes(service) ?? true) ? own : undefined;
  return Object.values(settings)
    .map((inner) => serviceIn(inner, service, depth + 1))
    .find(Boolean);
}

function giscusIn(settings: Value | undefined): Mapping | undefined {
  const section = serviceIn(settings, "giscus");
  const own = Object.fromEntries(
    Object.entries(isMapping(section) ? section : {}).map(([key, value]) => [
      canonicalKey(key).replace(/^data/, ""),
      value,
    ]),
  );
  const [repo, repoId] = [textAt(own, "repo", "repository", "reponame"), textAt(own, "repoid", "repositoryid")];
  const [category, categoryId] = [textAt(own, "category", "categoryname"), textAt(own, "categoryid")];
  if (!repo?.includes("/") || !repoId || !categoryId) return undefined;
  const mapping = textAt(own, "mapping", "discussionterm") ?? "pathname";
  return { repo, repoId, ...(category && { category }), categoryId, mapping, strict: flagAt(own, "strict") ?? false };
}

function disqusIn(settings: Value | undefined): string | undefined {
  const section = serviceIn(settings, "disqus");
  const name =
    (isMapping(section) ? textAt(section, "shortname") : typeof section === "string" && section) ||
    textAt(settings, "disqusShortname", "disqus_shortname", "disqus_sitename", "owner.disqus-shortname");
  return name && /^(?!your)[a-z\d-]+$/i.test(name) ? name : undefined;
}

/** `sources` are sections of settings, the one that wins first. */
export function themeSettingsIn(sources: readonly Derived[], folder: Pick<Folder, "isListed">): ThemeSettings {
  const first = (read: (settings: Value | undefined) => Value | undefined): Derived | undefined =>
    sources.map(({ value, from }) => ({ value: read(value), from })).find(({ value }) => value);
  const links = distinctLinks(sources.flatMap(({ value }) => socialLinksIn(value)));
  const linked = first((settings) => socialLinksIn(settings)[0]);
  const [intro, logo, giscus] = [firstText(sources, introPaths), pictureIn(sources, folder), first(giscusIn)];
  const disqus = giscus ? undefined : first(disqusIn);
  return {
    ...(intro && { intro }),
    ...(logo && { logo }),
    ...(linked && { social: { ...linked, value: links } }),
    ...(giscus && { giscus }),
    ...(disqus && { disqus }),
  };
}

/** The items of a menu, as most themes write them. */
export const menuLinksIn = (items: readonly Value[]): Mapping[] =>
  items.flatMap((item) => {
    const [title, url] = [textAt(item, "title", "name", "text", "label"), textAt(item, "url", "link", "href", "path")];
    return title && url ? [{ title, url: url.replace(/^(?!\/|\w+:)/, "/") }] : [];
  });
