import { createHmac } from "node:crypto";
import { renameSync } from "node:fs";
import request from "supertest";
import { expect, test, vi } from "vitest";
import { withoutCredentials } from "../../server/git/process.js";
import { logIn, serve, serveWithToken, token } from "../support/blog.js";
import { startServer } from "../support/command.js";
import { cloneOf, newRepo, Repo } from "../support/repo.js";
import { newUpstream } from "../support/upstream.js";

const files = { "articles/a.md": "One.\n", "articles/b.md": "Bee.\n" };
const shows = (blog, text) => expect.poll(() => blog.text("/article/a")).toContain(text);
const reasonsAre = (blog, ...reasons) =>
  expect.poll(() => blog.json("/healthz")).toMatchObject({ status: reasons.length ? "degraded" : "ok", reasons });

async function following(interval = 0.5) {
  const source = await newUpstream(files);
  const served = new Repo(new Repo().path("blog"));
  return {
    ...source,
    served,
    blog: await serveWithToken(served, { follow: { remote: source.upstream.dir, interval } }),
  };
}

test("it clones, polls, and copes with a forced push", async () => {
  const { blog, publish, writer, served } = await following();
  await shows(blog, "One.");
  publish({ "articles/a.md": "Two." });
  await shows(blog, "Two.");
  writer.git("reset", "--hard", "HEAD~");
  publish({ "articles/a.md": "Rewritten." });
  await shows(blog, "Rewritten.");
  expect([served.head(), served.status()]).toEqual([writer.head(), ""]);
  expect((await blog.article("a")).revisions).toHaveLength(2);
});

test("with the remote down or its commit broken it keeps serving, and says so", async () => {
  const { blog, publish, upstream } = await following();
  renameSync(upstream.path("refs"), upstream.path("away"));
  await reasonsAre(blog, "the remote cannot be fetched");
  renameSync(upstream.path("away"), upstream.path("refs"));
  publish({ "config.yml": "perPage: ten", "articles/a.md": "Two." });
  await reasonsAre(blog, "the remote's newest commit would break the site");
  expect(blog.logged.filter((line) => line.includes('config.yml:1: perPage cannot be "ten"'))).toHaveLength(1);
  await shows(blog, "One.");

  publish({ "config.yml": null });
  await shows(blog, "Two.");
  await reasonsAre(blog);
});

test("it never discards a local edit or commit", async () => {
  const { blog, publish, served } = await following();
  served.write({ "articles/b.md": "Edited here." });
  publish({ "articles/a.md": "Two." });
  await shows(blog, "Two.");
  publish({ "articles/b.md": "Edited there." });
  await reasonsAre(blog, "the checkout has work of its own");
  expect(served.read("articles/b.md")).toBe("Edited here.");

  const local = served.commit();
  served.git("push", "origin", "HEAD:backup");
  await expect.poll(() => blog.logged.join("\n")).toContain("commits that the remote lacks");
  expect(served.head()).toBe(local);
});

test("the command follows a chosen branch over HTTP, and never logs or stores the credential", async () => {
  const origin = newRepo(files);
  origin.git("branch", "live");
  origin.commit({ "articles/a.md": "Not live." });
  const remote = await serveWithToken(origin);
  const served = new Repo();
  const blog = await startServer(served.dir, {
    args: ["--port=0", "--follow", remote.remote(), "--branch=live", "--interval=0.5"],
  });
  await shows(blog, "One.");
  origin.git("branch", "-f", "live");
  await shows(blog, "Not live.");
  await remote.close();
  await expect.poll(blog.output).toContain("the remote cannot be fetched");
  const failedClone = await startServer(new Repo().dir, { args: ["--follow", remote.remote()] }).catch(
    (error) => error.message,
  );
  expect(failedClone).toContain("git clone failed");
  expect(withoutCredentials("to 'https://me:SEC/RET@example.com/x'")).toBe("to 'https://example.com/x'");
  expect(blog.output() + failedClone + served.read(".git/config") + (await blog.text("/healthz"))).not.toContain(token);
});

test("a checkout that was cloned broken starts once the remote is mended", async () => {
  const { upstream, publish } = await newUpstream({ ...files, "config.yml": "perPage: ten" });
  const served = new Repo();
  await expect(serve(served, { follow: { remote: upstream.dir } })).rejects.toThrow("perPage");
  publish({ "config.yml": null });
  await shows(await serve(served, { follow: { remote: upstream.dir } }), "One.");
});

test("/repo.git can be cloned, but refuses pushes and says where they go", async () => {
  const { blog } = await following(3600);
  const clone = await cloneOf(blog.remote());
  clone.commit({ "articles/a.md": "Two." });
  expect(await clone.tryGit("push")).toEqual({
    ok: false,
    output: expect.stringContaining("follows another repository"),
  });
});

const sign = (body, secret) => createHmac("sha256", secret).update(body).digest("hex");

test.each([
  ["GitHub", (body, secret) => ({ "X-Hub-Signature-256": `sha256=${sign(body, secret)}` })],
  ["Gitea", (body, secret) => ({ "X-Gitea-Signature": sign(body, secret) })],
  ["GitLab", (_body, secret) => ({ "X-Gitlab-Token": secret })],
  [
    "GitLab with a signing token",
    (body, secret) => {
      const signature = Buffer.from(
        sign(`id.1700000000.${body}`, Buffer.from(secret.slice(6), "base64")),
        "hex",
      ).toString("base64");
      return { "webhook-id": "id", "webhook-timestamp": "1700000000", "webhook-signature": `v1,older v1,${signature}` };
    },
  ],
])("a webhook from %s is verified, and fetches at once", async (_sender, headersFor) => {
  vi.stubEnv("DONABE_WEBHOOK_SECRET", "whsec_c2VjcmV0");
  const { blog, publish } = await following(3600);
  const body = '{ "ref":  "refs/heads/main", "é": 1 }';
  const send = (headers) => request(blog.url).post("/webhook").type("json").set(headers).send(body);
  await send({}).expect(401);
  await send(headersFor(body, "whsec_b3RoZXI=")).expect(401);
  for (const text of ["Two.", "Three."]) {
    publish({ "articles/a.md": text });
    await send(headersFor(body, "whsec_c2VjcmV0")).expect(202);
    await shows(blog, text);
  }
});

test("a form from Gitea is verified by the JSON inside it, and one from GitHub as it is", async () => {
  vi.stubEnv("DONABE_WEBHOOK_SECRET", "secret");
  const { blog } = await following(3600);
  const json = '{"ref": "refs/heads/main", "é": "a+b & c"}';
  const form = String(new URLSearchParams({ payload: json }));
  const send = (headers) => request(blog.url).post("/webhook").type("form").set(headers).send(form);
  await send({ "X-Gitea-Signature": sign(json, "secret") }).expect(202);
  await send({ "X-Hub-Signature-256": `sha256=${sign(form, "secret")}` }).expect(202);
  const refused = await send({ "X-Gitea-Signature": sign(json, "other") }).expect(401);
  expect(refused.headers["www-authenticate"]).toMatch(/^Signature /);
  expect(refused.body.error.message).toContain("DONABE_WEBHOOK_SECRET");
});

// The examples in GitHub's "Validating webhook deliveries" and in the tests of the Standard Webhooks libraries.
test.each([
  [
    "It's a Secret to Everybody",
    "Hello, World!",
    { "X-Hub-Signature-256": "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17" },
  ],
  [
    "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
    '{"test": 2432232314}',
    {
      "webhook-id": "msg_p5jXN8AQM9LWM0D4loKWxJek",
      "webhook-timestamp": "1614265330",
      "webhook-signature": "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
    },
  ],
])("the published signature for the secret %j is accepted", async (secret, body, headers) => {
  vi.stubEnv("DONABE_WEBHOOK_SECRET", secret);
  const { blog } = await following(3600);
  const send = async (text) => (await request(blog.url).post("/webhook").type("json").set(headers).send(text)).status;
  expect([await send(body), await send(`${body} `)]).toEqual([202, 401]);
});

test("a save goes on top of the remote's newest commit and is pushed there", async () => {
  const { blog, publish, upstream } = await following(3600);
  const editor = await logIn(blog.url);
  publish({ "articles/b.md": "Pushed." });
  const { body } = await editor.api("save", { file: "articles/a.md", base: "One.\n", text: "Saved.\n" }).expect(200);
  expect([body.warning, upstream.head()]).toEqual([null, body.commit]);
  expect(upstream.git("rev-list", "--count", "HEAD")).toBe("3");
});

test("a save that cannot be pushed is reported, and is merged and pushed when it can be", async () => {
  const { blog, publish, upstream } = await following();
  const editor = await logIn(blog.url);
  renameSync(upstream.path("refs"), upstream.path("away"));
  const { body } = await editor.api("save", { file: "articles/a.md", base: "One.\n", text: "Saved.\n" }).expect(200);
  expect(body.warning).toContain("has not reached the remote");
  await blog.close();

  renameSync(upstream.path("away"), upstream.path("refs"));
  publish({ "articles/b.md": "Pushed." });
  const restarted = await serve(blog.repo, { follow: { remote: upstream.dir } });
  await expect.poll(() => upstream.git("show", "HEAD:articles/a.md")).toBe("Saved.");
  expect(await restarted.text("/article/b")).toContain("Pushed.");
});

test("an empty remote gets the first save", async () => {
  const upstream = new Repo();
  upstream.git("init", "--bare", "-b", "main");
  const blog = await serveWithToken(new Repo(), { follow: { remote: upstream.dir } });
  const { body } = await (await logIn(blog.url))
    .api("save", { file: "articles/a.md", base: null, text: "First." })
    .expect(200);
  expect([body.warning, upstream.head()]).toEqual([null, body.commit]);
});

test.each(["a new folder", "an empty folder", "a clone that was made without it"])(
  "--branch names the first branch of an empty remote, in %s",
  async (place) => {
    const upstream = new Repo();
    upstream.git("init", "--bare", "-b", "master");
    const served = place.includes("clone") ? await cloneOf(upstream.dir) : new Repo();
    if (place.includes("new")) served.dir = served.path("blog");
    const blog = await serve(served, { follow: { remote: upstream.dir, branch: "main", interval: 0.1 } });
    newRepo(files).git("push", upstream.dir, "main");
    await shows(blog, "One.");
    await reasonsAre(blog);
  },
);

test("a --branch that a remote with other branches lacks is an error, and leaves nothing behind", async () => {
  const served = new Repo();
  const follow = { remote: newRepo(files).dir, branch: "mian" };
  await expect(serve(served, { follow })).rejects.toThrow("mian not found");
  await shows(await serve(served, { follow: { ...follow, branch: "main" } }), "One.");
});
