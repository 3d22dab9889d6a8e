// A note's comments go, its links become links to files, and the notes that it embeds become quotes.

import { slug } from "github-slugger";
import { memo } from "../../../base/memo.js";
import { decodeLeniently } from "../../../base/percent-encoding.js";
import { bodyOf } from "../../../content/document.js";
import { quoted } from "../../../content/problem.js";
import { foldersUpFrom, isWithin, lastPartOf, parentOf, withoutExtension } from "../../../files/file-paths.js";
import { addressOfFile, encodePath } from "../../../files/url-spelling.js";
import type { PostInfo } from "../../post-info.js";
import { type LocalAddress, localAddresses } from "../../syntax/link-addresses.js";
import { asText, image, link, media, quote } from "../../syntax/markup.js";
import { Output } from "../../syntax/output.js";
import type { Rewrite, RewriteContext } from "../../syntax/rewrite.js";
import { isAudio, isImage, isVideo } from "../../syntax/shortcodes/arguments.js";
import { matchesIn, type Span } from "../../syntax/spans.js";
import { TextSearch } from "../../syntax/text-search.js";
import { withoutComments } from "./comments.js";
import { partOf } from "./note-parts.js";
import { hashTags, noteProse, type WikiLink, wikiLinks } from "./note-syntax.js";
import { aliasesOf } from "./notes.js";
import { type FindFile, fileFinder, isNote, type Vault } from "./vault.js";

const deepestEmbed = 4;
const mostEmbeddedCharacters = 1_000_000;
const signOfSyntax = /%%|\[\[|\]\(|\]:|#|(?:src|href|poster)=/;
const footnoteLabel = /\[\^[^[\]\s]+(?=\])/g;

/** Each edit's markdown is made only on demand, since an edit that lies inside another must not warn or embed. */
const editsOf = <Found extends Span>(spans: readonly Found[], markdownOf: (span: Found) => string) =>
  spans.map((span) => ({ ...span, markdown: () => markdownOf(span) }));

/** All that a link may lead to. A private note is not among it, so its name is like any unknown one. */
interface VaultTargets {
  readonly find: FindFile;
  readonly notes: ReadonlyMap<string, PostInfo>;
}

export function noteRewriter(vault: Vault): Rewrite {
  const targetsAmong = memo((posts: readonly PostInfo[]): VaultTargets => {
    const notes = new Map(posts.map((post) => [post.file, post]));
    const listed = posts.filter(({ kind, document }) => kind === "article" && !document.unlisted);
    const folders = new Set(listed.flatMap(({ file }) => foldersUpFrom(parentOf(file))));
    const inVault = [...folders].filter((folder) => folder !== vault.root && isWithin(vault.root, folder));
    const byName = fileFinder(vault, [...notes.keys(), ...vault.attachments]);
    const byFolder = fileFinder(vault, inVault);
    const aliases = new Map(
      posts.flatMap(({ file, document }) => aliasesOf(document).map((alias) => [alias.toLowerCase(), file])),
    );
    // Notes are found by their former paths too, since a move outside Obsidian leaves the links to them unchanged.
    const moved = new Map(
      posts.flatMap(({ file, paths }) => paths.filter((path) => !path.endsWith(file)).map((path) => [path, file])),
    );
    const byFormerName = fileFinder(vault, [...moved.keys()]);
    return {
      notes,
      find: (name, from) =>
        byName(name, from) ??
        aliases.get(name.toLowerCase()) ??
        byFolder(name, from) ??
        moved.get(byFormerName(name, from) ?? ""),
    };
  });
  return (body, context) =>
    signOfSyntax.test(body) ? rewriteNote(body, context, vault, targetsAmong(context.linkable)) : body;
}

function rewriteNote(body: string, context: RewriteContext, vault: Vault, { find, notes }: VaultTargets): string {
  const host = context.post.file;
  let room = mostEmbeddedCharacters;
  let embeds = 0;
  const search = new TextSearch(body);
  let warnedAt = 0;

  function addressOf(name: string, file: string | undefined): string | undefined {
    const [, tag] = /^\/?tags\/(.+)/.exec(name) ?? [];
    if (file !== undefined) return addressOfFile(file, host);
    return tag && encodePath(vault.tagPath(tag));
  }

  /** `trail` holds the embeds that `text` lies in. */
  function rewritten(text: string, from: string, trail: readonly string[]): string {
    const prose = noteProse(text);
    const number = embeds++;
    const edits = [
      ...editsOf(wikiLinks(text, prose), (wiki) => wikiMarkdown(wiki, text.slice(wiki.start, wiki.end), from, trail)),
      ...editsOf(localAddresses(prose), (one) => newAddress(one, from) ?? text.slice(one.start, one.end)),
      ...editsOf(vault.hasTagsInText ? hashTags(prose) : [], ({ tag }) =>
        link(encodePath(vault.tagPath(tag)), asText(`#${tag}`)),
      ),
      // Two notes may both have a footnote 1.
      ...editsOf(from === host ? [] : matchesIn(prose, footnoteLabel), ({ match }) => `${match[0]}-${number}`),
    ];
    const output = new Output();
    let at = 0;
    for (const edit of edits.sort((a, b) => a.start - b.start)) {
      if (edit.start < at) continue;
      output.addText(text.slice(at, edit.start));
      output.addExpansion(edit.markdown());
      at = edit.end;
    }
    output.addText(text.slice(at));
    return output.text;
  }

  function newAddress({ path, suffix }: LocalAddress, from: string): string | undefined {
    const address = addressOf(path, find(path, from));
    const isToHeading = suffix.startsWith("#") && isNote(address ?? "");
    return address && address + (isToHeading ? fragmentOf(decodeLeniently(suffix.slice(1))) : suffix);
  }

  function wikiMarkdown(wiki: WikiLink, written: string, from: string, trail: readonly string[]): string {
    const { name, part, label, isEmbed } = wiki;
    const words = asText(label ?? [lastPartOf(name) || name, part].filter(Boolean).join(" › "));
    if (/^https?:\/\//.test(name)) return link(part ? `${name}#${part}` : name, label && asText(label));
    const file = name === "" ? from : find(name, from);
    const address = addressOf(name, file);
    /** Warns at the line where the post itself has the link, and links come in order. */
    function complain(message: string): void {
      if (trail.length > 1) return;
      warnedAt = Math.max(warnedAt, body.indexOf(written, warnedAt));
      context.warn(search.lineAt(warnedAt), `${quoted(written)} ${message}`);
    }
    if (address === undefined) {
      complain("leads to nothing that is published; correct or remove it");
      return isEmbed && !label ? "" : words;
    }
    const note = notes.get(file ?? "");
    if (!note && file !== host) return (isEmbed && shownFile(address, wiki)) || link(address + pageOf(part), words);
    const toNote = link((file === host && part ? "" : address) + fragmentOf(part), words);
    const place = `${file}#${part ?? ""}`;
    if (!isEmbed || trail.includes(place)) return toNote;

    room -= (note?.document.bodyBytes.length ?? 0) + 1000;
    if (room < 0 || trail.length > deepestEmbed) {
      complain("is only linked, because this note embeds too much; embed fewer notes");
      return toNote;
    }
    const whole = withoutComments(file === host || !note ? body : bodyOf(note.document));
    const text = part ? partOf(whole, part) : whole;
    if (text === undefined) complain("names a heading or block that the note lacks; correct it");
    return text?.trim() ? quote(rewritten(text, file ?? host, [...trail, place]), toNote) : toNote;
  }

  return rewritten(withoutComments(body), host, [`${host}#`]);
}

const fragmentOf = (part: string | undefined): string =>
  part ? `#${part.startsWith("^") ? part.replace(/[^\w^-]/g, "") : slug(part)}` : "";

/** Such as `#page=3` of a PDF. */
const pageOf = (part: string | undefined): string => (part ? `#${part}` : "");

function shownFile(src: string, { name, label = "" }: WikiLink): string | undefined {
  if (isVideo(src) || isAudio(src)) return media(isVideo(src) ? "video" : "audio", src);
  const [size = "", width, height] = /(?:^|\|) ?(\d+)(?:x(\d+))?$/.exec(label) ?? [];
  const alt = label.slice(0, label.length - size.length) || withoutExtension(lastPartOf(name));
  return isImage(src) ? image({ src, alt, width, height }) : undefined;
}
