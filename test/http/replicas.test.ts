import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { userInfo } from "node:os";
import request from "supertest";
import { expect, onTestFinished, test } from "vitest";
import { projectDir, startServer } from "../support/command.js";
import { crawl } from "../support/crawl.js";
import { freePort } from "../support/ports.js";
import { nginxPath } from "../support/programs.js";
import { png, post, Repo } from "../support/repo.js";
import { newUpstream } from "../support/upstream.js";

const files = {
  "config.yml": "title: Blog\nurl: https://blog.example.com\ntrustProxy: true",
  "articles/a.md": post(
    { tags: "t" },
    "One. ![](a.png) ![](big.png)\n\n```html\n<style>a {}</style>\n```\n\n```aasvg\n--> x\n```",
  ),
  "articles/x/b.md": "Two.",
  "articles/a.png": png(1, 1),
  "articles/big.png": png(1, 1, "x".repeat(300_000)),
};

async function twoReplicas() {
  const source = await newUpstream(files);
  const args = ["--port=0", "--follow", source.upstream.dir, "--interval=3600"];
  const start = (TZ) => startServer(new Repo().dir, { args, env: { DONABE_WEBHOOK_SECRET: "secret", TZ } });
  return { ...source, replicas: await Promise.all([start("Asia/Tokyo"), start("America/Lima")]) };
}

/** Runs the shipped configuration, with only its addresses and paths changed. */
async function startNginx(replicas) {
  const home = new Repo();
  const [plain, secure] = [await freePort(), await freePort()];
  const subject = [
    "-subj",
    "/CN=test",
    "-addext",
    "subjectAltName=IP:127.0.0.1",
    "-keyout",
    "privkey.pem",
    "-out",
    "fullchain.pem",
  ];
  execFileSync(
    "openssl",
    ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", ...subject],
    { cwd: home.dir, stdio: "pipe" },
  );
  const site = readFileSync(`${projectDir}deploy/nginx.conf`, "utf8")
    .replace(/127.0.0.1:(5678|5679)/g, (_all, port) => new URL(replicas[port - 5678].url).host)
    .replace("listen 80", `listen 127.0.0.1:${plain}`)
    .replace("listen 443", `listen 127.0.0.1:${secure}`)
    .replace(/\/etc\/letsencrypt\/live\/blog.example.com|\/var\/cache|\/var\/www\/html/g, home.dir);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((name) => `${name}_temp_path ${name};`)
    .join(" ");
  home.write({
    "nginx.conf": `daemon off; user ${userInfo().username}; pid pid; events {} http { access_log off; ${scratch} ${site} }`,
  });
  const nginx = spawn(nginxPath, ["-p", home.dir, "-c", "nginx.conf", "-e", "error.log"], { stdio: "ignore" });
  onTestFinished(() => nginx.kill() && once(nginx, "exit"));
  const call = (method, path) => request(`https://127.0.0.1:${secure}`)[method](path).ca(home.read("fullchain.pem"));
  await expect.poll(async () => (await call("get", "/healthz")).status).toBe(200);
  home.write({ ".well-known/acme-challenge/a": "proof" });
  await request(`http://127.0.0.1:${plain}`).get("/.well-known/acme-challenge/a").expect(200, "proof");
  await request(`http://127.0.0.1:${plain}`).get("/a").expect("Location", "https://blog.example.com/a");
  return call;
}

test("replicas at one commit give identical bytes and ETags", async () => {
  const { replicas } = await twoReplicas();
  const snapshots = replicas.map(async ({ url }) => {
    const pages = await crawl(url, ["/", "/index.json", "/sitemap.xml", "/search?q=one"]);
    return [...pages].map(([path, { text, headers }]) => [path, text, /^etag,.*/m.exec(headers)[0]]);
  });
  const [first, second] = await Promise.all(snapshots);
  expect(first).toEqual(second);
  expect(first.length).toBeGreaterThan(20);
});

test.skipIf(!nginxPath)(
  "behind nginx a push reaches both, HTML and JSON stay apart, and losing one loses no request",
  async () => {
    const { replicas, publish, writer } = await twoReplicas();
    const call = await startNginx(replicas);

    const seen = [];
    for (const accept of ["text/html", "application/json", "text/html", "application/json", "text/html"]) {
      const answer = await call("get", "/article/a").accept(accept);
      expect(answer.type).toBe(accept);
      seen.push(answer.headers["x-cache"]);
    }
    expect(seen).toContain("HIT");

    publish({ "articles/a.md": "Pushed." });
    await call("post", "/webhook").set("X-Gitlab-Token", "secret").send({}).expect(202);
    for (const replica of replicas)
      await expect.poll(async () => (await replica.json("/healthz")).commit).toBe(writer.head());
    await expect.poll(async () => (await call("get", "/article/a")).text).toContain("Pushed.");

    // Each query is new to the cache, so every request goes to a replica.
    const statuses = [];
    const reader = async (id) => {
      for (let i = 0; i < 40; i++) {
        if (id === 0 && i === 10) void replicas[0].killAll();
        statuses.push((await call("get", `/article/a?${id}-${i}`)).status);
      }
    };
    await Promise.all([0, 1, 2, 3, 4, 5].map(reader));
    expect(statuses).toEqual(Array(240).fill(200));
  },
);
