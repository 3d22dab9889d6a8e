import { bodyOf, readDocument } from "../../../content/document.js";
import type { Mapping } from "../../../content/metadata/values.js";
import { quoted } from "../../../content/problem.js";
import { withoutExtension } from "../../../files/file-paths.js";
import { addressOfFile } from "../../../files/url-spelling.js";
import type { Probe } from "../../engine.js";
import { readScript } from "../../kit/javascript/literals.js";
import { withScriptEndings } from "../../kit/javascript/modules.js";
import { importsIn } from "../../kit/javascript/syntax-tree.js";
import { mapLocalAddresses } from "../link-addresses.js";
import type { RewriteContext } from "../rewrite.js";
import { withheld } from "../shortcodes/built-ins.js";
import { type BuiltIn, builtInKey, type Shortcode } from "../shortcodes/shortcode.js";
import { expandTags } from "../shortcodes/tags.js";
import { components } from "./components.js";
import { elementMarkdown, isElementName } from "./elements.js";
import { scan } from "./scanner.js";
import { MdxScope } from "./scope.js";
import { MdxSource } from "./source.js";

/** What differs between the engines that use MDX. */
export interface MdxSite extends Pick<Probe, "readConfig"> {
  readonly isVersion1: boolean;
  isMdx(file: string, meta: Mapping): boolean;
  /** The engine's own syntax, which is rewritten first. It keeps every line in its place, or empties it. */
  prepare(text: string): string;
  /** The file that a path in an import or a link of the file `from` names, if there is one. */
  fileAt(path: string, from: string): string | undefined;
  /** The blog's own components. A post may get one from its page, without importing it. */
  readonly components?: readonly string[];
}

export const isMarkdown = (file: string): boolean => /\.mdx?$/i.test(file);

const signOfMdx = /[<{]|^(?:import|export)\s/m;
/** The ways in which a component's code can show what stands between its tags, or pass that on. */
const showsChildren = /children|slot|\.\.\./i;
const passesOn = /\bexport\s*[{*]/;
const comments = /<!--.*?-->|\{\s*\/\*.*?\*\/\s*\}/gs;
const dependsOnReader = /NODE_ENV|\benv\.(DEV|PROD)\b|password/i;
const deepestPartial = 5;
const mostIncludedCharacters = 1_000_000;

/** Turns a post's MDX into markdown, and the paths in it that name files into ones from the post's folder. */
export function rewriteMdx(body: string, postContext: RewriteContext, site: MdxSite): string {
  const host = postContext.post.file;
  let room = mostIncludedCharacters;

  function include(file: string | undefined): string | undefined {
    const text = file === undefined || room < 0 ? undefined : postContext.include(file);
    room -= (text?.length ?? 0) + 1000;
    return text;
  }

  const scriptAt = (path: string, from: string): string | undefined =>
    withScriptEndings(path)
      .map((one) => site.fileAt(one, from))
      .find(Boolean);

  /**
   * The code of the component `name`, followed through `file` if that only re-exports it. It is "" if the component is
   * not the blog's own.
   */
  function codeOf(name: string, file: string | undefined, depth = 0): string {
    // `include` refuses a file that was read as config. Reading it here is safe, since none of its text is shown.
    const code = (file && depth < deepestPartial && (postContext.include(file) ?? site.readConfig(file))) || "";
    if (!file || !passesOn.test(code) || dependsOnReader.test(code)) return code;
    const ways = importsIn(readScript(file, code).program).filter(([one]) => one === name || one === "*");
    const found = ways.map(([one, from]) =>
      codeOf(one === "*" ? name : from.name, scriptAt(from.path, file), depth + 1),
    );
    return ways.length > 0 ? (found.find(Boolean) ?? "") : code;
  }

  /** `trail` ends with the file that `written` is from. */
  function rewritten(written: string, meta: Mapping, props: Mapping, trail: string[], context: RewriteContext): string {
    const file = trail.at(-1) ?? host;
    const text = site.prepare(written);
    const withAddresses = (markdown: string): string =>
      mapLocalAddresses(markdown, ({ path, suffix }) => {
        const target = site.fileAt(path, file);
        return target && addressOfFile(target, host) + suffix;
      });
    if (!site.isMdx(file, meta) || !signOfMdx.test(text)) return withAddresses(text);

    const source = new MdxSource(text);
    const values = { frontmatter: meta, frontMatter: meta, props };
    const scope = new MdxScope(source, values, (path) => include(site.fileAt(path, file)));
    const tags = scan(source, scope, site.isVersion1, (offset, message) =>
      context.warn(source.lineAt(offset), message),
    );

    const partial: BuiltIn = ({ name, named, body: children = "", line: at }) => {
      const path = scope.imports.get(name)?.path ?? "";
      const target = site.fileAt(path, file) ?? "";
      const found = trail.includes(target) || trail.length > deepestPartial ? undefined : include(target || undefined);
      const document = found === undefined ? undefined : readDocument(Buffer.from(found));
      if (!document || document.draft || document.unreadable) {
        context.warn(
          at,
          `${quoted(path)} is missing, private, too large or inside itself, so it is left out; correct it`,
        );
        return children;
      }
      const heading = document.title && !document.meta.title ? `# ${document.title}\n\n` : "";
      const inner: RewriteContext = {
        ...context,
        warn: (_, message) => context.warn(at, `in ${target}, ${message}`),
        noteUnknown: (_, unknown) => context.noteUnknown(at, unknown),
      };
      const given = { ...named, children };
      return `${rewritten(heading + bodyOf(document), document.meta, given, [...trail, target], inner).trim()}\n`;
    };

    /** A component of the blog's own that never shows its body is how a writer keeps a note in a post. */
    function mayHide({ name, body }: Shortcode): boolean {
      const from = scope.imports.get(name);
      const given = site.components?.find((one) => withoutExtension(one).endsWith(`/${name}`));
      const code =
        scope.definitions.get(name) ?? (from ? codeOf(from.name, scriptAt(from.path, file)) : codeOf(name, given));
      if (!body?.trim()) return dependsOnReader.test(code) && !components.get(builtInKey(name));
      return code !== "" && (!showsChildren.test(code.replace(comments, "")) || dependsOnReader.test(code));
    }

    const builtIn: BuiltIn = (shortcode) => {
      const { name } = shortcode;
      if (isElementName(name)) return elementMarkdown(shortcode);
      if (isMarkdown(scope.imports.get(name)?.path ?? "")) return partial(shortcode, context);
      if (mayHide(shortcode)) return withheld({ ...shortcode, body: shortcode.body ?? "" }, context);
      return components.get(builtInKey(name))?.(shortcode, context);
    };
    return withAddresses(expandTags(text, tags, context, { get: () => builtIn }));
  }

  return rewritten(body, postContext.post.document.meta, {}, [host], postContext);
}
