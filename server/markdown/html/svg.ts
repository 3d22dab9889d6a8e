// A drawing, written out again with only what draws. Both a writer's own SVG and that of a diagram pass through here.
import { hash } from "node:crypto";
import { Parser } from "htmlparser2";
import { escapeHtml } from "./escape.js";
import { type Attributes, openingTag } from "./scan.js";
import { isSafeAddress } from "./schemes.js";
import { mayFetch, safeDeclarations, scopedRules } from "./svg-styles.js";

const drawing =
  /^(?:svg|g|defs|symbol|use|switch|a|image|path|line|polyline|polygon|rect|circle|ellipse|text|tspan|textPath|title|desc|style|marker|clipPath|mask|pattern|linearGradient|radialGradient|stop|filter|fe(?!Image)[a-z]+|animate|animateTransform|animateMotion|mpath|set)$/i;
/** A browser reads an element inside one of these as HTML. */
const onlyText = /^(?:title|desc|style)$/i;
/** The elements and attributes that drawing programs keep for themselves. They are removed without a warning. */
const programsOwn = /:|^(?:metadata|data-.*|xmlns)$/i;
const active = /^(?:on.*|ping|src|srcset|poster|data|autofocus|popover|is)$/i;
const plainName = /^[a-z][a-z\d-]*$/i;
const animatable = /^(?!href$|style$|class$|id$|on)[a-z][a-z\d-]*$/i;
const reference = /(?<=url\(\s*["']?#)[^\s"')]+/gi;

interface SvgElement {
  readonly tag: string;
  readonly attributes: Attributes;
  readonly children: (SvgElement | string)[];
}

const deepest = 100;

function safeValue(tag: string, name: string, value: string): string | undefined {
  if (name === "style") return safeDeclarations(value);
  if (name !== "href") return plainName.test(name) && !active.test(name) && !mayFetch(value) ? value : undefined;
  const isLink = tag === "a" || tag === "image";
  const isSafe = isLink ? isSafeAddress(value, tag) : value.startsWith("#");
  return isSafe ? value : undefined;
}

/** `removed` gains `<tag` and `name=` for what is left out. */
function safeTreeOf(svg: string, removed: Set<string>): SvgElement | undefined {
  const top: SvgElement = { tag: "", attributes: {}, children: [] };
  const open: (SvgElement | undefined)[] = [top];
  const handlers: ConstructorParameters<typeof Parser>[0] = {
    onopentag(tag, given) {
      const parent = open.at(-1);
      const animated = Object.entries(given).filter(([name]) => /^attributeName$/i.test(name));
      const isDrawn = drawing.test(tag) && animated.every(([, name]) => animatable.test(name));
      if (!parent || !isDrawn || onlyText.test(parent.tag) || open.length > deepest) {
        if (parent && !programsOwn.test(tag)) removed.add(`<${tag}`);
        return void open.push(undefined);
      }
      const attributes: Record<string, string> = {};
      for (const [written, value] of Object.entries(given)) {
        const name = /^(?:(?:xlink:)?href|style|id)$/i.test(written)
          ? written.toLowerCase().replace("xlink:", "")
          : written;
        if (programsOwn.test(name)) continue;
        const safe = safeValue(tag.toLowerCase(), name, value);
        if (safe === undefined) removed.add(`${name}=`);
        else if (safe !== "" || name === "hidden") attributes[name] = safe;
      }
      const element = { tag, attributes, children: [] };
      parent.children.push(element);
      open.push(element);
    },
    ontext: (text) => open.at(-1)?.children.push(text),
    onclosetag: () => open.pop(),
  };
  const asWritten = { lowerCaseTags: false, lowerCaseAttributeNames: false };
  new Parser(handlers, { ...asWritten, recognizeSelfClosing: true, recognizeCDATA: true }).end(svg);
  return top.children.find((child) => typeof child !== "string");
}

const textIn = ({ children }: SvgElement): string =>
  children
    .filter((child) => typeof child === "string")
    .join("")
    .replace(/<!\[CDATA\[|\]\]>|[<&]/g, " ");

const allIn = (element: SvgElement): SvgElement[] => [
  element,
  ...element.children.flatMap((child) => (typeof child === "string" ? [] : allIn(child))),
];

/** Whatever its own styles say, a drawing stays in its box, and cannot lie over the page. */
const confined = ({ style, ...rest }: Attributes): Attributes => ({
  ...rest,
  style: `${style ? `${style};` : ""}overflow:hidden!important;transform:none!important`,
});

/**
 * Ids reach the whole page, so those that the drawing itself refers to are made its own. Others stay, as do symbols,
 * since a second drawing may use them. `atRoot` gives the outer element's attributes.
 */
export function safeSvg(
  svg: string,
  atRoot: (attributes: Attributes) => Attributes,
): { html: string; removed: string[] } {
  const removed = new Set<string>();
  const root = safeTreeOf(svg, removed);
  if (!root) return { html: "", removed: [...removed] };
  const scope = `d${hash("sha1", svg).slice(0, 8)}`;
  const elements = allIn(root);
  const used = new Set([
    ...(svg.replaceAll("&quot;", '"').match(reference) ?? []),
    ...elements.map(({ attributes }) => attributes.href?.slice(1)),
  ]);
  const own = new Set(
    elements.flatMap(({ tag, attributes: { id } }) => (id && used.has(id) && tag !== "symbol" ? id : [])),
  );
  const renamed = (id: string): string => (own.has(id) ? `${scope}-${id}` : id);

  const renamedIn = (name: string, value: string): string => {
    if (name === "id" || /^aria-(?:labelled|described)by$/.test(name)) return value.replace(/\S+/g, renamed);
    return name === "href" ? value.replace(/(?<=^#).+/, renamed) : value.replace(reference, renamed);
  };
  const written = (element: SvgElement | string): string => {
    if (typeof element === "string") return escapeHtml(element.replace(/\s*\n\s*/g, "\n"));
    const { tag, children } = element;
    const safe = Object.fromEntries(
      Object.entries(element.attributes).map(([name, value]) => [name, renamedIn(name, value)]),
    );
    const attributes = element === root ? { ...confined(atRoot(safe)), "data-drawing": scope } : safe;
    if (!/^style$/i.test(tag))
      return children.length === 0 && element !== root
        ? openingTag(tag, attributes, "/>")
        : `${openingTag(tag, attributes)}${children.map(written).join("")}</${tag}>`;
    const rules = scopedRules(textIn(element), `[data-drawing=${scope}]`, root.attributes.id);
    return `<style>${rules.replace(/(?<=#)[\w-]+/g, renamed)}</style>`;
  };
  return { html: written(root), removed: [...removed] };
}
