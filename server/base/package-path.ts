import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// The package is found by its name, because this file lies at one depth as source and at another once it is built.
const root = dirname(createRequire(import.meta.url).resolve("donabe/package.json"));

/** Where one of donabe's own files is installed. */
export const packagePath = (path: string): string => join(root, path);
