import { renameSync, rmSync } from "node:fs";
import request from "supertest";
import { afterAll, onTestFinished, vi } from "vitest";
import { createBlog } from "../../server/index.js";
import { newRepo, Repo } from "./repo.js";

export const token = "a-token-for-the-tests";

export const asText = (response, done) => {
  const chunks = [];
  response.on("data", (chunk) => chunks.push(chunk));
  response.on("end", () => {
    response.text = Buffer.concat(chunks).toString();
    done(null, Buffer.concat(chunks));
  });
};

/** Ways to read the blog at `url`. */
export function readerOf(url) {
  const get = (path) => request(url).get(path).buffer(true).parse(asText);
  const json = async (path) => JSON.parse((await get(path).set("Accept", "application/json")).text);
  return {
    url,
    get,
    json,
    status: async (path) => (await get(path)).status,
    text: async (path) => (await get(path)).text,
    location: async (path) => (await get(path).expect(301)).headers.location,
    article: async (name) => (await json(`/article/${name}`)).article,
    titles: async (path = "/archives") => (await json(path)).articles.map(({ title }) => title),
    search: async (words) => (await json(`/search?q=${encodeURIComponent(words)}`)).articles.map(({ name }) => name),
    remote: (password = token) => `${url.replace("//", `//writer:${password}@`)}/repo.git`,
  };
}

/** `atEnd` is given the function that closes the blog. */
async function start(repo, options, atEnd) {
  const logged = [];
  const log = Object.fromEntries(["info", "warn", "error"].map((level) => [level, (line) => logged.push(line)]));
  const blog = await createBlog({ dir: repo.dir, log, ...options });
  atEnd(() => blog.close());
  const { url } = await blog.listen(0);
  return { ...readerOf(url), repo, logged, reload: blog.reload, close: blog.close };
}

/** Serves a folder from this process until the test ends. */
export const serve = (repo, options = {}) => start(repo, options, onTestFinished);

export const serveFiles = (files, options) => serve(newRepo(files), options);

/**
 * One blog for the tests of a file or `describe` block that only read. Call this outside any test.
 * The function that it returns starts the blog on first use, so a test can still be run alone.
 * An earlier test may have filled the caches and the log, so a test of either needs a blog of its own.
 */
export function sharedBlog(makeRepo) {
  const endings = [];
  afterAll(async () => {
    for (const end of endings.reverse()) await end();
  });
  async function startShared() {
    const { dir } = makeRepo();
    // The folder is moved, because the test that made it removes it on finishing.
    const repo = new Repo(`${dir}-shared`);
    renameSync(dir, repo.dir);
    endings.push(() => rmSync(repo.dir, { recursive: true, force: true, maxRetries: 5 }));
    const { url } = await start(repo, {}, (close) => endings.push(close));
    return { ...readerOf(url), repo };
  }
  let started: ReturnType<typeof startShared> | undefined;
  return () => (started ??= startShared());
}

export function serveWithToken(repo, options) {
  vi.stubEnv("DONABE_TOKEN", token);
  return serve(repo, options);
}

/** Logs in to the editor. */
export async function logIn(url, identity = {}, base = "") {
  const login = await request(url)
    .post(`${base}/admin/login`)
    .accept("json")
    .send({ token, ...identity })
    .expect(200);
  const cookie = login.headers["set-cookie"][0].split(";")[0];
  const send = (path) => request(url).post(`${base}/admin/${path}`).set({ cookie, "x-csrf-token": login.body.csrf });
  return {
    cookie,
    setCookie: login.headers["set-cookie"][0],
    send,
    api: (action, body) => send(`api/${action}`).send(body),
    form: (path, values) => send(path).type("form").send(values),
    get: (path) => request(url).get(`${base}/admin${path}`).set({ cookie }),
  };
}
