import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { openPost } from "../../admin/editor.js";
import { movedTo } from "../../admin/edits/text-edits.js";
import { editorScreen } from "../../admin/screens/editor-screen.js";
import { filters, listPosts } from "../../admin/screens/post-list.js";
import { editUrl, listScreen } from "../../admin/screens/screens.js";
import { packagePath } from "../../base/package-path.js";
import { limits } from "../../content/limits.js";
import { htmlType, typeOfFile } from "../headers.js";
import { Prepared } from "../pages/prepared.js";
import type { AdminServices } from "./api-routes.js";
import { parsed } from "./requests.js";

export const adminPolicy = (styleNonce?: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self'${styleNonce ? ` 'nonce-${styleNonce}'` : ""}; img-src 'self' data:; ` +
  "connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

// The preview shows whatever the post and theme load, but nothing in it runs.
const framePolicy =
  "sandbox allow-same-origin; default-src * data: 'unsafe-inline'; script-src 'none'; object-src 'none'; " +
  "form-action 'none'; base-uri 'none'; frame-ancestors 'self'";

/** Serves one of the files that the build bundles. */
export function addBundle(app: FastifyInstance, name: string): void {
  let prepared: Prepared | undefined;
  app.get(`/admin/${name}`, async (request, reply) => {
    const headers = ["Cache-Control", "no-store", "X-Content-Type-Options", "nosniff"];
    prepared ??= new Prepared({
      type: typeOfFile(name),
      headers,
      body: await readFile(packagePath(`dist/admin/bundle/${name}`)),
    });
    prepared.send(request.raw, reply.hijack().raw);
  });
}

const listQuery = z.object({
  q: z.string().trim().max(limits.queryCharacters).default(""),
  state: z.enum(filters).catch("all"),
  page: z.coerce.number().int().min(1).catch(1),
});

export function addScreenRoutes(app: FastifyInstance, { live, publisher, logins, editorFor }: AdminServices): void {
  addBundle(app, "editor.js");
  app.get("/admin/", (_request, reply) => reply.redirect(live.current.urls.of("/admin"), 301));
  app.get("/admin", async (request, reply) => {
    const site = live.current;
    const { q: words, state: filter, page } = parsed(listQuery, request.query);
    const found = await listPosts(site, words, filter);
    return reply
      .type(htmlType)
      .send(listScreen(site, { ...found, words, filter, page, csrf: logins.csrfToken(request) }));
  });
  app.get("/admin/edit", async (request, reply) => {
    const asked = parsed(z.object({ file: z.string() }), request.query).file;
    const post = await openPost(live.current, movedTo(live.current, asked));
    const warning = publisher.trouble ? `The blog is not level with its remote: ${publisher.trouble.detail}` : null;
    const nonce = randomBytes(16).toString("base64");
    reply.header("Content-Security-Policy", adminPolicy(nonce));
    return reply
      .type(htmlType)
      .send(editorScreen(live.current, { post, asked, warning, nonce, csrf: logins.csrfToken(request) }));
  });
  app.get("/admin/frame", (_request, reply) =>
    reply
      .header("Content-Security-Policy", framePolicy)
      .type(htmlType)
      .send('<!doctype html><html id="donabe-frame"><meta charset="utf-8"><body>'),
  );
  app.post("/admin/new", async (request, reply) => {
    const form = parsed(
      z.object({ title: z.string().trim().min(1).max(300), folder: z.string().max(500).default("") }),
      request.body,
    );
    const { site, edit } = await editorFor(request).create(form);
    return reply.redirect(editUrl(site, edit.file), 303);
  });
  app.post("/admin/logout", (request, reply) => {
    logins.end(request, reply);
    return reply.redirect(live.current.urls.of("/admin/login"), 303);
  });
}
