// A wide screen has the text on one side and the preview or the details on the other. A narrow one has one of the three.
import { byId, setPressed } from "./page.js";

const panes = ["text", "preview", "details"] as const;
const narrow = matchMedia("(max-width: 52rem)");
const { dataset } = byId("panes");

function markTabs(): void {
  for (const pane of panes) setPressed(`show-${pane}`, pane === (narrow.matches ? dataset.pane : dataset.side));
}

export function showPane(pane: (typeof panes)[number]): void {
  dataset.pane = pane;
  if (pane !== "text") dataset.side = pane;
  markTabs();
}

for (const pane of panes) byId(`show-${pane}`).onclick = () => showPane(pane);
narrow.onchange = markTabs;
markTabs();
