import { type ToolName, toolNames } from "../elements.js";
import { byId } from "../page.js";
import { formatting } from "./commands.js";

const isMac = /Mac|iPhone|iPad/.test(navigator.platform);
const keys: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Object.entries(formatting).map(([command, { key }]) => [command, key])),
  find: "Mod-f",
};

/** The toolbar is one stop for the Tab key, and the arrows move within it. */
export function connectToolbar(run: (command: ToolName) => void): void {
  const buttons = [...byId("toolbar").querySelectorAll("button")];
  for (const [index, button] of buttons.entries()) {
    const command = toolNames.find((name) => name === button.dataset.command);
    if (!command) continue;
    const key = keys[command]
      ?.replace("Mod", isMac ? "Cmd" : "Ctrl")
      .replace(/-./g, (part) => `+${part.slice(1).toUpperCase()}`);
    button.title = `${button.ariaLabel}${key ? ` (${key})` : ""}`;
    button.onclick = () => run(command);
    // The text keeps the focus, and a phone its keyboard.
    button.onmousedown = (event) => event.preventDefault();
    button.onkeydown = (event) => {
      const steps: Readonly<Record<string, number>> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
      const step = steps[event.key];
      const next = step === undefined ? undefined : buttons.at(step % buttons.length);
      if (!next) return;
      event.preventDefault();
      button.tabIndex = -1;
      next.tabIndex = 0;
      next.focus();
    };
  }
}
