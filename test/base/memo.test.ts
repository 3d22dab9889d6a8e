import { expect, test } from "vitest";
import { memoByText } from "../../server/base/memo.js";

test("a text's result is worked out once, even if it is undefined, until there are too many texts", () => {
  const asked = [];
  const recall = memoByText((text) => void asked.push(text), 2);
  for (const text of ["a", "b", "a", "b", "c", "c", "a"]) recall(text);
  expect(asked).toEqual(["a", "b", "c", "a"]);
});
