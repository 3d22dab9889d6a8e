import type { FastifyRequest } from "fastify";
import type { Editor } from "../../admin/editor.js";
import type { Visit } from "../../admin/screens/frame.js";
import type { ShareLinks } from "../../admin/share-links.js";
import type { LiveSite } from "../../live/live-site.js";
import type { Previews } from "../../publish/branches/previews.js";
import type { Proposals } from "../../publish/branches/proposals.js";
import type { Publisher } from "../../publish/publisher.js";
import type { Site } from "../../site/site.js";
import type { Logins } from "./login.js";

/** What the routes behind the login are built on. */
export interface AdminServices {
  readonly live: LiveSite;
  readonly publisher: Publisher;
  readonly previews: Previews;
  readonly proposals: Proposals;
  readonly shares: ShareLinks;
  readonly logins: Logins;
  visitOf(request: FastifyRequest): Visit;
  /** A branch as it stands, or without one the served site. */
  siteOf(branch: string | null | undefined): Promise<Site>;
  editorOf(request: FastifyRequest): Editor;
}
