/** Calls `open` in place of following such a link, unless the reader wants a new tab or the theme's script has taken the press. */
export function onPressedLink(selector: string, open: (link: HTMLAnchorElement) => void): void {
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest(selector) : null;
    const isModified = event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
    if (!(link instanceof HTMLAnchorElement) || isModified || event.defaultPrevented) return;
    event.preventDefault();
    open(link);
  });
}
