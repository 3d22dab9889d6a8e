// The markup for a file that is written as a picture and is none.
import { decodeLeniently } from "../../base/percent-encoding.js";
import { mediaKindOf } from "../../content/media-kinds.js";
import { hostedVideoAt } from "../video-sites.js";
import { escapeHtml } from "./escape.js";
import { type Attributes, openingTag } from "./scan.js";
import { withoutSuffix } from "./schemes.js";

/** The name of the file at an address, to stand for it where it has no other words. */
export const nameInAddress = (address: string): string =>
  decodeLeniently(withoutSuffix(address).split(/[/:]/).at(-1) ?? "") || address;

export const fileLink = (address: string, label: string | undefined): string =>
  `${openingTag("a", { class: "document", href: address })}${escapeHtml(label || nameInAddress(address))}</a>`;

/** A player or a link. Undefined for what may be a picture. `more` are the player's attributes, such as its width. */
export function mediaHtml(address: string, label: string, more: Attributes = {}): string | undefined {
  const hosted = hostedVideoAt(address);
  if (hosted) {
    // A hosted video is only a link until the reader presses it, and stays one wherever no script runs.
    const title = label && `<span class="player-title">${escapeHtml(label)}</span> `;
    const link = openingTag("a", { class: "video-link", href: address, ...(more.title && { title: more.title }) });
    return `${link}${title}<span class="player-site">${hosted.site}</span></a>`;
  }
  const kind = mediaKindOf(withoutSuffix(address));
  if (kind === "pdf") return fileLink(address, label || more.title);
  if (kind !== "video" && kind !== "audio") return undefined;
  return playerHtml(kind, address, { ...(label && { "aria-label": label }), ...more });
}

export function playerHtml(kind: "video" | "audio", src: string, more: Attributes): string {
  const { width: _width, height: _height, ...sizeless } = more;
  return `${openingTag(kind, { src, controls: "", preload: "metadata", ...(kind === "video" ? more : sizeless) })}</${kind}>`;
}
