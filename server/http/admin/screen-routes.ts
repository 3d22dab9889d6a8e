import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { FastifyInstance, FastifyReply } from "fastify";
import * as z from "zod";
import { applyEdit } from "../../admin/editor.js";
import { newForm, planCreate } from "../../admin/edits/new-files.js";
import { ownProposalOf } from "../../admin/proposals/waiting.js";
import { editorScreen } from "../../admin/screens/editor-screen.js";
import { editUrl } from "../../admin/screens/frame.js";
import { listQuery, postsScreen } from "../../admin/screens/posts-screen.js";
import { settingsScreen } from "../../admin/screens/settings-screen.js";
import { packagePath } from "../../base/package-path.js";
import { htmlType, neverStore, noSniffing, typeOfFile } from "../headers.js";
import { Prepared } from "../pages/prepared.js";
import { describeFailure } from "./failures.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

export const adminPolicy = (styleNonce?: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self'${styleNonce ? ` 'nonce-${styleNonce}'` : ""}; img-src 'self' data: blob:; ` +
  "connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/** Gives the nonce with which a screen's script may add styles. */
export function allowStyles(reply: FastifyReply): string {
  const nonce = randomBytes(16).toString("base64");
  reply.header("Content-Security-Policy", adminPolicy(nonce));
  return nonce;
}

// The preview shows whatever the post and theme load, but nothing in it runs.
const framePolicy =
  "sandbox allow-same-origin; default-src * data: 'unsafe-inline'; script-src 'none'; object-src 'none'; " +
  "form-action 'none'; base-uri 'none'; frame-ancestors 'self'";

/** Serves one of the files that the build bundles. */
export function addBundle(app: FastifyInstance, name: string): void {
  let prepared: Prepared | undefined;
  app.get(`/admin/${name}`, async (request, reply) => {
    const file = packagePath(`dist/admin/bundle/${name}`);
    const headers = [...neverStore, ...noSniffing];
    prepared ??= new Prepared({ type: typeOfFile(name), headers, body: await readFile(file) });
    prepared.send(request.raw, reply.hijack().raw);
  });
}

const editQuery = z.object({ file: z.string(), branch: z.string().optional() });

export function addScreenRoutes(app: FastifyInstance, { live, logins, visitOf, siteOf }: AdminServices): void {
  for (const name of ["editor.js", "settings.js", "proposal.js"]) addBundle(app, name);
  app.get("/admin/", (_request, reply) => reply.redirect(live.current.urls.of("/admin"), 301));
  app.get("/admin", (request) => postsScreen(visitOf(request), parsed(listQuery, request.query)));
  app.get("/admin/edit", async (request, reply) => {
    const [visit, { file, branch }] = [visitOf(request), parsed(editQuery, request.query)];
    // A contributor goes on with what they have proposed, rather than starting again from the live text.
    const own =
      !branch &&
      visit.writer.role === "contributor" &&
      (await ownProposalOf(visit, (post) => post.file === file && !post.isRemoved));
    if (own) return reply.redirect(editUrl(live.current.urls, file, own), 303);
    const hasEnded = Boolean(branch) && (await visit.previews.list(branch)).length === 0;
    const site = await siteOf(hasEnded ? undefined : branch);
    const nonce = allowStyles(reply);
    return editorScreen(visit, site, { asked: { file, branch: branch || null }, nonce });
  });
  app.get("/admin/settings", (request) => settingsScreen(visitOf(request)));
  app.get("/admin/frame", (_request, reply) =>
    reply
      .header("Content-Security-Policy", framePolicy)
      .type(htmlType)
      .send('<!doctype html><html id="donabe-frame"><meta charset="utf-8"><body>'),
  );
  app.post("/admin/new", async (request, reply) => {
    const editor = visitOf(request);
    const { name, role } = editor.writer;
    const asked = { ...parsed(newForm, request.body), propose: role === "contributor" };
    try {
      const { site, edit } = await applyEdit(editor, asked, (site) => planCreate(site, asked, name));
      return reply.redirect(editUrl(live.current.urls, edit.file, site.branch?.name), 303);
    } catch (cause) {
      const { status, message, details } = describeFailure(cause, request, true);
      if (status === 500) throw cause;
      reply.code(status);
      return postsScreen(editor, listQuery.parse({}), { ...asked, message, field: details?.field ?? "title" });
    }
  });
  app.post("/admin/logout", (request, reply) => {
    logins.end(request, reply);
    return reply.redirect(live.current.urls.of("/admin/login"), 303);
  });
}
