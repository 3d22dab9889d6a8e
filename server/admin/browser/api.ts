import { askAboutEffects } from "./dialogs/question.js";
import type { Answers, Failure, Page } from "./messages.js";
import { ask, byId, reasonOf, startText } from "./page.js";

export class Refused extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.error.message);
    this.failure = failure;
  }
}

interface Sending {
  readonly query?: Record<string, string>;
  readonly onProgress?: (share: number) => void;
}

const page: Page = JSON.parse(startText);
let { csrf } = page;

/** Not `fetch`, which cannot tell how much of a file has gone. */
function post<Answer>(path: string, body: object, { query, onProgress }: Sending = {}): Promise<Answer> {
  const isFile = body instanceof Blob;
  const request = new XMLHttpRequest();
  request.open("POST", `${page.admin}/${path}${query ? `?${new URLSearchParams(query)}` : ""}`);
  request.responseType = "json";
  request.setRequestHeader("accept", "application/json");
  request.setRequestHeader("x-csrf-token", csrf);
  request.setRequestHeader("content-type", isFile ? "application/octet-stream" : "application/json");
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  request.send(isFile ? body : JSON.stringify(body));
  return new Promise((resolve, reject) => {
    request.onerror = () =>
      reject(new Error("The server cannot be reached. Your text is kept in this browser; try again."));
    request.onload = () => {
      // A proxy's error page is not JSON.
      const { status, response } = request;
      if (status === 200 && response) resolve(response);
      else reject(new Refused(response ?? { error: { status, message: `The server answered ${status}; try again.` } }));
    };
  });
}

/** False if the author gives up. */
async function logIn(reason: string): Promise<boolean> {
  const form = byId("login").querySelector("form");
  byId("login-reason").textContent = reason;
  if (!form || !(await ask("login"))) return false;
  try {
    ({ csrf } = await post<{ csrf: string }>("login", Object.fromEntries(new FormData(form))));
    form.reset();
    return true;
  } catch (error) {
    return logIn(reasonOf(error));
  }
}

/**
 * If the login has ended, or the server has a question, it asks the writer and tries again. What is asked while typing
 * does not interrupt for a login.
 */
export async function call<Action extends keyof Answers>(
  action: Action,
  body: object,
  sending?: Sending,
): Promise<Answers[Action]> {
  try {
    return await post(`api/${action}`, body, sending);
  } catch (error) {
    const failure = error instanceof Refused ? error.failure : undefined;
    const isLoggedOut = failure && !failure.isForbidden && [401, 403].includes(failure.error.status);
    const mayInterrupt = action !== "preview" && action !== "posts";
    if (isLoggedOut && mayInterrupt && (await logIn("Your login has ended. Your text is safe.")))
      return call(action, body, sending);
    if (failure?.question) {
      if (!(await askAboutEffects(failure.question))) throw new Error("Nothing was changed.");
      const answer = { confirmed: failure.question.digest };
      return body instanceof Blob
        ? call(action, body, { ...sending, query: { ...sending?.query, ...answer } })
        : call(action, { ...body, ...answer }, sending);
    }
    throw error;
  }
}
