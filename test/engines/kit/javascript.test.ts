import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { readScript } from "../../../server/engines/kit/javascript/literals.js";
import { evaluateModule } from "../../../server/engines/kit/javascript/modules.js";
import { callValue, globalScope, isUnknown, memberOf, unknown } from "../../../server/engines/kit/javascript/values.js";

const exportsOf = (code) => evaluateModule(readScript("a.js", code), globalScope(), () => unknown).exports;
const worked = (code) => callValue(memberOf(exportsOf(code), "result"));

/** Node itself gives the right answer. Only it knows the names `yes`, `no` and `extra`. */
function run(code) {
  const exports = { result: () => undefined };
  runInNewContext(code, { exports, yes: true, no: false, extra: { ok: false } });
  return exports.result();
}

/** The same statements at a file's top, in a function, and at the top with a function that looks at them later. */
const placings = (statements, result) => [
  `${statements}; const value = ${result}; exports.result = () => value;`,
  `exports.result = () => { ${statements}; return ${result}; };`,
  `${statements}; exports.result = () => ${result};`,
];

test.each([
  ["let ok = true; ok = false", "ok"],
  ["const a = []; a.push(1)", "a.length"],
  ["const o = { list: [] }; o.list.push(1)", "o.list.length"],
  ["const o = { ok: true }; o.ok = false", "o.ok"],
  ["let ok = true; { let ok = 1; ok = 2; }", "ok"],
  ["let ok = true; if (ok) { const n = false; ok = n; }", "ok"],
  ["var ok = true; { var ok = false; }", "ok"],
  ["let a = 1, b = 2; [a, b] = [b, a]", "a"],
  ["const ok = later(); function later() { return false; }", "ok"],
  ["const o = { ok: true }; const copy = { ...o }; copy.ok = false", "o.ok"],
  ["const o = { tags: [1] }; const { tags } = o; o.title = 1", "tags.length"],
  ["const o = { ok: true }; const look = (one) => one.ok; look(o)", "o.ok"],
  ["const a = [1, 1]", "a.filter((n, i, all) => all.indexOf(n) === i).length"],
])("after `%s`, %s is worked out", (statements, result) => {
  for (const code of placings(statements, result)) expect(worked(code), code).toBe(run(code));
});

test.each([
  ["const a = []; const b = a; b.push(1)", "a.length"],
  ["const a = []; const b = a; a.push(1)", "b.length"],
  ["const a = []; const o = { a }; o.a.push(1)", "a.length"],
  ["const a = []; const o = { a }; a.push(1)", "o.a.length"],
  ["const o = { a: [] }; const { a } = o; a.push(1)", "o.a.length"],
  ["const o = { a: [] }; const { a } = o; o.a.push(1)", "a.length"],
  ["const o = { ok: true }; const p = o; const q = p; q.ok = false", "o.ok"],
  ["const o = { ok: true }; const p = no || o; p.ok = false", "o.ok"],
  ["const o = { ok: true }; Object.assign(o, extra)", "o.ok"],
  ["const o = { ok: true }; delete o.ok", "o.ok"],
  ["const o = { ok: true }; const hide = (one) => { one.ok = false; }; hide(o)", "o.ok"],
  [
    "const o = { ok: true }; const set = (one) => { one.ok = false; }; const hide = (one) => { set(one); }; hide(o)",
    "o.ok",
  ],
  ["const o = { ok: true }; const tools = { hide(one) { one.ok = false; } }; tools.hide(o)", "o.ok"],
  ["const o = { ok: true, hide() { this.ok = false; } }; o.hide()", "o.ok"],
  ["const a = []; const fill = (list) => list.push(1); const n = fill(a)", "a.length"],
  ["const a = [1]; const last = a.pop()", "a.length"],
  ["const a = [1]; a.length = 0", "a.length"],
  ["const a = [1]; if (a.shift()) {}", "a.length"],
  ["const a = []; a?.push(1)", "a.length"],
  ["const a = [{ ok: true }]; for (const one of a) one.ok = false", "a[0].ok"],
  ["const a = [{ ok: true }]; a.forEach((one) => { one.ok = false; })", "a[0].ok"],
  ["const a = [{ ok: true }]; a.map((one) => { one.ok = false; })", "a[0].ok"],
  ["let n = 0; n++", "n"],
  ["let ok = true; ok &&= false", "ok"],
  ["let ok = true; yes && (ok = false)", "ok"],
  ["let ok = true; const other = (ok = false)", "ok"],
  ["let ok = true; const hide = () => { ok = false; }; ok = true; hide()", "ok"],
  ["let ok = true; const look = () => ok; ok = false", "look()"],
  ["let ok = true; const early = look(); ok = false; function look() { return ok; }", "early"],
  ["let ok = true; try { ok = false; } catch {}", "ok"],
  ["let ok = true; for (ok of [false]) {}", "ok"],
  ["let ok = true; if (yes) ok = false", "ok"],
  ["let ok = no; { const ok = true; }", "ok"],
  ["let o = { ...extra }; if (no) o = { ...extra, n: 1 }", "o.ok"],
  ["const o = { ok: true, ...extra }", "o.ok"],
  ["const o = { get ok() { return false; } }", "!o.ok"],
  ["const ok = 1; const f = function ok() { return typeof ok; }", "f()"],
  ["const ok = () => true; const f = () => { return ok(); function ok() { return false; } }", "f()"],
  ["const f = () => { let ok = no; { const ok = true; if (!ok) return 1; } return ok; }", "f()"],
  ["const f = () => { for (const n of [1]) if (n) return false; return true; }", "f()"],
  ["const f = () => { block: { if (yes) break block; return true; } return false; }", "f()"],
  ["const f = (ok) => { const look = () => ok; ok = false; return look(); }", "f(true)"],
  ["const ok = no && undefined", "ok"],
  ["const a = [1]", "a.includes(1, 1)"],
])("after `%s`, %s is right or unknown", (statements, result) => {
  for (const code of placings(statements, result)) {
    const value = worked(code);
    if (!isUnknown(value)) expect(value, code).toBe(run(code));
    else expect(value.causes, code).not.toEqual([]);
  }
});

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

test.each([
  ["calls itself twice", "const f = () => f() + f(); const r = f();"],
  ["doubles a text", `let r = "x"; ${lines(60, () => "r = r + r;")}`],
  ["joins long texts", `let t = "x"; ${lines(19, () => "t = t + t;")} const r = t.slice(0, 9000).split("").join(t);`],
  ["doubles a list", `let r = [1]; ${lines(60, () => "r = [...r, ...r];")}`],
  [
    "compares objects that double",
    `let a = {}, b = {}; ${lines(60, () => "a = { x: a, y: a }; b = { x: b, y: b };")} if (yes) a = b; const r = a.x.z.z();`,
  ],
  ["forks at every line", `const r = (() => { ${lines(90, (n) => `if (yes) { if (no) return ${n}; }`)} })();`],
  ["assigns thousands of times", `let r = yes; ${lines(2900, () => "r = r + 1;")}`],
  ["requires an object", "const r = require({});"],
])("a script that %s comes to an end", (_, code) => {
  expect(readScript("a.js", code).problems).toEqual([]);
  expect(isUnknown(worked(`${code} exports.result = () => r;`))).toBe(true);
});

test.each([`a${".b()".repeat(20_000)};`, `let a; ${"a = 1;".repeat(20_000)}`, `a = ${"[".repeat(20_000)}`])(
  "a script that would use up the stack is refused (%#)",
  (code) => expect(readScript("a.js", code).problems).toMatchObject([{ severity: "error", file: "a.js" }]),
);

test.each([
  'const exclude = []; exclude.push("a"); export default { exclude };',
  'const config = { exclude: [] }; config.exclude = ["a"]; module.exports = config;',
  'function other() { const exclude = []; } export default () => { const exclude = ["a"]; return { exclude }; };',
])("a config's settings are those that it ends with: %s", (code) => {
  expect(readScript("a.js", code).exported).toEqual({ exclude: ["a"] });
});

test.each([
  'const config = { exclude: ["a"] }; module.exports = config; config.title = "Tea";',
  'const base = { exclude: ["a"] }; Object.assign(base, more); export default { ...base };',
  'const base = { exclude: ["a"] }; export default () => { later(() => { base.n++; }); return { exclude: base.exclude }; };',
  'module.exports = () => ({ exclude: ["a"] }); module.exports.title = "Tea";',
])("a setting is not lost to a change that cannot be followed: %s", (code) => {
  expect(readScript("a.js", code).exported).toEqual({ exclude: ["a"] });
});

test("a flag that may have been turned round is unknown", () => {
  const code = "const data = { draft: false }; if (process.env.CI) data.draft = true; module.exports = data;";
  expect(readScript("a.js", code).exported).toEqual({ draft: null });
});

test.each([
  ['if (process.env.CI) exclude.push("b");', null],
  ["for (const one of more) exclude.push(one);", ["a", null]],
])("after `%s`, a list of patterns is not taken for what it was", (statement, exclude) => {
  const code = `const exclude = ["a"]; ${statement} export default { exclude };`;
  expect(readScript("a.js", code).exported).toEqual({ exclude });
});
