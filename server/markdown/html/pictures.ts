// What a photo's tag needs so that a browser fetches no more than it shows.

const columnPixels = 672;

/**
 * How wide a photo is shown: in a text column of 42rem, or in half of one. On the densest phones it claims two thirds of
 * the screen, since a third pixel to the point doubles the bytes and cannot be seen in a photo.
 */
export function sizesOf(width: number, isInGallery: boolean): string {
  const widest = isInGallery ? columnPixels / 2 : columnPixels;
  if (width < widest) return `(min-width: ${width}px) ${width}px, 100vw`;
  return `(min-width: 44rem) ${widest / 16}rem, (min-resolution: 2.5dppx) 67vw, 100vw`;
}

/** For the text that leads a page. Everywhere else, images wait until they are scrolled to. */
export const withFirstImageEager = (html: string): string =>
  html.replace(/<img [^>]*>/, (tag) => tag.replace(' loading="lazy"', ' loading="eager" fetchpriority="high"'));
