// The files that `setup-server` writes.
import { donabeProgram } from "../programs.js";
import type { HostedBlog } from "./names.js";

const mark = "# Written by donabe setup-server.";

export const isOwnFile = (text: string): boolean => text.startsWith(mark);

export const secretsText = (token: string): string => `${mark} Restart the blog after changing it.
DONABE_TOKEN=${token}
`;

const withoutSpecifiers = (text: string): string => text.replaceAll("%", "%%");

function unitWord(text: string): string {
  return /^[\w./:=@-]+$/.test(text) ? text : `"${withoutSpecifiers(text).replace(/["\\]/g, "\\$&")}"`;
}

export const portIn = (unitOrSite: string): number | undefined =>
  Number(/(?:--port[ =]|reverse_proxy 127\.0\.0\.1:)(\d+)/.exec(unitOrSite)?.[1]) || undefined;

/** `served` are the arguments that name the blog. */
export function unitText(blog: HostedBlog, port: number, served: readonly string[]): string {
  const serve = [donabeProgram, "serve", ...served, "--port", String(port), "--behind-proxy", blog.url];
  // Systemd expands variables in the arguments, but not in the program's own path.
  const command = [process.execPath, ...serve.map((word) => word.replaceAll("$", () => "$$"))];
  const isInHome = [...command, blog.dir].some((path) => path.startsWith("/home/"));
  return `${mark} To change it, run: systemctl edit ${blog.unit}
[Unit]
Description=The blog at ${blog.domain}
After=network.target

[Service]
User=${blog.user}
EnvironmentFile=${withoutSpecifiers(blog.secretsFile)}
WorkingDirectory=${withoutSpecifiers(blog.dir)}
ExecStart=${command.map(unitWord).join(" ")}
Restart=always
RestartSec=2
# Only donabe gets the SIGTERM, so that its git commands can finish a write.
KillMode=mixed
TimeoutStopSec=30

# It can write to its blog and nowhere else.
ProtectSystem=strict
ReadWritePaths=${unitWord(blog.dir)}
ProtectHome=${isInHome ? "read-only" : "yes"}
UMask=0077
PrivateTmp=yes
PrivateDevices=yes
NoNewPrivileges=yes
CapabilityBoundingSet=
ProtectClock=yes
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
LockPersonality=yes
RestrictAddressFamilies=AF_UNIX AF_INET AF_INET6
RestrictNamespaces=yes
RestrictRealtime=yes
SystemCallArchitectures=native
SystemCallFilter=@system-service
SystemCallErrorNumber=EPERM

[Install]
WantedBy=multi-user.target
`;
}

export const siteText = (
  { domain }: HostedBlog,
  port: number,
): string => `${mark} You may add to it, then run: systemctl reload caddy
${domain} {
	reverse_proxy 127.0.0.1:${port} {
		# Readers wait for a restart, and get no error.
		lb_try_duration 15s
	}
}
`;

const importLine = "import donabe/*.caddy";

export function withImport(caddyfile: string): string {
  if (caddyfile.split("\n").some((line) => line.trim() === importLine)) return caddyfile;
  return `${caddyfile.trimEnd()}\n\n${importLine}\n`.trimStart();
}

/** Reads back from a unit's text the arguments that name the blog, which `unitText` got as `served`. */
export function servedIn(unit: string): string[] | undefined {
  const written = /^ExecStart=.*? serve (.*) --port \d/m.exec(unit)?.[1]?.match(/"(?:\\.|[^"\\])*"|\S+/g);
  return written?.map((word) => word.replace(/^"|"$/g, "").replace(/\\(.)|%(%)|\$(\$)/g, "$1$2$3"));
}
