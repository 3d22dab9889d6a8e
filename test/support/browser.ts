import axe from "axe-core";
import { chromium } from "playwright-core";
import { onTestFinished, test } from "vitest";
import { chromiumPath } from "./programs.js";

export const browserTest = test.skipIf(!chromiumPath);

// No name resolves, so nothing can leave the machine.
const args = ["--disable-quic", "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
const isOutside = (url) => /^https?:\/\/(?!127\.0\.0\.1[:/])/.test(url);

/** A new page. `complaints` collects console errors, and `outside` the requests to other sites, which are blocked. */
export async function openPage(options = {}) {
  const browser = await chromium.launch({ executablePath: chromiumPath, args });
  onTestFinished(() => browser.close());
  const context = await browser.newContext(options);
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
