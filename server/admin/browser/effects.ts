import { html, type SafeHtml } from "../markup.js";
import type { Question } from "./messages.js";

/** One thing that an action would change for readers. */
export const effectItem = ({ verb, title, subject, remark, notes }: Question["effects"][number]): SafeHtml =>
  html`<li><b>${verb}</b> ${title && html`<cite>${title}</cite> `}${subject}${remark}${notes.map((note) => html`<small>${note}</small>`)}</li>`;
