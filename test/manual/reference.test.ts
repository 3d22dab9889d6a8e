import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Slugger from "github-slugger";
import { marked } from "marked";
import { expect, test } from "vitest";
import { configSchema } from "../../server/content/config-schema.js";
import { lenientSettingNames } from "../../server/content/lenient-settings.js";
import { donabe, projectDir } from "../support/command.js";

const read = (file) => readFileSync(join(projectDir, file), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(projectDir + folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => `${folder}/${file}`);
const pages = filesIn("docs", ".md");
const sources = filesIn("server", ".ts").map(read).join("\n");

function tokensIn(file, types) {
  const found = [];
  marked.walkTokens(marked.lexer(read(file)), (token) => void (types.includes(token.type) && found.push(token)));
  return found;
}

function leadsSomewhere(from, address) {
  const [path, anchor] = address.split("#");
  const file = path ? join(dirname(from), path) : from;
  if (!existsSync(join(projectDir, file))) return false;
  const slugger = new Slugger();
  return !anchor || tokensIn(file, ["heading"]).some(({ text }) => slugger.slug(text) === anchor);
}

test("every link of the manual leads to a file and a heading, and so does every page that a message names", () => {
  const links = [...pages, "README.md", "CONTRIBUTING.md"].flatMap((file) =>
    tokensIn(file, ["link", "image"])
      .filter(({ href }) => !/^\w+:/.test(href))
      .map(({ href }) => [file, href]),
  );
  const named = sources.match(/(?<![:\w])docs\/[\w-]+\.md(#[\w-]+)?/g).map((address) => ["README.md", address]);
  expect(links.length).toBeGreaterThan(150);
  expect([...links, ...named].filter(([file, address]) => !leadsSomewhere(file, address))).toEqual([]);
});

test("the manual's index lists every page", () => {
  const listed = tokensIn("docs/README.md", ["link"]).map(({ href }) => `docs/${href}`);
  expect(pages.filter((file) => file !== "docs/README.md" && !listed.includes(file))).toEqual([]);
});

/** Each command below `words`, with its flags, as its own help gives them. */
async function commandsBelow(words) {
  const { stdout } = await donabe([...words, "--help"]);
  const names = stdout.split("Commands:")[1]?.match(/(?<=^ {2})(?!help)[a-z-]+/gm) ?? [];
  const below = await Promise.all(names.map((name) => commandsBelow([...words, name])));
  return [
    { name: words.join(" "), flags: stdout.match(/(?<=^ {2}(-\w, )?)--(?!help)[a-z-]+/gm) ?? [] },
    ...below.flat(),
  ];
}

test("every command and flag is in the reference", async () => {
  const [commands, reference] = [await commandsBelow([]), read("docs/commands.md")];
  expect(commands.length).toBeGreaterThan(20);
  const isNamed = (name) => new RegExp(`\`(donabe )?${name}`).test(reference);
  const missing = commands.flatMap(({ name, flags }) => [
    ...(isNamed(name) ? [] : [name]),
    ...flags.filter((flag) => !reference.includes(flag)),
  ]);
  expect(missing).toEqual([]);
});

test("every setting and environment variable is in the reference", () => {
  const variables = sources.match(/(?<=process\.env\.)(DONABE|GITHUB)_\w+/g);
  const names = [...Object.keys(configSchema.shape), ...lenientSettingNames, ...variables];
  const described = read("docs/configuration.md")
    .match(/^\|[^|]*/gm)
    .join(" ");
  expect(names.length).toBeGreaterThan(40);
  expect(names.filter((name) => !new RegExp(`\`${name}[\`.]`).test(described))).toEqual([]);
});
