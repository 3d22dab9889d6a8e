export async function millisecondsOf(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** One contender for each of `sides`, such as `present.restart` and `release.restart`. */
export const forEachSide = (sides, name, measure) =>
  Object.fromEntries(
    Object.entries(sides).map(([side, value]) => [`${side}.${name}`, (round) => measure(value, round)]),
  );

/** Runs each contender in turn, `count` times over, so that a slow spell hits them alike. Gives each one's median. */
export async function alternate(count, contenders) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < count; round++) {
    for (const [name, measure] of Object.entries(contenders)) samples[name].push(await measure(round));
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}
