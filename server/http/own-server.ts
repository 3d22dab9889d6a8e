import { createServer, type RequestListener, type Server } from "node:http";
import type { Socket } from "node:net";
import { OwnResponse } from "./pages/own-response.js";

// Slow clients: the time to send headers, and for one whole request, which may be a large push.
const serverLimits = {
  headersTimeout: 20_000,
  requestTimeout: 3_600_000,
  // The limit on silence closes idle connections too.
  keepAliveTimeout: 0,
  connectionsCheckingInterval: 5000,
};
const silenceMs = 180_000;
const sweepMs = 30_000;

export function createOwnServer(handler: RequestListener): Server {
  const server = createServer({ ...serverLimits, ServerResponse: OwnResponse }, handler);
  // A timer on a socket costs an eighth of a cached page's time, so only sockets that have gone quiet get one.
  const traffic = new Map<Socket, number>();
  server.on("connection", (socket: Socket) => {
    traffic.set(socket, 0);
    socket.on("close", () => traffic.delete(socket));
  });
  const timer = setInterval(() => {
    for (const [socket, before] of traffic) {
      const bytes = socket.bytesRead + socket.bytesWritten;
      traffic.set(socket, bytes);
      if (bytes > before) socket.setTimeout(0);
      else if (!socket.timeout) socket.setTimeout(silenceMs - 2 * sweepMs);
    }
  }, sweepMs).unref();
  return server.on("close", () => clearInterval(timer));
}
