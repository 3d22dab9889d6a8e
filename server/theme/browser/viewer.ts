// All that a page with photos loads before one is pressed.
import { onPressedLink } from "./pressed-link.js";

onPressedLink("a.enlarge:has(img)", (link) =>
  import("./open-viewer.js").then(
    ({ openViewer }) => openViewer(link),
    () => location.assign(link.href),
  ),
);
