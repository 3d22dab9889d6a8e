// A script's run through the editor's actions that b631fda added.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { photo } from "../30735fe/blog.mjs";
import { logIn, token } from "../serving.mjs";

export async function secondScript(origin, dir, { steps, step, read }) {
  const { api, form, get, upload } = await logIn(origin, { token, name: "Bo", email: "bo@kiln.example" });
  const file = "posts/spout.md";
  const address = "/blog/article/spout";
  const opened = async () => (await api("open", { file })).json.text;

  const { text: base, id } = (await step("open", api("open", { file }))).json;
  const edited = (words) => base.replace("A sharp lip is dry.", words);
  const proposed = await api("save", { file, id, base, text: edited("Go slowly."), propose: true });
  await step("correct", api("save", { file, id, base, text: edited("Breathe out."), correction: "Lips drip." }));
  const { corrections } = (await (await fetch(`${origin}${address}.json`)).json()).article;
  steps.correct.corrections = corrections.map(({ text }) => text);

  const { branch } = proposed.json.post;
  const { commits } = (await step("conflicts", api("conflicts", { branch }))).json;
  await step("settle", api("settle", { branch, commits, choices: [{ file, side: "yours" }] }));
  const commit = execFileSync("git", ["rev-parse", branch], { cwd: dir, encoding: "utf8" }).trim();
  await step("publish what is settled", form("/proposal/publish", { branch, commit }));
  await read("publish what is settled", address);

  const deleted = await step("put in the trash", api("delete", { file, base: await opened() }));
  await read("put in the trash", address);
  await step("open /admin/trash", get("/trash"));
  await step("take from the trash", form("/trash/restore", { file, commit: deleted.json.commit, undo: "1" }));
  await read("take from the trash", address);

  const draft = "posts/raku.md";
  await upload({ file: draft, name: "spare.png" }, Buffer.concat([photo, Buffer.from("\n")]));
  const spare = (await api("files", { file: draft })).json.files.find(({ isUsed }) => !isUsed).file;
  await step("delete files", api("delete-files", { file: draft, files: [spare] }));
  steps["delete files"].isOnDisk = existsSync(join(dir, spare));

  await form("/people/invite", { name: "Ed", role: "contributor" });
  await step("change a role", form("/people/role", { name: "Ed", role: "editor" }));
}
