import { createHash } from "node:crypto";
import { join } from "node:path";
import { domainToASCII } from "node:url";
import { quoted } from "../../content/problem.js";

/** A domain in the form that DNS has. It holds only letters, digits, hyphens and dots, so it is safe in any file or command. */
export function parseDomain(typed: string): string {
  const domain = /^[\p{L}\p{M}\p{N}.-]+$/u.test(typed) ? domainToASCII(typed).replace(/\.$/, "") : "";
  const labels = domain.split(".");
  const isName =
    labels.every((label) => /^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/.test(label)) && /^[a-z]/.test(labels.at(-1) ?? "");
  if (isName && (labels.length > 1 || domain === "localhost") && domain.length <= 200) return domain;
  throw new Error(`${quoted(typed)} is not a domain; write it like blog.example.com, with no https://, port or path`);
}

/** What one hosted blog has on a machine. Each name holds its domain, so that several blogs can share the machine. */
export interface HostedBlog {
  readonly domain: string;
  readonly url: string;
  readonly user: string;
  /** The user's home folder, which holds the blog and any SSH keys. */
  readonly home: string;
  readonly dir: string;
  readonly secretsFile: string;
  readonly unit: string;
  readonly unitFile: string;
  readonly caddyfile: string;
  readonly siteFile: string;
}

/** A user's name has at most 32 characters, and systemd wants no dots in it. */
function userFor(domain: string): string {
  const name = `donabe-${domain.replaceAll(".", "_")}`;
  return name.length <= 32
    ? name
    : `${name.slice(0, 23)}-${createHash("sha256").update(domain).digest("hex").slice(0, 8)}`;
}

export function hostedBlog(domain: string, root: string): HostedBlog {
  const [home, unit] = [join(root, "srv/donabe", domain), `donabe-${domain}.service`];
  return {
    domain,
    url: `https://${domain}/`,
    user: userFor(domain),
    home,
    dir: join(home, "blog"),
    secretsFile: join(root, "etc/donabe", `${domain}.env`),
    unit,
    unitFile: join(root, "etc/systemd/system", unit),
    caddyfile: join(root, "etc/caddy/Caddyfile"),
    siteFile: join(root, "etc/caddy/donabe", `${domain}.caddy`),
  };
}
