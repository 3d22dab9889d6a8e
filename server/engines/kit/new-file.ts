import { stringify } from "yaml";
import type { Mapping } from "../../content/metadata/values.js";

export const yamlFrontMatter = (meta: Mapping): string => `---\n${stringify(meta, { lineWidth: 0 })}---\n\n`;
