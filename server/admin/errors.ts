import type { Failure } from "./browser/messages.js";

/** Something that the author asked for and cannot have. The message says what to do instead. */
export class EditError extends Error {
  readonly kind: "invalid" | "missing" | "taken" | "unsupported" | "tooLarge";
  /** What the writer must settle or agree to before the action can go ahead, or the field to correct. */
  readonly details: Pick<Failure, "conflict" | "question" | "field">;

  constructor(kind: EditError["kind"], message: string, details: EditError["details"] = {}) {
    super(message);
    this.kind = kind;
    this.details = details;
  }
}
