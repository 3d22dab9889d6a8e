import type { Config } from "../../content/config.js";

export interface Project {
  readonly owner: string;
  readonly name: string;
  /** Undefined for the README. */
  readonly file: string | undefined;
}

/** Entries are `name`, `owner/name` or nabe's `name:file`, where `github.ext` completes a file without an extension. */
export function projectsOf({ github }: Config): Project[] {
  return github.projects.map((entry) => {
    const [repository = "", file] = entry.split(":");
    const [name = "", owner = github.user ?? ""] = repository.split("/").reverse();
    const ending = file?.includes(".") ? "" : `.${typeof github.ext === "string" ? github.ext : "md"}`;
    return { owner, name, file: file && file + ending };
  });
}

export function findProject(config: Config, name: string): Project | undefined {
  return projectsOf(config).find((project) => project.name === name);
}
