import { DateTime } from "luxon";
import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import type { Folder } from "../../engine.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanFiles } from "./files.js";
import { metadataOf } from "./metadata.js";
import { filled } from "./urls.js";

const givenFields = ["slug", "date", "category", "lang", "author", "path"];

/** Any key of the metadata may be a field of a URL pattern, so one is unknown only if a post lacks it. */
export function urlFaults(config: PelicanConfig, folder: Folder, { kindOf }: PelicanFiles): Problem[] {
  const someFields = Object.fromEntries(givenFields.map((name) => [name, name]));
  function faultsOf(kind: string, key: string): Problem[] {
    const setting = `${kind}_${key}`.toUpperCase();
    const place = config.placeOf(setting);
    const names = [...config.text(setting).matchAll(/(?<!\{)\{([^{}:]+)/g)]
      .map(([, name = ""]) => name)
      .filter((name) => filled(`{${name}}`, someFields, DateTime.utc(2000)) === undefined);
    if (!place || names.length === 0) return [];
    const posts = folder.files.flatMap((file) => {
      const document = kindOf(file) === kind ? folder.document(file) : undefined;
      const meta = document && !document.draft && !document.unreadable ? metadataOf(config, file, document) : {};
      return meta.title && !(key in meta) && meta.status !== "draft" ? { file, meta } : [];
    });
    return names.flatMap((name) => {
      const lacking = posts.filter(({ meta }) => !Object.hasOwn(meta, name));
      if (lacking.length === 0 && posts.length > 0) return [];
      // Pelican can fill in more than donabe can: a part such as `date.hour`, and whatever a plugin adds.
      const isRefused = /^\w+$/.test(name) && [config.value("PLUGINS") ?? []].flat().length === 0 && posts.length > 0;
      const message =
        lacking.length < posts.length
          ? `${setting} needs ${quoted(name)}, which ${lacking[0]?.file} lacks; add it there`
          : unknownPlaceholder(name, givenFields, (one) => `{${one}}`);
      const faultAt = isRefused && lacking.length === posts.length ? errorAt : warningAt;
      return { file: place.file, ...faultAt(place.line, message) };
    });
  }
  return ["article", "page"].flatMap((kind) => ["url", "save_as"].flatMap((key) => faultsOf(kind, key)));
}
