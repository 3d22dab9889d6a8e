import { stringify } from "yaml";
import { printable } from "../base/printable.js";
import { ProblemsError } from "../content/problem.js";
import { withLoader } from "./with-loader.js";

/** Prints the settings in force as YAML, each with its origin in a comment. */
export async function printConfig(dir: string, options: { config?: string }): Promise<void> {
  const { config, configFile, place, format, breakages } = await withLoader(dir, options.config, (loader) =>
    loader.load(),
  );
  const errors = breakages.filter(({ file }) => !file.startsWith(`${format.theme}/`));
  if (errors.length > 0) throw new ProblemsError(errors);
  for (const [key, value] of Object.entries(config)) {
    if (value === undefined) continue;
    const isEngines = !(key in configFile.given) && !format.isOwn && ["permalink", "static"].includes(key);
    const origin =
      key in configFile.given
        ? `${place.configFile}:${configFile.lineOf(key)}`
        : (format.origins.get(key) ?? "default");
    // A comment cannot follow the first line of a text that runs over several.
    const style = { lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true } as const;
    const [first, ...rest] = stringify({ [key]: value }, style)
      .trimEnd()
      .split("\n");
    console.log(
      isEngines ? `# ${key} follows ${format.title}'s rules` : [`${first} # ${printable(origin)}`, ...rest].join("\n"),
    );
  }
}
