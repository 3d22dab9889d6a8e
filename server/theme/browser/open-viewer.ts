import PhotoSwipe, { type SlideData } from "photoswipe";
import styles from "photoswipe/style.css";

const ownStyles = `
.pswp__caption { position: absolute; inset: auto 0 0; padding: 0.9rem 1.25rem; background: #000b; color: #fff;
  font: 0.95rem / 1.5 system-ui, sans-serif; text-align: center; }
.pswp__caption:empty { display: none; }
img.pswp__img { background: #fff; }`;
document.head.append(Object.assign(document.createElement("style"), { textContent: styles + ownStyles }));

const words: string[] = JSON.parse(document.querySelector<HTMLElement>("[data-extra=viewer]")?.dataset.words ?? "[]");
const [closeTitle, zoomTitle, arrowPrevTitle, arrowNextTitle, errorMsg] = words;

/** The size in the page may be one that the writer chose, so the file's own is taken where it is known. */
function slideOf(link: HTMLAnchorElement): SlideData {
  const image = link.querySelector("img") ?? new Image();
  const { srcset, alt, currentSrc, naturalWidth, naturalHeight } = image;
  const given = (side: string): number => Number(image.getAttribute(side));
  const ratio = naturalWidth / naturalHeight || given("width") / given("height") || 1.5;
  const copies = srcset.match(/\d+(?=w(?:,|$))/g)?.map(Number);
  const isDrawing = /\.svg$/i.test(link.pathname);
  const width = copies ? Math.max(...copies) : (!isDrawing && (naturalWidth || given("width"))) || 1600;
  const caption = link.closest("figure")?.querySelector("figcaption")?.textContent ?? alt;
  return { src: link.href, srcset, msrc: currentSrc, element: link, width, height: width / ratio, alt, caption };
}

/** Shows a photo, and from there the others of its page. */
export function openViewer(link: HTMLAnchorElement): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>("a.enlarge:has(img)")].filter(
    (one) => one.offsetParent,
  );
  const viewer = new PhotoSwipe({
    dataSource: links.map(slideOf),
    index: links.indexOf(link),
    bgOpacity: 1,
    loop: false,
    ...{ closeTitle, zoomTitle, arrowPrevTitle, arrowNextTitle, errorMsg },
  });
  viewer.on("uiRegister", () =>
    viewer.ui?.registerElement({
      name: "caption",
      appendTo: "root",
      onInit(element) {
        element.ariaLive = "polite";
        viewer.element?.setAttribute("aria-label", zoomTitle ?? "");
        viewer.on("change", () => element.replaceChildren(viewer.currSlide?.data.caption ?? ""));
      },
    }),
  );
  // A picture on another site that the page had not yet loaded tells its shape only now.
  viewer.on("loadComplete", ({ content: { element, data, index } }) => {
    if (!(element instanceof HTMLImageElement) || data.srcset || data.msrc || !element.naturalWidth) return;
    Object.assign(data, { width: element.naturalWidth, height: element.naturalHeight, msrc: element.src });
    viewer.refreshSlideContent(index);
  });
  // The browser's Back closes the viewer, as readers on a phone expect.
  const goBack = (): void => history.back();
  history.pushState(history.state, "");
  viewer.on("close", goBack);
  const onBack = (): void => {
    viewer.off("close", goBack);
    viewer.close();
  };
  addEventListener("popstate", onBack, { once: true });
  viewer.init();
}
