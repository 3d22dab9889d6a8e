import { errorAt, type Problem, quoted, warningAt } from "../../../content/problem.js";
import { unknownPlaceholder } from "../../kit/placeholders.js";
import type { PelicanConfig } from "./config.js";
import type { PelicanContent } from "./metadata.js";

const givenFields = ["slug", "date", "category", "lang", "author", "path"];

/** Any key of the metadata may be a field of a URL pattern, so one is unknown only if a post lacks it. */
export function urlFaults(config: PelicanConfig, published: readonly PelicanContent[]): Problem[] {
  function faultsOf(kind: string, key: string): Problem[] {
    const setting = `${kind}_${key}`.toUpperCase();
    const place = config.placeOf(setting);
    if (!place) return [];
    const posts = published.filter((one) => one.kind === kind && one.meta.title && !(key in one.meta));
    return [...config.text(setting).matchAll(/(?<!\{)\{([^{}:]+)/g)].flatMap(([, name = ""]) => {
      if (givenFields.includes(name) || /^date\.(year|month|day)$/.test(name)) return [];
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
