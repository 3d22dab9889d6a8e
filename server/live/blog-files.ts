// Which config is in force, whose rules apply, and what they make of the files.

import { lenientSettingsOf } from "../content/lenient-settings.js";
import { type BlogFolder, ownConfigName, sharedConfigName } from "../files/blog-folder.js";
import { ownFormat } from "../site/format/own-format.js";
import { readSources } from "../site/format/read-sources.js";
import type { Site } from "../site/site.js";
import type { BlogFiles, BlogReading } from "./blog-reading.js";
import { loadConfigFile, noConfigFile } from "./config-file.js";
import type { Choice } from "./engine-blog.js";

export async function readBlogFiles(reading: BlogReading): Promise<BlogFiles> {
  const { folder, previous, treeOf } = reading;
  const tree = treeOf();
  const place = !folder.isConfigChosen && tree.has(ownConfigName) ? { ...folder, configFile: ownConfigName } : folder;
  let configFile = loadConfigFile(tree, place, previous?.configFile);
  const engines = () => import("./engine-blog.js");
  const underEngine = async (choice: Choice, place: BlogFolder, own: Site["configFile"]): Promise<BlogFiles> =>
    (await engines()).readEngineBlog(choice, reading, place, own);

  const named = lenientSettingsOf(configFile.config).engine;
  if (named !== undefined && named !== "none") {
    const found = (await engines()).namedEngine(configFile);
    if ("engine" in found) return underEngine(found, place, configFile);
    configFile = found;
  }

  const own = await readOwnBlog(reading, place, configFile);
  const hasPosts = [...own.sources.values()].some(
    ({ file, kind }) => kind === "article" && !/^[^/]+\/index\.\w+$/.test(file),
  );
  const isDonabes =
    place.configFile !== sharedConfigName ||
    place.isConfigChosen ||
    named !== undefined ||
    "articleDir" in configFile.given;
  if (hasPosts || isDonabes) return own;

  const choice = (await engines()).recognise(tree);
  // A config.yml that the engine does not claim is donabe's.
  const isUnclaimed = tree.has(sharedConfigName) && choice?.sign !== sharedConfigName;
  return !choice || isUnclaimed
    ? own
    : underEngine(choice, { ...place, configFile: ownConfigName }, noConfigFile(place));
}

async function readOwnBlog(
  { previous, treeOf, touched, list, onLayout }: BlogReading,
  place: BlogFolder,
  configFile: Site["configFile"],
): Promise<BlogFiles> {
  const { config } = configFile;
  const format = ownFormat(config);
  const alike = previous?.config === config ? previous : undefined;
  const tree = treeOf(alike && touched);
  const listing = list(tree, format);
  if ((previous?.format.postsStandAlone ?? true) && tree.has(format.articles)) onLayout(format, listing);
  const { files, problems } = await listing;
  const sources = await readSources(tree, files, format, alike?.sources);
  return { place, configFile, config, layout: format, format, tree, files, sources, problems };
}
