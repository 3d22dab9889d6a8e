/**
 * Starts a timer that counts work and not waiting. Node 20 does not tell one thread's processor time, so it takes that of
 * the whole process where that is less than the time that has passed. It gives milliseconds.
 */
export function startWorkTimer(): () => number {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}
