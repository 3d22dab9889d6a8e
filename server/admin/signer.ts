import * as z from "zod";
import { isSameSecret } from "../base/same-secret.js";
import type { Sign } from "../base/signatures.js";

const payloads = z.object({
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
});

type Payloads = z.infer<typeof payloads>;
export type Session = Payloads["session"];
export type Share = Payloads["share"];

const schemas: { [Purpose in keyof Payloads]: z.ZodType<Payloads[Purpose]> } = payloads.shape;

/** Signs logins and links with a key made from the token: they outlive a restart and end when the token changes. */
export class Signer {
  readonly #signature: Sign;

  constructor(sign: Sign) {
    this.#signature = sign;
  }

  sign<Purpose extends keyof Payloads>(purpose: Purpose, payload: Payloads[Purpose]): string {
    const body = Buffer.from(JSON.stringify(payload)).toString("base64url");
    return `${body}.${this.#signature(purpose, body)}`;
  }

  /** Undefined unless it was signed here for that purpose, and has not expired. */
  read<Purpose extends keyof Payloads>(purpose: Purpose, text: string): Payloads[Purpose] | undefined {
    const [body = "", signature = ""] = text.split(".");
    if (!isSameSecret(signature, this.#signature(purpose, body))) return undefined;
    const payload = schemas[purpose].safeParse(JSON.parse(Buffer.from(body, "base64url").toString())).data;
    return payload && payload.expires > Date.now() ? payload : undefined;
  }

  /** What a page of this session must send with every write. */
  csrfToken(session: Session): string {
    return this.#signature("csrf", session.id);
  }
}
