import fc from "fast-check";
import { expect, test } from "vitest";
import { readCsv } from "../../server/content/csv.js";

const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) };

test("a table's cells are read as they were written", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", ",", ";", '"', "\n", " ") }).filter((text) => text.trim() !== "");
  fc.assert(
    fc.property(
      fc.array(fc.record({ a: cell, b: cell })),
      fc.constantFrom(",", ";"),
      fc.string(),
      (rows, sign, noise) => {
        const lines = rows.map(({ a, b }) => [a, b].map((text) => `"${text.replaceAll('"', '""')}"`).join(sign));
        expect(readCsv([`a${sign}b`, ...lines].join("\n"))).toEqual({ rows });
        expect(readCsv(noise).rows).toBeInstanceOf(Array);
      },
    ),
    runs,
  );
});

test("a title above the names is noticed, and a column of row numbers is not", () => {
  expect(readCsv("My links,,\nname,url,note\nA,https://a.example,").fault).toMatchObject({
    severity: "warning",
    message: expect.stringContaining("column 2 has no name"),
  });
  expect(readCsv(",name,\n0,A,")).toEqual({ rows: [{ name: "A" }] });
});

test("a row that is too long costs no other, and a delimiter that is known is not guessed", () => {
  expect(readCsv("name\nA,extra\nB")).toMatchObject({ rows: [{ name: "A" }, { name: "B" }], fault: { line: 2 } });
  expect(readCsv("name\tcity, state, zip\nA\tB", "\t").rows).toEqual([{ name: "A", "city, state, zip": "B" }]);
});
