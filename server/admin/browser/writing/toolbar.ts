// The toolbar is one stop for the Tab key, and the arrows move within it.
import { redo, undo } from "@codemirror/commands";
import { openSearchPanel } from "@codemirror/search";
import { chooseFile } from "../dialogs/files.js";
import { type ToolName, toolNames } from "../elements.js";
import { byId } from "../page.js";
import { act } from "../turns.js";
import { pickFiles } from "../uploads.js";
import { formatting } from "./commands.js";
import { view } from "./text-area.js";

/** What each button does. A tool that has a shortcut works on the text, so its button gives the text the focus. */
const tools: Readonly<Record<ToolName, { key?: string; run(text: typeof view): unknown }>> = {
  undo: { key: "Mod-z", run: undo },
  redo: { key: "Mod-Shift-z", run: redo },
  ...formatting,
  upload: { run: () => pickFiles() },
  files: { run: () => act(() => chooseFile(false)) },
  find: { key: "Mod-f", run: openSearchPanel },
};

const modifier = /Mac|iPhone|iPad/.test(navigator.platform) ? "Cmd" : "Ctrl";
const buttons = [...byId("toolbar").querySelectorAll("button")];
for (const [index, button] of buttons.entries()) {
  const command = toolNames.find((name) => name === button.dataset.command);
  if (!command) continue;
  const { key, run } = tools[command];
  const keys = key?.replace("Mod", modifier).replace(/-./g, (part) => `+${part.slice(1).toUpperCase()}`);
  button.title = `${button.ariaLabel}${keys ? ` (${keys})` : ""}`;
  button.onclick = () => {
    if (key) view.focus();
    run(view);
  };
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
