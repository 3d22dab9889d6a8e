// What a script that writes through the editor's routes is told, and what readers get after each of its steps.
import { execFileSync } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { makeBlog, photo } from "./30735fe/blog.mjs";
import { editorAs, logIn, request, token, withServer } from "./serving.mjs";

/** These differ from run to run, or are wording or markup, so only their type is held. */
const varying =
  /^(csrf|commit|sha|date|expires|message|when|text|html|changesHtml|yours|theirs|marked|id|commits|outcome|reason)$/;
/** What the script writes. A reader must get exactly those that are published. */
const phrases = /Clay and \w+|Thick as cream|A jar|Brace your elbows|Breathe out|Go slowly/g;

function steadyPart(key, value) {
  if (value === null && key !== "warning") return value;
  if (varying.test(key) || (key === "url" && /\/(shared|preview)\//.test(value))) return typeof value;
  if (key === "warning") return value === null || typeof value === "string" ? "text or null" : value;
  // How many commits a step takes is not promised.
  return key === "revisions" ? value.slice(0, 1) : value;
}

/** Gives the functions with which a script notes its `steps`. */
function notingIn(steps, origin) {
  const step = async (name, asked) => {
    const answer = await asked;
    const { status, location, json } = answer;
    steps[name] = { status, location, json: json && JSON.parse(JSON.stringify(json, steadyPart)) };
    return answer;
  };
  /** Notes what a reader gets at an address once the named step is done. */
  const read = async (name, path) => {
    const { status, location, json } = await request(origin, path, { headers: { accept: "application/json" } });
    const article = json?.article && {
      title: json.article.title,
      phrases: [...new Set(json.article.html.match(phrases))],
    };
    steps[name].reader = { status, location, article };
  };
  return { steps, step, read };
}

export async function firstScript(origin, dir, { steps, step, read }) {
  await step("without a login", editorAs(origin).api("files", { file: "posts/raku.md" }));
  const { answer, api, form, get, upload } = await logIn(origin, { token, name: "Bo", email: "bo@kiln.example" });
  await step("log in", answer);

  const { location } = await step("new", form("/new", { title: "Slip" }));
  let file = new URL(location, origin).searchParams.get("file");
  let base = readFileSync(join(dir, file), "utf8");
  const write = async (name, action, body) => {
    const { json } = await step(name, api(action, { file, base, ...body }));
    if (!json.post) throw new Error(`The step "${name}" failed: ${json.error?.message}`);
    ({ file, text: base } = json.post);
    await read(name, "/blog/article/slip");
    return json;
  };
  await write("save", "save", { text: `${base}Clay and water.\n` });
  const { address } = (await step("upload", upload({ file, name: "jar.png" }, photo))).json;
  await step("preview", api("preview", { file, text: `${base}\n![A jar](${address})\n\n![A lid](lid.png)\n` }));
  const detail = await step("detail", api("detail", { file, text: base, name: "tags", value: "clay, glaze" }));
  await write("save with a note", "save", {
    text: `${detail.json.text}\n![A jar](${address})\n`,
    message: "Add a jar",
  });
  await step("files", api("files", { file }));
  await step("posts", api("posts", { file, words: "jug" }));
  const shared = await step("share", api("share", { file, hours: 1 }));
  await read("share", shared.json.url);

  const { commit: sha } = await write("publish", "save", { text: base, draft: false });
  steps.publish.tags = (await request(origin, "/blog/article/slip.json")).json.article?.tags;
  const published = base;
  await write("edit", "save", { text: base.replace("Clay and water.", "Thick as cream.") });
  await step("stale save", api("save", { file, base: published, text: published.replace("water", "rain") }));
  const version = await step("version", api("version", { file, sha }));
  steps.version.phrases = version.json.text?.match(phrases);
  await write("restore", "restore", { sha });
  await write("hide history", "hide-history", { text: base });
  await write("move", "move", { to: "clay/slip" });
  await write("unpublish", "save", { text: base, draft: true });
  await step("delete", api("delete", { file, base }));
  steps.delete.isOnDisk = existsSync(join(dir, file));

  await step("settings", api("settings", { changed: { title: "Glaze notes" } }));
  steps.settings.title = (await request(origin, "/blog/index.json")).json.config.title;

  file = "posts/centring.md";
  base = readFileSync(join(dir, file), "utf8");
  const proposed = await step("propose", api("save", { file, base, text: `${base}\nBreathe out.\n`, propose: true }));
  await read("propose", "/blog/article/centring");
  const { branch, text } = proposed.json.post;
  await step("save to a proposal", api("save", { file, branch, base: text, text: `${text}\nGo slowly.\n` }));
  const commit = execFileSync("git", ["rev-parse", branch], { cwd: dir, encoding: "utf8" }).trim();
  const screens = ["", "/proposals", "/people", "/settings", `/edit?file=${file}`, `/proposal?branch=${branch}`];
  for (const screen of screens) await step(`open /admin${screen}`, get(screen));
  await step("publish a proposal", form("/proposal/publish", { branch, commit }));
  await read("publish a proposal", "/blog/article/centring");

  await step("invite", form("/people/invite", { name: "Di", role: "editor" }));
  await step("remove", form("/people/remove", { name: "Di" }));
  await step("log out", form("/logout"));
  await step("after the logout", get(""));
}

/** The editor's routes, and each step of the scripts. `dir` is an empty folder. */
export async function observeEditor(install, dir, scripts) {
  makeBlog(dir);
  const routes = [];
  const note = ({ method, url }) => {
    if (!url.startsWith("/admin")) return;
    for (const one of [method].flat()) if (one !== "HEAD") routes.push(`${one} ${url.replace(/:\w+/g, "*")}`);
  };
  const listen = ({ fastify }) => fastify.addHook("onRoute", note);
  subscribe("fastify.initialization", listen);
  try {
    const steps = {};
    await withServer(install, dir, async (origin) => {
      for (const script of scripts) await script(origin, dir, notingIn(steps, origin));
    });
    return { ...steps, routes };
  } finally {
    unsubscribe("fastify.initialization", listen);
  }
}
