import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { diffLines } from "diff";
import omit from "lodash/omit.js";
import pickBy from "lodash/pickBy.js";
import { isMap, isSeq, stringify } from "yaml";
import type { Log } from "../base/log.js";
import { printable } from "../base/printable.js";
import { asShellWord } from "../base/shell-words.js";
import { unfinishedUntilExit } from "../base/unfinished.js";
import { writeWhole } from "../base/whole-files.js";
import { configSchema } from "../content/config-schema.js";
import { decodeText, withUnixLineEnds } from "../content/encoding.js";
import { lenientSettingNames } from "../content/lenient-settings.js";
import type { Mapping } from "../content/metadata/values.js";
import { isList, isMapping } from "../content/metadata/values.js";
import { parseYaml } from "../content/parse-yaml.js";
import { ProblemsError } from "../content/problem.js";
import { counted } from "../content/problem-report.js";
import { parseSettings } from "../engines/kit/data-files.js";
import { ownConfigName } from "../files/blog-folder.js";
import { recognise } from "../live/engine-blog.js";
import { isEmptyBlog } from "../live/nothing-found.js";
import type { Adoption, TrySettings } from "../moving/adoption.js";
import { planAdoption } from "../moving/adoption.js";
import type { OldSite } from "../moving/old-site.js";
import { joinedOldSites, readOldSite } from "../moving/old-site.js";
import { editionsOf } from "../site/editions.js";
import { postInFile } from "../site/posts/catalog.js";
import type { Site } from "../site/site.js";
import { withLoader } from "./with-loader.js";

interface AdoptOptions {
  readonly oldUrls?: readonly string[];
  readonly dryRun?: boolean;
}

const quietLog: Log = { info() {}, warn() {}, error() {} };

/** Each try has a config file of its own, outside the blog. */
function trierFor(dir: string, tried: Site[]): TrySettings {
  const scratch = unfinishedUntilExit(tmpdir());
  mkdirSync(scratch, { mode: 0o700 });
  const config = join(scratch, ownConfigName);
  return async (settings) => {
    writeFileSync(config, stringify(settings));
    const site = await withLoader(dir, config, (loader) => loader.load(), quietLog);
    if (site.breakages.length > 0) throw new ProblemsError(site.breakages);
    tried.push(site);
    return site;
  };
}

/** Names the engine of a folder that has no post in donabe's own format, or "plain" if none is recognised. */
function engineOf({ format, tree, catalog }: Site): string {
  // That folder alone is a weak sign of Jekyll, and no sign if Jekyll would find no post in it.
  if (format.recognisedBy === "_posts" && !catalog.everything.some(({ kind }) => kind === "article")) return "plain";
  return (format.isOwn ? recognise(tree)?.engine.name : format.engine?.name) ?? "plain";
}

export async function adopt(dir: string, { oldUrls, dryRun }: AdoptOptions): Promise<void> {
  const old = joinedOldSites(
    (oldUrls ?? []).map((file) => {
      const one = readOldSite(file);
      if ("listed" in one) return one;
      throw new ProblemsError([one]);
    }),
  );
  const now = await withLoader(dir, undefined, (loader) => loader.load(), quietLog);
  if (now.breakages.length > 0) throw new ProblemsError(now.breakages);
  const isOwn = now.format.isOwn && !isEmptyBlog(now);
  const engine = isOwn ? "none" : engineOf(now);
  const name = isOwn ? now.place.configFile : ownConfigName;
  const path = join(now.place.dir, name);
  const before = existsSync(path) ? withUnixLineEnds(decodeText(readFileSync(path))) : "";
  // The new file takes the place of a config.yml, which may be some other tool's.
  const isKnown = (_value: unknown, key: string): boolean =>
    key in configSchema.shape || lenientSettingNames.includes(key);
  const inherited =
    name === now.place.configFile ? {} : pickBy(parseSettings(name, decodeText(now.configFile.bytes)).value, isKnown);
  const given = { ...inherited, ...parseSettings(name, before).value };

  const tried: Site[] = [];
  // Looking for a moved post starts a site's git again, which would keep the command from ending.
  const adoption = await planAdoption(trierFor(dir, tried), given, engine, old).finally(() => {
    for (const { record } of tried) record?.past.blobs.close();
  });
  const after = withSettings(before, omit({ ...inherited, ...adoption.settings }, isOwn ? ["engine"] : []));
  const lines = [
    ...(after === before
      ? [`${name} needs no change.`]
      : [`${dryRun ? "Would write" : "Writing"} ${name}:`, "", ...changesIn(before, after)]),
    "",
    ...summaryLines(adoption, old),
    ...(name !== now.place.configFile && existsSync(join(now.place.dir, now.place.configFile))
      ? [`${now.place.configFile} is no longer read by donabe, whose settings are now in ${name}.`]
      : []),
  ];
  console.log(lines.map(printable).join("\n"));
  if (dryRun) return;
  if (after !== before) writeWhole(path, after);
  console.log(
    `\nLook at it with: donabe serve ${asShellWord(dir)}\nList what is left to mend with: donabe check ${asShellWord(dir)}`,
  );
}

/** Writes `settings` into a config's text, and keeps its comments and its other settings. */
function withSettings(text: string, settings: Mapping): string {
  const document = parseYaml(text, {});
  const given = parseSettings(ownConfigName, text).value;
  const changed = Object.entries(settings).filter(
    ([key, value]) => JSON.stringify(given[key]) !== JSON.stringify(value),
  );
  for (const [key, value] of changed) {
    const node = document.get(key);
    if (isSeq(node) && isList(value)) for (const item of value.slice(node.items.length)) node.add(item);
    else if (isMap(node) && isMapping(value)) for (const [name, item] of Object.entries(value)) node.set(name, item);
    else document.set(key, document.createNode(value));
  }
  return changed.length > 0 ? document.toString({ lineWidth: 0, flowCollectionPadding: false }) : text;
}

const changesIn = (before: string, after: string): string[] =>
  diffLines(before, after).flatMap(({ value, added, removed }) =>
    value
      .replace(/\n$/, "")
      .split("\n")
      .map((line) => `${added ? "+" : removed ? "-" : " "} ${line}`),
  );

function summaryLines({ site, leftOver, unlisted, held }: Adoption, old: OldSite | undefined): string[] {
  const section = (heading: string, items: readonly string[]): string[] =>
    items.length > 0 ? ["", heading, ...items.map((item) => `  ${item}`)] : [];
  function whyNot(file: string): string {
    const post = postInFile(site, file);
    if (!post)
      return `${file} is not among the posts; move it to them, or set articleDir to a folder above it and run this again`;
    return site.catalog.shown.includes(post)
      ? `${file} is at ${post.path}, since nothing can redirect from there`
      : `${file} is not public`;
  }
  const posts = editionsOf(site).reduce((sum, { catalog }) => sum + catalog.articles.length, 0);
  return [
    `${counted(posts, "post")} will be public, from ${site.config.articleDir === "." ? "this folder" : site.config.articleDir}.`,
    old
      ? `${old.listed.length - leftOver.length} of ${counted(old.listed.length, "old URL")} will answer.`
      : "To keep the old site's URLs, and to hold back what it did not publish, run this again with --old-urls and its sitemap.",
    ...section(
      "These URLs are left over. To lead one somewhere, add it to redirects:",
      leftOver.map(({ entry, file }) => entry.url + (file ? `  (${whyNot(file)})` : "")),
    ),
    ...section(
      `These files are held back, since ${old && old.kind !== "feed" ? "no old URL is known to be theirs" : "they seem to be for developers"}. To publish one, take it out of holdBack:`,
      held,
    ),
    ...section(
      `These will be public, though ${old?.kind === "feed" ? "the feed, which has only the latest posts, lacks them" : "the old site did not list them"}. To hide one, add it to holdBack:`,
      unlisted,
    ),
  ];
}
