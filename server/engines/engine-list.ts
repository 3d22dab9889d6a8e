import { astro } from "./astro/astro.js";
import { docusaurus } from "./docusaurus/docusaurus.js";
import { eleventy } from "./eleventy/eleventy.js";
import type { Engine } from "./engine.js";
import { hexo } from "./hexo/hexo.js";
import { hugo } from "./hugo/hugo.js";
import { jekyll } from "./jekyll/jekyll.js";
import { obsidian } from "./obsidian/obsidian.js";
import { pelican } from "./pelican/pelican.js";
import { quartz } from "./quartz/quartz.js";
import { zola } from "./zola/zola.js";

/** In the order in which they are asked to recognise a folder. */
export const engines: readonly Engine[] = [
  quartz,
  docusaurus,
  astro,
  eleventy,
  hexo,
  zola,
  hugo,
  pelican,
  jekyll,
  obsidian,
];
