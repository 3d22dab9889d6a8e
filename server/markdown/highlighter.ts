import { createRequire } from "node:module";
import type { HLJSApi, LanguageFn } from "highlight.js";
import { orUndefined } from "../base/errors.js";
import { memoByText } from "../base/memo.js";

const require = createRequire(import.meta.url);
const core: HLJSApi = require("highlight.js/lib/core");

// Any other alias is looked up in the whole library, which takes a moment to load.
const commonAliases = new Map(
  Object.entries({
    ...{ js: "javascript", jsx: "javascript", ts: "typescript", tsx: "typescript", py: "python", rb: "ruby" },
    ...{ sh: "bash", zsh: "bash", console: "shell", html: "xml", yml: "yaml", toml: "ini", md: "markdown" },
    ...{ rs: "rust", liquid: "django", text: "plaintext", txt: "plaintext" },
    ...{ "shell-session": "shell", shellsession: "shell", "sh-session": "shell", fish: "bash" },
    // highlight.js has no grammar for these, so each takes the nearest.
    ...{ terraform: "nix", tf: "nix", hcl: "nix", vue: "xml", svelte: "xml", astro: "xml", mdx: "markdown" },
    ...{ zig: "rust", solidity: "typescript", sol: "typescript", asm: "x86asm", nasm: "x86asm", assembly: "x86asm" },
  }),
);

// Each language has its own instance, so that a block's colours never depend on which posts were rendered before it.
const instanceFor = memoByText((name) => {
  const instance = core.newInstance();
  register(instance, name);
  return instance;
});

/** Undefined for a language that highlight.js does not know. The language is never guessed. */
export function highlighterFor(language: string): ((code: string) => string) | undefined {
  const name = canonicalName(language);
  if (!name || name === "plaintext") return undefined;
  const instance = instanceFor(name);
  return (code) => instance.highlight(code, { language: name, ignoreIllegals: true }).value;
}

function canonicalName(language: string): string | undefined {
  const name = commonAliases.get(language) ?? language;
  if (!/^[\w#+.-]+$/.test(name)) return undefined;
  if (grammarOf(name)) return name;
  const whole: HLJSApi = require("highlight.js");
  return whole.listLanguages().find((other) => whole.getLanguage(other)?.aliases?.includes(name));
}

const grammarOf = (name: string): LanguageFn | undefined =>
  /^[\w-]+$/.test(name) ? orUndefined(() => require(`highlight.js/lib/languages/${name}`)) : undefined;

/** Registers a grammar and those it embeds, such as CSS in HTML. */
function register(instance: HLJSApi, name: string): void {
  const grammar = instance.getLanguage(name) ? undefined : grammarOf(name);
  if (!grammar) return;
  instance.registerLanguage(name, grammar);
  for (const [embedded] of String(grammar).matchAll(/(?<=subLanguage:\s*)(\[[^\]]*\]|["'][\w-]+)/g)) {
    for (const other of embedded.match(/[\w-]+/g) ?? []) register(instance, other);
  }
}
