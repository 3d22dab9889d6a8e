import type { Conflict, Question } from "./browser/messages.js";

/** Something that the author asked for and cannot have. The message says what to do instead. */
export class EditError extends Error {
  readonly kind: "invalid" | "missing" | "taken" | "unsupported" | "tooLarge";

  constructor(kind: EditError["kind"], message: string) {
    super(message);
    this.kind = kind;
  }
}

export class ConflictError extends Error {
  readonly conflict: Conflict;

  constructor(conflict: Conflict) {
    super(
      conflict.theirs === null
        ? "This post was deleted since you opened it"
        : "The same lines were changed since you opened this post",
    );
    this.conflict = conflict;
  }
}

/** An action that would change more for readers than it says. It goes ahead once the writer has agreed. */
export class UnconfirmedError extends Error {
  readonly question: Question;

  constructor(question: Question) {
    const effects = question.effects.slice(0, 5).map(({ verb, subject, remark }) => `${verb} ${subject}${remark}`);
    super(`Nothing was changed, because this would do more for readers than it says: ${effects.join("; ")}`);
    this.question = question;
  }
}
