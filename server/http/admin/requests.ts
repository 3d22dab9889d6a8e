import type { z } from "zod";
import { EditError } from "../../admin/errors.js";

export function parsed<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue?.path.findLast((part) => typeof part === "string");
  const message =
    issue?.code === "too_big" && issue.origin === "string"
      ? `The ${field} can have up to ${issue.maximum} characters; shorten it`
      : `The request ${field ? `has no usable ${issue?.path.join(".")}` : "is not one that the editor knows"}; reload the page, and try again`;
  throw new EditError("invalid", message, { field });
}
