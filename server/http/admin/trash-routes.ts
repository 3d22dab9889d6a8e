import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { applyEdit } from "../../admin/editor.js";
import { planUndelete } from "../../admin/edits/trash.js";
import { EditError } from "../../admin/errors.js";
import { editUrl } from "../../admin/screens/frame.js";
import { listQuery } from "../../admin/screens/posts-screen.js";
import { restoreScreen, trashScreen } from "../../admin/screens/trash-screen.js";
import { onceOnly } from "./once.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const restoreForm = z.object({
  file: z.string(),
  commit: z.string(),
  confirmed: z.string().optional(),
  /** Set by the button that stands just after a deletion. */
  undo: z.string().optional(),
  nonce: z.string().optional(),
});

export function addTrashRoutes(app: FastifyInstance, { live, visitOf }: AdminServices): void {
  const once = onceOnly<string>();
  app.get("/admin/trash", (request) => trashScreen(visitOf(request), parsed(listQuery, request.query).page));
  app.post("/admin/trash/restore", async (request, reply) => {
    const [visit, asked] = [visitOf(request), parsed(restoreForm, request.body)];
    const propose = visit.writer.role === "contributor";
    try {
      const url = await once([asked.file, asked.commit, asked.nonce, visit.writer.id], async () => {
        const { site, edit } = await applyEdit(visit, { ...asked, propose }, planUndelete);
        return editUrl(live.current.urls, edit.file, site.branch?.name);
      });
      return reply.redirect(url, 303);
    } catch (error) {
      const question = error instanceof EditError && error.details.question;
      if (!question) throw error;
      reply.code(409);
      return restoreScreen(visit, asked, question);
    }
  });
}
