// What a photo's tag needs so that a browser fetches no more than it shows.
import { type Attributes, scanHtml } from "./scan.js";
import { isWebAddress, withoutSuffix } from "./schemes.js";

const columnPixels = 672;

/** How many columns of text a picture of the class `wide` may span. */
export const wideShare = 1.5;

/**
 * How wide a photo is shown: in some share of a text column of 42rem. On the densest phones it claims two thirds of
 * the screen, since a third pixel to the point doubles the bytes and cannot be seen in a photo.
 */
export function sizesOf(width: number, share: number): string {
  const widest = columnPixels * share;
  if (width < widest) return `(min-width: ${width}px) ${width}px, 100vw`;
  return `(min-width: 44rem) ${Math.round(widest / 16)}rem, (min-resolution: 2.5dppx) 67vw, 100vw`;
}

/** The width over height that a gallery's row aims for, which is about two landscape photos or four upright ones. */
const ratioOfRow = 3;

/** A picture's width over its height. It is guessed where the size is not known, as for a picture on another site. */
function ratioOf(figure: string): number {
  const [width, height] = [/ width="(\d+)"/, / height="(\d+)"/].map((side) => Number(side.exec(figure)?.[1]));
  return width && height ? width / height : 1.5;
}

/** Shares a gallery's photos out over full rows, so that each row has one height, nothing is cropped and no hole is left. */
export const withGalleryRows = (html: string): string =>
  html.includes('<div class="gallery')
    ? html
        .split(/(?=<\/?div)/)
        .map(inRows)
        .join("")
    : html;

function inRows(html: string): string {
  const [opening = "", ...markups] = html.startsWith('<div class="gallery') ? html.split(/(?=<figure>)/) : [html];
  const figures = markups.map((markup) => ({ markup, ratio: ratioOf(markup), row: 0 }));
  const total = figures.reduce((sum, { ratio }) => sum + ratio, 0);
  const perRow = total / Math.max(1, Math.round(total / ratioOfRow));
  const rows: number[] = [];
  let before = 0;
  for (const figure of figures) {
    figure.row = Math.floor((before + figure.ratio / 2) / perRow);
    rows[figure.row] = (rows[figure.row] ?? 0) + figure.ratio;
    before += figure.ratio;
  }
  const drawn = figures.map(({ markup, ratio, row }) => {
    const share = ratio / (rows[row] ?? ratio);
    // No picture is drawn larger than it is, or than its writer said.
    const most = / width="(\d+)"/.exec(markup)?.[1];
    const style = `--ratio:${ratio.toFixed(3)};--share:${share.toFixed(3)}${most ? `;max-width:${most}px` : ""}`;
    return markup
      .replace("<figure>", `<figure style="${style}">`)
      .replace(` sizes="${sizesOf(Infinity, 1)}"`, ` sizes="${sizesOf(Infinity, share)}"`);
  });
  return opening + drawn.join("");
}

/** For the text that leads a page. Everywhere else, images wait until they are scrolled to. */
export const withFirstImageEager = (html: string): string =>
  html.replace(/<img [^>]*>/, (tag) => tag.replace(' loading="lazy"', ' loading="eager" fetchpriority="high"'));

const largestIcon = 64;

const isIcon = ({ width, height }: Attributes): boolean =>
  [width, height].some((side) => /^\d+$/.test(side ?? "") && Number(side) <= largestIcon);

/** The pictures that a reader sees, apart from icons. */
export const picturesIn = (html: string): Attributes[] =>
  (html.includes("<img") ? scanHtml(html).references : []).flatMap(({ tag, attributes, isHidden }) =>
    tag === "img" && attributes.src && !isHidden && !isIcon(attributes) ? [attributes] : [],
  );

/** The size of a picture on another site is not known, but badges are never JPEGs. */
export const isPhoto = ({ width, src = "" }: Attributes): boolean =>
  width ? Number(width) >= 240 : isWebAddress(src) && /\.(?:jpe?g|webp|avif)$/i.test(withoutSuffix(src));
