import { posix } from "node:path";
import PQueue from "p-queue";
import { orUndefined, reasonOf } from "../../base/errors.js";
import { memo } from "../../base/memo.js";
import { sliceTimer } from "../../base/time-slices.js";
import { publicConfig } from "../../content/config.js";
import { DeadlineError, withDeadline } from "../../content/deadline.js";
import { bodyOf, type Document } from "../../content/document.js";
import { decodeText } from "../../content/encoding.js";
import { limits } from "../../content/limits.js";
import { errorAt, type Fault, warningAt } from "../../content/problem.js";
import { withLazy } from "../../engines/syntax/liquid/lazy-values.js";
import type { RewriteContext } from "../../engines/syntax/rewrite.js";
import { isConfigFile } from "../../files/blog-folder.js";
import { hasDotPart } from "../../files/file-paths.js";
import { isInDrafts } from "../../files/layout.js";
import { withCodeMaskedInTime } from "../../markdown/code-spans.js";
import { liesWithHiddenPost } from "../addresses/served-files.js";
import { dataOf } from "../data.js";
import { editionOf, wholeOf } from "../editions.js";
import { isHeldByConfig } from "../posts/hold-back.js";
import type { Post } from "../posts/post.js";
import { infoOf, postInfosOf } from "../posts/post-info.js";
import { readFrom } from "../posts/sources.js";
import { isOpenNote } from "../posts/visibility.js";
import type { Site } from "../site.js";

/** A post's body once its engine's template syntax has been rewritten. Lines are those of the file as written. */
interface Markdown {
  readonly text: string;
  readonly isAsWritten: boolean;
  readonly faults: readonly Fault[];
  /** The shortcodes that got the fallback. */
  readonly unknown: readonly { readonly name: string; readonly line: number }[];
}

const mostWarnings = 200;
// What may keep the server's own thread. A text that is longer or slower is rewritten in the pool, which is slow to begin.
const longestHere = 200_000;
const slowestLoopsMs = 30;
/** The limit for all the work but loops. It leaves time to load a parser. */
const slowestHereMs = 250;

interface Rewriting {
  /** The rewrite on the server's thread, which gives undefined if the text has gone to the pool. */
  readonly here: Promise<unknown>;
  readonly markdown: Promise<Markdown>;
}

const rewritings = memo((_site: Site) => new WeakMap<Document, Rewriting>());

function rewritingOf(site: Site, post: Post): Rewriting {
  const { document } = post.source;
  const known = rewritings(site).get(document);
  if (known) return known;
  const here = turns.add(() => rewriteHere(site, post));
  const rewriting = { here, markdown: finish(site, post, here) };
  rewritings(site).set(document, rewriting);
  return rewriting;
}

/** `post` may be a past version, or one that is being typed. */
export async function markdownOf(site: Site, post: Post): Promise<Markdown> {
  const markdown = site.format.rewrite
    ? await rewritingOf(wholeOf(site), post).markdown
    : { text: bodyOf(post.source.document), isAsWritten: true, faults: [], unknown: [] };
  return mayHaveOwnBlocks(site, markdown.text) ? withBlocksDrawn(wholeOf(site), post, markdown) : markdown;
}

/** Whether a template of the theme may add words and links to a text. */
export const mayHaveOwnBlocks = ({ theme, config }: Site, text: string | Buffer): boolean =>
  theme.shortcodes.length > 0 && config.html !== "escape" && text.includes(":::");

async function withBlocksDrawn(site: Site, post: Post, markdown: Markdown): Promise<Markdown> {
  const { withOwnBlocks } = await import("./own-blocks.js");
  const { context, faults } = contextFor(site, post);
  // This loads the parser, which the deadline must not interrupt, and tells whether it is quick on this text.
  const isQuick = withCodeMaskedInTime(markdown.text) !== undefined;
  const draw = (): string => withOwnBlocks(markdown.text, site.theme.shortcodes, context);
  const text = isQuick ? orUndefined(() => withDeadline(limits.renderMs, draw)) : undefined;
  if (text === undefined)
    context.warn(1, "this text's own blocks take too long to draw, so they are shown plainly; split it");
  const isAsWritten = markdown.isAsWritten && (text ?? markdown.text) === markdown.text;
  return { ...markdown, text: text ?? markdown.text, isAsWritten, faults: [...markdown.faults, ...faults] };
}

/** Whether `markdownOf` may take seconds. */
export async function isSlowToRewrite(site: Site, post: Post): Promise<boolean> {
  return site.format.rewrite !== undefined && !(await rewritingOf(wholeOf(site), post).here.catch(() => true));
}

/** A list asks for many texts at once, and requests must get through between them. */
const turns = new PQueue({ concurrency: 1 });
const letOthersThrough = sliceTimer();

async function finish(site: Site, post: Post, here: Promise<Rewritten | undefined>): Promise<Markdown> {
  const { document } = post.source;
  const body = bodyOf(document);
  try {
    const { text, faults, unknown } = (await here) ?? (await rewriteApart(site, post, body));
    if (text.length > 2 * limits.postBytes) throw new Error("they make it too long");
    return { text, isAsWritten: text === body, faults, unknown };
  } catch (error) {
    // The post is not shown as plain text instead, since that would show its comments.
    const message = `the text is held back, because its template tags cannot be read (${reasonOf(error)}); simplify them`;
    return { text: "", isAsWritten: false, faults: [errorAt(document.bodyLine, message)], unknown: [] };
  }
}

type Rewritten = Omit<Markdown, "isAsWritten">;

/** Rewrites a post on the server's thread, or gives undefined if it is too long or too slow for that. */
async function rewriteHere(site: Site, post: Post): Promise<Rewritten | undefined> {
  const body = bodyOf(post.source.document);
  if (body.length > longestHere) return undefined;
  await letOthersThrough();
  const attempt = (): Rewritten | undefined => {
    const [{ context, faults, unknown }, start] = [contextFor(site, post, slowestLoopsMs), performance.now()];
    const text = site.format.rewrite?.(body, context) ?? body;
    const mayBeCutShort = faults.length > 0 && performance.now() - start >= slowestLoopsMs;
    return mayBeCutShort ? undefined : { text, faults, unknown };
  };
  try {
    return withDeadline(slowestHereMs, attempt);
  } catch (error) {
    if (error instanceof DeadlineError) return undefined;
    throw error;
  }
}

async function rewriteApart(site: Site, post: Post, body: string): Promise<Rewritten> {
  const [{ engine }, { context, faults, unknown }] = [site.format, contextFor(site, post)];
  const { rewriteInPool } = await import("./syntax-job.js");
  return { text: engine ? await rewriteInPool(engine, body, context) : body, faults, unknown };
}

/** The context for an engine's rewrite, with the empty lists that the rewrite fills. */
function contextFor(site: Site, post: Post, limitMs?: number): Omit<Rewritten, "text"> & { context: RewriteContext } {
  const { bodyLine } = post.source.document;
  const { theme, config: whole, urls } = editionOf(site, post.edition);
  const config = publicConfig(whole);
  const { listed, open } = postInfosOf(site);
  const faults: Fault[] = [];
  const unknown: { name: string; line: number }[] = [];
  const info = infoOf(post, site.config);
  const page = {
    ...post.source.document.meta,
    title: post.title,
    name: post.name,
    url: urls.of(post.path),
    date: info.date.toUTC().toISO(),
  };
  const context: RewriteContext = {
    post: info,
    posts: listed,
    linkable: open,
    limitMs,
    config: { ...config, url: site.urls.absolute("/") },
    include: (file) => include(site, post, posix.normalize(file)),
    themeShortcode: (name, args, body) =>
      theme.shortcodes.includes(name)
        ? theme.render(
            `shortcodes/${name}`,
            { args, body, page, config, site: withLazy({}, [["data", () => dataOf(site).values]]) },
            urls,
          )
        : undefined,
    warn: (line, message) =>
      void (faults.length < mostWarnings && faults.push(warningAt(bodyLine - 1 + line, message))),
    noteUnknown: (line, name) => void unknown.push({ name, line: bodyLine - 1 + line }),
  };
  return { context, faults, unknown };
}

const openFiles = memo((site: Site) => new Set(postInfosOf(site).open.map(({ file }) => file)));

function include(site: Site, post: Post, file: string): string | undefined {
  const { files, sources, format, tree, place } = site;
  const info = files.get(file);
  if (!info || info.size > limits.postBytes) return undefined;
  const isAllowed = (path: string): boolean => {
    if (hasDotPart(path) || isConfigFile(place, path) || format.configTexts.has(path)) return false;
    if (sources.has(path)) return openFiles(site).has(path);
    const isOwn = path.startsWith(`${post.ownFolder}/`);
    if (!isOwn && (isInDrafts(path) || liesWithHiddenPost(site, path))) return false;
    // A post that is held along with its folder still shows its own files in its preview.
    if (isHeldByConfig(site.config, path) && !(isOwn && isHeldByConfig(site.config, post.file))) return false;
    const note = format.isMarkdown(path) ? readFrom(tree, file, info, format.culture) : undefined;
    return !note || isOpenNote(note, site.dates, site.catalog.now);
  };
  const read = (): string => decodeText(tree.read(file, info.size), format.culture);
  return orUndefined(() => ([file, info.linkedTo ?? file].every(isAllowed) ? read() : undefined));
}
