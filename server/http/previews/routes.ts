// `/preview/KEY/`: a branch's whole site, answered by the same code as the served one.

import type { ServerResponse } from "node:http";
import { html } from "../../admin/markup.js";
import { reasonOf } from "../../base/errors.js";
import { formatProblem, ProblemsError } from "../../content/problem.js";
import type { BranchSite } from "../../publish/branches/branch-site.js";
import { changedPostsOf, changesPath } from "../../publish/branches/changed-posts.js";
import { Refusal } from "../../publish/refusals.js";
import { renderDocument } from "../../site/rendering/rendered-posts.js";
import { comparisonPage } from "../../views/comparison-page.js";
import type { PageModel } from "../../views/models.js";
import { asHttpError, notFound } from "../failures.js";
import { htmlType, noSniffing } from "../headers.js";
import { prepareModel, type ResponseSettings } from "../pages/model-response.js";
import { prefersJson } from "../pages/negotiation.js";
import { pagesOf } from "../pages/pages.js";
import { Prepared } from "../pages/prepared.js";
import type { Services } from "../services.js";
import { withBar } from "./bar.js";

// The sandbox gives every page and file an origin of its own, whatever the branch's theme or `html` setting lets run.
const headers = [
  ...["Cache-Control", "private, no-store", "X-Robots-Tag", "noindex", "Referrer-Policy", "no-referrer"],
  ...["Content-Security-Policy", "sandbox allow-scripts allow-forms allow-popups allow-downloads"],
];

/** Any other URL under `/preview/` is the served site's, so a wrong key looks like any page that is not there. */
export async function answerPreview(services: Services, url: string, response: ServerResponse): Promise<void> {
  const { pages, publisher, log } = services;
  const { previews } = publisher;
  const [, key = "", rest = ""] = /^\/preview\/([\w-]{26,})([/?].*)?$/s.exec(url) ?? [];
  const tip = key && (await previews?.tipOfKey(key).catch((error) => log.error(reasonOf(error))));
  if (!tip || !previews) return pages.answer(url, response);
  const open = async (): Promise<BranchSite> => {
    const opened = await previews.open(tip);
    if (opened.site.breakages.length > 0) throw new ProblemsError(opened.site.breakages);
    return opened;
  };
  try {
    await answerFromBranch(services, open, rest, response);
  } catch (error) {
    if (response.headersSent) throw error;
    const isExplained = error instanceof ProblemsError || error instanceof Refusal;
    if (!isExplained) log.error(`the preview of ${tip.name}: ${reasonOf(error)}`);
    const { status, message } = isExplained ? { status: 422, message: error.message } : asHttpError(error);
    const reasons = error instanceof ProblemsError ? error.problems.map(formatProblem) : [message];
    prepareFailure(tip.name, status, reasons).send(response.req, response);
  }
}

async function answerFromBranch(
  { live, projects, log }: Services,
  open: () => Promise<BranchSite>,
  url: string,
  response: ServerResponse,
): Promise<void> {
  let branch = await open();
  const source = {
    get current() {
      return branch.site;
    },
    async reload() {
      await live.reload();
      branch = await open();
    },
    isOnDisk: () => false,
  };
  const settings: ResponseSettings = {
    headers: { usual: headers, asset: headers, picture: headers, never: headers },
    keepsResponses: true,
    addTo: (page, _site, post) => withBar(page, branch, post),
  };
  // A branch must not choose where GITHUB_TOKEN is sent, or what it is used to read.
  const hasSameProjects = JSON.stringify(branch.site.config.github) === JSON.stringify(branch.live.config.github);
  const pages = pagesOf(source, log, settings, hasSameProjects ? projects : undefined);
  if (!url.startsWith(`${changesPath}?`)) return pages.answer(url, response);

  const model = await changesModel(branch, new URLSearchParams(url.slice(changesPath.length)).get("file") ?? "");
  if (!model) return pages.sendError(notFound(), url, response);
  const asJson = prefersJson(response.req.headers.accept);
  (await prepareModel(settings, branch.site, model, { asJson })).send(response.req, response);
}

/** The page that says why there is no preview. It uses no theme, since the theme may be what is broken. */
function prepareFailure(branch: string, status: number, reasons: readonly string[]): Prepared {
  const title = `There is no preview of ${branch}`;
  const items = reasons.map((reason) => html`<li>${reason}</li>`);
  const page = html`<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>
<main style="max-width:40rem;margin:3rem auto;padding:1rem;font:1rem/1.5 system-ui,sans-serif"><h1>${title}</h1><ul>${items}</ul></main></html>`;
  return new Prepared({ status, type: htmlType, body: page.text, headers: [...headers, ...noSniffing] });
}

const notes = {
  new: "Readers have not seen this post.",
  changed: "Compared with the live post: <del>removed</del> <ins>added</ins>",
  moved: "It moves to another address. Compared with the live post: <del>removed</del> <ins>added</ins>",
  unpublished:
    "Publishing takes this post from readers. Compared with the live post: <del>removed</del> <ins>added</ins>",
  removed: "Publishing takes this post away.",
} as const;

/** The diff of a changed post against the live one, as a page of the branch's theme. */
async function changesModel(branch: BranchSite, file: string): Promise<PageModel | undefined> {
  const { site } = branch;
  const found = changedPostsOf(branch).find(({ post }) => post.file === file);
  if (!found) return undefined;
  const { change, post, live } = found;
  const page = { title: post.title, path: changesPath, note: notes[change] };
  // Both texts are rendered as the same post of the branch's site, so their links differ only where the texts do.
  return comparisonPage(site, page, [live, change === "removed" ? undefined : post], ({ source }) =>
    renderDocument(site, { ...post, source }),
  );
}
