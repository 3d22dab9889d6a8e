import type { FastifyInstance } from "fastify";
import { previewPost } from "../../admin/preview.js";
import { HttpError } from "../failures.js";
import { htmlType, neverStore, pagePolicy } from "../headers.js";
import { streamFile } from "../pages/file-response.js";
import type { AdminServices } from "./services.js";

export function addShareRoutes(app: FastifyInstance, { live, shares, siteOf }: AdminServices): void {
  app.get<{ Params: { "*": string } }>("/admin/shared/*", async (request, reply) => {
    const site = live.current;
    const share = shares.read(request.params["*"]);
    const home = await siteOf(share?.branch).catch(() => undefined);
    const file = share && home && shares.fileOf(home, share);
    if (file) {
      await streamFile(home, file, neverStore, request.raw, reply.raw);
      return reply.hijack();
    }
    const post = share && shares.postOf(site, share);
    if (!share || !post) throw new HttpError(404, "This link is not valid, or has ended; ask for a new one");
    const { html } = await previewPost(site, post, shares.fileUrls(site, share));
    const [name = "", policy] = pagePolicy(site);
    return reply.header(name, policy).header("Referrer-Policy", "no-referrer").type(htmlType).send(html);
  });
}
