import type { FastifyRequest } from "fastify";
import type { z } from "zod";
import type { Failure } from "../../admin/browser/messages.js";
import { ConflictError, EditError, UnconfirmedError } from "../../admin/errors.js";
import { reasonOf } from "../../base/errors.js";
import { BusyError } from "../../base/job-limit.js";
import { ProblemsError } from "../../content/problem.js";
import { PeopleError } from "../../publish/people/people.js";
import { Forbidden } from "../../publish/people/roles.js";
import { Refusal } from "../../publish/refusals.js";
import { asHttpError, HttpError } from "../failures.js";
import { explained } from "../request-errors.js";

export function parsed<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new HttpError(400, `The request is malformed: ${issue?.path.join(".") || "body"}: ${issue?.message}`);
}

const statuses = { invalid: 400, missing: 404, taken: 409, tooLarge: 413, unsupported: 415 } as const;

/** `isAuthor` allows the real reason of an unforeseen error, such as a full disk. */
export function describeFailure(
  cause: unknown,
  request: FastifyRequest,
  isAuthor: boolean,
): { error: HttpError; details?: Omit<Failure, "error"> } {
  const error = explained(cause, request);
  if (error instanceof EditError) return { error: new HttpError(statuses[error.kind], error.message) };
  if (error instanceof ConflictError)
    return { error: new HttpError(409, error.message), details: { conflict: error.conflict } };
  if (error instanceof UnconfirmedError)
    return { error: new HttpError(409, error.message), details: { question: error.question } };
  if (error instanceof Forbidden) return { error: new HttpError(403, error.message), details: { isForbidden: true } };
  if (error instanceof PeopleError) return { error: new HttpError(400, error.message) };
  if (error instanceof Refusal)
    return {
      error: new HttpError(
        409,
        `${request.url.startsWith("/admin/api/") ? "Not saved" : "Nothing was changed"}: ${error.message}`,
      ),
    };
  if (error instanceof HttpError || error instanceof BusyError || !isAuthor) return { error: asHttpError(error) };
  if (error instanceof ProblemsError)
    return { error: new HttpError(422, error.message), details: { problems: error.problems } };
  return { error: new HttpError(500, `That failed, and nothing was changed: ${reasonOf(error)}`) };
}
