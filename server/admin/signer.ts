import type * as z from "zod";
import { isSameSecret, type Sign } from "../base/signatures.js";

/** Signs logins or links, which outlive a restart and end when the key changes. */
export function signerOf<Payload extends { expires: number }>(
  sign: Sign,
  purpose: "session" | "share" | "login",
  schema: z.ZodType<Payload>,
) {
  return {
    write(payload: Payload): string {
      const body = Buffer.from(JSON.stringify(payload)).toString("base64url");
      return `${body}.${sign(purpose, body)}`;
    },
    /** Undefined unless it was signed here for that purpose, and has not expired. */
    read(text: string): Payload | undefined {
      const [body = "", signature = ""] = text.split(".");
      if (!isSameSecret(signature, sign(purpose, body))) return undefined;
      const payload = schema.safeParse(JSON.parse(Buffer.from(body, "base64url").toString())).data;
      return payload && payload.expires > Date.now() ? payload : undefined;
    },
  };
}
