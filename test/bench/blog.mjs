// A synthetic blog, the same for the same size. Each post has about 3.5 KB of prose, every other one some code, and
// is added in one commit and edited in the next; every tenth is then moved. No post states a date.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

function* xorshift(state) {
  for (;;) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    yield (state >>> 0) / 2 ** 32;
  }
}

export function postWriter() {
  const numbers = xorshift(5678);
  const random = () => numbers.next().value;
  const letter = (letters) => letters[Math.floor(random() * letters.length)];
  const syllable = () => letter("bdfghklmnprstvwz") + letter("aeiou");
  const lexicon = Array.from({ length: 20_000 }, () => Array.from({ length: 1 + random() * 4 }, syllable).join(""));
  // A few words are common and most are rare, as in real text.
  const say = (count) =>
    Array.from({ length: count }, () => lexicon[Math.floor(lexicon.length * random() ** 4)]).join(" ");
  const prose = () =>
    `${say(30)} **${say(2)}** ${say(20)} [${say(1)}](https://example.com/${say(1)}) \`${say(1)}\` ${say(25)}.`;
  const routine = () =>
    `function ${say(1)}_(list, end) {\n  return list.map((item) => item + "${say(1)}" + end); // ${say(3)}\n}`;
  const listing = () => ["```js", routine(), routine(), routine(), routine(), "```"].join("\n");
  const bullets = () => [1, 2, 3, 4].map(() => `- ${say(8)}`).join("\n");
  return (n) => {
    const head = `---\ntitle: Post ${n} ${say(4)}\ntags: [tag${n % 50}, tag${50 + (n % 7)}]\n---`;
    const middle = [prose(), prose(), n % 2 ? listing() : prose(), bullets()];
    const blocks = [
      head,
      prose(),
      "<!--more-->",
      `## ${say(3)}`,
      ...middle,
      `## ${say(3)}`,
      prose(),
      prose(),
      `Marker needle${n}x.`,
    ];
    return { first: `${blocks.join("\n\n")}\n`, addition: `\n${say(12)}.\n` };
  };
}

const firstPath = (n) => `articles/topic${n % 5}/part${n % 20}/post-${n}.md`;
export const pathOfPost = (n) => (n % 10 === 9 ? `articles/moved/part${n % 7}/post-${n}.md` : firstPath(n));
export const urlOfPost = (n) => pathOfPost(n).replace(/^articles(.*)\.md$/, "/article$1");

export async function makeBlog(dir, posts) {
  execFileSync("git", ["init", "-q", "-b", "main", dir]);
  const importer = spawn("git", ["fast-import", "--quiet"], { cwd: dir, stdio: ["pipe", "inherit", "inherit"] });
  let commits = 0;
  const commit = async (subject, change) => {
    const time = Math.round(1_262_304_000 + (++commits / posts) * 200_000_000);
    const header = `commit refs/heads/main\ncommitter Bench <bench@example.com> ${time} +0000\ndata <<END\n${subject}\nEND\n`;
    if (!importer.stdin.write(`${header}${change}\n`)) await once(importer.stdin, "drain");
  };
  const put = (path, text) => `M 100644 inline ${path}\ndata <<END\n${text}END\n`;

  await commit("Begin", put("config.yml", "title: Benchmark\nurl: https://blog.example.com\n"));
  const write = postWriter();
  for (let n = 0; n < posts; n++) {
    const { first, addition } = write(n);
    await commit(`Write ${n}`, put(firstPath(n), first));
    await commit(`Revise ${n}`, put(firstPath(n), first + addition));
    if (pathOfPost(n) !== firstPath(n)) await commit(`Refile ${n}`, `R ${firstPath(n)} ${pathOfPost(n)}\n`);
  }
  importer.stdin.end();
  await once(importer, "exit");
  execFileSync("git", ["reset", "-q", "--hard"], { cwd: dir });
}

/** A blog of one commit. `files` has each file's text by its path. */
export function commitBlog(dir, files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(`${dir}/${file}`), { recursive: true });
    writeFileSync(`${dir}/${file}`, text);
  }
  const author = ["-c", "user.name=Bench", "-c", "user.email=bench@example.com"];
  for (const command of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Begin"],
  ])
    execFileSync("git", [...author, ...command], { cwd: dir });
  return dir;
}
