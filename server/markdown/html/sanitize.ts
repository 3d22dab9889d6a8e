import { Parser } from "htmlparser2";
import sanitizeHtml from "sanitize-html";
import { isHidden } from "../../content/reader-text.js";
import { withEmbeddedReplaced } from "./embedded.js";
import { ownFrameSandbox } from "./frames.js";
import { nameInAddress } from "./media.js";
import { type Attributes, openingTag } from "./scan.js";
import { safeSchemes } from "./schemes.js";
import { slotTag } from "./slots.js";
import { safeSvg } from "./svg.js";

const words = (list: string): string[] => list.split(" ");
const simpleValue = [/^(?:[\w\s#%.,-]|(?:rgba?|hsla?)\([\d\s%.,/]*\))+$/];
const styles = words(
  "color background-color text-align vertical-align float clear width height max-width margin padding border font-size font-weight font-style text-decoration",
);

const ownPath = /^(?![/\\]{2})[^\s:]+$/;

function frame({ href: _href, sandbox: _sandbox, ...attribs }: sanitizeHtml.Attributes): sanitizeHtml.Tag {
  const src = attribs.src?.trim().replace(/^\/\//, "https://").replaceAll(" ", "%20") ?? "";
  const title = attribs.title || nameInAddress(src);
  // A browser would block a frame of plain `http:`.
  if (/^http:\/\/./i.test(src)) return { tagName: "a", attribs: { href: src }, text: attribs.title || src };
  const own = ownPath.test(src) && { title, sandbox: ownFrameSandbox };
  return { tagName: "iframe", attribs: { ...attribs, src, ...own } };
}

const allowedTags = [
  ...sanitizeHtml.defaults.allowedTags.filter((tag) => tag !== "main"),
  ...words("img picture source video audio track iframe details summary del ins strike tt big center input"),
  slotTag,
];
/** These go with their content, which a browser would not have shown as text. */
const nonTextTags = words("script style textarea option xmp template");

const policy: sanitizeHtml.IOptions = {
  allowedTags,
  nonTextTags,
  allowedAttributes: {
    "*": words("id class title lang dir align style hidden role aria-label aria-hidden aria-describedby"),
    a: words("href name rel target hreflang download tabindex"),
    img: words("src srcset sizes alt width height loading decoding"),
    source: words("src srcset sizes type media width height"),
    video: words("src poster width height controls loop muted autoplay playsinline preload"),
    audio: words("src controls loop muted preload"),
    track: words("src kind srclang label default"),
    iframe: words("src width height allow allowfullscreen frameborder loading referrerpolicy sandbox"),
    input: words("type checked disabled"),
    details: words("open name"),
    ol: words("start reversed type"),
    li: words("value"),
    table: words("width border"),
    td: words("colspan rowspan width valign"),
    th: words("colspan rowspan width valign scope"),
    col: words("span width"),
    time: words("datetime"),
    blockquote: words("cite"),
    [slotTag]: words("n"),
  },
  allowedStyles: {
    // What its writer hid stays hidden.
    "*": {
      ...Object.fromEntries(styles.map((name) => [name, simpleValue])),
      display: [/^none$/i],
      visibility: [/^hidden$/i],
    },
  },
  nonBooleanAttributes: sanitizeHtml.defaults.nonBooleanAttributes.filter((name) => name !== "hidden"),
  selfClosing: [...sanitizeHtml.defaults.selfClosing, "source", "track", "col", "wbr"],
  allowedSchemes: safeSchemes,
  allowedSchemesByTag: { img: ["http", "https", "data"] },
  transformTags: {
    // A hidden element that is not allowed becomes a hidden `div`, since removing only its tags would show its content.
    "*": (tagName, attribs): sanitizeHtml.Tag =>
      isHidden(attribs) && !allowedTags.includes(tagName) && !nonTextTags.includes(tagName)
        ? { tagName: "div", attribs: { hidden: "" } }
        : { tagName, attribs },
    iframe: (_tagName, attribs) => frame(attribs),
  },
  // A frame that became a link keeps its old name here, and is told by its `href`.
  exclusiveFilter: ({ tag, attribs }) =>
    (tag === "iframe" && !attribs.href && !attribs.sandbox && !/^https:\/\//i.test(attribs.src ?? "")) ||
    (tag === "input" && attribs.type !== "checkbox"),
};

const drawingSlot = new RegExp(`<${slotTag} n="svg(\\d+)"></${slotTag}>`, "g");

/** `removed` names each kind of element as `<tag` and each kind of attribute as `name=`. */
export function sanitize(written: string): { html: string; removed: string[] } {
  const drawings: ReturnType<typeof safeSvg>[] = [];
  const html = withEmbeddedReplaced(written, (svg) => {
    // Black lines cannot be seen on a dark page, so a drawing with its own colours is marked to get a background.
    const marked = (root: Attributes): Attributes =>
      /currentColor/i.test(svg) ? root : { ...root, "data-own-colours": "" };
    return `<${slotTag} n="svg${drawings.push(safeSvg(svg, marked)) - 1}"></${slotTag}>`;
  });
  const clean = sanitizeHtml(html, policy);
  const kept = inventory(clean);
  const lost = [...inventory(html)].filter(([item, count]) => count > (kept.get(item) ?? 0)).map(([item]) => item);
  const removed = lost.flatMap((item) => {
    const [tag = "", attribute] = item.split(" ");
    if (attribute === undefined) return tag;
    return lost.includes(tag) ? [] : `${attribute}=`;
  });
  const unused = drawings.map((drawing) => drawing.html);
  return {
    // Each drawing is put back only once, so that a writer cannot multiply it by typing its stand-in.
    html: clean.replace(drawingSlot, (_all, index) => unused.splice(Number(index), 1, "")[0] ?? ""),
    removed: [...new Set([...removed, ...drawings.flatMap((drawing) => drawing.removed)])],
  };
}

/** The attributes that the sanitiser leaves on such a tag. Their names must be plain words. */
export function safeAttributes(tag: string, attributes: ReadonlyMap<string, string>): Map<string, string> {
  if ([...attributes.keys()].every((name) => name === "class" || name === "id")) return new Map(attributes);
  const clean = sanitizeHtml(openingTag(tag, Object.fromEntries(attributes)), policy);
  const kept = new Map<string, string>();
  new Parser({ onattribute: (name, value) => kept.set(name, value) }).end(clean);
  return kept;
}

function inventory(html: string): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (item: string): unknown => counts.set(item, (counts.get(item) ?? 0) + 1);
  // What a template holds goes with it, and needs no warning of its own.
  let depthInTemplate = 0;
  new Parser({
    onclosetag() {
      if (depthInTemplate > 0) depthInTemplate--;
    },
    onopentag(tag, attributes) {
      if (depthInTemplate > 0 || tag === "template") depthInTemplate++;
      if (depthInTemplate > 1) return;
      count(`<${tag}`);
      for (const [name, value] of Object.entries(attributes)) if (value) count(`<${tag} ${name}`);
    },
  }).end(html);
  return counts;
}
