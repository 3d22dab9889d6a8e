import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import { authorOf } from "../../admin/editor.js";
import type { SafeHtml } from "../../admin/markup.js";
import { proposalUrl } from "../../admin/screens/frame.js";
import {
  type ProposalState,
  type ProposalsState,
  proposalScreen,
  proposalsScreen,
  publishedNote,
} from "../../admin/screens/proposal-screens.js";
import { formatProblem } from "../../content/problem.js";
import { problemsOfBranch } from "../../publish/branches/branch-report.js";
import type { BranchSite } from "../../publish/branches/branch-site.js";
import { notAtRemote } from "../../publish/follower.js";
import { describeFailure, parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const named = z.object({ branch: z.string().min(1).max(1000) });
const review = named.extend({ commit: z.string(), changes: z.string().optional() });

export function addProposalRoutes(app: FastifyInstance, { live, previews, proposals, visitOf }: AdminServices): void {
  const addressOf = async (branch: string): Promise<string> => (await previews.urlsOf(branch)).of("/");

  async function showAll(request: FastifyRequest, done?: ProposalsState["done"]): Promise<SafeHtml> {
    const tips = await Promise.all(
      (await previews.list()).map(async (tip) => ({ ...tip, preview: await addressOf(tip.name) })),
    );
    return proposalsScreen(visitOf(request), { tips, discarded: await proposals.discarded(), done });
  }

  async function reviewOf(branch: BranchSite): Promise<Pick<ProposalState, "changes" | "problems">> {
    const problems = await problemsOfBranch(branch);
    if (branch.site.breakages.length > 0) return { problems };
    const { changes, refusals } = await proposals.review(branch);
    const refused = new Set(refusals.map(formatProblem));
    return { changes, problems: [...refusals, ...problems.filter((problem) => !refused.has(formatProblem(problem)))] };
  }

  async function showOne(request: FastifyRequest, name: string, failure?: string): Promise<SafeHtml> {
    const tip = await proposals.find(name);
    // A branch that cannot be read must still have a page, from which it can be discarded.
    const read = await previews
      .open(tip)
      .then(async (branch) => ({ ...(await reviewOf(branch)), branch, error: failure }))
      .catch((cause) => ({
        branch: undefined,
        problems: [],
        error: failure ?? describeFailure(cause, request, true).message,
      }));
    return proposalScreen(visitOf(request), { tip, preview: await addressOf(name), ...read });
  }

  app.get("/admin/proposals", (request) => showAll(request));
  app.get("/admin/proposal", (request) => showOne(request, parsed(named, request.query).branch));
  app.post("/admin/proposal/publish", async (request, reply) => {
    const { branch, ...reviewed } = parsed(review, request.body);
    const author = await authorOf(live.current, visitOf(request).writer);
    try {
      const { changes, warnings, trouble } = await proposals.publish(branch, reviewed, author);
      const all = trouble ? [notAtRemote(trouble), ...warnings] : warnings;
      return await showAll(request, { text: publishedNote(branch, changes), changes, warnings: all });
    } catch (cause) {
      const error = describeFailure(cause, request, true);
      if (error.status >= 500) throw cause;
      reply.code(error.status);
      return showOne(request, branch, error.message);
    }
  });
  app.post("/admin/proposal/discard", async (request) => {
    const { branch } = parsed(named, request.body);
    await proposals.discard(branch, visitOf(request).writer);
    return showAll(request, { text: `${branch} is discarded. You can bring it back below.` });
  });
  app.post("/admin/proposal/undo", async (request, reply) => {
    const { id } = parsed(z.object({ id: z.string() }), request.body);
    return reply.redirect(
      proposalUrl(live.current.urls, await proposals.undoDiscard(id, visitOf(request).writer)),
      303,
    );
  });
}
