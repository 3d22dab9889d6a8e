import type { ExtensionFactory } from "../../types.js";

export const extension: ExtensionFactory = () => ({ breaks: true });
