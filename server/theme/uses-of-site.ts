const tag = /\{[{%][\s\S]*?[%}]\}/g;
const use = /(?<![\p{L}\d_./"'-])site(?![\w-])(?:\.(\w+)(?:\.([\p{L}\d_-]+))?)?/gu;

/**
 * Finds what a blog's own templates may ask of `site`, so that nothing more is loaded. If a template passes `site` or
 * `site.data` on whole, any data may be read.
 */
export function usesOfSite(templates: string): { readsSite: boolean; readsData: (name: string) => boolean } {
  const code = templates.match(tag)?.join() ?? "";
  const uses = [...code.matchAll(use)];
  return {
    readsSite: uses.length > 0 || code.includes("markdownify"),
    readsData: (name) => uses.some(([, part = "data", named = name]) => part === "data" && named === name),
  };
}
