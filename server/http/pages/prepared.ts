import { hash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { headersOfWhole, judge, type Representation } from "./conditions.js";
import { chooseEncoding, type Encoding } from "./negotiation.js";
import { OwnResponse, type Whole } from "./own-response.js";

type Form = Whole & Representation;

interface ResponseContent {
  readonly status?: number;
  readonly type: string;
  readonly body: string | Buffer;
  /** Header names and values in turn, in one flat list. */
  readonly headers: readonly string[];
  /** Whether another `Accept` header would have got another answer. */
  readonly isNegotiated?: boolean;
  readonly takesRanges?: boolean;
  /** The instant for `Last-Modified`, in whole seconds. */
  readonly modified?: number | undefined;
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

function formOf(representation: Representation, body: Buffer, ...extra: string[]): Form {
  return { ...representation, body, headers: [...headersOfWhole(representation, body.length), ...extra] };
}

/** A finished response: its bytes, its headers, and each compressed form once somebody has asked for it. */
export class Prepared {
  readonly #status: number;
  readonly #isCompressible: boolean;
  readonly #forms: { identity: Form; br?: Form | Promise<Form>; gzip?: Form | Promise<Form> };

  constructor({ status = 200, type, body, headers, isNegotiated, takesRanges = false, modified }: ResponseContent) {
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    this.#status = status;
    this.#isCompressible = bytes.length >= 512 && /^text\/|json|xml|javascript/.test(type);
    const vary = [isNegotiated && "Accept", this.#isCompressible && "Accept-Encoding"].filter(Boolean).join(", ");
    const shared = [...headers, ...(vary ? ["Vary", vary] : []), ...(takesRanges ? ["Accept-Ranges", "bytes"] : [])];
    if (modified) shared.push("Last-Modified", new Date(modified).toUTCString());
    // The ETag depends on the content alone, so that every replica gives the same tag.
    const etag = status === 200 ? etagOf(hash("sha1", bytes, "base64url")) : "";
    this.#forms = {
      identity: formOf({ type, etag, shared, modified, rangeSize: takesRanges ? bytes.length : 0 }, bytes),
    };
  }

  /** An estimate of the bytes that the response takes in a cache, including its compressed forms and headers. */
  get size(): number {
    return Math.ceil(this.#forms.identity.body.length * (this.#isCompressible ? 1.6 : 1)) + 2048;
  }

  send(request: IncomingMessage, response: ServerResponse): void {
    const wantsPart = this.#forms.identity.rangeSize > 0 && request.headers.range !== undefined;
    const encoding =
      this.#isCompressible && !wantsPart ? chooseEncoding(request.headers["accept-encoding"]) : "identity";
    if (encoding !== "identity") this.#forms[encoding] ??= this.#compress(encoding);
    const form = this.#forms[encoding] ?? this.#forms.identity;
    if (form instanceof Promise) void form.then((ready) => this.#write(ready, request, response));
    else this.#write(form, request, response);
  }

  #write(form: Form, request: IncomingMessage, response: ServerResponse): void {
    const part = this.#status === 200 ? judge(request, form) : undefined;
    if (part) response.writeHead(part.status, part.headers).end(form.body.subarray(part.start, part.end));
    else if (this.#status === 200 && response instanceof OwnResponse) response.sendWhole(form);
    else response.writeHead(this.#status, form.headers).end(form.body);
  }

  async #compress(encoding: Exclude<Encoding, "identity">): Promise<Form> {
    const { identity } = this.#forms;
    const etag = identity.etag.replace(/"$/, `-${encoding}"`);
    const form = await compressors[encoding](identity.body).then(
      // A copy, because zlib's buffer is far larger than its content.
      (bytes) => formOf({ ...identity, etag }, Buffer.from(new Uint8Array(bytes).buffer), "Content-Encoding", encoding),
      () => identity,
    );
    this.#forms[encoding] = form;
    return form;
  }
}
