import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { mergeLinks } from "../../server/admin/edits/link-settings.js";
import { withYamlValue } from "../../server/admin/metadata/in-yaml.js";
import { withYamlItems } from "../../server/admin/metadata/in-yaml-list.js";

const kept = (from, changes = {}) => ({ from, changes });

test.each([
  ["k: [a, b] # c\n", [kept(1), kept(0), { added: "x, y" }], 'k: [b, a, "x, y"] # c\n'],
  ["k: [ a, b ]", [kept(1)], "k: [ b ]"],
  ["k: [ # all\n  a, # one\n  b # two\n]\n", [kept(1), kept(0)], "k: [ # all\n  b, # two\n  a # one\n]\n"],
  ["k: [a, b, # two\n  c]\n", [kept(2), kept(1)], "k: [\n  c,\n  b # two\n  ]\n"],
  ["k:\n-\n  a # one\n", [kept(0), { added: "b" }], "k:\n-\n  a # one\n- b\n"],
  ["k:\n# one\n- a\n- b # two", [kept(1), kept(0), { added: "c" }], "k:\n- b # two\n# one\n- a\n- c"],
  ["k:\n  - a # one\n  - b\n# next\nz: 1\n", [kept(1)], "k:\n  # one\n  - b\n# next\nz: 1\n"],
])("an item's comments move with it, and outlast it: %j", (source, items, result) => {
  expect(withYamlItems(source, "k", items)).toBe(result);
});

const forms = [
  "k: # c0\n  # c1\n  - title: A # c2\n    url: /a\n    icon: x\n    # c3\n\n  - {title: B, url: /b} # c4\n  - url: '/c'\n    title: \"C\"\n    sub:\n      - 1 # c5\n# c6\nz: 1\n",
  "k:\n-   title: >- # c0\n      A\n    url: /a\n-\n  title: B\n  url: /b # c1\n- title: C\n  url: /c\n  note: |\n    # text\nz: 1",
  "k: [{title: A, url: /a, icon: x}, {title: B, url: /b},{title: C, url: /c}] # c0\nz: 1\n",
  "k: [ # c0\n  {title: A, url: /a}, # c1\n  # c2\n  {title: B, url: /b}, {title: C, url: /c}, # c3\n]\nz: 1\n",
  "k:\n  [{title: A, url: /a}, # c0\n   {title: B, # c1\n    url: /b},\n   {title: C, url: /c}]\nz: 1\n",
];

test("any change to a list gives the list that was meant, with every comment and other key", () => {
  const title = fc.constantFrom("Tea", "a, b", "no", "it's: #1", "[x]", "---", "12", "é ü");
  const edit = fc.record({ from: fc.nat(4), title: fc.option(title, { nil: undefined }) });
  const edits = fc.uniqueArray(edit, { selector: ({ from }) => from, minLength: 1 });
  const commentsIn = (text) => text.match(/# c\d/g).sort();
  const property = fc.property(fc.constantFrom(...forms), edits, (source, edits) => {
    const before = parse(source).k;
    const items = edits.map(({ from, title }) =>
      before[from] ? kept(from, title ? { title } : {}) : { added: { title: title ?? "New", url: "/new" } },
    );
    const result = withYamlItems(source, "k", items);
    expect(parse(result)).toEqual({
      k: items.map((item) => item.added ?? { ...before[item.from], ...item.changes }),
      z: 1,
    });
    expect(commentsIn(result)).toEqual(commentsIn(source));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
});

test("a post's metadata keeps the comments of a value that is replaced or removed", () => {
  expect(withYamlValue("draft: true # until Monday\nz: 1\n", ["draft"], undefined)).toBe("# until Monday\nz: 1\n");
  expect(withYamlValue("tags:\n  - a # main\n  - b\nz: 1\n", ["tags"], ["a"])).toBe("tags:\n  # main\n  - a\nz: 1\n");
});

test.each([
  ["someone else's order holds", "abc", "abcd", "cba", "cbad"],
  ["the writer's order holds", "abc", "bac", "abxc", "baxc"],
  ["both remove", "abc", "bc", "ab", "b"],
  ["both add the same", "a", "ax", "ax", "ax"],
])("when two people change the menu, %s", (_what, base, typed, present, merged) => {
  const links = (letters) => [...letters].map((title) => ({ title, url: `/${title}` }));
  expect(mergeLinks(links(typed), links(present), links(base)).map(({ value }) => value)).toEqual(links(merged));
});
