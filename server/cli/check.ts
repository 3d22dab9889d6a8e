import { isError, type Problem, saysHeldBack } from "../content/problem.js";
import { reportLines, tally } from "../content/problem-report.js";
import { checkSite } from "../views/check.js";
import { metadataAdviceFor } from "./advice/metadata.js";
import { redirectAdviceFor } from "./advice/redirects.js";
import { setupAdviceFor } from "./advice/setup.js";
import { themeAdviceFor } from "./advice/theme.js";
import { checkOldUrls } from "./old-urls.js";
import { withLoader } from "./with-loader.js";

interface CheckOptions {
  readonly config?: string;
  readonly json?: boolean;
  readonly all?: boolean;
  readonly strict?: boolean;
  readonly oldUrls?: string;
}

export function findProblems(dir: string, options: CheckOptions): Promise<Problem[]> {
  return withLoader(dir, options.config, async (loader) => {
    const site = await loader.load();
    const missing = options.oldUrls === undefined ? [] : await checkOldUrls(site, options.oldUrls);
    // Where notes are private unless marked for publishing, the unmarked ones are not drafts of posts, so their links
    // need not work.
    const notes = site.format.isOptIn
      ? site.catalog.everything.filter(({ markedState }) => markedState === "draft")
      : [];
    const unchecked = new Set(notes.map(({ file }) => file));
    const found = (await checkSite(site)).filter((problem) => !unchecked.has(problem.file) || saysHeldBack(problem));
    const advice = [
      ...(await setupAdviceFor(site)),
      ...(await themeAdviceFor(site)),
      ...metadataAdviceFor(site),
      ...(await redirectAdviceFor(site)),
    ];
    return [...missing, ...advice, ...found];
  });
}

export async function check(dir: string, options: CheckOptions): Promise<void> {
  const problems = await findProblems(dir, options);
  process.exitCode = problems.some((problem) => options.strict || isError(problem)) ? 1 : 0;
  if (options.json) return console.log(JSON.stringify({ problems }, null, 2));
  if (problems.length === 0) return;
  const lines = reportLines(problems, options.all ? Infinity : 3);
  // The write is awaited, because on a shared pipe the tally could otherwise land in the middle of a line.
  await new Promise((resolve) => process.stdout.write(`${lines.join("\n")}\n`, resolve));
  console.error(`${tally(problems)}${lines.length < problems.length ? "; --all lists every one" : ""}`);
}
