import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { judge } from "./conditions.js";
import { chooseEncoding, type Encoding } from "./negotiation.js";
import { OwnResponse, type Whole } from "./own-response.js";

interface Form extends Whole {
  readonly etag: string;
}

interface ResponseContent {
  readonly status?: number;
  readonly type: string;
  readonly body: string | Buffer;
  /** Names and values in turn. */
  readonly headers: readonly string[];
  /** Whether another `Accept` header would have got another answer. */
  readonly isNegotiated?: boolean;
  readonly takesRanges?: boolean;
}

const compressors = {
  // Quality 5 is close to the best size for a fiftieth of the time.
  br: (body: Buffer) =>
    promisify(brotliCompress)(body, {
      params: {
        [constants.BROTLI_PARAM_QUALITY]: 5,
        [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
        // A window no larger than the body, since the encoder allocates all of it.
        [constants.BROTLI_PARAM_LGWIN]: Math.min(22, Math.max(10, Math.ceil(Math.log2(body.length + 16)))),
      },
    }),
  gzip: (body: Buffer) => promisify(gzip)(body),
};

export const etagOf = (digest: string): string => `"${digest.slice(0, 22)}"`;

/** A finished response: its bytes, its headers, and each compressed form once somebody has asked for it. */
export class Prepared {
  readonly #status: number;
  readonly #type: string;
  readonly #shared: readonly string[];
  readonly #takesRanges: boolean;
  readonly #isCompressible: boolean;
  readonly #forms: { identity: Form; br?: Form | Promise<Form>; gzip?: Form | Promise<Form> };

  constructor({ status = 200, type, body, headers, isNegotiated, takesRanges = false }: ResponseContent) {
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    this.#status = status;
    this.#type = type;
    this.#takesRanges = takesRanges;
    this.#isCompressible = bytes.length >= 512 && /^text\/|json|xml|javascript/.test(type);
    const vary = [isNegotiated && "Accept", this.#isCompressible && "Accept-Encoding"].filter(Boolean).join(", ");
    this.#shared = [...headers, ...(vary ? ["Vary", vary] : []), ...(takesRanges ? ["Accept-Ranges", "bytes"] : [])];
    // From the content alone, so that every replica gives the same tag.
    this.#forms = { identity: this.#form(bytes, etagOf(createHash("sha1").update(bytes).digest("base64url")), []) };
  }

  /** With room for its compressed forms and headers. */
  get size(): number {
    return Math.ceil(this.#forms.identity.body.length * (this.#isCompressible ? 1.6 : 1)) + 2048;
  }

  send(request: IncomingMessage, response: ServerResponse): void {
    const wantsPart = this.#takesRanges && request.headers.range !== undefined;
    const encoding =
      this.#isCompressible && !wantsPart ? chooseEncoding(request.headers["accept-encoding"]) : "identity";
    if (encoding !== "identity") this.#forms[encoding] ??= this.#compress(encoding);
    const form = this.#forms[encoding] ?? this.#forms.identity;
    if (form instanceof Promise) void form.then((ready) => this.#write(ready, request, response));
    else this.#write(form, request, response);
  }

  #write(form: Form, request: IncomingMessage, response: ServerResponse): void {
    const { body, etag, headers } = form;
    const verdict = this.#status === 200 ? judge(request, etag, this.#takesRanges ? body.length : 0) : undefined;
    if (verdict?.status === 200 && response instanceof OwnResponse) response.sendWhole(form);
    else if (verdict?.status === 304) response.writeHead(304, [...this.#shared, "ETag", etag]).end();
    else if (verdict?.status === 206) {
      response
        .writeHead(206, ["Content-Type", this.#type, ...this.#shared, "ETag", etag, ...verdict.headers])
        .end(body.subarray(verdict.start, verdict.end + 1));
    } else if (verdict && "headers" in verdict) response.writeHead(verdict.status, verdict.headers).end();
    else response.writeHead(this.#status, headers).end(body);
  }

  async #compress(encoding: Exclude<Encoding, "identity">): Promise<Form> {
    const { identity } = this.#forms;
    const etag = identity.etag.replace(/"$/, `-${encoding}"`);
    const form = await compressors[encoding](identity.body).then(
      // A copy, because zlib's buffer is far larger than its content.
      (bytes) => this.#form(Buffer.from(new Uint8Array(bytes).buffer), etag, ["Content-Encoding", encoding]),
      () => identity,
    );
    this.#forms[encoding] = form;
    return form;
  }

  #form(body: Buffer, etag: string, extra: readonly string[]): Form {
    const validator = this.#status === 200 ? ["ETag", etag] : [];
    const content = ["Content-Type", this.#type, "Content-Length", String(body.length)];
    return { body, etag, headers: [...content, ...validator, ...this.#shared, ...extra] };
  }
}
