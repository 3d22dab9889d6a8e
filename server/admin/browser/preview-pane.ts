import { reasonOf } from "../../base/errors.js";
import { call } from "./api.js";
import { Frame } from "./frame.js";
import type { Answers, LineProblem } from "./messages.js";
import type { Requests } from "./requests.js";

/** The words round the cursor, and how far through the text it is. */
interface Spot {
  readonly line: string;
  readonly share: number;
}

const pauseMs = 200;
const frame = new Frame("preview", () => follow(spot));
let spot: Spot = { line: "", share: 0 };
let timer: number | undefined;
let round = 0;

export function previewSoon(
  read: () => Requests["preview"],
  onAnswer: (answer: Partial<Answers["preview"]> & { problems: readonly LineProblem[] }) => void,
): void {
  clearTimeout(timer);
  const mine = ++round;
  timer = setTimeout(async () => {
    try {
      const answer = await call("preview", read());
      if (mine !== round) return;
      frame.show(answer.html);
      onAnswer(answer);
    } catch (error) {
      if (mine === round)
        onAnswer({ problems: [{ severity: "warning", line: 1, message: `There is no preview: ${reasonOf(error)}` }] });
    }
  }, pauseMs);
}

const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();

/**
 * Scrolls to the cursor's place. Themes and template tags leave no map from lines to elements, so it is found by its
 * words, and among several with those words, or none, by how far through the post it is.
 */
export function follow(to = spot): void {
  spot = to;
  const { page } = frame;
  const view = page?.defaultView;
  if (!page || !view) return;
  if (to.share === 0) {
    view.scrollTo({ top: 0, behavior: "instant" });
    return;
  }
  const post = page.querySelector("main .prose") ?? page.querySelector("article") ?? page.body;
  const blocks = [...post.querySelectorAll("p, li, h1, h2, h3, h4, h5, h6, pre, tr, dt, dd, figure, img")];
  const wanted = letters(to.line.replace(/^\s*\d+[.)]|\]\([^)]*\)|<[^>]*>|\[\^[^\]]*\]/g, "")).slice(0, 40);
  const alike = wanted
    ? blocks.filter((block) => letters(block.getAttribute("alt") ?? block.textContent ?? "").includes(wanted))
    : [];
  const places = new Map(blocks.map((block, index) => [block, (index + 1) / blocks.length]));
  const distance = (block: Element): number => Math.abs((places.get(block) ?? 0) - to.share);
  const [nearest] = (alike.length > 0 ? alike : blocks).toSorted((a, b) => distance(a) - distance(b));
  const { top = 0, bottom = 0 } = nearest?.getBoundingClientRect() ?? {};
  const isInSight = top >= 0 && bottom <= view.innerHeight;
  if (!isInSight) view.scrollBy({ top: top - view.innerHeight / 4, behavior: "instant" });
}
