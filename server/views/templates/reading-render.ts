// Runs templates that read the site. They run without waiting, under a deadline, so one that asks for something slow gets
// nothing, and is run again once all that it asked for has come.
import PQueue from "p-queue";
import { poolSize } from "../../base/worker-pool.js";
import { errorAt, ProblemsError } from "../../content/problem.js";
import type { SiteView } from "../site-view.js";
import { markdownAsHtml, siteVariable, type WhenLoaded, whileReading } from "./site-variable.js";

/** Each run gets one step further, as from a post to its description and on to that as markdown. */
const mostRuns = 12;

export async function renderReading(view: SiteView, name: string, variables: object, items: number): Promise<string> {
  const loaded = new Map<string, Map<object | string, object>>();
  const wanted: (() => Promise<void>)[] = [];
  const whenLoaded: WhenLoaded = <Value>(
    about: object | string,
    kind: string,
    load: (view: SiteView) => Promise<Value>,
  ) => {
    const ofKind: Map<object | string, { value?: Value }> = loaded.get(kind) ?? new Map();
    const entry = ofKind.get(about) ?? {};
    if (!ofKind.has(about)) wanted.push(async () => void Object.assign(entry, { value: await load(view) }));
    loaded.set(kind, ofKind.set(about, entry));
    return entry.value;
  };
  const markdownify = (text: string): string =>
    (text.trim() && whenLoaded(text, "markdown", () => markdownAsHtml(view, text))) || "";
  const withSite = { ...variables, site: siteVariable(view) };

  for (let run = 0; run < mostRuns; run++) {
    try {
      const html = whileReading(whenLoaded, () => view.theme.render(name, withSite, view.urls, { items, markdownify }));
      if (wanted.length === 0) return html;
    } catch (error) {
      // It may have failed only for want of what is still to come.
      if (wanted.length === 0) throw error;
    }
    await new PQueue({ concurrency: 2 * poolSize }).addAll(wanted.splice(0));
  }
  const message = `this gives markdownify another text each time that it runs, or nests it too deeply; simplify it`;
  throw new ProblemsError([
    { file: view.theme.files.get(`templates/${name}.liquid`)?.file ?? name, ...errorAt(1, message) },
  ]);
}
