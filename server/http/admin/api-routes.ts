import type { FastifyInstance, FastifyRequest } from "fastify";
import type * as z from "zod";
import type { Answers, PostPath, SavedPost } from "../../admin/browser/messages.js";
import { type Requests, requests, uploadQuery } from "../../admin/browser/requests.js";
import { outcomeOf } from "../../admin/consent.js";
import { applyEdit, type EditOutcome } from "../../admin/editor.js";
import { filesLeftUnused, filesOfPost, planAttachment, planDeleteFiles } from "../../admin/edits/attachments.js";
import { planDelete } from "../../admin/edits/delete.js";
import { checkSize } from "../../admin/edits/editable.js";
import { postOf } from "../../admin/edits/identity.js";
import { planMove } from "../../admin/edits/move.js";
import { planHideHistory, planRestore } from "../../admin/edits/restore.js";
import { planSettings } from "../../admin/edits/settings.js";
import { planSave } from "../../admin/edits/text-edits.js";
import { detailsOf, withDetail } from "../../admin/metadata/details.js";
import { openPost } from "../../admin/open-post.js";
import { previewPost, typedPost } from "../../admin/preview.js";
import { postsMatching } from "../../admin/suggestions.js";
import { openVersion } from "../../admin/versions.js";
import { limits } from "../../content/limits.js";
import { requireOwner } from "../../publish/people/roles.js";
import { keptMetadataOfUpload } from "../../site/pictures/kept-metadata.js";
import type { HiddenFileUrl } from "../../site/rendering/links.js";
import type { Site } from "../../site/site.js";
import { HttpError } from "../failures.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const usualHoursShared = 24 * 7;
// A save carries the text twice, as typed and as it was opened.
const bodyLimit = 4 * limits.postBytes;

async function written(outcome: EditOutcome): Promise<SavedPost> {
  const { site, edit, commit, changes, warning } = outcome;
  const post = await openPost(site, edit.file);
  const isSaved = commit !== null || !post.hasHistory;
  return { post, commit, warning, outcome: outcomeOf(changes, post, isSaved), unused: await filesLeftUnused(outcome) };
}

type Actions = {
  readonly [Name in keyof Requests]: (body: Requests[Name], request: FastifyRequest) => Promise<Answers[Name]>;
};

function actionsOf({ live, shares, visitOf, siteOf, editorOf }: AdminServices): Actions {
  const fileUrlFor = (request: FastifyRequest, site: Site): HiddenFileUrl => shares.fileUrls(site, visitOf(request));
  return {
    save: (body, request) => applyEdit(editorOf(request), body, planSave).then(written),
    "hide-history": (body, request) => applyEdit(editorOf(request), body, planHideHistory).then(written),
    restore: (body, request) => applyEdit(editorOf(request), body, planRestore).then(written),
    async move(body, request) {
      const outcome = await applyEdit(editorOf(request), body, planMove);
      return { ...(await written(outcome)), typing: outcome.edit.typing };
    },
    async "delete-files"(body, request) {
      const { commit, warning } = await applyEdit(editorOf(request), body, planDeleteFiles);
      return { commit, warning };
    },
    async delete(body, request) {
      const { site, commit, warning } = await applyEdit(editorOf(request), body, planDelete);
      return { commit, warning, branch: site.branch?.name ?? null };
    },
    async settings(body, request) {
      const [editor, file] = [editorOf(request), live.current.place.configFile];
      requireOwner(editor.writer, `change the settings in ${file}`);
      const { commit, warning } = await applyEdit(editor, { ...body, file }, planSettings);
      return { commit, warning };
    },
    async open(body) {
      const site = await siteOf(body.branch);
      return openPost(site, (await postOf(site, body)).file);
    },
    async preview({ branch, file, text }, request) {
      const site = await siteOf(branch);
      const typed = await typedPost(site, file, text);
      return { ...(await previewPost(site, typed, fileUrlFor(request, site))), details: detailsOf(site, typed, text) };
    },
    async detail({ branch, file, text, name, value }) {
      checkSize(text.length);
      return { text: withDetail(await siteOf(branch), file, text, name, value) };
    },
    async version(body, request) {
      const site = await siteOf(body.branch);
      return openVersion(site, await postOf(site, body), body.sha, fileUrlFor(request, site));
    },
    async files(body, request) {
      const site = await siteOf(body.branch);
      return { files: await filesOfPost(site, await postOf(site, body), fileUrlFor(request, site)) };
    },
    posts: async ({ branch, file, words }) => ({ posts: postsMatching(await siteOf(branch), file, words) }),
    async share({ hours = usualHoursShared, ...ref }, request) {
      const post = await postOf(live.current, ref);
      const expires = Math.round(Date.now() + hours * 3_600_000);
      return { url: shares.postUrl(post, { person: visitOf(request).person, expires }), expires };
    },
  };
}

/** The editor's actions. They take JSON only, which no form on another site can send. */
export function addApiRoutes(app: FastifyInstance, services: AdminServices): void {
  const actions = actionsOf(services);
  const schemas: { [Name in keyof Requests]: z.ZodType<Requests[Name]> } = requests.shape;
  const answer = <Name extends keyof Requests>(name: Name, request: FastifyRequest): Promise<Answers[Name]> =>
    actions[name](parsed(schemas[name], request.body), request);
  app.removeContentTypeParser(["text/plain", "application/x-www-form-urlencoded"]);
  for (const name of requests.keyof().options)
    app.post(`/admin/api/${name}`, { bodyLimit }, (request) => answer(name, request));

  void app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    const uploads = /^(image\/|audio\/|application\/(octet-stream|pdf|ogg))/;
    scope.addContentTypeParser(uploads, { parseAs: "buffer" }, (_request, body, done) => done(null, body));
    scope.post(
      "/admin/api/image" satisfies `/admin/${PostPath}`,
      { bodyLimit: limits.uploadBytes },
      async (request): Promise<Answers["image"]> => {
        const [query, bytes] = [parsed(uploadQuery, request.query), request.body];
        if (!Buffer.isBuffer(bytes)) throw new HttpError(400, "The request holds no file");
        const plan = (site: Site) => planAttachment(site, query, bytes);
        const { site, edit, commit, warning: ofSave } = await applyEdit(services.editorOf(request), query, plan);
        const kept = await keptMetadataOfUpload(site, bytes);
        const warning = [ofSave, kept && `${query.name}: ${kept}`].filter(Boolean).join(" ") || null;
        return { address: edit.address, kind: edit.kind, commit, warning };
      },
    );
  });
}
