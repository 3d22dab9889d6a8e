import type { FastifyRequest } from "fastify";
import { shareLinks } from "../../admin/share-links.js";
import { Proposals } from "../../publish/branches/proposals.js";
import type { Site } from "../../site/site.js";
import type { Services } from "../services.js";
import { loginsOf } from "./login.js";

/** What the routes behind the login are built on. */
export async function adminServicesOf({ live, publisher, sign: signing, isLocalEditor }: Services) {
  const { previews } = publisher;
  if (!previews || !signing) throw new Error("a blog with a token has previews and a key");
  const sign = await signing();
  // A browser keeps one cookie of a name for all the ports of a host, and a writer may have several blogs open.
  const cookieName = isLocalEditor ? `donabe-${sign("cookie", "").slice(0, 8)}` : "donabe";
  const [logins, shares] = [loginsOf(live, sign, cookieName), shareLinks(live, sign)];
  const proposals = new Proposals(live, publisher, previews);
  const visitOf = (request: FastifyRequest) => ({ ...logins.loginOf(request), publisher, previews, proposals });
  /** A branch as it stands, or without one the served site. */
  const siteOf = async (branch?: string | null): Promise<Site> => (branch ? proposals.siteOf(branch) : live.current);
  return { live, shares, logins, visitOf, siteOf };
}

export type AdminServices = Awaited<ReturnType<typeof adminServicesOf>>;
