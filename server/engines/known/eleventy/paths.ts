import { posix } from "node:path";
import { asFolder } from "../../../files/file-paths.js";

/** A path as a config writes it, from the blog's top. */
export const tidyPath = (...parts: string[]): string => asFolder(posix.join(".", ...parts).replace(/(.)\/$/, "$1"));
