import { createRequire } from "node:module";
import once from "lodash/once.js";
import { reasonOf } from "../base/errors.js";
import { memoByText } from "../base/memo.js";
import { DeadlineError, withDeadline } from "../content/deadline.js";
import { metaOf } from "../content/document.js";
import { decodeText } from "../content/encoding.js";
import type { FrontMatter } from "../content/metadata/front-matter.js";
import { readFrontMatter } from "../content/metadata/front-matter.js";
import type { Mapping } from "../content/metadata/values.js";
import { errorAt, inFile, lineAt, type Problem, ProblemsError, quoted } from "../content/problem.js";
import { builtInRenderer, escaped, toText } from "./built-in.js";
import { type FilterNeeds, themeFilters } from "./filters.js";
import { hasJqueryTags, nabePageAsLiquid } from "./nabe-pages.js";
import type { ThemeFiles } from "./theme-files.js";

interface Templates {
  /** The templates' names, without folder or extension, as `render` and `include` take them. */
  readonly names: readonly string[];
  /** Whether any of them is the blog's own. */
  readonly hasOwn: boolean;
  /** The text of all the blog's own templates, joined into one string. */
  readonly ownText: string;
  /** The front matter of each under `pages/` that has some. */
  readonly metadata: ReadonlyMap<string, Mapping>;
  readonly problems: readonly Problem[];
  /** `items` is the length of the page's list, by which the limits grow. Throws a `ProblemsError`. */
  render(name: string, variables: object, items: number): string;
}

/** LiquidJS is loaded on demand, so that a blog with no template of its own never loads it. */
const liquidJs = (): typeof import("liquidjs") => createRequire(import.meta.url)("liquidjs");

/** How a value stays text in a page that is not HTML or XML. */
const escapes: Readonly<Record<string, (value: unknown) => string>> = {
  txt: toText,
  json: (value) => JSON.stringify(toText(value)).slice(1, -1),
};

/** A Liquid comment replaces the front matter, so that every line keeps its number and the page gains no blank line. */
function withoutFrontMatter(name: string, text: string): { source: string; front?: FrontMatter } {
  const front = name.startsWith("pages/") && /^(?:---|\+\+\+)\s*\n/.test(text) ? readFrontMatter(text) : undefined;
  if (!front) return { source: text };
  return {
    source: `{% comment %}${text.slice(0, front.end).replace(/.+/g, "")}{% endcomment %}${text.slice(front.end)}`,
    front,
  };
}

/** Templates live in memory, so there is nothing outside the theme for one to read. */
export function compileTemplates(files: ThemeFiles, needs: FilterNeeds): Templates {
  const own = new Set<string>();
  const sources: Record<string, string> = Object.create(null);
  const fileOf = new Map<string, string>();
  const metadata = new Map<string, Mapping>();
  const inFrontMatter: Problem[] = [];
  for (const [path, { bytes, file, isBuiltIn }] of files) {
    const [, name] = /^templates\/(.+)\.liquid$/.exec(path) ?? /^templates\/(pages\/.+)\.html$/.exec(path) ?? [];
    if (!name) continue;
    const { source, front } = withoutFrontMatter(name, decodeText(bytes));
    if (front) metadata.set(name, metaOf(front.entries));
    inFrontMatter.push(...inFile(file, front?.faults ?? []));
    sources[name] = path.endsWith(".html") && hasJqueryTags(source) ? nabePageAsLiquid(source) : source;
    fileOf.set(name, file);
    if (!isBuiltIn) own.add(name);
  }
  const names = [...fileOf.keys()];
  for (const name of names) sources[`${name}.liquid`] = sources[name] ?? "";

  const filters = themeFilters(needs);
  let escapeOutput = escaped;
  const liquid = once(() => {
    const made = new (liquidJs().Liquid)({
      templates: sources,
      relativeReference: false,
      cache: true,
      strictFilters: true,
      ownPropertyOnly: true,
      outputEscape: (value) => escapeOutput(value),
      timezoneOffset: needs.config.timezone,
      locale: needs.config.culture,
      parseLimit: 1e7,
    });
    for (const [name, handler] of Object.entries(filters))
      made.registerFilter(name, { handler, raw: name === "json" || name === "markdownify" });
    return made;
  });

  const problemFrom = (error: unknown, name: string): Problem => {
    const token = error instanceof liquidJs().LiquidError ? error.token : undefined;
    const reason = reasonOf(error)
      .replace(/, (file|line):.*/s, "")
      .replace(/^ENOENT: Failed to lookup (".*?").*/s, "the theme has no template $1");
    const message = error instanceof DeadlineError ? `rendering was stopped because ${reason}` : reason;
    const file = fileOf.get(token?.file?.replace(/\.liquid$/, "") ?? name) ?? name;
    return { file, ...errorAt(token?.getPosition()[0] ?? 1, `${message.split("\n")[0]}; correct the template`) };
  };

  const parse = memoByText((name) => liquid().parse(sources[name] ?? "", name));
  const check = (name: string): Problem[] => {
    try {
      parse(name);
    } catch (error) {
      return [problemFrom(error, name)];
    }
    const source = (sources[name] ?? "").replace(/\{%-?\s*(comment|raw)\b[\s\S]*?end\1/g, (text) =>
      text.replace(/./g, " "),
    );
    return [...source.matchAll(/\{%-?\s*(?:render|include|layout)\s+["']([^"'{]+)["']/g)].flatMap(
      ({ 1: partial = "", index }) => {
        const message = `the theme has no template ${quoted(partial)}; add it under templates/, or correct the name`;
        return partial in sources ? [] : { file: fileOf.get(name) ?? name, ...errorAt(lineAt(source, index), message) };
      },
    );
  };

  const interpret = (name: string, variables: object, items: number): string => {
    escapeOutput = escapes[/^pages\/.*\.(\w+)$/.exec(name)?.[1] ?? ""] ?? escaped;
    const renderLimit = 2000 + items;
    const memoryLimit = 20_000_000 + 2000 * items;
    // Liquid checks its own limit only between tags, which one slow filter would outlast.
    const html: string = withDeadline(renderLimit + 500, () =>
      liquid().renderSync(parse(name), {}, { globals: variables, renderLimit, memoryLimit }),
    );
    if (html.length > 2 * memoryLimit) throw new Error("memory alloc limit exceeded");
    return html;
  };
  const renderBuiltIn = builtInRenderer(sources, filters);

  return {
    names,
    hasOwn: own.size > 0,
    ownText: [...own].map((name) => sources[name]).join("\n"),
    metadata,
    problems: [...inFrontMatter, ...[...own].flatMap(check)],
    render(name, variables, items) {
      try {
        return renderBuiltIn(name, variables) ?? interpret(name, variables, items);
      } catch (error) {
        throw new ProblemsError([problemFrom(error, name)]);
      }
    },
  };
}
