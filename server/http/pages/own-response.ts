import { type IncomingMessage, ServerResponse } from "node:http";

/** A whole 200 response. */
export interface Whole {
  /** Names and values in turn, which is the form that Node writes fastest. */
  readonly headers: string[];
  readonly body: Buffer;
}

const largestJoined = 64 * 1024;

/**
 * The responses sent in the current second. One that is sent twice also gets its ready-made bytes, which hold the
 * `Date` header and so are good only for this second.
 */
const recent = new Map<Whole, Buffer | undefined>();

function onTheWire({ headers, body }: Whole): Buffer {
  const lines = headers.map((part, index) => (index % 2 === 0 ? `${part}: ` : `${part}\r\n`)).join("");
  const head = `HTTP/1.1 200 OK\r\n${lines}Date: ${new Date().toUTCString()}\r\nConnection: keep-alive\r\n\r\n`;
  return Buffer.concat([Buffer.from(head, "latin1"), body]);
}

function noteDemand(whole: Whole): Buffer | undefined {
  if (recent.size === 0) setTimeout(() => recent.clear(), 1000 - (Date.now() % 1000)).unref();
  const wire = recent.has(whole) ? onTheWire(whole) : undefined;
  recent.set(whole, wire);
  return wire;
}

/** A response of donabe's own server, where no host application has set headers or wrapped `writeHead`. */
export class OwnResponse<Request extends IncomingMessage = IncomingMessage> extends ServerResponse<Request> {
  // Node's own fields. With both set, it takes the head as sent and passes the rest on unchanged.
  declare _header: string | null;
  declare _headerSent: boolean;

  /** A page in demand goes out as one ready-made buffer, which is a quarter faster than having Node build the head. */
  sendWhole(whole: Whole): void {
    const canRepeat = this.req.method === "GET" && this.shouldKeepAlive && whole.body.length <= largestJoined;
    const wire = canRepeat ? (recent.get(whole) ?? noteDemand(whole)) : undefined;
    if (wire) {
      this._header = "sent";
      this._headerSent = true;
      this.end(wire);
    } else this.writeHead(200, whole.headers).end(whole.body);
  }
}
