import { lastPartOf } from "../../files/file-paths.js";
import type { Site } from "../../site/site.js";
import type { Requests } from "../browser/requests.js";
import { EditError } from "../errors.js";
import { withName } from "./destinations.js";
import { checkPath, readText } from "./editable.js";
import { postOf, presentFileOf } from "./identity.js";
import { referrers } from "./move.js";
import { keepingStep, partingOf } from "./own-files.js";
import type { PostEdit } from "./post-edit.js";
import { trashOf } from "./trash.js";

/** Its own files go with it: a draft's pictures would otherwise be served once the draft is gone. */
export async function planDelete(site: Site, request: Requests["delete"]): Promise<PostEdit> {
  // A request that is sent again finds its work done.
  if (!(await presentFileOf(site, request)) && trashOf(site).some(({ file }) => file === request.file))
    return { file: request.file, files: new Map(), message: "", intent: {} };
  const post = await postOf(site, request);
  const { file } = post;
  if ((await readText(site, file)) !== request.base)
    throw new EditError("taken", "This post has changed since you opened it; reload it before you delete it");
  const { leaving, handOver } = await partingOf(site, post);
  const paths = [file, ...leaving.keys()];
  for (const path of paths) checkPath(site, path);
  // The posts that name this one are found by pretending to move it, and seeing which would be rewritten.
  const naming = [...(await referrers(site, post, withName(site, file, "elsewhere"), new Map())).keys()];
  const subject = `${naming.join(", ")} will link to nothing, and ${site.format.title} will not build the blog until that is mended.`;
  return {
    file,
    doubt: naming.length > 0 && request.id !== undefined ? { verb: "Linked", subject } : undefined,
    earlier: [await keepingStep(site, file, paths)],
    files: new Map([...paths.map((path) => [path, null] as const), ...handOver]),
    message: `Delete ${lastPartOf(file)}`,
    intent: { post: file, may: "delete" },
  };
}
