import type { Value } from "../../../content/metadata/values.js";
import { parseData } from "../../kit/data-files.js";
import { readScript } from "../../kit/javascript/literals.js";
import { mounted } from "../../kit/published-files.js";
import { withLazy } from "./lazy-values.js";

type Getter = [name: string, get: () => unknown];

/** The value in a data file. It throws if the file has a fault, so that only the tag that asked for it fails. */
export function dataIn(file: string, text: string | undefined): Value {
  if (text === undefined) return null;
  if (/\.[cm]?js$/.test(file)) return readScript(file, text).exported;
  const { value, problems } = parseData(file, text);
  if (problems[0]) throw new Error(`${file}:${problems[0].line} cannot be read`);
  return value;
}

/** The getters of a data folder: one for each file and subfolder, by its name. */
export function dataGetters(files: readonly string[], folder: string, read: (file: string) => Value): Getter[] {
  return [...mounted(files, folder)].flatMap(([path, file]): Getter[] => {
    const [, name, isFolder] = /^\/([^/]+?)(?:(\/)|\.(?:ya?ml|json|[ct]sv|[cm]?js)$)/.exec(path) ?? [];
    const get = (): unknown => (isFolder ? withLazy({}, dataGetters(files, `${folder}/${name}`, read)) : read(file));
    return name ? [[name, get]] : [];
  });
}
