import type { FastifyRequest } from "fastify";
import type { Failure } from "../../admin/browser/messages.js";
import { EditError } from "../../admin/errors.js";
import { reasonOf } from "../../base/errors.js";
import { BusyError } from "../../base/job-limit.js";
import { ProblemsError } from "../../content/problem.js";
import { GitError } from "../../git/process.js";
import { PeopleError } from "../../publish/people/people.js";
import { Forbidden } from "../../publish/people/roles.js";
import { ProposalEnded, Refusal } from "../../publish/refusals.js";
import { asHttpError, explained, HttpError } from "../failures.js";

const statuses = { invalid: 400, missing: 404, taken: 409, tooLarge: 413, unsupported: 415 } as const;

type AdminFailure = HttpError & { readonly details?: Omit<Failure, "error"> };

const failure = (status: number, message: string, details?: AdminFailure["details"]): AdminFailure =>
  Object.assign(new HttpError(status, message), { details });

/** `isAuthor` allows the real reason of an unforeseen error, such as a full disk. */
export function describeFailure(cause: unknown, request: FastifyRequest, isAuthor: boolean): AdminFailure {
  const error = explained(cause, request);
  if (error instanceof EditError) return failure(statuses[error.kind], error.message, error.details);
  if (error instanceof Forbidden) return failure(403, error.message, { isForbidden: true });
  if (error instanceof PeopleError) return failure(400, error.message);
  const outcome = request.url.startsWith("/admin/api/") ? "Not saved" : "Nothing was changed";
  if (error instanceof ProposalEnded) return failure(409, `${outcome}: ${error.message}`, { field: "branch" });
  if (error instanceof Refusal) return failure(409, `${outcome}: ${error.message}`);
  if (error instanceof HttpError || error instanceof BusyError || !isAuthor) return asHttpError(error);
  if (error instanceof ProblemsError) return failure(422, error.message, { problems: error.problems });
  // Git's own words go to the log, except where they name a trouble of the machine's.
  if (error instanceof GitError && !/No space left|Permission denied|Read-only|gave no answer/.test(error.message))
    return failure(
      500,
      "That failed in the blog's repository, and nothing was changed; try again, or look in the server's log",
    );
  return failure(500, `That failed, and nothing was changed: ${reasonOf(error)}`);
}
