import type { FastifyRequest } from "fastify";
import { BusyError } from "../base/job-limit.js";
import { sizeInWords } from "../content/limits.js";
import { ProblemsError } from "../content/problem.js";
import { BadQueryError } from "../views/bad-query.js";
import { UpstreamError } from "../views/pages/project-readmes.js";

/** An error whose message is meant for whoever made the request. */
export class HttpError extends Error {
  readonly status: number;
  readonly headers: readonly string[];

  constructor(status: number, message: string, headers: readonly string[] = []) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

/** HTTP wants a challenge with every 401. A browser shows no prompt of its own for a scheme that it does not know. */
export const unauthorized = (scheme: "Cookie" | "Signature", message: string): HttpError =>
  new HttpError(401, message, ["WWW-Authenticate", `${scheme} realm="donabe"`]);

export const notFound = (): HttpError => new HttpError(404, "Not found");

/** Puts Fastify's refusals of a request in our own words. Any other error passes through. */
export function explained(error: unknown, request: FastifyRequest): unknown {
  const status = error instanceof Error && "statusCode" in error ? Number(error.statusCode) : 500;
  if (status === 413)
    return new HttpError(413, `The request is over the limit of ${sizeInWords(request.routeOptions.bodyLimit)}`);
  if (status === 415) return new HttpError(415, "The request's Content-Type is not one that this address takes");
  return status >= 400 && status < 500 ? new HttpError(400, "The request is malformed") : error;
}

/** Anything unforeseen becomes a bare 500, so that no path or stack reaches a reader. */
export function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof BusyError) return new HttpError(503, error.message, ["Retry-After", "1"]);
  if (error instanceof UpstreamError) return new HttpError(502, error.message);
  if (error instanceof BadQueryError) return new HttpError(400, error.message);
  const what = error instanceof ProblemsError ? "The theme could not render this page" : "Something went wrong";
  return new HttpError(500, `${what}; the server's log says why`);
}

export const errorJson = ({ status, message }: HttpError, more: object = {}): string =>
  JSON.stringify({ error: { status, message }, ...more });
