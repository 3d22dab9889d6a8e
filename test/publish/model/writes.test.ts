// Random sequences of writes against a real server. Each text and file holds a word of its own, so a leak or a loss shows.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { actions } from "./actions.js";
import { requireNothingHiddenShown, requireNothingLost, requireReportTrue, whatReadersGet } from "./checks.js";
import { World, wordsIn } from "./world.js";

const stepsOfRun = 40;
const seeds = Array.from({ length: Number(process.env.RUNS ?? 3) }, (_, run) => Number(process.env.SEED ?? 1) + run);
const weighted = Object.entries(actions).flatMap(([name, [weight]]) => Array(weight).fill(name));
const tally = {};

afterAll(
  () =>
    process.env.RUNS &&
    console.log(
      Object.entries(tally)
        .sort()
        .map((entry) => entry.join(": "))
        .join("\n"),
    ),
);

/** No write waits for an edit on disk, which is served once the server has noticed it. */
async function untilServed(world) {
  for (let tries = 0; tries < 200; tries++) {
    const feed = wordsIn(await world.blog.text("/feed.json"));
    if (world.posts.every(({ isPublic, lines }) => !isPublic || [...lines].every((word) => feed.includes(word))))
      return;
    await sleep(25);
  }
}

test.each(seeds)(
  "with the seed %i, nothing hidden is shown, nothing acknowledged is lost, and every report is true",
  async (seed) => {
    const world = await World.start(seed, process.env.RELEASE_DIR);
    const steps = [];
    let before = await whatReadersGet(world);
    while (steps.length < stepsOfRun) {
      const name = world.pick(weighted);
      try {
        const { outcome, said } = (await actions[name][1](world)) ?? {};
        if (!outcome) continue;
        steps.push(`${name}: ${outcome}`);
        tally[steps.at(-1)] = (tally[steps.at(-1)] ?? 0) + 1;
        if (name.includes("on disk")) await untilServed(world);
        const now = await whatReadersGet(world, before);
        await requireNothingHiddenShown(world, before, now, said);
        requireNothingLost(world, now);
        requireReportTrue(world, before, now, said);
        before = now;
      } catch (error) {
        const log = world.repo.git("log", "-4", "--name-status", "--format=%s");
        error.message = `At "${name}": ${error.message}\n\n${steps.join("\n")}\n\n${log}`;
        throw error;
      }
    }
    expect(steps.filter((step) => step.includes("done")).length).toBeGreaterThan(stepsOfRun / 3);
  },
  600_000,
);
