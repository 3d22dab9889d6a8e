// A button to copy each block of code, also in a page that a theme draws later.
const { copy, copied } = document.querySelector("script[data-copy]").dataset;

/** Without the lines that it shows as removed. */
function codeIn(pre) {
  const code = pre.cloneNode(true);
  for (const removed of code.querySelectorAll("del.line")) {
    if (removed.nextSibling?.data) removed.nextSibling.data = removed.nextSibling.data.slice(1);
    removed.remove();
  }
  return code.textContent.replace(/\n$/, "");
}

function addButtons() {
  for (const pre of document.querySelectorAll(".prose pre:has(> code):not(.diff *, .copy-code + *)")) {
    const button = Object.assign(document.createElement("button"), {
      type: "button",
      textContent: copy,
      ariaLive: "polite",
    });
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(codeIn(pre));
      button.textContent = copied;
      setTimeout(() => button.replaceChildren(copy), 2000);
    });
    const holder = Object.assign(document.createElement("div"), { className: "copy-code" });
    holder.append(button);
    pre.before(holder);
  }
}

// A page that came over plain HTTP has no clipboard.
if (navigator.clipboard) {
  addButtons();
  new MutationObserver(addButtons).observe(document.querySelector("main") ?? document.body, { childList: true });
}
