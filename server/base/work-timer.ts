/** `process.cpuUsage` takes a tenth of a millisecond, so timers that start close together share one reading. */
let latest = { start: -Infinity, usage: { user: 0, system: 0 } };

/**
 * Starts a timer that counts work and not waiting. Node 20 does not tell one thread's processor time, so it takes that of
 * the whole process where that is less than the time that has passed. It gives milliseconds.
 */
export function startWorkTimer(): () => number {
  if (performance.now() - latest.start > 20) latest = { start: performance.now(), usage: process.cpuUsage() };
  const { start, usage } = latest;
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}
