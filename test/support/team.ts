import { findRepository } from "../../server/git/repository.js";
import { addPerson } from "../../server/publish/people/people.js";

/** Gives the new person's token. */
export const addTo = async (repo, name, role, email = "") =>
  addPerson(await findRepository(repo.dir), { name, role, email }, "token");

/** Commits `files` on a new branch from the writer's main, and pushes it. `preview` is the path that the push printed. */
export async function pushBranch(writer, name, files, options) {
  writer.git("checkout", "-q", "-B", name, "main");
  writer.commit(files, options);
  const pushed = await writer.tryGit("push", "--force", "origin", name);
  return {
    ...pushed,
    commit: writer.head(),
    preview: /^remote: Preview +https?:\/\/[^/]+(\S+)\/$/m.exec(pushed.output)?.[1],
  };
}

/** The message that one of the editor's pages shows. */
export const noticeIn = ({ text }) =>
  /class="(?:notice error|error mistake)"[^>]*>([^<]*)/
    .exec(text)?.[1]
    .replaceAll("&quot;", '"')
    .replaceAll("&#39;", "'");
