import { EditorView } from "@codemirror/view";
import { reasonOf } from "../../base/errors.js";
import { call } from "./api.js";
import { showDetails } from "./details-panel.js";
import { frameOf } from "./frame.js";
import { byId } from "./page.js";
import { place } from "./shown-post.js";
import { endOfMetadata } from "./writing/look.js";
import { extend, showProblems, typedText, view } from "./writing/text-area.js";

const pauseMs = 200;
const frame = frameOf("preview", follow);
let timer: number | undefined;

extend(EditorView.updateListener.of(({ selectionSet }) => selectionSet && follow()));
byId("show-preview").addEventListener("click", () => requestAnimationFrame(follow));

/** Shows the text's page, problems, length and details once the writer pauses. */
export function previewSoon(): void {
  clearTimeout(timer);
  const mine = setTimeout(async () => {
    try {
      const { html, problems, words, details } = await call("preview", { ...place(), text: typedText() });
      if (mine !== timer) return;
      frame.show(html);
      showProblems(problems);
      byId("words").textContent = `${words.toLocaleString("en")} ${words === 1 ? "word" : "words"}`;
      showDetails(details);
    } catch (error) {
      const message = `There is no preview: ${reasonOf(error)}`;
      if (mine === timer) showProblems([{ severity: "warning", line: 1, message }]);
    }
  }, pauseMs);
  timer = mine;
}

const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();

/**
 * Scrolls to the cursor's place. Themes and template tags leave no map from lines to elements, so it is found by its
 * words, and among several with those words, or none, by how far through the post it is.
 */
function follow(): void {
  const page = frame.page();
  const pane = page?.defaultView;
  if (!page || !pane) return;
  const [{ doc, selection }, start] = [view.state, endOfMetadata(view.state)];
  const line = doc.lineAt(selection.main.head).text;
  const share = Math.max(0, selection.main.head - start) / Math.max(1, doc.length - start);
  if (share === 0) {
    pane.scrollTo({ top: 0, behavior: "instant" });
    return;
  }
  const post = page.querySelector("main .prose") ?? page.querySelector("article") ?? page.body;
  const blocks = [...post.querySelectorAll("p, li, h1, h2, h3, h4, h5, h6, pre, tr, dt, dd, figure, img")];
  const wanted = letters(line.replace(/^\s*\d+[.)]|\]\([^)]*\)|<[^>]*>|\[\^[^\]]*\]/g, "")).slice(0, 40);
  const alike = wanted
    ? blocks.filter((block) => letters(block.getAttribute("alt") ?? block.textContent ?? "").includes(wanted))
    : [];
  const places = new Map(blocks.map((block, index) => [block, (index + 1) / blocks.length]));
  const distance = (block: Element): number => Math.abs((places.get(block) ?? 0) - share);
  const [nearest] = (alike.length > 0 ? alike : blocks).toSorted((a, b) => distance(a) - distance(b));
  const { top = 0, bottom = 0 } = nearest?.getBoundingClientRect() ?? {};
  const isInSight = top >= 0 && bottom <= pane.innerHeight;
  if (!isInSight) pane.scrollBy({ top: top - pane.innerHeight / 4, behavior: "instant" });
}
