import * as z from "zod";
import { isSameSecret } from "../base/same-secret.js";
import type { Sign } from "../base/signatures.js";

const payloads = {
  /** `person` is left out for the holder of the blog's own token. */
  session: z.object({
    id: z.string(),
    person: z.string().optional(),
    name: z.string(),
    email: z.string(),
    expires: z.number(),
  }),
  /** A link to one post, or to one of the files that it shows. */
  share: z.object({
    origin: z.string().optional(),
    /** Tells the post or file from a later one of the same name. Older links have none. */
    stamp: z.string().optional(),
    file: z.string().optional(),
    branch: z.string().optional(),
    person: z.string().optional(),
    expires: z.number(),
  }),
};

export type Session = z.infer<typeof payloads.session>;
export type Share = z.infer<typeof payloads.share>;

/** Signs logins and links with a key made from the token: they outlive a restart and end when the token changes. */
export class Signer {
  readonly #signature: Sign;

  constructor(sign: Sign) {
    this.#signature = sign;
  }

  signSession(session: Session): string {
    return this.#sign("session", session);
  }

  signShare(share: Share): string {
    return this.#sign("share", share);
  }

  readSession(text: string): Session | undefined {
    return unexpired(payloads.session.safeParse(this.#read("session", text)).data);
  }

  readShare(text: string): Share | undefined {
    return unexpired(payloads.share.safeParse(this.#read("share", text)).data);
  }

  /** What a page of this session must send with every write. */
  csrfToken(session: Session): string {
    return this.#signature("csrf", session.id);
  }

  #sign(purpose: string, payload: object): string {
    const body = Buffer.from(JSON.stringify(payload)).toString("base64url");
    return `${body}.${this.#signature(purpose, body)}`;
  }

  #read(purpose: string, text: string): unknown {
    const [body = "", signature = ""] = text.split(".");
    const isOurs = isSameSecret(signature, this.#signature(purpose, body));
    return isOurs ? JSON.parse(Buffer.from(body, "base64url").toString()) : undefined;
  }
}

function unexpired<Payload extends { expires: number }>(payload: Payload | undefined): Payload | undefined {
  return payload && payload.expires > Date.now() ? payload : undefined;
}
