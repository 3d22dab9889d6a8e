// What donabe is measured beside: nginx, a bare node:http handler, and Hugo.
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { fileURLToPath } from "node:url";
import { pathOfPost } from "./blog.mjs";
import { peakDuring } from "./memory.mjs";
import { freePort, git, start, untilServed } from "./processes.mjs";

export async function startNginx(home, page) {
  mkdirSync(home);
  writeFileSync(`${home}/page.html`, page);
  const port = await freePort();
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((name) => `${name}_temp_path ${name};`)
    .join(" ");
  // Untuned, nginx opens the file for each request, and closes a connection after a thousand.
  const tuning = "access_log off; sendfile on; tcp_nopush on; open_file_cache max=1000; keepalive_requests 10000000;";
  const http = `${tuning} ${scratch} server { listen 127.0.0.1:${port}; root ${home}; }`;
  writeFileSync(
    `${home}/nginx.conf`,
    `daemon off; user ${userInfo().username}; worker_processes 1; pid pid; events {} http { ${http} }`,
  );
  const child = start("nginx", ["-p", home, "-c", "nginx.conf", "-e", "error.log"], { stdio: "inherit" });
  const url = `http://127.0.0.1:${port}/page.html`;
  await untilServed(url, page, 50);
  return { child, url };
}

export async function startBareHandler(page) {
  const port = await freePort();
  const child = start(process.execPath, [fileURLToPath(new URL("bare-handler.mjs", import.meta.url)), port]);
  child.stdin.end(page);
  const url = `http://127.0.0.1:${port}/`;
  await untilServed(url, page, 50);
  return { child, url };
}

// The least that gives the same pages: posts with git dates and highlighting, paged lists, tags, feeds, a sitemap.
const hugoSite = {
  "hugo.toml":
    'baseURL = "https://blog.example.com/"\ncontentDir = "articles"\nenableGitInfo = true\n[services.rss]\nlimit = 20\n[frontmatter]\ndate = [":git"]\n',
  "layouts/single.html":
    "<title>{{ .Title }}</title><h1>{{ .Title }}</h1>{{ .Date }} {{ .TableOfContents }}{{ .Content }}",
  "layouts/list.html":
    '<h1>{{ .Title }}</h1>{{ range (.Paginate (cond .IsHome site.RegularPages .Pages)).Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ .Date }}{{ .Summary }}{{ end }}',
};

async function hugoCopyOf(dir, scratch) {
  const copy = `${scratch}/hugo`;
  if (existsSync(copy)) return copy;
  await git(scratch, "clone", "-q", dir, copy);
  mkdirSync(`${copy}/layouts`, { recursive: true });
  for (const [file, text] of Object.entries(hugoSite)) writeFileSync(`${copy}/${file}`, text);
  return copy;
}

const startHugo = (cwd, ...args) =>
  start("hugo", [...args, "--quiet", "--config", "hugo.toml"], { cwd, stdio: ["ignore", "ignore", "inherit"] });

/** Gives a function that builds the blog into a folder, and resolves to the peak memory that it took. */
export async function hugoBuilder(dir, scratch) {
  const copy = await hugoCopyOf(dir, scratch);
  return async (out) => {
    const child = startHugo(copy, "--destination", out);
    return peakDuring(child.pid, () => once(child, "exit"));
  };
}

export async function startHugoServer(dir, scratch) {
  const copy = await hugoCopyOf(dir, scratch);
  const port = await freePort();
  const child = startHugo(copy, "server", "--bind", "127.0.0.1", "--port", port);
  const urlOfPost = (n) => pathOfPost(n).replace(/^articles(.*)\.md$/, `http://127.0.0.1:${port}$1/`);
  await untilServed(urlOfPost(1), "needle1x", 100);
  return { child, dir: copy, urlOfPost };
}
