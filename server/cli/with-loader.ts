import type { Log } from "../base/log.js";
import { commandLog } from "../base/log.js";
import { SiteLoader } from "../live/loader.js";
import { tryTheme } from "../views/theme-trial.js";

/** For a command that reads a blog and ends. */
export async function withLoader<Result>(
  dir: string,
  config: string | undefined,
  use: (loader: SiteLoader) => Promise<Result>,
  log: Log = commandLog,
): Promise<Result> {
  const loader = new SiteLoader({ dir, config, log, tryTheme });
  try {
    return await use(loader);
  } finally {
    loader.close();
  }
}
