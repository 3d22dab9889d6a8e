import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import { type Answers, detailNames, type Written } from "../../admin/browser/messages.js";
import type { Outcome } from "../../admin/editor.js";
import { filesOfPost, kindOfFile } from "../../admin/edits/attachments.js";
import { checkSize, findPost } from "../../admin/edits/editable.js";
import { addressFrom } from "../../admin/edits/relative-links.js";
import { detailsOf, withDetail } from "../../admin/metadata/details.js";
import { openPost } from "../../admin/open-post.js";
import { previewPost, typedPost } from "../../admin/preview.js";
import { postsMatching } from "../../admin/suggestions.js";
import { openVersion } from "../../admin/versions.js";
import { limits } from "../../content/limits.js";
import type { HiddenFileUrl } from "../../site/rendering/links.js";
import type { Site } from "../../site/site.js";
import { HttpError } from "../failures.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";
import { sharedFileUrl, sharedPostUrl } from "./share-routes.js";

const text = z.string();
const line = z.string().trim().max(1000);
/** A post, in the live blog or in a proposal. */
const post = z.object({ file: z.string().max(1000), branch: z.string().max(1000).nullish() });
const write = post.extend({ propose: z.boolean().optional() });
const save = write.extend({
  base: text.nullable(),
  text,
  message: z.string().max(5000).optional(),
  draft: z.boolean().optional(),
});
const settings = z.object({
  changed: z
    .object({ title: line, description: line, logo: line, theme: line, culture: line, timezone: line })
    .extend({ menu: z.array(z.object({ title: line, url: line })), social: z.array(line) })
    .partial(),
  logo: z.object({ name: line, base64: text }).optional(),
});
const hours = z
  .number()
  .positive()
  .max(24 * 90)
  .default(24 * 7);
// A save carries the text twice, as typed and as it was opened.
const bodyLimit = 4 * limits.postBytes;

const written = async ({ site, edit, commit, warning }: Outcome): Promise<Written> => ({
  post: await openPost(site, edit.file),
  commit,
  warning,
});

/** The editor's actions. They take JSON only, which no form on another site can send. */
export function addApiRoutes(app: FastifyInstance, { live, signer, logins, siteOf, editorFor }: AdminServices): void {
  function action<Name extends keyof Answers, Schema extends z.ZodType>(
    name: Name,
    schema: Schema,
    answer: (body: z.output<Schema>, request: FastifyRequest) => Promise<Answers[Name]>,
  ): void {
    app.post(`/admin/api/${name}`, { bodyLimit }, (request) => answer(parsed(schema, request.body), request));
  }
  const fileUrlFor = (request: FastifyRequest, { branch }: Site): HiddenFileUrl =>
    sharedFileUrl(live.current, signer, logins.require(request), branch?.name);
  app.removeContentTypeParser(["text/plain", "application/x-www-form-urlencoded"]);

  action("save", save, async (body, request) => written(await editorFor(request, body).save(body)));
  action("hide-history", save, async (body, request) => written(await editorFor(request, body).hideHistory(body)));
  action("restore", write.extend({ base: text, sha: text }), async (body, request) =>
    written(await editorFor(request, body).restore(body)),
  );
  action("move", write.extend({ to: z.string().max(1000) }), async (body, request) =>
    written(await editorFor(request, body).move(body)),
  );
  action("delete", write.extend({ base: text }), async (body, request) => {
    const { site, commit, warning } = await editorFor(request, body).delete(body);
    return { commit, warning, branch: site.branch?.name ?? null };
  });
  action("settings", settings, async ({ changed, logo }, request) => {
    const upload = logo && { name: logo.name, bytes: Buffer.from(logo.base64, "base64") };
    const { commit, warning } = await editorFor(request).changeSettings({ changed, logo: upload });
    return { commit, warning };
  });

  action("preview", post.extend({ text }), async (body, request) => {
    const site = await siteOf(body.branch);
    const typed = await typedPost(site, body.file, body.text);
    return {
      ...(await previewPost(site, typed, fileUrlFor(request, site))),
      details: detailsOf(site, typed, body.text),
    };
  });
  action("detail", post.extend({ text, name: z.enum(detailNames), value: z.string().max(5000) }), async (body) => {
    checkSize(body.text.length);
    return { text: withDetail(await siteOf(body.branch), body.file, body.text, body.name, body.value) };
  });
  action("version", post.extend({ sha: text }), async ({ branch, file, sha }, request) => {
    const site = await siteOf(branch);
    return openVersion(site, file, sha, fileUrlFor(request, site));
  });
  action("files", post, async ({ branch, file }, request) => {
    const site = await siteOf(branch);
    const urlOf = fileUrlFor(request, site);
    return {
      files: filesOfPost(site, file).map((own) => ({
        address: addressFrom(file, own),
        kind: kindOfFile(own),
        url: urlOf(own),
      })),
    };
  });
  action("posts", post.extend({ words: z.string().max(limits.queryCharacters) }), async ({ branch, file, words }) => ({
    posts: postsMatching(await siteOf(branch), file, words),
  }));
  action("share", post.extend({ hours }), async (body, request) => {
    const site = live.current;
    const expires = Math.round(Date.now() + body.hours * 3_600_000);
    return {
      url: sharedPostUrl(site, signer, findPost(site, body.file), { person: logins.require(request).person, expires }),
      expires,
    };
  });

  void app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    const uploads = /^(image\/|audio\/|application\/(octet-stream|pdf|ogg))/;
    scope.addContentTypeParser(uploads, { parseAs: "buffer" }, (_request, body, done) => done(null, body));
    scope.post("/admin/api/image", { bodyLimit: limits.uploadBytes }, async (request): Promise<Answers["image"]> => {
      const query = parsed(post.extend({ name: z.string().max(300).default("") }), request.query);
      if (!Buffer.isBuffer(request.body)) throw new HttpError(400, "The request holds no file");
      const { edit, commit, warning } = await editorFor(request, query).attach(query.file, query.name, request.body);
      return { address: edit.address, kind: kindOfFile(edit.address), commit, warning };
    });
  });
}
