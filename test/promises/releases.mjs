// The blog of each recorded release, by the release's commit.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeBlog as makeSecondBlog } from "./30735fe/blog.mjs";
import { makeBlog as makeThirdBlog } from "./b631fda/blog.mjs";
import { secondScript } from "./b631fda/editor-script.mjs";
import { makeBlog as makeFirstBlog, writeFiles } from "./blog.mjs";
import { importCommits } from "./commits.mjs";
import { firstScript } from "./observe-editor.mjs";
import { readRecord } from "./record.mjs";

/** `makeBlog` gives an empty folder the blog's commits and refs, and returns the id of the one that is checked out. */
export const releases = {
  "302cda4": { configFile: "config.yml", makeBlog: makeFirstBlog },
  "30735fe": {
    configFile: "donabe.yml",
    editorScripts: [firstScript],
    makeBlog(dir) {
      makeSecondBlog(dir);
      return importCommits(dir, readRecord("30735fe", "commits").stream);
    },
  },
  b631fda: {
    configFile: "donabe.yml",
    editorScripts: [firstScript, secondScript],
    makeBlog(dir) {
      makeThirdBlog(dir);
      return importCommits(dir, readRecord("b631fda", "commits").stream);
    },
  },
};

/** The releases whose records hold a team's work and the editor's answers. */
export const releasesWithTeams = Object.keys(releases).filter((commit) => releases[commit].editorScripts);

/** Adds all that the release kept in the git directory. Its hooks will look for donabe in `install`. */
export function restoreStoredFiles(commit, dir, install) {
  for (const [file, content] of Object.entries(readRecord(commit, "stored", { install, node: process.execPath }))) {
    writeFiles(dir, { [file]: typeof content === "string" ? content : "" });
    if (content.base64) writeFileSync(join(dir, file), content.base64, "base64");
  }
}
