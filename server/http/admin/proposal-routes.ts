import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import { authorOf } from "../../admin/editor.js";
import type { SafeHtml } from "../../admin/markup.js";
import { proposalUrl } from "../../admin/screens/frame.js";
import { proposalScreen, proposalsScreen, publishedNote, reviewOf } from "../../admin/screens/proposal-screens.js";
import { notAtRemote } from "../../publish/follower.js";
import { describeFailure, parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const named = z.object({ branch: z.string().min(1).max(1000) });
const publishForm = named.extend({ commit: z.string(), changes: z.string().optional() });

export function addProposalRoutes(app: FastifyInstance, { visitOf }: AdminServices): void {
  async function showOne(request: FastifyRequest, name: string, failure?: string): Promise<SafeHtml> {
    const visit = visitOf(request);
    const tip = await visit.proposals.find(name);
    return reviewOf(visit, tip).then(
      (review) => proposalScreen(visit, tip, review, failure),
      // A branch that cannot be read must still have a page, from which it can be discarded.
      (cause) => proposalScreen(visit, tip, undefined, failure ?? describeFailure(cause, request, true).message),
    );
  }

  app.get("/admin/proposals", (request) => proposalsScreen(visitOf(request)));
  app.get("/admin/proposal", (request) => showOne(request, parsed(named, request.query).branch));
  app.post("/admin/proposal/publish", async (request, reply) => {
    const [visit, { branch, ...reviewed }] = [visitOf(request), parsed(publishForm, request.body)];
    try {
      const { changes, warnings, trouble } = await visit.proposals.publish(branch, reviewed, await authorOf(visit));
      const all = trouble ? [notAtRemote(trouble), ...warnings] : warnings;
      // The visit is made anew, since the site has changed.
      return await proposalsScreen(visitOf(request), { text: publishedNote(branch, changes), changes, warnings: all });
    } catch (cause) {
      const error = describeFailure(cause, request, true);
      if (error.status >= 500) throw cause;
      reply.code(error.status);
      return showOne(request, branch, error.message);
    }
  });
  app.post("/admin/proposal/discard", async (request) => {
    const [visit, { branch }] = [visitOf(request), parsed(named, request.body)];
    await visit.proposals.discard(branch, visit.writer);
    return proposalsScreen(visit, { text: `${branch} is discarded. You can bring it back below.` });
  });
  app.post("/admin/proposal/undo", async (request, reply) => {
    const { site, writer, proposals } = visitOf(request);
    const { id } = parsed(z.object({ id: z.string() }), request.body);
    return reply.redirect(proposalUrl(site.urls, await proposals.undoDiscard(id, writer)), 303);
  });
}
