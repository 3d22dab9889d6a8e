// CI has ten minutes. What only repeats a test in another theme, engine or transport, or is very slow, needs LONG=1.
import { test } from "vitest";

export const isLong = Boolean(process.env.LONG);

export const longTest = test.skipIf(!isLong);

/** The cases that only a long run adds to a table. */
export const inLongRun = (...cases) => (isLong ? cases : []);
