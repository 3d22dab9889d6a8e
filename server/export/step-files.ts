// The files of one step of an export.

import type { Urls } from "../files/url-spelling.js";
import { escapeHtml } from "../markdown/html/escape.js";
import type { ViewRoute } from "../site/addresses/routes.js";
import { feedPath, jsonPathOfView } from "../site/addresses/routes.js";
import { locate } from "../site/addresses/what-is-at.js";
import { outgoing } from "../site/pictures/stripping.js";
import type { Site } from "../site/site.js";
import { documentOf } from "../views/documents/documents.js";
import type { BaseModel } from "../views/models.js";
import { asksForAllItReads, htmlOf, modelOf, notFoundModel } from "../views/view.js";
import type { ViewContext } from "../views/view-context.js";
import { pageFile } from "./addresses.js";
import { contentHash } from "./content-hash.js";
import type { ExportFile } from "./folder.js";
import type { MakePage, OutlinedPage, PageRecords } from "./page-records.js";
import { pageStamp } from "./page-stamp.js";
import { leftOutPicture, picturesAt, pictureUrlsIn, servedFile } from "./pictures.js";
import type { ExportStep } from "./plan.js";
import { exportedAt, noJekyllPath, notFoundPath } from "./plan.js";

export async function filesOfStep(
  context: ViewContext,
  records: PageRecords,
  { path, files }: ExportStep,
): Promise<ExportFile[]> {
  return (await filesAt(context, records, path)).filter((file) => file.isPicture || files.includes(file.path));
}

const holding = (path: string, content: string | Buffer): ExportFile[] => [{ path, make: () => ({ content }) }];

async function filesAt(context: ViewContext, records: PageRecords, path: string): Promise<ExportFile[]> {
  const { site } = context;
  if (path === noJekyllPath) return holding(path, "");
  const location = await exportedAt(site, path);
  if (path === notFoundPath && location?.type !== "view")
    return filesOfPage(site, path, await madeNow(context, withOutline(notFoundModel)));
  switch (location?.type) {
    case "view": {
      const { route } = location;
      const make = withOutline((context) => modelOf(context, route));
      const page = await (asksForAllItReads(route)
        ? records.outline(nameOf(path, route), make)
        : madeNow(context, make));
      return filesOfPage(site, path, page, location.asJson ? path : jsonPathOfView(site, route));
    }
    case "document": {
      const { route } = location;
      const make: MakePage<string> = async (context) => {
        const content = (await documentOf(context, route))?.text;
        return content === undefined ? undefined : { content, basis: contentHash(content), pictures: [] };
      };
      const name = route.type === "feed" && `${path} ${feedPath(route.listing, route.format)}`;
      const page = await (name ? records.outline(name, make) : madeNow(context, make));
      return page ? [fileOf(page, path, (text) => text)] : [];
    }
    case "asset": {
      const content = outgoing(site, location.asset.bytes);
      return content ? holding(path, content) : leftOutPicture(site, `${site.format.theme}/public${path}`);
    }
    case "file":
      return servedFile(site, path, location.file);
    case "redirect":
      return holding(
        pageFile(path),
        redirectPage(site.urls, location.address ?? (await finalUrl(site, location.path))),
      );
    default:
      return [];
  }
}

/** A page's record is named by its route too, since another post or a list may have taken the path since last time. */
const nameOf = (path: string, route: ViewRoute): string =>
  `${path} ${route.type} ${"post" in route ? route.post.file : ""}`;

async function madeNow<Content>(
  context: ViewContext,
  make: MakePage<Content>,
): Promise<OutlinedPage<Content> | undefined> {
  const made = await make(context);
  return made && { ...made, make: async () => made };
}

type PageContent = { readonly model: BaseModel; readonly json: string; readonly html: string | undefined };

function withOutline(makeModel: (context: ViewContext) => Promise<BaseModel | undefined>): MakePage<PageContent> {
  return async (context) => {
    const model = await makeModel(context);
    if (!model) return undefined;
    const json = JSON.stringify(model);
    // Templates that read the site ask questions of their own, so the model alone does not tell what they give.
    const html = context.site.theme.readsSite ? await htmlOf(context, model) : undefined;
    const shown = json + (html ?? "");
    const basis = contentHash(pageStamp(context.site) + shown);
    return { content: { model, json, html }, basis, pictures: pictureUrlsIn(context.site, shown, model) };
  };
}

function fileOf<Content>(
  page: OutlinedPage<Content>,
  path: string,
  write: (content: Content) => string | Promise<string>,
): ExportFile {
  const make: ExportFile["make"] = async () => {
    const made = await page.make();
    return made && { content: await write(made.content), isStandIn: made.isStandIn };
  };
  return { path, basis: page.basis, make };
}

async function filesOfPage(
  site: Site,
  path: string,
  page: OutlinedPage<PageContent> | undefined,
  jsonPath?: string,
): Promise<ExportFile[]> {
  if (!page) return [];
  return [
    fileOf(page, pageFile(path), ({ model, html }) => html ?? htmlOf({ site }, model)),
    ...(jsonPath ? [fileOf(page, jsonPath, ({ json }) => json)] : []),
    ...(await picturesAt(site, page.pictures)),
  ];
}

/** The URL of a path. A page's URL gets its final slash here, so that a file server need not redirect to add it. */
async function finalUrl(site: Site, path: string): Promise<string> {
  const isPage = (await locate(site, path))?.type === "view" && !path.endsWith(".json");
  return isPage ? site.urls.canonical(path).slice(site.urls.origin.length) : site.urls.of(path);
}

/** A meta refresh drops the old URL's fragment, so this script redirects first and keeps the fragment. */
const keepFragment = "<script>location.replace(document.links[0].href+location.hash)</script>";

function redirectPage(urls: Urls, target: string): string {
  const url = escapeHtml(target);
  const head = `<meta charset="utf-8"><title>${url}</title><link rel="canonical" href="${escapeHtml(new URL(target, urls.origin).href)}">`;
  const script = target.includes("#") ? "" : keepFragment;
  return `<!doctype html>${head}<meta http-equiv="refresh" content="0; url=${url}"><a href="${url}">${url}</a>${script}\n`;
}
