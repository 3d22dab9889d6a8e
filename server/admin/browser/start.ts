import type { Start } from "./messages.js";
import { startText } from "./page.js";

export const start: Start = JSON.parse(startText);
