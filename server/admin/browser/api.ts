import { reasonOf } from "../../base/errors.js";
import { effectItem } from "./effects.js";
import type { Answers, Failure, LoggedIn, Page, PostPath, Question } from "./messages.js";
import { ask, byId, fill, say, startText } from "./page.js";
import type { PostRef, Requests, UploadQuery } from "./requests.js";

export class Refused extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.error.message);
    this.failure = failure;
  }
}

/** A request got no reply from the server, which may have carried it out all the same. */
export class Unanswered extends Error {}

const page: Page = JSON.parse(startText);
let { csrf } = page;

/** This uses `XMLHttpRequest`, because `fetch` cannot tell how much of a file has been sent. */
function post<Answer>(
  path: PostPath | `${PostPath}?${string}`,
  body: object,
  onProgress?: (share: number) => void,
): Promise<Answer> {
  const isFile = body instanceof Blob;
  const request = new XMLHttpRequest();
  request.open("POST", `${page.admin}/${path}`);
  request.responseType = "json";
  request.setRequestHeader("accept", "application/json");
  request.setRequestHeader("x-csrf-token", csrf);
  request.setRequestHeader("content-type", isFile ? "application/octet-stream" : "application/json");
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  request.send(isFile ? body : JSON.stringify(body));
  return new Promise((resolve, reject) => {
    request.onerror = () =>
      reject(new Unanswered("The server cannot be reached. Your text is kept in this browser; try again."));
    request.onload = () => {
      // A proxy's error page is not JSON.
      const { status, response } = request;
      if (status === 200 && response) resolve(response);
      else reject(response ? new Refused(response) : new Unanswered(`The server answered ${status}; try again.`));
    };
  });
}

/** Asks the writer to log in again, and gives false if they give up. */
async function logIn(reason: string): Promise<boolean> {
  const form = byId("login").querySelector("form");
  byId("login-reason").textContent = reason;
  if (!form || !(await ask("login"))) return false;
  try {
    ({ csrf } = await post<LoggedIn>("login", Object.fromEntries(new FormData(form))));
    form.reset();
    return true;
  } catch (error) {
    return logIn(reasonOf(error));
  }
}

/** Shows what an action would change for readers beyond what it says. True if the writer wants that. */
async function askAboutEffects({ effects, hints, yes }: Question): Promise<boolean> {
  fill("effects", effects.map(effectItem));
  byId("hints").textContent = hints.join(" ");
  say("");
  byId("agree").textContent = yes;
  return (await ask("question")) === "yes";
}

/** If the login has ended, or the server has a question, it asks the writer and tries again. */
async function persisting<Answer>(
  send: (confirmed?: string) => Promise<Answer>,
  mayInterrupt = true,
  confirmed?: string,
): Promise<Answer> {
  try {
    return await send(confirmed);
  } catch (error) {
    const failure = error instanceof Refused ? error.failure : undefined;
    const isLoggedOut = failure && !failure.isForbidden && [401, 403].includes(failure.error.status);
    if (isLoggedOut && mayInterrupt && (await logIn("Your login has ended. Your text is safe.")))
      return persisting(send, mayInterrupt, confirmed);
    if (!failure?.question) throw error;
    if (!(await askAboutEffects(failure.question))) throw new Error("Nothing was changed.");
    return persisting(send, mayInterrupt, failure.question.digest);
  }
}

export function call<Action extends keyof Requests>(action: Action, body: Requests[Action]): Promise<Answers[Action]> {
  // These two requests are sent while the writer types, so they must not open the login dialog.
  const mayInterrupt = action !== "preview" && action !== "posts";
  return persisting((confirmed) => post(`api/${action}`, { ...body, confirmed }), mayInterrupt);
}

export function sendFile(file: File, to: PostRef, onProgress: (share: number) => void): Promise<Answers["image"]> {
  const query = { file: to.file, id: to.id ?? "", branch: to.branch ?? "", name: file.name } satisfies UploadQuery;
  return persisting((confirmed = "") =>
    post(`api/image?${new URLSearchParams({ ...query, confirmed })}`, file, onProgress),
  );
}
