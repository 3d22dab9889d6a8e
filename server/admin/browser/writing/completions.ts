import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { call } from "../api.js";
import { place, start } from "../shown-post.js";
import { isInProse } from "./commands.js";
import { endOfMetadata } from "./look.js";

/** After `[[` or `](`, the posts whose titles have the words that are typed. */
const posts: CompletionSource = async (context) => {
  const typed = context.matchBefore(/\[\[[^[\]|#]{0,80}|(?<!!)\[[^[\]]*\]\([^()\\:/#.]{0,80}/);
  if (!typed || !isInProse(context.state)) return null;
  const isWiki = typed.text.startsWith("[[");
  const words = typed.text.slice(isWiki ? 2 : typed.text.indexOf("](") + 2);
  const closing = isWiki ? "]]" : ")";
  const found = await call("posts", { ...place(), words }).catch(() => ({ posts: [] }));
  const isClosed = context.state.sliceDoc(context.pos, context.pos + closing.length) === closing;
  const options = found.posts.map(({ title, address, name }) => {
    const wikiLink = name === null ? `[${title.replace(/[[\]]/g, "\\$&")}](${address})` : `[[${name}]]`;
    return { label: title, apply: isWiki ? wikiLink : `${address})` };
  });
  return {
    from: isWiki ? typed.from : context.pos - words.length,
    to: context.pos + (isClosed ? closing.length : 0),
    options,
    filter: false,
  };
};

/** In the metadata, on the line of `tags` or in the list below it. */
const tags: CompletionSource = ({ state, pos }) => {
  if (pos > (endOfMetadata(state) || 2000)) return null;
  const before = state.sliceDoc(0, pos);
  if (!/(^|\n)[ \t]*(tags|categories)[ \t]*[:=](.*|(\n[ \t]*-.*)+)$/i.test(before)) return null;
  const [typed = ""] = /[\p{L}\p{N}][^\n,:="'[\]]*$/u.exec(before) ?? [];
  return typed ? { from: pos - typed.length, options: start.tags.map((label) => ({ label })) } : null;
};

export const completions: Extension = autocompletion({ override: [posts, tags], icons: false });
