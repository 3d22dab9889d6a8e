import { buildWorkers } from "../../scripts/build-workers.mjs";

/** A thread cannot import TypeScript, so its code is built from the source before every run. */
export default async function buildBeforeEachRun(project) {
  await buildWorkers();
  project.onTestsRerun(async () => void (await buildWorkers()));
}
