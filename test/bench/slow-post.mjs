// What a post with three flowcharts costs other readers, and what it costs again after an unrelated commit.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { urlOfPost } from "./blog.mjs";
import { get, git, startDonabe, stop, untilServed } from "./processes.mjs";
import { median, millisecondsOf } from "./rounds.mjs";
import { forgetRenders } from "./starting.mjs";

const flowchart = (thing) => `\`\`\`mermaid
flowchart TD
  A[Write the ${thing}] --> B{Is it ready?}
  B -->|No| C[Revise it] --> B
  B -->|Yes| D[Commit] --> E[Push] --> F{Does the check pass?}
  F -->|No| G[Read the error] --> C
  F -->|Yes| H[Publish the ${thing}]
  H --> I[Update the feeds]
  H --> J[Update the lists]
\`\`\``;

// Older than every other post, so that the index page does not render it first.
const slowPost = `---\ndate: 2001-01-01\n---\n\n${["post", "page", "theme"].map(flowchart).join("\n\nThen:\n\n")}\n`;

async function commit(dir, name, text) {
  writeFileSync(`${dir}/articles/${name}.md`, text);
  await git(dir, "add", "articles");
  await git(dir, "commit", "-qm", name);
  return (await git(dir, "rev-parse", "HEAD")).trim();
}

async function measureOnce(blog, round, pauseMs) {
  forgetRenders(blog);
  const { child, url } = await startDonabe(blog);
  const cachedPage = url + urlOfPost(1);
  await get(cachedPage);
  await sleep(2 * pauseMs);
  const viewSlowPost = () =>
    millisecondsOf(async () => {
      const page = String(await get(`${url}/article/flowcharts`));
      if (page.split("<svg").length <= 3) throw new Error("the flowcharts were not drawn");
    });

  let isOver = false;
  let worstWait = 0;
  const otherReader = async () => {
    while (!isOver) {
      worstWait = Math.max(worstWait, await millisecondsOf(() => get(cachedPage)));
      await sleep(1);
    }
  };
  const reading = otherReader();
  const slowView = await viewSlowPost();
  isOver = true;
  await reading;

  await untilServed(`${url}/healthz`, await commit(blog.dir, `unrelated-${round}`, "Nothing to do with it.\n"), 20);
  await sleep(pauseMs);
  const slowViewAgain = await viewSlowPost();
  await stop(child);
  return { worstWait, slowView, slowViewAgain };
}

export async function measureSlowPost({ sides: { present }, pauseMs }) {
  await commit(present.dir, "flowcharts", slowPost);
  const rounds = [];
  for (let round = 0; round < 3; round++) rounds.push(await measureOnce(present, round, pauseMs));
  return Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, median(rounds.map((one) => one[name]))]));
}
