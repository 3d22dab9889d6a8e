import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { orUndefined } from "../base/errors.js";
import { jobLimit } from "../base/job-limit.js";
import { standardErrorLog } from "../base/log.js";

type WithSharp = typeof import("./with-sharp.js");

let loading: Promise<WithSharp | undefined> | undefined;
let isInstalled: boolean | undefined;

/** Undefined, after one warning, if its binary is missing or does not run here. */
export function loadSharp(): Promise<WithSharp | undefined> {
  loading ??= import("./with-sharp.js").catch(() => {
    standardErrorLog.warn(
      "sharp cannot be loaded, so photos are not resized and link previews have no cards; install donabe again with npm's --include=optional",
    );
    return undefined;
  });
  return loading;
}

/** Loading takes a tenth of a second, which no page should wait for: until then, finding the binary is enough. */
export async function hasSharp(): Promise<boolean> {
  isInstalled ??= [process.platform, `${process.platform}musl`].some(hasBinaryFor);
  return (isInstalled && !loading) || (await loadSharp()) !== undefined;
}

function hasBinaryFor(platform: string): boolean {
  const binary = `@img/sharp-${platform}-${process.arch}/package`;
  return Boolean(orUndefined(() => createRequire(createRequire(import.meta.url).resolve("sharp")).resolve(binary)));
}

/** sharp works in Node's four threads for files and compression, and pages need some of those. */
export const picturesAtOnce = Math.min(2, availableParallelism());

export const inPictureQueue = jobLimit("pictures to make", picturesAtOnce, 100);
