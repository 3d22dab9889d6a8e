// Which config is in force, whose rules apply, and what they make of the files.

import { basename } from "node:path";
import { reasonOf } from "../base/errors.js";
import { postExtensions, readConfig } from "../content/config.js";
import { lenientSettingsOf } from "../content/lenient-settings.js";
import { errorAt, isError } from "../content/problem.js";
import { type BlogFolder, ownConfigName, sharedConfigName } from "../files/blog-folder.js";
import type { Tree } from "../files/tree.js";
import { ownFormat } from "../site/format/own-format.js";
import { readSources } from "../site/format/read-sources.js";
import type { Site } from "../site/site.js";
import type { BlogFiles, BlogReading } from "./blog-reading.js";

export async function readBlogFiles(reading: BlogReading): Promise<BlogFiles> {
  const { folder, previous, tree } = reading;
  const place = !folder.isConfigChosen && tree.has(ownConfigName) ? { ...folder, configFile: ownConfigName } : folder;
  let configFile = loadConfigFile(tree, place, previous?.configFile);
  const engines = () => import("./engine-blog.js");

  const named = lenientSettingsOf(configFile.config).engine;
  if (named !== undefined && named !== "none") {
    const { namedEngine, readEngineBlog } = await engines();
    const found = namedEngine(configFile);
    if ("engine" in found) return readEngineBlog(found, reading, place, configFile);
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

  const { recognise, readEngineBlog } = await engines();
  const choice = recognise(tree);
  // A config.yml that the engine does not claim is donabe's.
  const isUnclaimed = tree.has(sharedConfigName) && choice?.sign !== sharedConfigName;
  if (!choice || isUnclaimed) return own;
  return readEngineBlog(choice, reading, { ...place, configFile: ownConfigName }, configFileOf(place));
}

async function readOwnBlog(
  { previous, list }: BlogReading,
  place: BlogFolder,
  configFile: Site["configFile"],
): Promise<BlogFiles> {
  const { config } = configFile;
  const hasMdx = postExtensions(config).includes(".mdx");
  const format = hasMdx ? (await import("../site/format/own-mdx.js")).withMdx(ownFormat(config)) : ownFormat(config);
  const alike = previous?.config === config ? previous : undefined;
  const { tree, files, problems } = await list(format, alike !== undefined);
  const sources = await readSources(tree, files, format, alike?.sources);
  return { place, configFile, config, format, tree, files, sources, problems };
}

/** Gives `previous` itself if the config is unchanged, so that whatever was cached for that object stays valid. */
function loadConfigFile(tree: Tree, place: BlogFolder, previous: Site["configFile"] | undefined): Site["configFile"] {
  try {
    const bytes = tree.readConfig(place.configFile) ?? Buffer.alloc(0);
    const isSame = previous?.bytes.equals(bytes) && !previous.faults.some(isError);
    return previous && isSame ? previous : configFileOf(place, bytes);
  } catch (error) {
    const fault = errorAt(1, `the config cannot be read (${reasonOf(error)}); make it a plain, readable file`);
    return { ...configFileOf(place), faults: [fault] };
  }
}

function configFileOf(place: BlogFolder, bytes: Buffer = Buffer.alloc(0)): Site["configFile"] {
  return { ...readConfig(bytes, basename(place.dir)), bytes };
}
