// The redirects that a blog states: under `redirects` in its config, and in Netlify's `_redirects`.
import { orUndefined } from "../../base/errors.js";
import { memo } from "../../base/memo.js";
import { decodeLeniently } from "../../base/percent-encoding.js";
import { decodeText } from "../../content/encoding.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import { type Problem, quoted, warningAt } from "../../content/problem.js";
import { redirectsName } from "../../files/layout.js";
import { encodePath } from "../../files/url-spelling.js";
import { isWebAddress } from "../../markdown/html/schemes.js";
import { tidyUrlPath, withoutFinalSlash } from "../posts/name-from-file.js";
import type { Site } from "../site.js";
import { servedFiles } from "./served-files.js";

export interface Redirect {
  readonly type: "redirect";
  /** Where it leads. For one that leaves the blog, it is the path that was asked for. */
  readonly path: string;
  /** What readers are sent to, if that is more than the path. */
  readonly address?: string | undefined;
  /** By default 301. */
  readonly status?: number;
}

export interface RedirectRule {
  /** Decoded, and without a final slash. It may end in `*` and have parts such as `:year`. */
  readonly from: string;
  readonly to: string;
  readonly status: number;
  readonly file: string;
  readonly line: number;
}

const isPattern = ({ from }: RedirectRule): boolean => /\/:\w|\*$/.test(from);

interface WrittenRule extends Omit<RedirectRule, "status"> {
  /** What follows the two addresses. */
  readonly rest: string;
}

function writtenRules(site: Site): WrittenRule[] {
  const { config, configFile, place, files, tree } = site;
  const inConfig = Object.entries(lenientSettingsOf(config).redirects ?? {}).map(([from, to]) => {
    return { from, to, rest: "", file: place.configFile, line: configFile.lineOf("redirects", from) };
  });
  const inFiles = [...new Set([redirectsName, servedFiles(site).get(`/${redirectsName}`) ?? ""])].flatMap((file) => {
    const info = files.get(file);
    const lines = (info && orUndefined(() => decodeText(tree.read(file, info.size)).split("\n"))) || [];
    return lines.flatMap((text, index) => {
      const [from = "", to = "", ...rest] = text
        .replace(/(?:^|\s)#.*/, "")
        .trim()
        .split(/\s+/);
      return from ? { from, to, rest: rest.join(" "), file, line: index + 1 } : [];
    });
  });
  return [...inConfig, ...inFiles];
}

function whyIgnored({ from, to, rest }: WrittenRule): string | undefined {
  if (/^[a-z]+:\/\//i.test(from) || /[?=]/.test(from)) return "it must start with a path, without a host or a query";
  if (!(isWebAddress(to) ? URL.canParse(to, "https://blog") : /^[^\s:=]*(?:\/|$)/.test(to) && to !== ""))
    return "it must lead to a path such as /about, or to an address that starts with https://";
  return /^(?:30[12378]!?)?$/.test(rest)
    ? undefined
    : "donabe only redirects, with a status such as 301 and no condition";
}

export const redirectsOf = memo((site: Site) => {
  const rules: RedirectRule[] = [];
  const problems: Problem[] = [];
  for (const written of writtenRules(site)) {
    const { from, to, rest, file, line } = written;
    const reason = whyIgnored(written);
    if (reason)
      problems.push({ file, ...warningAt(line, `the redirect from ${quoted(from)} is ignored, because ${reason}`) });
    else
      rules.push({
        from: withoutFinalSlash(tidyUrlPath(decodeLeniently(from))),
        to,
        status: Number.parseInt(rest, 10) || 301,
        file,
        line,
      });
  }
  // The first rule for a path wins.
  const exact = new Map(
    rules
      .filter((rule) => !isPattern(rule))
      .map((rule) => [rule.from, rule] as const)
      .reverse(),
  );
  return { exact, patterns: rules.filter(isPattern), problems };
});

function redirectTo({ urls }: Site, from: string, to: string, status: number): Redirect | undefined {
  if (isWebAddress(to)) {
    const address = orUndefined(() => new URL(to, urls.origin).href);
    return address ? { type: "redirect", path: from, address, status } : undefined;
  }
  const [, written = "", suffix = ""] = /^([^?#]*)(.*)$/s.exec(to) ?? [];
  const path = tidyUrlPath(decodeLeniently(written));
  const address = suffix ? urls.of(path) + encodeURI(decodeLeniently(suffix)) : undefined;
  return withoutFinalSlash(path) === from ? undefined : { type: "redirect", path, address, status };
}

/** `path` has no final slash. */
export function statedRedirect(site: Site, path: string): Redirect | undefined {
  const rule = redirectsOf(site).exact.get(path);
  return rule && redirectTo(site, path, rule.to, rule.status);
}

/** What each placeholder of a pattern stands for in `path`, if that matches. */
function valuesIn(pattern: string, path: string): Map<string, string> | undefined {
  const [wanted, parts] = [pattern.split("/"), path.split("/")];
  const values = new Map<string, string>();
  for (const [index, one] of wanted.entries()) {
    const rest = parts.slice(index).join("/");
    if (index === wanted.length - 1 && one.endsWith("*"))
      return rest.startsWith(one.slice(0, -1)) ? values.set("splat", rest.slice(one.length - 1)) : undefined;
    const part = parts[index];
    if (one.startsWith(":") && part) values.set(one.slice(1), part);
    else if (one !== part) return undefined;
  }
  return parts.slice(wanted.length).join("/") === "" ? values : undefined;
}

export function redirectByPattern(site: Site, path: string): Redirect | undefined {
  for (const { from, to, status } of redirectsOf(site).patterns) {
    const values = valuesIn(from, path);
    if (!values) continue;
    // No placeholder is filled in the host, and a path cannot become one.
    const [, host = "", rest = ""] = /^((?:https?:)?\/\/[^/]*)?(.*)$/is.exec(to) ?? [];
    const filled = rest.replace(/:(\w+)/g, (all, name) => encodePath(values.get(name) ?? all)).replace(/^\/+/, "/");
    const redirect = redirectTo(site, withoutFinalSlash(path), host + filled, status);
    // A rule such as `/* /blog/:splat` would redirect for ever.
    return redirect &&
      (host || !valuesIn(from, redirect.path) || site.catalog.byPath.has(withoutFinalSlash(redirect.path)))
      ? redirect
      : undefined;
  }
  return undefined;
}
