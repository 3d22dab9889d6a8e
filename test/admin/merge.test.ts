import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergePost } from "../../server/admin/merge/post.js";
import { post, Repo } from "../support/repo.js";

const clean = async (base, yours, theirs) => {
  const { passages, withYours } = await mergePost({ base, yours, theirs });
  return passages.length === 0 ? withYours : null;
};

/** Paragraphs of one to three lines, some of which repeat. */
const baseLines = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.boolean()), { minLength: 2, maxLength: 5 })
  .map((paragraphs) =>
    paragraphs.flatMap(([length, repeats], p) => [
      ...Array.from({ length }, (_, i) => (repeats && i === 0 ? "Again" : `Line ${p}x${i}`)),
      "",
    ]),
  );
const kinds = ["reword", "reword", "delete", "insert", "join", "move", "paragraph", "shared", "blank"];
const edits = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });

function edited(base, steps, side) {
  const lines = [...base];
  for (const [number, [kind, one, other]] of steps.entries()) {
    const [at, word] = [one % Math.max(1, lines.length), `${side}${number}`];
    if (kind === "reword") lines[at] = `${lines[at] ?? ""} ${word}`;
    if (kind === "delete") lines.splice(at, 1 + (other % 3));
    if (kind === "insert") lines.splice(at, 0, word);
    if (kind === "shared") lines.splice(at, 0, "Both add this");
    if (kind === "blank") lines[at] = "";
    if (kind === "paragraph") lines.splice(at, 0, "", word, "");
    if (kind === "join")
      lines.splice(
        at,
        3,
        lines
          .slice(at, at + 3)
          .filter(Boolean)
          .join(" "),
      );
    if (kind === "move") lines.splice(other % Math.max(1, lines.length), 0, ...lines.splice(at, 2));
  }
  return lines;
}

const runs = Number(process.env.RUNS ?? 300);

test(
  "the merge agrees with git merge-file, but lets two writers reword neighbouring lines",
  async () => {
    const folder = new Repo();
    const seen = { clean: 0, conflict: 0, neighbours: 0 };
    const property = fc.asyncProperty(baseLines, edits, edits, async (lines, mine, others) => {
      const [base, yours, theirs] = [lines, edited(lines, mine, "yours"), edited(lines, others, "theirs")].map(
        (text) => `${text.join("\n")}\n`,
      );
      folder.write({ base, yours, theirs });
      const git = (...flags) =>
        spawnSync("git", ["merge-file", "-p", ...flags, "yours", "base", "theirs"], {
          cwd: folder.dir,
          encoding: "utf8",
        });
      const [{ status, stdout }, merged] = [git(), await mergePost({ base, yours, theirs })];
      for (const word of `${yours}${theirs}`.match(/(yours|theirs)\d/g) ?? [])
        expect(word.startsWith("yours") ? merged.withYours : merged.withTheirs).toContain(word);
      const outcome = status === 0 ? "clean" : merged.passages.length > 0 ? "conflict" : "neighbours";
      seen[outcome]++;
      if (outcome === "clean") expect([merged.passages, merged.withYours]).toEqual([[], stdout]);
      if (outcome !== "neighbours") return;
      // In each of git's conflicts, every line of the base is still there on one side, and has a successor on the other.
      const conflicts = [...git("--diff3").stdout.matchAll(/^<{7}.*?\n(.*?)^\|{7}.*?\n(.*?)^={7}\n(.*?)^>{7}/gms)];
      for (const [, ours, old, other] of conflicts.filter(([, ours, , other]) => ours !== other)) {
        const [a, o, b] = [ours, old, other].map((text) => text.split("\n"));
        expect([a.length, b.length]).toEqual([o.length, o.length]);
        for (const [i, line] of o.entries()) {
          expect(a[i] === line || b[i] === line || a[i] === b[i]).toBe(true);
          if (line.trim()) expect([a[i], b[i]]).not.toContain("");
        }
      }
    });
    await fc.assert(property, { numRuns: runs });
    if (process.env.RUNS) console.log(seen);
    expect(Math.min(seen.clean, seen.conflict)).toBeGreaterThan(runs / 10);
  },
  90_000 + runs * 200,
);

test.each([
  ["two paragraphs are joined while the second is deleted", "A.\n\nB.\n\nC.\n", "A. B.\n\nC.\n", "A.\n\nC.\n"],
  ["a line is reworded while its neighbour is deleted", "A.\nB.\n", "A, again.\nB.\n", "A.\n"],
  [
    "both add a description",
    post({ title: "T" }),
    post({ description: "Mine", title: "T" }),
    post({ title: "T", description: "Theirs" }),
  ],
  [
    "a key is changed while it is removed",
    post({ title: "T", tags: "a" }),
    post({ title: "T", tags: "b" }),
    post({ title: "T" }),
  ],
  ["a text holds a NUL, which git will not merge", "\0A.\n\nB.\n", "\0a.\n\nB.\n\nC.\n", "\0A.\n\nb.\n"],
])("it is a conflict when %s", async (_case, base, yours, theirs) => {
  expect([await clean(base, yours, theirs), await clean(base, theirs, yours)]).toEqual([null, null]);
});

test.each([
  ["neighbouring lines", "A.\nB.", "a.\nB.", "A.\nb.", "a.\nb."],
  [
    "keys added in one place",
    post({ title: "T" }),
    post({ title: "T", tags: "a" }),
    post({ title: "T", draft: true }),
    post({ title: "T", tags: "a", draft: true }),
  ],
  [
    "a key removed beside a changed one",
    post({ title: "T", draft: true }),
    post({ title: "U", draft: true }),
    post({ title: "T" }),
    post({ title: "U" }),
  ],
  [
    "the same key added in two places",
    post({ title: "T" }),
    post({ lang: "fr", title: "T" }),
    post({ title: "T", lang: "fr" }, "New."),
    post({ title: "T", lang: "fr" }, "New."),
  ],
  [
    "metadata that both begin",
    "Hot.\n",
    "---\ntitle: T\n---\nHot.\n",
    "---\ndraft: true\n---\nHot.\n",
    "---\ntitle: T\ndraft: true\n---\nHot.\n",
  ],
  [
    "metadata that one takes away",
    "---\ndraft: true\n---\nHot.\n",
    "---\ndraft: true\n---\nCold.\n",
    "Hot.\n",
    "Cold.\n",
  ],
  [
    "TOML",
    '+++\ntitle = "T"\n+++\nHot.\n',
    '+++\ntitle = "T"\na = 1\n+++\nHot.\n',
    '+++\ntitle = "T"\nb = 2\n+++\nHot.\n',
    '+++\ntitle = "T"\na = 1\nb = 2\n+++\nHot.\n',
  ],
  [
    "TOML with a table",
    '+++\ntitle = "T"\n[taxonomies]\ntags = ["a"]\n+++\nHot.\n',
    '+++\ntitle = "T"\ndescription = "D"\n[taxonomies]\ntags = ["a"]\nseries = ["s"]\n+++\nHot.\n',
    '+++\ntitle = "T"\ndraft = true\n[taxonomies]\ntags = ["b"]\n+++\nHot.\n',
    '+++\ntitle = "T"\ndescription = "D"\ndraft = true\n[taxonomies]\ntags = ["b"]\nseries = ["s"]\n+++\nHot.\n',
  ],
  [
    "header lines",
    "Title: T\n\nHot.\n",
    "Title: U\n\nHot.\n",
    "Title: T\nStatus: draft\n\nHot.\n",
    "Title: U\nStatus: draft\n\nHot.\n",
  ],
  [
    "a text that shows markers",
    "<<<<<<< x\n\nA.\n\n=======\n\nB.\n",
    "<<<<<<< x\n\na.\n\n=======\n\nB.\n",
    "<<<<<<< x\n\nA.\n\n=======\n\nb.\n",
    "<<<<<<< x\n\na.\n\n=======\n\nb.\n",
  ],
])("both sides' changes stand: %s", async (_case, base, yours, theirs, wanted) => {
  expect(await clean(base, yours, theirs)).toBe(wanted);
});

test("choosing a side settles only the passages in conflict", async () => {
  const text = (meta, ...paragraphs) => post({ title: "T", ...meta }, paragraphs.join("\n\n"));
  expect(
    await mergePost({
      base: text({}, "A.", "B.", "C."),
      yours: text({}, "My A.", "My B.", "C."),
      theirs: text({ draft: true }, "A.", "Their B.", "Their C."),
    }),
  ).toMatchObject({
    passages: [{ yours: "My B.\n", theirs: "Their B.\n" }],
    withYours: text({ draft: true }, "My A.", "My B.", "Their C."),
    withTheirs: text({ draft: true }, "My A.", "Their B.", "Their C."),
  });
});
