import type { Engine } from "./engine.js";

/** In the order in which they are asked to recognise a folder. */
export const engines: readonly Engine[] = [];
