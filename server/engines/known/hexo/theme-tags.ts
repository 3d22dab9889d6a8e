// The tags of NexT, Butterfly and Fluid, and those that Butterfly's plugins took over from Volantis.
import { textOf } from "../../../content/metadata/text-of.js";
import { escapeHtml } from "../../../markdown/html/escape.js";
import { parseData } from "../../kit/data-files.js";
import { listAt, textAt } from "../../kit/mappings.js";
import { splitOptions } from "../../syntax/liquid/code-tags.js";
import { asText, callout, codeBlock, details, figure, image, link, quote, tabs } from "../../syntax/markup.js";
import { isAddress, isImage } from "../../syntax/shortcodes/arguments.js";
import { type BuiltIn, builtInTable, type Shortcode, withBody } from "../../syntax/shortcodes/shortcode.js";

/** Hexo cuts a tag's arguments at spaces. Themes join them again, and cut at commas or look for `key:value`. */
const wholeText = ({ positional }: Shortcode): string => positional.join(" ");
export const commaParts = (shortcode: Shortcode): string[] =>
  wholeText(shortcode)
    .split(",")
    .map((part) => part.trim());

const blocks = (...parts: readonly (string | undefined)[]): string =>
  `${parts.flatMap((part) => part?.trim() || []).join("\n\n")}\n`;
const bold = (text = ""): string => text.trim() && `<strong>${text.trim()}</strong>`;

const calloutKinds = new Map(
  Object.entries({
    note: "default info blue cyan light secondary gray grey quote",
    tip: "success green tip done",
    important: "primary purple pink important",
    warning: "warning orange yellow",
    caution: "danger red error bug ban",
  }).flatMap(([kind, words]) => words.split(" ").map((word) => [word, kind] as const)),
);
/** A word that chooses a box's icon or look. */
const lookWord = /^(no-icon|simple|modern|flat|disabled|open|icon-padding|fa[bsrl]?([ -].*)?|(color|icon):.*)$/;
const isStyle = (word: string): boolean => calloutKinds.has(word) || lookWord.test(word);

/** The words after those that only say how it looks. */
function titleOf(shortcode: Shortcode): string {
  const words = shortcode.positional.flatMap((word, index) => (index < 3 ? word.split(/(?<=^[a-z-]+,)/) : word));
  const first = words.findIndex((word) => !isStyle(word.replace(/,$/, "")));
  const title = first < 0 ? [] : words.slice(first);
  return title.filter((word) => !/^(no-icon|fa[bsrl]?[ -].*)$/.test(word)).join(" ");
}

const note: BuiltIn = (shortcode) => {
  const kind = shortcode.positional.map((word) => calloutKinds.get(word.replace(/,$/, ""))).find(Boolean);
  const title = titleOf(shortcode);
  return shortcode.body === undefined ? callout(kind, undefined, title) : callout(kind, title, shortcode.body);
};

const unnamed = "…";

const tabGroup = withBody((body, shortcode) => {
  let count = 0;
  const [name = ""] = commaParts(shortcode);
  const numbered = body.replace(/<summary>([^<]*)<\/summary>/g, (all, title) => {
    count++;
    return title === unnamed ? `<summary>${escapeHtml(name)} ${count}</summary>` : all;
  });
  return tabs(numbered);
});

/** NexT and Fluid write `class@text`, and Butterfly `text colour`. */
const label: BuiltIn = (shortcode) => {
  const text = wholeText(shortcode);
  const words = text.includes("@")
    ? text.slice(text.indexOf("@") + 1)
    : text.replace(/ (default|blue|pink|red|purple|orange|green)$/, "");
  return `<mark>${words.trim()}</mark>`;
};

const button: BuiltIn = (shortcode) => {
  const [address, text, , title] = commaParts(shortcode);
  return address && link(address, text || title);
};

/** A title, an address, and perhaps a picture and a description, in any order. */
export const linkCard: BuiltIn = (shortcode) => {
  const { rest, options } = splitOptions(commaParts(shortcode));
  const address = options.url ?? rest.find((part) => isAddress(part) && !isImage(part));
  const [title, ...more] = rest.filter((part) => part && !isAddress(part) && !isStyle(part));
  return address && [link(address, title && asText(title)), ...more, options.description ?? ""].join(" ").trim();
};

const linkItem = ([name = "", address, text]: readonly (string | undefined)[]): string =>
  `- ${address ? link(address, asText(name)) : asText(name)}${text ? `: ${asText(text)}` : ""}\n`;

/** Butterfly's list of friends, in YAML. */
const friends = withBody((body) => {
  const { value, problems } = parseData("flink.yml", body);
  if (problems.length > 0) throw new Error("its body is not valid YAML");
  const groups = listAt({ value }, "value").flatMap((group) => {
    const links = listAt(group, "link_list").map((one) => ["name", "link", "descr"].map((key) => textAt(one, key)));
    return [bold(asText(textAt(group, "class_name") ?? "")), textAt(group, "class_desc"), links.map(linkItem).join("")];
  });
  return blocks(...groups);
});

const linkGrid = withBody((body, { positional: [, delimiter = "|", comment = "%"] }) => {
  const lines = body.split("\n").filter((line) => line.trim() && !line.trim().startsWith(comment));
  return lines.map((line) => linkItem(line.split(delimiter).map(textOf))).join("");
});

/** `address[, alt[, title]]`, or with options such as `alt=…` */
const commaImage: BuiltIn = (shortcode) => {
  const { rest, options } = splitOptions(commaParts(shortcode));
  const [src, alt = options.alt, title] = rest;
  if (!src || /\s/.test(src) || !/[./]/.test(src)) return undefined;
  const shown = { src: src.replace(/@lazy$/, ""), alt, width: options.width, height: options.height };
  return alt ? figure({ ...shown, caption: asText(title || alt) }) : image(shown);
};

/** The text after the first comma, before which stand only colours and sizes. */
function afterStyle(shortcode: Shortcode): string {
  const text = wholeText(shortcode);
  return text.slice(text.indexOf(",") + 1).trim();
}

const checkbox: BuiltIn = (shortcode) => {
  const parts = commaParts(shortcode);
  // Fluid puts the text first and then its switches.
  const isTextFirst = /^(true|false)$/.test(parts[1] ?? "");
  const isChecked = isTextFirst ? parts[1] === "true" : parts.length > 1 && /\bchecked\b/.test(parts[0] ?? "");
  return `${isChecked ? "☑" : "☐"} ${isTextFirst ? parts[0] : afterStyle(shortcode)}`;
};

const inline =
  (element: string): BuiltIn =>
  (shortcode) =>
    `<${element}>${wholeText(shortcode)}</${element}>`;

export const themeTags = builtInTable({
  "note subnote noteblock": note,
  tip: withBody((body, { positional }) => callout(calloutKinds.get(positional[0] ?? "") ?? "tip", undefined, body)),
  "tabs subtabs subsubtabs": tabGroup,
  tab: withBody((body, shortcode) => details(wholeText(shortcode).split("@")[0]?.trim() || unnamed, body)),
  "fold folding": withBody((body, shortcode) =>
    details(titleOf(shortcode).replace(/^@/, "") || unnamed, body, /\bopen,/.test(wholeText(shortcode))),
  ),
  "hidetoggle hideblock": withBody((body, shortcode) => details(commaParts(shortcode)[0] || unnamed, body)),
  hideinline: (shortcode) => commaParts(shortcode)[0],
  spoiler: (shortcode) => (shortcode.body === undefined ? wholeText(shortcode) : undefined),
  "timeline poem": withBody((body, shortcode) => {
    const words = commaParts(shortcode).filter((part) => !isStyle(part));
    return blocks(bold(words.join(", ")), body);
  }),
  timenode: withBody((body, shortcode) => blocks(bold(wholeText(shortcode)), body)),
  "cq centerquote": withBody((body) => quote(body)),
  "gallery grouppicture gp groupimage gi btns sitegroup videos": withBody((body) =>
    blocks(body.replace(/^[ \t]+/gm, "")),
  ),
  gallerygroup: ({ positional: [name = "", text = "", address, src] }) =>
    src && figure({ src, alt: name, href: address, caption: asText(`${name}: ${text}`) }),
  label,
  "button btn": button,
  "cell site linkcard": linkCard,
  flink: friends,
  "linkgrid lg": linkGrid,
  "image img fullimage fi inlineimage": commaImage,
  inlineimg: ({ positional: [src, height] }) => src && image({ src, height }),
  pdf: ({ positional: [address] }) => address && `${link(address)}\n`,
  ghcard: (shortcode) => link(`https://github.com/${commaParts(shortcode)[0]}`, commaParts(shortcode)[0]),
  "caniuse can": (shortcode) => link(`https://caniuse.com/${wholeText(shortcode).split("@")[0]?.trim()}`),
  span: afterStyle,
  p: (shortcode) => blocks(afterStyle(shortcode)),
  "checkbox cb radio": checkbox,
  "u wavy": inline("u"),
  emp: inline("em"),
  del: inline("del"),
  kbd: inline("kbd"),
  "psw bubble": wholeText,
  // NexT takes the diagram's first line as arguments, where Butterfly takes options in JSON.
  mermaid: withBody((body, shortcode) =>
    codeBlock(`${/^[a-z][\w -]*$/i.exec(wholeText(shortcode))?.[0] ?? ""}\n${body.trim()}`, "mermaid"),
  ),
  "plantuml graphviz wavedrom score": withBody((body, { name }) => codeBlock(body, name)),
});
