import { nearMiss } from "../../content/near-miss.js";
import { quoted } from "../../content/problem.js";

/** The message for a name in a URL pattern that stands for nothing. `spelled` writes a name as the engine does. */
export function unknownPlaceholder(
  name: string,
  known: readonly string[],
  spelled = (one: string): string => `:${one}`,
): string {
  const meant = nearMiss(name, known);
  const fix = meant
    ? `did you mean ${spelled(meant)}?`
    : `use ${known.slice(0, 5).map(spelled).join(", ")} or the like`;
  return `${quoted(spelled(name))} in this URL pattern stands for nothing; ${fix}`;
}
