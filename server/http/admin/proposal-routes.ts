import type { FastifyInstance, FastifyReply } from "fastify";
import * as z from "zod";
import { authorOf } from "../../admin/editor.js";
import type { SafeHtml } from "../../admin/markup.js";
import { finishProposal } from "../../admin/proposals/finish.js";
import { proposalUrl } from "../../admin/screens/frame.js";
import type { Done } from "../../admin/screens/proposal-screens.js";
import {
  proposalScreen,
  proposalsScreen,
  publishedNote,
  reviewOf,
  titleOfProposal,
} from "../../admin/screens/proposal-screens.js";
import type { Tip } from "../../git/refs.js";
import { notAtRemote } from "../../publish/follower.js";
import { describeFailure } from "./failures.js";
import { onceOnly } from "./once.js";
import { parsed } from "./requests.js";
import { allowStyles } from "./screen-routes.js";
import type { AdminServices } from "./services.js";

const named = z.object({ branch: z.string().min(1).max(1000) });
const publishForm = named.extend({ commit: z.string(), changes: z.string().optional() });

export function addProposalRoutes(app: FastifyInstance, { visitOf }: AdminServices): void {
  const [publishedOnce, undoneOnce] = [onceOnly<Done>(), onceOnly<string>()];

  async function showOne(reply: FastifyReply, name: string, failure?: string): Promise<SafeHtml> {
    const { request } = reply;
    const [visit, nonce] = [visitOf(request), allowStyles(reply)];
    const tip = await visit.proposals.find(name);
    return reviewOf(visit, tip).then(
      (review) => proposalScreen(visit, tip, nonce, review, failure),
      // A branch that cannot be read must still have a page, from which it can be discarded.
      (cause) => proposalScreen(visit, tip, nonce, undefined, failure ?? describeFailure(cause, request, true).message),
    );
  }

  app.get("/admin/proposals", (request) => proposalsScreen(visitOf(request)));
  app.get("/admin/proposal", (request, reply) => showOne(reply, parsed(named, request.query).branch));
  app.post("/admin/proposal/publish", async (request, reply) => {
    const [visit, { branch, ...reviewed }] = [visitOf(request), parsed(publishForm, request.body)];
    try {
      const done = await publishedOnce([branch, reviewed.commit, visit.writer.id], async () => {
        const title = await titleOfProposal(visit, await visit.proposals.find(branch));
        // The visit is read again, because the blog may have changed while the proposal waited for its turn.
        const finish = (tip: Tip) => finishProposal(visitOf(request), tip);
        const { changes, warnings, trouble } = await visit.proposals.publish(
          branch,
          reviewed,
          await authorOf(visit),
          finish,
        );
        return {
          text: publishedNote(title, changes),
          changes,
          warnings: trouble ? [notAtRemote(trouble), ...warnings] : warnings,
        };
      });
      return await proposalsScreen(visitOf(request), done);
    } catch (cause) {
      const error = describeFailure(cause, request, true);
      if (error.status >= 500) throw cause;
      reply.code(error.status);
      return showOne(reply, branch, error.message);
    }
  });
  app.post("/admin/proposal/discard", async (request) => {
    const [visit, { branch }] = [visitOf(request), parsed(named, request.body)];
    await visit.proposals.discard(branch, visit.writer);
    return proposalsScreen(visit, { text: "It is discarded. You can bring it back below." });
  });
  app.post("/admin/proposal/undo", async (request, reply) => {
    const { site, writer, proposals } = visitOf(request);
    const { id } = parsed(z.object({ id: z.string() }), request.body);
    return reply.redirect(
      proposalUrl(site.urls, await undoneOnce([id, writer.id], () => proposals.undoDiscard(id, writer))),
      303,
    );
  });
}
