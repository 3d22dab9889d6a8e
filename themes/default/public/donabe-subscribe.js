// Puts a button beside each feed's address. Without it, one click still selects the whole address.
const status = document.getElementById("copy-status");
const { copy, copied } = status.dataset;
let lastUsed;

function addButton(row) {
  const address = row.querySelector("code");
  const name = row.querySelector("dt").textContent;
  const button = Object.assign(document.createElement("button"), { textContent: copy, ariaLabel: `${copy}: ${name}` });
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(address);
    await navigator.clipboard.writeText(address.textContent);
    if (lastUsed) lastUsed.textContent = copy;
    lastUsed = button;
    button.textContent = copied;
    status.textContent = `${copied}: ${name}`;
  });
  address.after(button);
}

// Browsers give no clipboard to a page that came over plain HTTP.
if (navigator.clipboard) document.querySelectorAll(".feeds > div").forEach(addButton);
