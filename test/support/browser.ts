import axe from "axe-core";
import { type Browser, chromium } from "playwright-core";
import { onTestFinished, test } from "vitest";
import { chromiumPath } from "./programs.js";

let launched: Promise<Browser> | undefined;

// biome-ignore lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from this pattern.
async function closeBrowserAfterwards({}, runTests) {
  await runTests();
  const browser = launched;
  launched = undefined;
  await (await browser)?.close();
}

/** The tests of a file share one Chromium, which the first page starts. */
export const browserTest = test
  .extend({ sharedBrowser: [closeBrowserAfterwards, { scope: "file", auto: true }] })
  .skipIf(!chromiumPath);

// No name resolves, so nothing can leave the machine.
const args = ["--disable-quic", "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
const isOutside = (url) => /^https?:\/\/(?!127\.0\.0\.1[:/])/.test(url);

/**
 * A page with cookies, storage and a cache of its own; only the clipboard outlasts the test.
 * `complaints` collects console errors, and `outside` the requests to other sites, which are blocked.
 */
export async function openPage(options = {}) {
  launched ??= chromium.launch({ executablePath: chromiumPath, args });
  const context = await (await launched).newContext(options);
  onTestFinished(() => context.close());
  context.setDefaultTimeout(20_000);
  const outside = [];
  context.on("request", (request) => isOutside(request.url()) && outside.push(request.url()));
  const page = await context.newPage();
  const complaints = [];
  // A refusal that a test provokes is logged by the browser itself.
  page.on("console", (message) => {
    const isProvoked =
      /status of 4\d\d/.test(message.text()) && /\/nothing|\/admin\/(api|login)/.test(message.location().url);
    if (message.type() === "error" && !isProvoked && !isOutside(message.location().url))
      complaints.push(message.text());
  });
  page.on("pageerror", (error) => complaints.push(error.message));
  return { page, complaints, outside };
}

export async function axeViolations(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ iframes: false, resultTypes: ["violations"] }));
  return violations.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes.map(({ html }) => html.slice(0, 120))}`);
}

export const sidewaysScroll = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
