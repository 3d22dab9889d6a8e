import { memo } from "../../base/memo.js";
import { lenientSettingsOf } from "../../content/lenient-settings.js";
import type { Site } from "../../site/site.js";
import type { BaseModel } from "../models.js";
import { pictureOf } from "./pictures.js";

const hostsByService: Readonly<Record<string, readonly string[]>> = {
  Bluesky: ["bsky.app"],
  Facebook: ["facebook.com"],
  GitHub: ["github.com"],
  GitLab: ["gitlab.com"],
  Instagram: ["instagram.com"],
  LinkedIn: ["linkedin.com"],
  Threads: ["threads.net", "threads.com"],
  X: ["x.com", "twitter.com"],
  YouTube: ["youtube.com", "youtu.be"],
};

// Mastodon has no one host, and other sites have `/@name` too, so the host must also sound like one of its servers.
const mastodonHost = /masto|mstdn|todon|toot|hachyderm|\.social$/;

function serviceAt({ hostname, pathname }: URL): string | undefined {
  if (pathname.startsWith("/@") && mastodonHost.test(hostname)) return "Mastodon";
  const isHere = (host: string): boolean => `.${hostname}`.endsWith(`.${host}`);
  return Object.entries(hostsByService).find(([, hosts]) => hosts.some(isHere))?.[0];
}

function socialLink(address: string): BaseModel["social"][number] {
  const url = new URL(address);
  if (url.protocol === "mailto:") return { title: url.pathname, url: url.href, service: "email" };
  const name = serviceAt(url);
  return {
    title: name ?? url.hostname.replace(/^www\./, ""),
    url: url.href,
    service: name?.toLowerCase() ?? "website",
  };
}

/** What every page shows of whose blog it is. */
export const siteFaceOf = memo(async (site: Site): Promise<Pick<BaseModel, "logo" | "social" | "fediverseCreator">> => {
  const { logo, social: addresses = [] } = lenientSettingsOf(site.config);
  const social = addresses.map(socialLink);
  const account = social.find(({ service }) => service === "mastodon");
  const [, host, name] = /^https?:\/\/([^/]+)\/@([\w.-]+)\/?$/.exec(account?.url ?? "") ?? [];
  return {
    logo: logo ? await pictureOf(site, logo) : null,
    social,
    fediverseCreator: name ? `@${name}@${host}` : null,
  };
});
