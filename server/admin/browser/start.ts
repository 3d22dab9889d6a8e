import type { EditorStart } from "./messages.js";
import { startText } from "./page.js";

export const start: EditorStart = JSON.parse(startText);
