import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import { type Answers, detailNames, type SavedPost } from "../../admin/browser/messages.js";
import { outcomeOf } from "../../admin/consent.js";
import type { EditOutcome } from "../../admin/editor.js";
import { filesLeftUnused, filesOfPost, kindOfFile } from "../../admin/edits/attachments.js";
import { checkSize } from "../../admin/edits/editable.js";
import { postOf } from "../../admin/edits/identity.js";
import { unusedAmong } from "../../admin/edits/own-files.js";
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

const text = z.string();
const line = z.string().trim().max(1000);
/** A post, in the live blog or in a proposal. */
const post = z.object({
  file: z.string().max(1000),
  id: z.string().max(2000).optional(),
  branch: z.string().max(1000).nullish(),
});
const confirmed = z.string().max(100).optional();
const write = post.extend({ propose: z.boolean().optional(), confirmed });
const save = write.extend({
  base: text.nullable(),
  text,
  message: z.string().max(5000).optional(),
  draft: z.boolean().optional(),
  restores: z.boolean().optional(),
  shownState: z.string().max(20).optional(),
});
const lists = { menu: z.array(z.object({ title: line, url: line })), social: z.array(line) };
const settings = z.object({
  changed: z
    .object({ title: line, description: line, logo: line, theme: line, culture: line, timezone: line })
    .extend(lists)
    .partial(),
  base: z
    .object({ ...lists, menuOrigins: z.array(z.int().nullable()) })
    .partial()
    .optional(),
  logo: z.object({ name: line, base64: text }).optional(),
});
const hours = z
  .number()
  .positive()
  .max(24 * 90)
  .default(24 * 7);
// A save carries the text twice, as typed and as it was opened.
const bodyLimit = 4 * limits.postBytes;

async function written(outcome: EditOutcome): Promise<SavedPost> {
  const { site, edit, commit, changes, warning } = outcome;
  const post = await openPost(site, edit.file);
  const isSaved = commit !== null || !post.hasHistory;
  return { post, commit, warning, outcome: outcomeOf(changes, post, isSaved), unused: await filesLeftUnused(outcome) };
}

/** The editor's actions. They take JSON only, which no form on another site can send. */
export function addApiRoutes(app: FastifyInstance, { live, shares, logins, siteOf, editorFor }: AdminServices): void {
  function action<Name extends keyof Answers, Schema extends z.ZodType>(
    name: Name,
    schema: Schema,
    answer: (body: z.output<Schema>, request: FastifyRequest) => Promise<Answers[Name]>,
  ): void {
    app.post(`/admin/api/${name}`, { bodyLimit }, (request) => answer(parsed(schema, request.body), request));
  }
  const fileUrlFor = (request: FastifyRequest, site: Site): HiddenFileUrl =>
    shares.fileUrls(site, logins.require(request));
  app.removeContentTypeParser(["text/plain", "application/x-www-form-urlencoded"]);

  action("save", save, async (body, request) => written(await editorFor(request, body).save(body)));
  action("hide-history", save, async (body, request) => written(await editorFor(request, body).hideHistory(body)));
  action("restore", write.extend({ base: text, sha: text }), async (body, request) =>
    written(await editorFor(request, body).restore(body)),
  );
  const typing = z.object({ base: text, text }).optional();
  action("move", write.extend({ to: z.string().max(1000), typing }), async (body, request) => {
    const outcome = await editorFor(request, body).move(body);
    return { ...(await written(outcome)), typing: outcome.edit.typing };
  });
  action("delete-files", write.extend({ files: z.array(z.string().max(1000)).max(1000) }), async (body, request) => {
    const { commit, warning } = await editorFor(request, body).deleteFiles(body);
    return { commit, warning };
  });
  action("open", post, async (body) => {
    const site = await siteOf(body.branch);
    return openPost(site, (await postOf(site, body)).file);
  });
  action("delete", write.extend({ base: text }), async (body, request) => {
    const { site, commit, warning } = await editorFor(request, body).delete(body);
    return { commit, warning, branch: site.branch?.name ?? null };
  });
  action("settings", settings.extend({ confirmed }), async ({ changed, base, logo, confirmed }, request) => {
    const upload = logo && { name: logo.name, bytes: Buffer.from(logo.base64, "base64") };
    const { commit, warning } = await editorFor(request, { confirmed }).changeSettings({ changed, base, logo: upload });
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
  action("version", post.extend({ sha: text }), async (body, request) => {
    const site = await siteOf(body.branch);
    const found = await postOf(site, body);
    return {
      ...(await openVersion(site, found, body.sha, fileUrlFor(request, site))),
      post: await openPost(site, found.file),
    };
  });
  action("files", post, async (body, request) => {
    const site = await siteOf(body.branch);
    const [found, urlOf] = [await postOf(site, body), fileUrlFor(request, site)];
    const files = await filesOfPost(site, found);
    const unused = await unusedAmong(site, files);
    return {
      files: files.map((file) => ({
        file,
        address: addressFrom(found.file, file),
        kind: kindOfFile(file),
        url: urlOf(file),
        isUsed: !unused.includes(file),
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
      url: shares.postUrl(await postOf(site, body), { person: logins.require(request).person, expires }),
      expires,
    };
  });

  void app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    const uploads = /^(image\/|audio\/|application\/(octet-stream|pdf|ogg))/;
    scope.addContentTypeParser(uploads, { parseAs: "buffer" }, (_request, body, done) => done(null, body));
    scope.post("/admin/api/image", { bodyLimit: limits.uploadBytes }, async (request): Promise<Answers["image"]> => {
      const query = parsed(post.extend({ name: z.string().max(300).default(""), confirmed }), request.query);
      if (!Buffer.isBuffer(request.body)) throw new HttpError(400, "The request holds no file");
      const { edit, commit, warning } = await editorFor(request, query).attach(query, query.name, request.body);
      return { address: edit.address, kind: kindOfFile(edit.address), commit, warning };
    });
  });
}
