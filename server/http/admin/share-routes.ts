import { createHash } from "node:crypto";
import type { FastifyInstance } from "fastify";
import { previewPost } from "../../admin/preview.js";
import type { Share, Signer } from "../../admin/signer.js";
import { listPeople } from "../../publish/people/people.js";
import { isServable } from "../../site/addresses/served-files.js";
import type { Post } from "../../site/posts/post.js";
import type { HiddenFileUrl } from "../../site/rendering/links.js";
import type { Site } from "../../site/site.js";
import { HttpError } from "../failures.js";
import { htmlType, neverStore, pagePolicy } from "../headers.js";
import { streamFile } from "../pages/file-response.js";
import type { AdminServices } from "./services.js";

// By its origin, so that the link follows a move and never shows another post that takes the path. Hashed, because
// anyone can decode a link.
const markOf = (post: Post): string => createHash("sha256").update(post.origin).digest("base64url").slice(0, 22);

/** A link ends in time, or when the person who made it is removed. */
type Grant = Pick<Share, "person" | "expires">;

export function sharedPostUrl({ urls }: Site, signer: Signer, post: Post, grant: Grant): string {
  return urls.of(`/admin/shared/${signer.signShare({ origin: markOf(post), ...grant })}`);
}

/** Each hidden file that a post shows gets a link of its own, so a link to a post opens no other file. */
export function sharedFileUrl(
  { urls }: Site,
  signer: Signer,
  { person, expires }: Grant,
  branch?: string,
): HiddenFileUrl {
  return (file) => urls.of(`/admin/shared/${signer.signShare({ file, branch, person, expires })}`);
}

export function addShareRoutes(app: FastifyInstance, { live, signer, siteOf }: AdminServices): void {
  app.get<{ Params: { "*": string } }>("/admin/shared/*", async (request, reply) => {
    const site = live.current;
    const signed = signer.readShare(request.params["*"]);
    const hasMaker = !signed?.person || listPeople(site.repository).some(({ id }) => id === signed.person);
    const share = hasMaker ? signed : undefined;
    const home = await siteOf(share?.branch).catch(() => undefined);
    if (share?.file && home && isServable(home, share.file, true)) {
      await streamFile(home, share.file, neverStore, request.raw, reply.raw);
      return reply.hijack();
    }
    const post = share?.origin && site.catalog.everything.find((post) => markOf(post) === share.origin);
    if (!share || !post) throw new HttpError(404, "This link is not valid, or has expired; ask for a new one");
    const { html } = await previewPost(site, post, sharedFileUrl(site, signer, share));
    const [name = "", policy] = pagePolicy(site);
    return reply.header(name, policy).header("Referrer-Policy", "no-referrer").type(htmlType).send(html);
  });
}
