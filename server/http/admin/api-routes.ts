import type { FastifyInstance, FastifyRequest } from "fastify";
import type * as z from "zod";
import type { Answers, Committed, PostPath, SavedPost } from "../../admin/browser/messages.js";
import { type Requests, requests, uploadQuery } from "../../admin/browser/requests.js";
import { applyEdit, type EditOutcome, type Editor } from "../../admin/editor.js";
import { filesLeftUnused, filesOfPost, planAttachment, planDeleteFiles } from "../../admin/edits/attachments.js";
import { planDelete } from "../../admin/edits/delete.js";
import { checkSize } from "../../admin/edits/editable.js";
import { movedTo, postOf } from "../../admin/edits/identity.js";
import { planMove } from "../../admin/edits/move.js";
import { planHideHistory, planRestore } from "../../admin/edits/restore.js";
import { planSettings } from "../../admin/edits/settings.js";
import { planSave } from "../../admin/edits/text-edits.js";
import { detailsOf, withDetail } from "../../admin/metadata/details.js";
import { openPost, openVersion } from "../../admin/open-post.js";
import { outcomeOf } from "../../admin/outcome.js";
import { previewPost } from "../../admin/preview.js";
import { conflictsOf, settleProposal } from "../../admin/proposals/conflicts.js";
import type { Grant } from "../../admin/share-links.js";
import { postsMatching } from "../../admin/suggestions.js";
import { typedPost } from "../../admin/typed-post.js";
import { limits } from "../../content/limits.js";
import { saysHeldBack } from "../../content/problem.js";
import { requireOwner } from "../../publish/people/roles.js";
import { keptMetadataOfUpload } from "../../site/pictures/kept-metadata.js";
import { postInFile } from "../../site/posts/catalog.js";
import type { Site } from "../../site/site.js";
import { HttpError } from "../failures.js";
import { parsed } from "./requests.js";
import type { AdminServices } from "./services.js";

const usualHoursShared = 24 * 7;
// A save carries the text twice, as typed and as it was opened, and perhaps those of saves that got no reply.
const bodyLimit = 8 * limits.postBytes;

async function written(outcome: EditOutcome): Promise<SavedPost> {
  const { site, edit, commit, changes, warning } = outcome;
  const post = await openPost(site, edit.file);
  const isSaved = commit !== null || !post.hasHistory;
  const hold = postInFile(site, edit.file)?.faults.find(saysHeldBack)?.message;
  return {
    post,
    commit,
    warning,
    outcome: outcomeOf(changes, post, isSaved, hold),
    unused: await filesLeftUnused(outcome),
  };
}

const committed = ({ commit, warning }: EditOutcome): Committed => ({ commit, warning });

type Actions = {
  readonly [Name in keyof Requests]: (body: Requests[Name], editor: Editor & Grant) => Promise<Answers[Name]>;
};

const actionsOf = ({ shares, siteOf }: AdminServices): Actions => ({
  save: (body, editor) => applyEdit(editor, body, planSave).then(written),
  "hide-history": (body, editor) => applyEdit(editor, body, planHideHistory).then(written),
  restore: (body, editor) => applyEdit(editor, body, planRestore).then(written),
  async move(body, editor) {
    const outcome = await applyEdit(editor, body, planMove);
    return { ...(await written(outcome)), typing: outcome.edit.typing };
  },
  "delete-files": (body, editor) => applyEdit(editor, body, planDeleteFiles).then(committed),
  async delete(body, editor) {
    const { site, commit, warning } = await applyEdit(editor, body, planDelete);
    return { commit, warning, branch: site.branch?.name ?? null };
  },
  async settings(body, editor) {
    const file = editor.site.place.configFile;
    requireOwner(editor.writer, `change the settings in ${file}`);
    return committed(await applyEdit(editor, { ...body, file }, planSettings));
  },
  conflicts: ({ branch }, editor) => conflictsOf(editor, branch),
  settle: async (body, editor) => ({ commit: await settleProposal(editor, body), warning: null }),
  async open(body) {
    const site = await siteOf(body.branch);
    return openPost(site, (await postOf(site, body)).file);
  },
  async preview({ branch, file, text }, editor) {
    const site = await siteOf(branch);
    const typed = await typedPost(site, movedTo(site, file), text);
    const preview = await previewPost(site, typed, shares.fileUrls(site, editor));
    return { ...preview, details: detailsOf(site, typed, text) };
  },
  async detail({ branch, file, text, name, value }) {
    checkSize(text.length);
    return { text: withDetail(await siteOf(branch), file, text, name, value) };
  },
  async version(body, editor) {
    const site = await siteOf(body.branch);
    return openVersion(site, await postOf(site, body), body.sha, shares.fileUrls(site, editor));
  },
  async files(body, editor) {
    const site = await siteOf(body.branch);
    return { files: await filesOfPost(site, await postOf(site, body), shares.fileUrls(site, editor)) };
  },
  posts: async ({ branch, file, words }) => ({ posts: postsMatching(await siteOf(branch), file, words) }),
  async share({ hours = usualHoursShared, ...ref }, { site, person }) {
    const expires = Math.round(Date.now() + hours * 3_600_000);
    return { url: shares.postUrl(await postOf(site, ref), { person, expires }), expires };
  },
});

/** The editor's actions. They take JSON only, which no form on another site can send. */
export function addApiRoutes(app: FastifyInstance, services: AdminServices): void {
  const actions = actionsOf(services);
  const schemas: { [Name in keyof Requests]: z.ZodType<Requests[Name]> } = requests.shape;
  const answer = <Name extends keyof Requests>(name: Name, request: FastifyRequest): Promise<Answers[Name]> =>
    actions[name](parsed(schemas[name], request.body), services.visitOf(request));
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
        const { site, edit, commit, warning: ofSave } = await applyEdit(services.visitOf(request), query, plan);
        const kept = await keptMetadataOfUpload(site, bytes);
        const warning = [ofSave, kept && `${query.name}: ${kept}`].filter(Boolean).join(" ") || null;
        return { post: edit.file, address: edit.address, kind: edit.kind, commit, warning };
      },
    );
  });
}
