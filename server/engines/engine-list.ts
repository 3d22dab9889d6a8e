import type { Engine } from "./engine.js";
import { astro } from "./known/astro/astro.js";
import { docusaurus } from "./known/docusaurus/docusaurus.js";
import { eleventy } from "./known/eleventy/eleventy.js";
import { hexo } from "./known/hexo/hexo.js";
import { hugo } from "./known/hugo/hugo.js";
import { jekyll } from "./known/jekyll/jekyll.js";
import { obsidian } from "./known/obsidian/obsidian.js";
import { pelican } from "./known/pelican/pelican.js";
import { plain } from "./known/plain/plain.js";
import { quartz } from "./known/quartz/quartz.js";
import { zola } from "./known/zola/zola.js";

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
  plain,
];
