import { memo } from "../../base/memo.js";
import type { Config } from "../../content/config.js";
import type { Document } from "../../content/document.js";
import { heldBack } from "../../content/document.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { fromTop } from "../../engines/kit/paths.js";
import { foldersUpFrom } from "../../files/file-paths.js";

const heldPaths = memo(
  (config: Config) =>
    new Set(lenientSettingsOf(config).holdBack?.map((path) => fromTop(path.normalize().replaceAll("\\", "/")))),
);

/** The document as a draft, if the config's `holdBack` names its file or a folder above that. */
export function withHoldBack(config: Config, file: string, document: Document): Document {
  const held = heldPaths(config);
  const isHeld = held.size > 0 && ["", ...foldersUpFrom(file.normalize())].some((path) => held.has(path));
  return isHeld ? heldBack(document, "the config lists it under holdBack; take it out there to publish it") : document;
}
