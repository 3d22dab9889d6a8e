import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { build } from "../../server/cli/build.js";
import { applyEdit, filesIn, linkedBlog, randomEdits } from "../support/random-edits.js";
import { Repo } from "../support/repo.js";

test("after any edit, an incremental export equals a fresh one byte for byte", async () => {
  const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => quiet.mockRestore());
  const property = fc.asyncProperty(randomEdits, async (edits) => {
    const [repo, kept] = [linkedBlog(), new Repo()];
    await build(repo.dir, { out: kept.dir });
    for (const edit of edits) {
      await applyEdit(repo, edit);
      const fresh = new Repo();
      await build(repo.dir, { out: kept.dir });
      await build(repo.dir, { out: fresh.dir });
      expect(filesIn(kept), edit.join()).toEqual(filesIn(fresh));
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2), endOnFailure: true });
});
