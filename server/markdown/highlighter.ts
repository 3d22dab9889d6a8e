import { createRequire } from "node:module";
import type { HLJSApi, LanguageFn } from "highlight.js";

const require = createRequire(import.meta.url);
const core: HLJSApi = require("highlight.js/lib/core");

// Any other alias is looked up in the whole library, which takes a moment to load.
const commonAliases = new Map(
  Object.entries({
    ...{ js: "javascript", jsx: "javascript", ts: "typescript", tsx: "typescript", py: "python", rb: "ruby" },
    ...{ sh: "bash", zsh: "bash", console: "shell", html: "xml", yml: "yaml", toml: "ini", md: "markdown" },
    ...{ rs: "rust", liquid: "django", text: "plaintext", txt: "plaintext" },
  }),
);

type Highlighter = (code: string) => string;

const highlighters = new Map<string, Highlighter>();

/** Undefined for a language that highlight.js does not know. The language is never guessed. */
export function highlighterFor(language: string): Highlighter | undefined {
  const name = canonicalName(language);
  if (!name || name === "plaintext") return undefined;
  const known = highlighters.get(name);
  if (known) return known;
  // An instance each, so that a block's colours never depend on which other posts were rendered before it.
  const instance = core.newInstance();
  register(instance, name);
  const highlighter: Highlighter = (code) => instance.highlight(code, { language: name, ignoreIllegals: true }).value;
  highlighters.set(name, highlighter);
  return highlighter;
}

function canonicalName(language: string): string | undefined {
  const name = commonAliases.get(language) ?? language;
  if (!/^[\w#+.-]+$/.test(name)) return undefined;
  if (highlighters.has(name) || grammarOf(name)) return name;
  const whole: HLJSApi = require("highlight.js");
  return whole.listLanguages().find((other) => whole.getLanguage(other)?.aliases?.includes(name));
}

function grammarOf(name: string): LanguageFn | undefined {
  try {
    return /^[\w-]+$/.test(name) ? require(`highlight.js/lib/languages/${name}`) : undefined;
  } catch {
    return undefined;
  }
}

/** Registers a grammar and those it embeds, such as CSS in HTML. */
function register(instance: HLJSApi, name: string): void {
  const grammar = instance.getLanguage(name) ? undefined : grammarOf(name);
  if (!grammar) return;
  instance.registerLanguage(name, grammar);
  for (const [embedded] of String(grammar).matchAll(/(?<=subLanguage:\s*)(\[[^\]]*\]|["'][\w-]+)/g)) {
    for (const other of embedded.match(/[\w-]+/g) ?? []) register(instance, other);
  }
}
