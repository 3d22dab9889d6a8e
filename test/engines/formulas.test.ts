import fc from "fast-check";
import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { follow } from "../../server/engines/formulas/formula.js";
import { readModule } from "../../server/engines/formulas/modules.js";
import { termOf } from "../../server/engines/formulas/terms.js";

const data = { title: "Green Tea", date: "2020-01-02", tags: ["hot"] };
function followed(code) {
  const formula = readModule("a.ts", `const f = ${code}`).find("f");
  return formula && follow(formula, termOf(data), DateTime.utc(2026));
}

test.each([
  ['({ title }) => title.toLowerCase().replace(/\\s+/g, "-")', "green-tea"],
  ['(d) => d.date.getFullYear() + "/" + String(d.date.getMonth() + 1).padStart(2, "0")', "2020/01"],
  ['(d) => { const [day] = d.date.toISOString().split("T"); const unused = fetch(); return day; }', "2020-01-02"],
  ['(d) => { if (process.env.NODE_ENV !== "production") return 1; return d.wip?.trim() ?? 2; }', 2],
  ['(d) => d.date < new Date() && !d.tags.some((tag) => tag === "hot")', false],
  ["(d) => d.constructor ?? d.__proto__", undefined],
])("%s is followed", (code, result) => {
  expect(followed(code)).toEqual({ result });
});

test.each([
  '(d) => d.title.constructor.constructor("return process")()',
  '() => require("node:fs")',
  "() => globalThis",
  "() => process.env.HOME",
  "() => { while (true); }",
  "(d) => f(d) + f(d)",
  "() => { const a = a; return a; }",
  '() => f(""); const g = (text) => g(text + text + "a")',
  '(d) => { let path = "a"; path += d.title; return path; }',
])("%s is given up", (code) => {
  expect(followed(code)).toBeUndefined();
});

test("no code makes it throw", () => {
  const piece = fc.constantFrom(..."d .title .tags .map .replace f (d) (f) ( ) ! + ?. ?? [0] /a/g 1 this".split(" "));
  const property = fc.property(
    fc.array(piece, { maxLength: 6 }),
    (pieces) => void followed(`(d) => d${pieces.join("")}`),
  );
  expect(() => fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) })).not.toThrow();
});
