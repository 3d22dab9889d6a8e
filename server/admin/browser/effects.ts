import { type HtmlPart, html, type SafeHtml } from "../markup.js";
import type { Question } from "./messages.js";

type ShownEffect = Omit<Question["effects"][number], "subject"> & { readonly subject: HtmlPart };

/** One thing that an action would change for readers. */
export const effectItem = ({ verb, title, subject, remark, notes }: ShownEffect): SafeHtml =>
  html`<li><b>${verb}</b> ${title && html`<cite>${title}</cite> `}${subject}${remark}${notes.map((note) => html`<small>${note}</small>`)}</li>`;
