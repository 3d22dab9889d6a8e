import { leadingHeading } from "../../content/leading-heading.js";
import { absoluteUrl } from "../../markdown/html/schemes.js";
import { convertInPool } from "../../markdown/jobs.js";
import { renderMarkdown } from "../../markdown/render.js";
import type { Links, Rendered } from "../../markdown/types.js";
import type { Project } from "../../site/addresses/projects.js";
import { cached } from "../../site/rendering/render-cache.js";
import type { Site } from "../../site/site.js";
import type { ProjectModel } from "../models.js";
import { viewOf } from "../site-view.js";
import type { ViewContext } from "../view-context.js";
import { frame } from "./frame.js";
import type { Readme } from "./project-readmes.js";

const renderings = new WeakMap<Readme, { theme: Site["theme"]; rendered: Promise<Rendered> }>();

export async function projectView(context: ViewContext, project: Project): Promise<ProjectModel | undefined> {
  const { site, projects } = context;
  const readme = await projects?.read(site.config.github.api, project);
  if (!readme) return undefined;
  const text = asMarkdown(readme);
  const heading = leadingHeading(text);
  const base = await frame(viewOf(context), {
    view: "project",
    title: heading?.text ?? project.name,
    path: `/${project.name}`,
  });

  let known = renderings.get(readme);
  if (known?.theme !== site.theme) {
    // Sanitised whatever the blog's own setting, because other people can change a README.
    const options = {
      html: "sanitize",
      links: linksInto(readme, base.url),
      words: site.theme.words,
      firstLine: 1,
    } as const;
    known = {
      theme: site.theme,
      rendered: renderMarkdown(text.slice(heading?.length ?? 0), options, cached(convertInPool, undefined)),
    };
    renderings.set(readme, known);
  }
  const { html, toc, summaryText, wasCutShort } = await known.rendered;
  if (wasCutShort) renderings.delete(readme);
  const { name, owner } = project;
  return {
    ...base,
    view: "project",
    project: { name, owner, sourceUrl: readme.pageUrl, description: summaryText, html, toc },
  };
}

/** GitHub gives a README in whatever markup it has. One that is not markdown is shown as a block of code. */
function asMarkdown({ path, text }: Readme): string {
  return /\.(md|markdown|mdown|mkdn?)$/i.test(path) ? text : text.replace(/^/gm, "    ");
}

function linksInto(readme: Readme, self: string): Links {
  const toTop = "../".repeat(readme.path.split("/").length - 1);
  return {
    self,
    findByName: async () => undefined,
    async resolve(address, isMedia) {
      // The URL's query is dropped, because for a private repository it holds a token.
      const from = (isMedia ? readme.rawUrl : readme.pageUrl).replace(/\?.*/, "");
      const relative = address.startsWith("/") ? `./${toTop}${address.slice(1)}` : address;
      return { url: absoluteUrl(relative, from) };
    },
  };
}
