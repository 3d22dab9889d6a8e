import {
  caddyPath,
  chromiumPath,
  findFeedparser,
  hugoPath,
  jekyllPath,
  nginxPath,
  sshdPath,
  systemdAnalyzePath,
} from "./programs.js";

export default function noteMissingPrograms() {
  const missing = [
    !chromiumPath && "Chromium (on PATH, or named by CHROMIUM_PATH)",
    !nginxPath && "nginx",
    !hugoPath && "Hugo",
    !jekyllPath && "Jekyll",
    !caddyPath && "Caddy",
    !sshdPath && "sshd",
    !systemdAnalyzePath && "systemd-analyze",
    !findFeedparser() && "python3-feedparser",
  ].filter(Boolean);
  if (missing.length === 0) return;
  if (process.env.CI) throw new Error(`CI runs every test, and needs ${missing.join(" and ")}`);
  console.warn(`Skipping the tests that need ${missing.join(" and ")}`);
}
