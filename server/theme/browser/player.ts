// Puts a video's player in the place of its link. Until then, nothing is asked of the video's site.
import { hostedVideoAt } from "../../markdown/video-sites.js";
import { onPressedLink } from "./pressed-link.js";

onPressedLink("a.video-link", (link) => {
  const video = hostedVideoAt(link.href);
  if (!video) return location.assign(link.href);
  const address = new URL(video.frame);
  address.searchParams.set("autoplay", "1");
  const frame = Object.assign(document.createElement("iframe"), {
    className: link.className,
    title: link.textContent,
    allow: "autoplay; encrypted-media; fullscreen; picture-in-picture",
    // YouTube plays nothing for a page that hides where it is.
    referrerPolicy: "strict-origin-when-cross-origin",
    src: address.href,
  });
  link.replaceWith(frame);
  frame.focus();
});
