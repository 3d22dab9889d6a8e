import { cpSync } from "node:fs";
import { projectDir } from "./command.js";
import { newRepo } from "./repo.js";

/** The demo blog in a repository of its own, with two versions of its first post. */
export function copyOfDemo(moreConfig = "") {
  const repo = newRepo();
  for (const name of ["articles", "config.yml"]) cpSync(projectDir + name, repo.path(name), { recursive: true });
  const welcome = repo.read("articles/welcome.md");
  repo.commit({ "config.yml": repo.read("config.yml") + moreConfig, "articles/welcome.md": null });
  repo.commit(
    { "articles/welcome.md": welcome.replace("no database", "no server-side store") },
    { date: "2024-02-01" },
  );
  repo.commit(
    { "articles/welcome.md": welcome },
    { date: "2024-03-01", message: "Say it plainly\n\nCorrection: It is a database that it lacks." },
  );
  return repo;
}
