import { expect, test } from "vitest";
import { serve } from "../support/blog.js";
import { Repo } from "../support/repo.js";

test("each post that is held back gets a line of its own, up to 50", async () => {
  const posts = Array.from({ length: 53 }, (_, index) => [`articles/${index}.md`, "Secret."]);
  const { logged } = await serve(new Repo().write({ ".gitignore": "*.md", ...Object.fromEntries(posts) }));
  const lines = logged.filter((line) => line.includes("held back"));
  expect(lines).toHaveLength(51);
  expect(lines[50]).toContain("3 more held back");
});
