import { expect, onTestFinished, test, vi } from "vitest";
import { Schedule } from "../../server/live/schedule.js";
import { serveFiles } from "../support/blog.js";
import { post } from "../support/repo.js";

const [before, due, after] = ["2040-01-01", "2040-06-01", "2041-01-01"].map(Date.parse);

function useClock(now) {
  vi.useFakeTimers({ now, toFake: ["Date", "setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

test.each([
  ["sound", {}],
  ["broken", { "config.yml": "perPage: many" }],
])("a post follows a clock that is set forwards and back, while the config is %s", async (_state, files) => {
  useClock(before);
  const blog = await serveFiles({ "config.yml": "", "articles/a.md": post({ date: "2040-06-01T00:00:00Z" }) });
  blog.repo.write(files);
  await blog.reload();
  expect(await blog.status("/article/a")).toBe(404);
  for (const [time, status] of [
    [after, 200],
    [before, 404],
    [due, 200],
  ]) {
    vi.setSystemTime(time);
    vi.advanceTimersByTime(30_000);
    await expect.poll(() => blog.status("/article/a"), { timeout: 10_000 }).toBe(status);
  }
});

test("looking at the clock reloads nothing until a post is due, and then at once", () => {
  vi.useFakeTimers({ now: before });
  onTestFinished(() => vi.useRealTimers());
  const reload = vi.fn();
  const schedule = new Schedule({ reload, catchUp() {}, saveCaches() {} });
  schedule.reloadOutside({ now: before, expires: before + 7_205_000 });
  vi.advanceTimersByTime(7_204_999);
  expect(reload).not.toHaveBeenCalled();
  vi.advanceTimersByTime(2);
  expect(reload).toHaveBeenCalledOnce();
});
