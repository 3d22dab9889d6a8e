import fc from "fast-check";
import { expect, test } from "vitest";
import { readPython } from "../../../server/engines/known/pelican/python-module.js";
import { pythonRegExp } from "../../../server/engines/known/pelican/python-strings.js";

const read = (text) => readPython(["a.py"], (file) => ({ "a.py": text, "base.py": "B = 'base'" })[file]);

test.each([
  [String.raw`A = u'caf\xe9 ' "x" r'\d'`, "café x\\d"],
  ["A = {'a': (1,), 'b': [None, True], **dict(c=-1)}", { a: [1], b: [null, true], c: -1 }],
  ["A = ('a', 'b'),", [["a", "b"]]],
  ["A = dict(a=1, **{'b': 2})", { a: 1, b: 2 }],
  ["B = A = '''x\ny'''", "x\ny"],
  ["A = ['a']; A += ['b']\nA.append('c')\nA.extend(['d'])", ["a", "b", "c", "d"]],
  ["A = {}\nA['a'] = 1\nA.update({'b': 2})", { a: 1, b: 2 }],
  ["from base import *\nA = f'{B}/{{slug}}' + '/%s' % B", "base/{slug}/base"],
  ["A = os.path.join('a', os.environ.get('HOME', 'b'))", "a/b"],
  ["A = 1\ndef f():\n    A = 2\n", 1],
])("%j is plain", (text, value) => {
  expect(read(text).variables.get("A")).toMatchObject({ value, needsCode: false });
});

test.each([
  ["A = f()", undefined],
  ["A = [1, f()]", [1, null]],
  ["A = 1\nif x:\n    A = 2\n", 1],
  ["A = [1]\nfor x in y:\n    A.append(x)\n", [1]],
  ["A = [1]\nA.remove(1)", [1]],
  ["A, B = 1, 2", undefined],
  [`A = ${"(".repeat(100)}1${")".repeat(100)}`, undefined],
  ["B = [f()]\nA = B", [null]],
])("%j needs running", (text, value) => {
  expect(read(text).variables.get("A")).toMatchObject({ value, needsCode: true });
});

test("a bare yield is no slip", () => {
  expect(read("def f():\n    yield\n\nA = 1\n")).toMatchObject({ problems: [], variables: { size: 1 } });
});

test("a value that doubles on every line is given up", () => {
  expect(read(`A = 'x'\n${"A = A + A\n".repeat(40)}`).variables.get("A").needsCode).toBe(true);
});

test("any text gives values or a problem", () => {
  const pieces =
    "A B = += , : ( ) [ ] { } ' \" f' r' ''' \\ \\x4 \\U0011ffff % + ** . 1 None dict A.append if for # ;".split(" ");
  const text = fc
    .array(fc.constantFrom(...pieces, "\n", " ", "\nA = ", "'a'"), { maxLength: 25 })
    .map((all) => all.join(""));
  const property = fc.property(text, (source) => {
    expect(read(source).problems.every(({ line }) => line >= 1 && line <= source.split("\n").length)).toBe(true);
    expect(() => pythonRegExp(source)).not.toThrow();
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});
