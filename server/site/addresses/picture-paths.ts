// A picture that donabe makes has its URL beside that of the file or page that it is made from.
import { copyWidths, previewWidth } from "../../images/widths.js";
import { withoutFinalSlash } from "../posts/name-from-file.js";

const short = (hash: string): string => hash.slice(0, 12);

/** Such as `/article/tea/pot.jpg.3fa9c2d1e0ab.800.webp`. */
export const copyPath = (filePath: string, hash: string, width: number): string =>
  `${filePath}.${short(hash)}.${width}.${width === previewWidth ? "jpg" : "webp"}`;

export function readCopyPath(path: string): { filePath: string; hash: string; width: number } | undefined {
  const [, filePath, hash, written, ending] = /^(.+)\.([\da-f]{12})\.(\d+)\.(webp|jpg)$/s.exec(path) ?? [];
  const width = (ending === "jpg" ? [previewWidth] : copyWidths).find((listed) => String(listed) === written);
  return filePath && hash && width ? { filePath, hash, width } : undefined;
}

/** Such as `/article/tea.card.3fa9c2d1e0ab.png`. */
export function cardPath(pagePath: string, hash: string): string {
  return `${pagePath === "/" ? "/" : `${withoutFinalSlash(pagePath)}.`}card.${short(hash)}.png`;
}

/** The path of the page, without a final slash. */
export function readCardPath(path: string): string | undefined {
  const found = /^(?:\/|(.+)\.)card\.[\da-f]{12}\.png$/s.exec(path);
  return found ? (found[1] ?? "/") : undefined;
}
