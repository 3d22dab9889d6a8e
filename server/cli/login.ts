import { linkMinutes, newLoginPath } from "../admin/login-links.js";
import { lastAddressOf } from "../hosting/last-address.js";
import { personNamed } from "../publish/people/people.js";
import { blogHere } from "./blog-here.js";

/** The link is all that goes to standard output, so that a script can take it. */
export async function login(name: string | undefined, options: { config?: string }): Promise<void> {
  const { repository, config, urls } = await blogHere(options.config);
  if (!repository)
    throw new Error(
      "a link's key is kept in the git directory, and there is none here; run this in the served blog's folder, or use donabe serve --edit",
    );
  const person = name === undefined ? undefined : personNamed(repository, name);
  const last = lastAddressOf(repository);
  const origin = config.url && !last?.isCertain ? urls.origin : (last?.origin ?? `http://127.0.0.1:${config.port}`);
  console.log(origin + urls.base + newLoginPath(repository, person?.id));
  if (!process.stderr.isTTY) return;
  console.error(
    `It works once, within ${linkMinutes} minutes, while this folder is served with DONABE_TOKEN set or with --edit.`,
  );
  if (last && last.origin !== origin)
    console.error(`If ${origin} does not lead to this server yet, put ${last.origin} in its place.`);
}
