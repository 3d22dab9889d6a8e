import { expect, test } from "vitest";
import { withLoader } from "../../server/cli/with-loader.js";
import { differences } from "../../server/git/checkout.js";
import { readChanges } from "../../server/publish/read-changes.js";
import { newRepo, png } from "../support/repo.js";

test("under an engine, a rehearsal reads each text whatever its ending or encoding, and holds no other file", async () => {
  const repo = newRepo({ "_config.yml": "title: Tea\n", "_posts/2020-01-01-a.md": "---\n---\nA." });
  const texts = { "_includes/list.inc": "Text.", Gemfile: "Text.", "wide.lua": Buffer.from("\ufeffText.", "utf16le") };
  repo.commit({ ...texts, "a.png": png(2, 2), "a.woff2": Buffer.from("wOF2\0\x01\0\0\0\0\x7f") });
  const changes = await withLoader(repo.dir, undefined, async (loader) => {
    const site = await loader.load();
    return readChanges(site.repository, site, await differences(site.repository, "HEAD~", "HEAD"));
  });
  expect(changes.size).toBe(5);
  expect([...changes].flatMap(([file, { bytes }]) => (bytes ? file : [])).sort()).toEqual(Object.keys(texts).sort());
});
