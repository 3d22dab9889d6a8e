import type { Mapping } from "../content/metadata/values.js";
import type { Folder } from "../engines/engine.js";
import { isValidSetting } from "../engines/engine-config.js";
import { readSiteConstants } from "../engines/kit/site-constants.js";

const settingsFile =
  /^(?:(?:src|data|config|lib|src\/(?:data|config|lib))\/)?(?:site[.-]?(?:metadata|config)|gatsby-(?:meta-)?config|blog\.config|config|site|constants|headerNavLinks)\.(?:[cm]?[jt]s|json)$|^(?:src\/)?app\/layout\.[jt]sx?$/i;

/** The name, the menu and the links that a plain folder's code gives it. They are written down, so that the code can go. */
export function faceOfPlainFolder(folder: Folder): Mapping {
  const { settings } = readSiteConstants(
    folder,
    folder.files.filter((file) => settingsFile.test(file)),
    { value: undefined, from: "" },
  );
  return Object.fromEntries(
    Object.entries(settings).flatMap(([key, { value = null }]) =>
      value !== null && isValidSetting(key, value) ? [[key, value]] : [],
    ),
  );
}
