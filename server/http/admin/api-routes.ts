import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import type { Answers, Written } from "../../admin/browser/messages.js";
import { type Editor, type Outcome, openPost } from "../../admin/editor.js";
import { findPost } from "../../admin/edits/editable.js";
import { readVersion } from "../../admin/edits/restore.js";
import { previewPost, typedPost } from "../../admin/preview.js";
import type { Signer } from "../../admin/signer.js";
import { limits } from "../../content/limits.js";
import type { LiveSite } from "../../live/live-site.js";
import type { Publisher } from "../../publish/publisher.js";
import { HttpError } from "../failures.js";
import type { Logins } from "./login.js";
import { parsed } from "./requests.js";
import { sharedFileUrl, sharedPostUrl } from "./share-routes.js";

export interface AdminServices {
  readonly live: LiveSite;
  readonly publisher: Publisher;
  readonly signer: Signer;
  readonly logins: Logins;
  editorFor(request: FastifyRequest): Editor;
}

const file = z.string().max(1000);
const text = z.string();
// A save carries the text twice, as typed and as it was opened.
const bodyLimit = 4 * limits.postBytes;

const written = async ({ site, edit, commit, warning }: Outcome): Promise<Written> => ({
  post: await openPost(site, edit.file),
  commit,
  warning,
});

/** The editor's actions. They take JSON only, which no form on another site can send. */
export function addApiRoutes(app: FastifyInstance, { live, signer, logins, editorFor }: AdminServices): void {
  function action<Name extends keyof Answers, Schema extends z.ZodType>(
    name: Name,
    schema: Schema,
    answer: (body: z.output<Schema>, request: FastifyRequest) => Promise<Answers[Name]>,
  ): void {
    app.post(`/admin/api/${name}`, { bodyLimit }, (request) => answer(parsed(schema, request.body), request));
  }
  app.removeContentTypeParser(["text/plain", "application/x-www-form-urlencoded"]);

  const save = z.object({
    file,
    base: text.nullable(),
    text,
    message: z.string().max(5000).optional(),
    draft: z.boolean().optional(),
  });
  action("save", save, async (body, request) => written(await editorFor(request).save(body)));
  action("restore", z.object({ file, base: text, sha: z.string() }), async (body, request) =>
    written(await editorFor(request).restore(body)),
  );
  action("version", z.object({ file, sha: z.string() }), (body) => readVersion(live.current, body.file, body.sha));
  action("move", z.object({ file, to: file }), async (body, request) => written(await editorFor(request).move(body)));
  action("delete", z.object({ file, base: text }), async (body, request) => {
    const { commit, warning } = await editorFor(request).delete(body);
    return { commit, warning };
  });
  action("preview", z.object({ file, text }), async (body, request) => {
    const site = live.current;
    const fileUrl = sharedFileUrl(site, signer, logins.require(request).expires);
    return previewPost(site, await typedPost(site, body.file, body.text), fileUrl);
  });
  action(
    "share",
    z.object({
      file,
      hours: z
        .number()
        .positive()
        .max(24 * 90)
        .default(24 * 7),
    }),
    async (body) => {
      const site = live.current;
      const expires = Math.round(Date.now() + body.hours * 3_600_000);
      return { url: sharedPostUrl(site, signer, findPost(site, body.file), expires), expires };
    },
  );

  void app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(/^(image\/|application\/octet-stream)/, { parseAs: "buffer" }, (_request, body, done) =>
      done(null, body),
    );
    scope.post("/admin/api/image", { bodyLimit: limits.uploadBytes }, async (request): Promise<Answers["image"]> => {
      const query = parsed(z.object({ file, name: z.string().max(300).default("") }), request.query);
      if (!Buffer.isBuffer(request.body)) throw new HttpError(400, "The request holds no image");
      const { edit, commit, warning } = await editorFor(request).addImage(query.file, query.name, request.body);
      return { address: edit.address, commit, warning };
    });
  });
}
